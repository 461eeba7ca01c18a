using ForecastDashboard.Engine;
using ForecastDashboard.Workspace.Reporting;
using Microsoft.AspNetCore.Components;

namespace ForecastDashboard.App.Components.Report;

/// <summary>Chooses the series that get a fan.</summary>
public sealed partial class SeriesPicker
{
    private const int MaxListed = 60;

    /// <summary>What has been listed once stays, so that a series does not vanish as it is unticked.</summary>
    private readonly HashSet<Series> _offered = [];

    private Hierarchy? _hierarchy;
    private string _search = "";

    [CascadingParameter]
    private PackChoices Choices { get; set; } = null!;

    private bool IsFull => Choices.Fans.Count >= PackSettings.MaxFans;

    private IEnumerable<Series> Listed
    {
        get
        {
            var words = _search.Split(' ', StringSplitOptions.RemoveEmptyEntries);
            bool IsFound(Series series) =>
                Array.TrueForAll(words, word => series.Name.Contains(word, StringComparison.OrdinalIgnoreCase));
            return words.Length == 0 ? InOrder(_offered) : View.Hierarchy.Series.Where(IsFound).Take(MaxListed);
        }
    }

    protected override void OnParametersSet()
    {
        if (_hierarchy != View.Hierarchy)
        {
            _hierarchy = View.Hierarchy;
            _offered.Clear();
            _offered.UnionWith(
                _hierarchy.Series.Count <= MaxListed ? _hierarchy.Series : _hierarchy.Lines.TakeLast(MaxListed)
            );
        }

        _offered.UnionWith([View.Series, .. Choices.Fans]);
    }

    /// <summary>A statement's lines from revenue down, and any other series level by level.</summary>
    private List<Series> InOrder(IEnumerable<Series> series)
    {
        var listed = series.ToHashSet();
        var lines = View.Hierarchy.Structure.HasLines ? View.Hierarchy.Lines : [];
        return [.. lines.Where(listed.Contains).Union(listed.OrderBy(one => one.Index))];
    }

    private Task ToggleAsync(Series series)
    {
        List<Series> chosen = [.. Choices.Fans];
        if (!chosen.Remove(series))
            chosen.Add(series);
        var keys = InOrder(chosen).ConvertAll(one => one.Key);
        return Choices.ChangeAsync(settings => settings with { Fans = keys });
    }
}
