using ForecastDashboard.Analysis.Insights;
using ForecastDashboard.Analysis.Planning.Budgets;
using ForecastDashboard.App.Components.Frame;
using ForecastDashboard.App.Components.Kit;
using ForecastDashboard.App.Components.Kit.Charts;
using ForecastDashboard.App.Components.Kit.Tables;
using ForecastDashboard.App.Components.Models;
using ForecastDashboard.Engine;

namespace ForecastDashboard.App.Components.Plan.Tabs;

/// <summary>The selected series and its parts against the budget.</summary>
internal sealed class BudgetViews
{
    /// <summary>
    /// Each part's chance may need paths of its own, so a very wide total shows its largest parts only.
    /// </summary>
    private const int MostParts = 500;

    private readonly DataSetView _view;

    public BudgetViews(DataSetView view, BudgetSheet sheet)
    {
        _view = view;
        var forecast = view.Forecast;
        var hierarchy = view.Hierarchy;
        var sense = new CostSense(hierarchy, view.Plan().Book.Entries.OfType<CostMark>(), view.Info.Name);
        BudgetVariance? Compare(Series series, Period period) =>
            sheet.Compare(forecast, series, period, sense.DirectionOf(series) < 0);

        var frequency = sheet.FrequencyFor(view.RollUp);
        var periods = sheet.Periods(forecast, frequency).Union(sheet.Periods(forecast, Frequency.Year)).ToList();
        var own = periods.Select(period => Compare(view.Series, period)).OfType<BudgetVariance>().ToList();
        IsCost = sense.IsCost(view.Series);
        Unused = sheet.Unused;
        Periods = periods;

        Period = ChosenPeriod(view, periods, own);
        Headline = own.Find(line => line.Period == Period);

        ByPeriod = Table(
            $"{view.Series.Name} against the budget, by period",
            "Period",
            [
                .. own.Select(line =>
                    (new TableRow([line.Period]) { IsStrong = line.Period.Frequency != frequency }, line)
                ),
            ]
        );
        var points = PlanCharts.Points(view, forecast, frequency);
        Chart = PlanCharts.FanWith(
            view,
            $"{view.Series.Name}: forecast and budget",
            "Forecast",
            points,
            new DotMark(
                "Budget",
                [.. points.Select(point => sheet.Of(view.Series, point.Period) ?? double.NaN)],
                Ink.Text
            )
            {
                Hollow = true,
            }
        );
        if (view.Split is not { } split || Period is not { } chosen)
            return;

        var parts =
            split.Parts.Count > MostParts ? LargestParts.Of(hierarchy, split, MostParts + 1).Shown : split.Parts;
        List<(TableRow, BudgetVariance)> rows =
        [
            .. from part in parts
            let line = Compare(part.Series, chosen)
            where line is not null
            select (new TableRow([part.Signed()]) { Link = view.LinkTo(part) }, line),
        ];
        var subject = parts.Count < split.Parts.Count ? "The largest parts" : "Each part";
        if (rows.Count > 0)
            ByPart = Table($"{subject} against the budget in {chosen.Label()}", view.PartHeading, rows);
    }

    public bool IsCost { get; }

    public int Unused { get; }

    public List<Period> Periods { get; }

    public Period? Period { get; }

    public BudgetVariance? Headline { get; }

    public Figure Chart { get; }

    public TableView ByPeriod { get; }

    public TableView? ByPart { get; }

    public static string Reading(BudgetVariance line) =>
        line.Variance switch
        {
            > 0 => "Favourable",
            < 0 => "Adverse",
            _ => "On budget",
        };

    /// <summary>A range cannot vouch for its far tails, so nothing is shown as certain.</summary>
    public static string Chance(double chance, Numbers numbers) =>
        chance switch
        {
            < 0.01 => "under 1%",
            > 0.99 => "over 99%",
            _ => numbers.Percent(chance, 0),
        };

    /// <summary>
    /// The period in the URL. By default the first open year that the budget covers, or else the nearest to it.
    /// </summary>
    private static Period? ChosenPeriod(DataSetView view, List<Period> periods, List<BudgetVariance> covered)
    {
        if (periods.Count == 0)
            return null;
        var lastActualDay = view.Hierarchy.Last.End;
        return periods
            .OrderByDescending(period => period.ToString() == view.State["period"])
            .ThenByDescending(period => covered.Exists(line => line.Period == period))
            .ThenByDescending(period => period.End > lastActualDay)
            .ThenBy(period => period.Frequency)
            .ThenBy(period => Math.Abs(period.End.DayNumber - lastActualDay.DayNumber))
            .First();
    }

    private TableView Table(string title, string heading, List<(TableRow Row, BudgetVariance Line)> rows)
    {
        var scale = _view.Numbers.For(rows.Select(row => row.Line.Budget));
        return new TableView(
            title,
            [
                new(heading),
                new("Budget", scale.Cell),
                new("Actual or outlook", scale.Cell),
                new("Variance", scale.Cell) { Term = "Variance" },
                new("Variance %", scale.Growth),
                new("Reads as"),
                new("Chance of meeting it", chance => Chance(chance, scale)) { Term = "Chance of meeting it" },
            ],
            [
                .. rows.Select(row =>
                    row.Row with
                    {
                        Cells =
                        [
                            row.Row.Cells[0],
                            row.Line.Budget,
                            row.Line.Outlook,
                            row.Line.Variance,
                            row.Line.Relative,
                            Reading(row.Line) + (row.Line.IsCost ? " (a cost)" : ""),
                            row.Line.Chance,
                        ],
                    }
                ),
            ]
        )
        {
            Units = scale.Units,
        };
    }
}
