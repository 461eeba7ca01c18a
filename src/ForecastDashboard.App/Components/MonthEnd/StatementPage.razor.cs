using ForecastDashboard.Analysis.Statements;
using ForecastDashboard.App.Components.Frame;
using ForecastDashboard.App.Components.Kit;
using ForecastDashboard.App.Components.Review;
using ForecastDashboard.Engine;
using ForecastDashboard.Workspace.Services;
using ForecastDashboard.Workspace.Storage;
using ForecastDashboard.Workspace.UseCases;
using Microsoft.AspNetCore.Components;

namespace ForecastDashboard.App.Components.MonthEnd;

public sealed partial class StatementPage : IDisposable
{
    internal const int RowsAtOnce = 200;

    /// <summary>
    /// The lines whose accounts are shown, or with <see cref="_showsAll"/> those whose accounts are not.
    /// </summary>
    private readonly HashSet<SeriesKey> _toggled = [];

    private bool _showsAll;
    private int _rows = RowsAtOnce;
    private Desk? _desk;
    private string? _failure;
    private bool _isBusy;
    private Panel? _publishing;
    private IDisposable? _watch;
    private Guid _watched;
    private int _turn;

    [Inject]
    private UserWorkspace Workspace { get; set; } = null!;

    [Inject]
    private Statements Statements { get; set; } = null!;

    [Inject]
    private Versions Versions { get; set; } = null!;

    [Inject]
    private Vintages Vintages { get; set; } = null!;

    private List<(string? Name, string Title)> Tabs
    {
        get
        {
            var frequency = View.Hierarchy.Frequency;
            var shown = View.RollUp == Frequency.Year ? frequency : View.RollUp;
            var columns = shown is Frequency.Week or Frequency.Day ? Frequency.Month : shown;
            List<(string?, string)> tabs =
            [
                (null, "Statement"),
                (Desk.VarianceTab, "Variance"),
                (Desk.VersionsTab, "Versions"),
            ];
            if (frequency != Frequency.Year)
                tabs.Insert(1, (Desk.YearTab, $"Year by {columns.Noun()}"));
            return tabs;
        }
    }

    private string? Tab => Tabs.Exists(tab => tab.Name == View.State.Tab) ? View.State.Tab : null;

    public void Dispose()
    {
        _turn++;
        _watch?.Dispose();
    }

    /// <summary>The frame follows every change but a publication.</summary>
    protected override Task BuildAsync()
    {
        if (_watched != View.Info.Id)
        {
            _watch?.Dispose();
            _watched = View.Info.Id;
            _watch = Workspace.Watch(_watched, change =>
                change.Kind == ChangeKind.Publication ? InvokeAsync(RefreshAsync) : Task.CompletedTask
            );
        }

        return RefreshAsync();
    }

    private Task ToggleAsync(SeriesKey line)
    {
        if (!_toggled.Remove(line))
            _toggled.Add(line);
        return RefreshAsync();
    }

    private Task ShowAllAsync(bool showsAll)
    {
        _showsAll = showsAll;
        _toggled.Clear();
        return RefreshAsync();
    }

    private Task ShowMoreAsync()
    {
        _rows += RowsAtOnce;
        return RefreshAsync();
    }

    /// <summary>Of several calls under way, only the last has any effect.</summary>
    private async Task RefreshAsync()
    {
        var turn = ++_turn;
        var view = View;
        var toggled = _toggled.ToHashSet();
        var showsAll = _showsAll;
        Desk? desk = null;
        string? failure = null;
        _isBusy = true;
        try
        {
            desk = await Task.Run(() => OpenAsync(view, line => showsAll != toggled.Contains(line.Key)));
        }
        catch (InputException refused)
        {
            failure = view.Numbers.Say(refused.Problem);
        }

        if (turn != _turn)
            return;
        _desk = desk;
        _failure = failure;
        _isBusy = false;
        StateHasChanged();
    }

    private async Task<Desk> OpenAsync(DataSetView view, Func<Series, bool> isOpen)
    {
        var state = view.State;
        var versions = await Versions.ListAsync(view.Info.Id);
        List<string> missing = [];
        string? VersionIn(string setting)
        {
            var name = state[setting];
            var isLastYear = setting == Desk.AgainstSetting && name == VersionFigures.LastYearName;
            if (name is null || isLastYear || versions.Any(one => one.Name == name))
                return name;
            missing.Add($"version \"{name}\"");
            return null;
        }

        var choice = new StatementChoice
        {
            Against = VersionIn(Desk.AgainstSetting),
            LastForecast = VersionIn(Desk.ForecastSetting),
            Version = VersionIn(Desk.VersionSetting),
            Period = Statements.PeriodAt(view.RollUp, view.Hierarchy, state[Desk.PeriodSetting]),
        };
        var slice = Statements.SliceNamed(view.Hierarchy, state[Desk.SliceSetting]);
        if (slice is null && state[Desk.SliceSetting] is { } gone)
            missing.Add($"slice \"{gone}\"");

        var source = await Statements.OpenAsync(view.Shown, choice);
        var shelf = await Shelf.OpenAsync(Vintages, view.Info.Id);
        var desk = new Desk(view, source, slice ?? SeriesKey.Total, versions, shelf) { Missing = missing };
        return state.Tab switch
        {
            Desk.VersionsTab => desk with { Log = await Versions.LogAsync(view.Info.Id) },
            Desk.VarianceTab => desk with { Variance = await VarianceViews.OpenAsync(desk, Statements) },
            _ => desk with { Grid = new(desk, source.Table(desk.Slice, isOpen), _rows), Drill = Drill.Of(desk) },
        };
    }
}
