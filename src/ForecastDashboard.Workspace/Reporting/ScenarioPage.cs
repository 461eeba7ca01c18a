using ForecastDashboard.Analysis.Insights;
using ForecastDashboard.Files.Writing.Packs;
using ForecastDashboard.Workspace.Wording;

namespace ForecastDashboard.Workspace.Reporting;

/// <summary>The key lines under the main plan and under each scenario.</summary>
internal sealed class ScenarioPage(PackFacts facts)
{
    private const int MaxYears = 2;
    private const int MaxAssumptionsListed = 3;

    /// <summary>The main plan comes first.</summary>
    private const int MainPlan = 0;

    private readonly List<PackScenario> _scenarios = [.. facts.Scenarios];

    private IReadOnlyList<Series> Lines => facts.KeyLines.Headlines;

    /// <summary>Null where there is no scenario.</summary>
    public PackPage? Page()
    {
        if (_scenarios.Count < 2)
            return null;

        var periods = Periods();
        var hasCharts = _scenarios.Count <= Tone.Palette.Count;
        return new("Scenarios", "Scenarios", Lead(facts.KeyLines.BottomLine, periods))
        {
            Table = TableOf(periods),
            Charts = hasCharts ? [.. Lines.Select(ChartOf).OfType<PackChart>()] : [],
            Notes = ["Variances and charts are against the main plan. An adverse variance is red and in brackets."],
        };
    }

    private static string Assumes(PackScenario scenario)
    {
        var more = scenario.Assumes.Count - MaxAssumptionsListed;
        var listed = string.Join("; ", scenario.Assumes.Take(MaxAssumptionsListed));
        return more > 0 ? $"{listed}; and {more} more" : listed;
    }

    /// <summary>The first years in which a scenario matters, or else the outlook's own period.</summary>
    private List<Period> Periods()
    {
        var years = facts.Forecast.PeriodsAhead(Frequency.Year);
        var telling = years.Where(year => Lines.Any(line => facts.Money.Shows(SpreadOf(line, year))));
        var outlook = Outlook.Of(facts.Forecast, facts.KeyLines.BottomLine).Headline.Point.Period;
        return [.. telling.Take(MaxYears).DefaultIfEmpty(outlook)];
    }

    private double Read(PackScenario scenario, Series line, Period period) =>
        facts.Source.Sense.SignOf(line) * scenario.Forecast.ValueIn(line, period);

    /// <summary>A difference within rounding is 0.</summary>
    private double GapOf(PackScenario scenario, Series line, Period period)
    {
        var planned = Read(_scenarios[MainPlan], line, period);
        var gap = Read(scenario, line, period) - planned;
        return Math.Abs(gap) <= Rounding.Tolerance * Math.Abs(planned) ? 0 : gap;
    }

    private double SpreadOf(Series line, Period period)
    {
        var gaps = _scenarios.ConvertAll(scenario => GapOf(scenario, line, period));
        return gaps.Max() - gaps.Min();
    }

    /// <summary>For the period in which the scenarios lie furthest apart.</summary>
    private string Lead(Series line, List<Period> periods)
    {
        var period = periods.MaxBy(one => SpreadOf(line, one));
        var subject = $"{line.Subject()} for {period.Label()}";
        var planned = facts.Say(Read(_scenarios[MainPlan], line, period));
        string? Furthest(int direction, string side)
        {
            var scenario = _scenarios.MaxBy(one => direction * GapOf(one, line, period))!;
            var gap = GapOf(scenario, line, period);
            return facts.Money.Shows(gap) ? $"{facts.Say(Math.Abs(gap))} {side} under {scenario.Name}" : null;
        }

        string?[] ends = [Furthest(-1, "lower"), Furthest(1, "higher")];
        return ends.OfType<string>().ToList() is [_, ..] known
            ? $"{subject} is {planned} in the main plan. It is {known.InWords()}."
            : $"{subject} is {planned} in every scenario.";
    }

    private PackTable TableOf(List<Period> periods)
    {
        var figures = periods.SelectMany(_ => Lines, (period, line) => (Line: line, Period: period)).ToList();
        var amounts = facts.Money;
        List<PackColumn> columns = [new(amounts.Units.Capitalised()) { IsText = true }];
        foreach (var (line, period) in figures)
        {
            var group = $"{line.Name}, {period.Label()}";
            columns.AddRange(new("Outlook") { Group = group, IsForecast = true }, new("Variance") { Group = group });
        }

        PackRow RowOf(PackScenario scenario, int row)
        {
            List<PackCell> cells = [new(scenario.Name)];
            foreach (var (line, period) in figures)
            {
                var favour = facts.Source.Sense.SignOf(line) * facts.Source.Sense.DirectionOf(line);
                CellTerm[] difference = [new(row, cells.Count, favour), new(MainPlan, cells.Count, -favour)];
                var variance = amounts.Variance(favour * GapOf(scenario, line, period)).Summing(difference);
                cells.AddRange(
                    amounts.Amount(Read(scenario, line, period)),
                    row == MainPlan ? PackCell.Empty : variance
                );
            }

            return new([.. cells, new(Assumes(scenario))]);
        }

        return new([.. columns, new("What it assumes") { IsText = true }], [.. _scenarios.Select(RowOf)]);
    }

    /// <summary>
    /// Each scenario less the main plan, since the lines themselves would hide one another. Null where none differs.
    /// </summary>
    private PackChart? ChartOf(Series line)
    {
        var periods = facts.Forecast.PeriodsAhead(facts.ChartFrequency);
        ChartSeries Drawn(PackScenario scenario, int index) =>
            new(
                scenario.Name,
                periods.ConvertAll(period => facts.Money.Scaled(GapOf(scenario, line, period))),
                Tone.Palette[index]
            );

        var differing = _scenarios.Select(Drawn).Where(drawn => drawn.Values.Any(gap => gap != 0)).ToList();
        return differing.Count == 0
            ? null
            : facts.Chart($"Change in {line.Mention()}", facts.Money, periods) with
            {
                Lines = differing,
            };
    }
}
