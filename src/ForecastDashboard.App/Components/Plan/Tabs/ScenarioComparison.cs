using ForecastDashboard.Analysis.Insights;
using ForecastDashboard.Analysis.Planning.Scenarios;
using ForecastDashboard.App.Components.Frame;
using ForecastDashboard.App.Components.Kit;
using ForecastDashboard.App.Components.Kit.Charts;
using ForecastDashboard.App.Components.Kit.Tables;
using ForecastDashboard.App.Components.Kit.Tree;
using ForecastDashboard.App.Components.Models;
using ForecastDashboard.App.Components.Plan.Editing;
using ForecastDashboard.Engine;

namespace ForecastDashboard.App.Components.Plan.Tabs;

/// <summary>The selected series under several scenarios: one chart, and their differences from the main plan.</summary>
internal sealed class ScenarioComparison
{
    /// <summary>No name holds a control character, so this one can separate them in the URL.</summary>
    private const char Separator = '\t';
    private const int ShownAtFirst = 5;

    private readonly DataSetView _view;
    private readonly List<(string Name, Forecast Forecast)> _scenarios;

    public ScenarioComparison(DataSetView view)
    {
        _view = view;
        var book = view.Plan().Book;
        _scenarios = [.. Compared(view).Select(name => (name, book.Apply(view.Fitted, view.Options, name).Forecast))];

        Chart = ChartOf(view, book);
        if (_scenarios.Count == 1)
            return;

        ByPeriod = DifferencesByPeriod(view);
        ByPart = DifferencesByPart(view);
    }

    public Figure Chart { get; }

    public TableView? ByPeriod { get; }

    public TableView? ByPart { get; }

    /// <summary>The main plan, the named scenarios, and the forecast with no adjustment.</summary>
    public static IReadOnlyList<string> All(PlanBook book) =>
        [PlanBook.Baseline, .. book.ScenarioNames, PlanBook.Untouched];

    public static Ink InkOf(PlanBook book, string name)
    {
        if (name == PlanBook.Untouched)
            return Ink.Muted;
        if (name == PlanBook.Baseline)
            return Ink.Of(0);
        var place = book.ScenarioNames.ToList().IndexOf(name);
        return Ink.Of(1 + (place % (Ink.PaletteSize - 1)));
    }

    /// <summary>
    /// The main plan and those that the URL names. By default they are the first few and the one on show, or else the
    /// untouched forecast.
    /// </summary>
    public static IReadOnlyList<string> Compared(DataSetView view)
    {
        var book = view.Plan().Book;
        var shown = view.Plan().Scenario;
        IEnumerable<string> asked = view.State["compare"]?.Split(Separator)
            ??
            [
                .. book.ScenarioNames.Take(ShownAtFirst),
                book.ScenarioNames.Count == 0 && book.Of(PlanBook.Baseline).Count > 0 ? PlanBook.Untouched : shown,
            ];
        return [.. All(book).Intersect(asked.Append(PlanBook.Baseline))];
    }

    public static ViewState Comparing(DataSetView view, IEnumerable<string> names) =>
        view.State.With("compare", string.Join(Separator, names.Select(PlanBook.TitleOf)));

    private TableView TableOf(string title, string heading, List<(TableRow Row, Series Series, Period Period)> rows)
    {
        var main = _scenarios[0].Forecast;
        var others = _scenarios[1..];
        var scale = _view.ScaleFor(
            rows.Select(row => row.Series),
            rows.Select(row => main.ValueIn(row.Series, row.Period))
        );
        TableColumn[] ColumnsOf(string name) =>
            [new(name, scale.Visible), new($"{name} ±", scale.Visible), new($"{name} %", scale.VisibleGrowth)];
        TableCell[] CellsOf(Move move)
        {
            var change = Differences.Between(move.Before, move.After);
            return [move.After, change, change == 0 ? 0 : move.Relative];
        }

        TableRow Filled(TableRow row, Series series, Period period)
        {
            var cells = others.SelectMany(other => CellsOf(main.MoveTo(other.Forecast, series, period)));
            var stored = row with { Cells = [row.Cells[0], main.ValueIn(series, period), .. cells] };
            return stored.AsRead(_view.SignOf(series));
        }

        return new TableView(
            title,
            [
                new(heading),
                new(PlanBook.TitleOf(PlanBook.Baseline), scale.Visible),
                .. others.SelectMany(other => ColumnsOf(other.Name)),
            ],
            rows.ConvertAll(row => Filled(row.Row, row.Series, row.Period))
        )
        {
            Units = scale.Units,
        };
    }

    /// <summary>The statement in the selected slice, or the selected series' parts; null where it has none.</summary>
    private TableView? DifferencesByPart(DataSetView view)
    {
        var rows = GridRow.OfSeries(view);
        if (rows.Count == 1)
            return null;
        var isStatement = view.ShowsStatement();
        if (!isStatement)
            rows = [.. rows[1..], rows[0]];

        var year = view.Year();
        var slice =
            isStatement && view.Slice().Parts.Count > 0 ? $" for {Slices.NameOf(view.Hierarchy, view.Slice())}" : "";
        TableRow HeadOf(GridRow row) =>
            new([row.Part is { } part ? view.LabelOf(part) : row.Label]) { Link = row.Link, IsStrong = row.IsStrong };
        return TableOf(
            $"Differences in {year.Label()}{slice}, by {(isStatement ? "line" : view.PartNoun)}",
            isStatement ? "Line" : view.PartHeading,
            rows.ConvertAll(row => (HeadOf(row), row.Series!, year))
        );
    }

    private Figure ChartOf(DataSetView view, PlanBook book)
    {
        var main = _scenarios[0].Forecast;
        var points = PlanCharts.Points(view, main, view.RollUp);
        var lines = _scenarios
            .Skip(1)
            .Select(other =>
                PlanCharts.Line(
                    other.Name,
                    points,
                    Outlook.Of(other.Forecast, view.Series, view.RollUp),
                    InkOf(book, other.Name)
                ) with
                {
                    Stroke = other.Name == PlanBook.Untouched ? Stroke.Dashed : Stroke.Solid,
                }
            );
        var fan = PlanCharts.FanWith(
            view,
            $"{view.Series.Name} under each scenario",
            PlanBook.TitleOf(PlanBook.Baseline),
            points
        );
        return fan with
        {
            Marks =
            [
                .. fan
                    .Marks.Where(mark => mark.Name != "95% range")
                    .Select(mark => mark.Ink == Ink.Text ? mark : mark with { Ink = Ink.Of(0) }),
                .. lines,
            ],
        };
    }

    private TableView DifferencesByPeriod(DataSetView view)
    {
        var main = _scenarios[0].Forecast;
        var years =
            view.RollUp == Frequency.Year || view.Hierarchy.KindOf(view.Series) == SeriesKind.Balance
                ? []
                : main.PeriodsAhead(Frequency.Year);
        return TableOf(
            $"{view.Series.Name}: differences from the main plan",
            "Period",
            [
                .. main.PeriodsAhead(view.RollUp)
                    .Concat(years)
                    .Select(period =>
                        (new TableRow([period]) { IsStrong = years.Contains(period) }, view.Series, period)
                    ),
            ]
        );
    }
}
