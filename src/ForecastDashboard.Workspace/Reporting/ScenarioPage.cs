using ForecastDashboard.Analysis.Insights;
using ForecastDashboard.Files.Writing.Packs;
using ForecastDashboard.Workspace.Wording;

namespace ForecastDashboard.Workspace.Reporting;

/// <summary>The key lines under the main plan and under each scenario.</summary>
internal sealed class ScenarioPage(PackFacts facts)
{
    private const int MaxYears = 2;
    private const int MaxAssumptionsListed = 3;

    /// <summary>The table has the main plan in its first row.</summary>
    private const int MainPlan = 0;

    /// <summary>Null where there is no scenario.</summary>
    public PackPage? Page()
    {
        var scenarios = facts.Scenarios.ToList();
        if (scenarios.Count < 2)
            return null;

        var bottom = facts.KeyLines.BottomLine;
        List<Period> periods = [.. facts.Forecast.PeriodsAhead(Frequency.Year).Take(MaxYears)];
        if (periods.Count == 0)
            periods.Add(Outlook.Of(facts.Forecast, bottom).Headline.Point.Period);

        var hasChart = scenarios.Count <= Tone.Palette.Count;
        return new("Scenarios", "Scenarios", Lead(scenarios, bottom, periods[^1]))
        {
            Table = TableOf(scenarios, periods),
            Charts = hasChart ? [.. facts.KeyLines.Headlines.Select(line => ChartOf(scenarios, line))] : [],
            Notes = [.. scenarios.Where(scenario => scenario.Assumes.Count > 0).Select(Assumes)],
        };
    }

    private static string Assumes(PackScenario scenario)
    {
        var more = scenario.Assumes.Count - MaxAssumptionsListed;
        var listed = string.Join("; ", scenario.Assumes.Take(MaxAssumptionsListed));
        return $"{scenario.Name} assumes {listed}{(more > 0 ? $"; and {more} more" : "")}.";
    }

    private double Read(PackScenario scenario, Series line, Period period) =>
        facts.Source.Sense.SignOf(line) * scenario.Forecast.ValueIn(line, period);

    private string Lead(List<PackScenario> scenarios, Series line, Period period)
    {
        string Under(PackScenario scenario) => $"{facts.Say(Read(scenario, line, period))} ({scenario.Name})";
        var ranked = scenarios.OrderBy(scenario => Read(scenario, line, period)).ToList();
        return $"{line.Name} for {period.Label()} runs from {Under(ranked[0])} to {Under(ranked[^1])}.";
    }

    private PackTable TableOf(List<PackScenario> scenarios, List<Period> periods)
    {
        var figures = periods
            .SelectMany(_ => facts.KeyLines.Headlines, (period, line) => (Line: line, Period: period))
            .ToList();
        var amounts = facts.Money;
        List<PackColumn> columns = [new(amounts.Units.Capitalised()) { IsText = true }];
        foreach (var (line, period) in figures)
        {
            var group = $"{line.Name}, {period.Label()}";
            columns.AddRange(
                new("Outlook") { Group = group, IsForecast = true },
                new("Against plan") { Group = group }
            );
        }

        PackRow RowOf(PackScenario scenario, int row)
        {
            List<PackCell> cells = [new(scenario.Name)];
            foreach (var (line, period) in figures)
            {
                var favour = facts.Source.Sense.SignOf(line) * facts.Source.Sense.DirectionOf(line);
                var value = Read(scenario, line, period);
                var gap = value - Read(scenarios[MainPlan], line, period);
                var variance = amounts.Variance(
                    Math.Abs(gap) <= Rounding.Tolerance * Math.Abs(value) ? 0 : favour * gap
                );
                CellTerm[] difference = [new(row, cells.Count, favour), new(MainPlan, cells.Count, -favour)];
                cells.AddRange(amounts.Amount(value), row == MainPlan ? PackCell.Empty : variance.Summing(difference));
            }

            return new(cells);
        }

        return new(columns, [.. scenarios.Select(RowOf)]);
    }

    private PackChart ChartOf(List<PackScenario> scenarios, Series line)
    {
        var periods = facts.Forecast.PeriodsAhead(facts.ChartFrequency);
        var amounts = facts.Money;
        ChartSeries Drawn(PackScenario scenario, int index) =>
            new(
                scenario.Name,
                periods.ConvertAll(period => amounts.Scaled(Read(scenario, line, period))),
                Tone.Palette[index]
            )
            {
                IsDashed = index != MainPlan,
            };

        return facts.Chart(line.Name, amounts, periods.ConvertAll(period => period.Label())) with
        {
            Lines = [.. scenarios.Select(Drawn)],
        };
    }
}
