using ForecastDashboard.Analysis.Insights;
using ForecastDashboard.App.Components.Frame;
using ForecastDashboard.Engine;
using MudBlazor;

namespace ForecastDashboard.App.Components.Report;

public sealed partial class SeriesPicker
{
    private const int MostListed = 60;

    private readonly HashSet<Series> _offered = [];
    private Hierarchy? _hierarchy;
    private List<Series> _chosen = [];
    private string _search = "";

    private bool IsFull => _chosen.Count >= ChosenSeries.Most;

    /// <summary>What has been listed once stays, so that a series does not vanish as it is unticked.</summary>
    private IEnumerable<Series> Listed =>
        _search.Split(' ', StringSplitOptions.RemoveEmptyEntries) is [_, ..] words
            ? View
                .Hierarchy.Series.Where(series =>
                    Array.TrueForAll(words, word => series.Name.Contains(word, StringComparison.OrdinalIgnoreCase))
                )
                .Take(MostListed)
            : _offered.OrderBy(series => series.Index);

    protected override void Build()
    {
        if (_hierarchy != View.Hierarchy)
            _offered.Clear();
        _hierarchy = View.Hierarchy;
        _chosen = [.. ChosenSeries.Of(View)];
        var parts = View
            .Series.Splits.SelectMany(split =>
                LargestParts.Of(View.Hierarchy, split, MostListed / View.Series.Splits.Count).Shown
            )
            .Select(part => part.Series);
        _offered.UnionWith([
            .. _chosen,
            .. parts,
            .. View.Hierarchy.Series.Take(
                View.Hierarchy.Series.Count <= MostListed || View.Series.IsLeaf ? MostListed : 1
            ),
        ]);
    }

    private void Toggle(Series series)
    {
        if (!_chosen.Remove(series))
            _chosen.Add(series);
        Go(View.State.Including(_chosen), replace: true);
    }
}
