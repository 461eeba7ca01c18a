using ForecastDashboard.Analysis.Insights;
using ForecastDashboard.Analysis.Planning.Scenarios;
using ForecastDashboard.App.Components.Frame;
using ForecastDashboard.App.Components.Kit;
using ForecastDashboard.App.Components.Kit.Charts;
using ForecastDashboard.App.Components.Kit.Tables;
using ForecastDashboard.App.Components.Models;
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
        var headline = view.Outlook.Headline.Point.Period;
        ByPart = view.Split is not { } split
            ? null
            : Differences(
                $"Differences in {headline.Label()}, by {view.PartNoun}",
                view.PartHeading,
                [
                    .. split.Parts.Select(part =>
                        (new TableRow([part.Signed()]) { Link = view.LinkTo(part) }, part.Series, headline)
                    ),
                    (new TableRow([view.Trail.Label]) { IsStrong = true }, view.Series, headline),
                ]
            );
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

    private TableView Differences(string title, string heading, List<(TableRow Row, Series Series, Period Period)> rows)
    {
        var main = _scenarios[0].Forecast;
        var others = _scenarios[1..];
        var scale = _view.Numbers.For(rows.Select(row => main.ValueIn(row.Series, row.Period)));
        return new TableView(
            title,
            [
                new(heading),
                new(PlanBook.TitleOf(PlanBook.Baseline), scale.Cell),
                .. others.SelectMany(other =>
                    new TableColumn[]
                    {
                        new(other.Name, scale.Cell),
                        new($"{other.Name} ±", scale.Cell),
                        new($"{other.Name} %", scale.Growth),
                    }
                ),
            ],
            [
                .. rows.Select(row =>
                    row.Row with
                    {
                        Cells =
                        [
                            row.Row.Cells[0],
                            main.ValueIn(row.Series, row.Period),
                            .. others
                                .Select(other => main.MoveTo(other.Forecast, row.Series, row.Period))
                                .SelectMany(move => new TableCell[] { move.After, move.Change, move.Relative }),
                        ],
                    }
                ),
            ]
        )
        {
            Units = scale.Units,
        };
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
            view.RollUp == Frequency.Year || view.Hierarchy.Kind == SeriesKind.Balance
                ? []
                : main.PeriodsAhead(Frequency.Year);
        return Differences(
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
