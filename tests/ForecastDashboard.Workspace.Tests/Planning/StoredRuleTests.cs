using ForecastDashboard.Analysis.Planning.Rules;
using ForecastDashboard.Analysis.Planning.Scenarios;
using ForecastDashboard.Workspace.Formats;

namespace ForecastDashboard.Workspace.Tests;

public class StoredRuleTests
{
    private static readonly SeriesKey Rent = SeriesKey.Of(("Line", "Rent"));
    private static readonly Period March = Period.Month(2027, 3);

    [Fact]
    public void Rules_rates_and_shifts_come_back_as_they_were_saved()
    {
        PlanEntry[] plain =
        [
            new Rule("Rent", "Rent = 2% * \"Net sales\"") { SetsLine = true, Scenario = "Low" },
            new RateOverride("Tax rate", SeriesKey.Total, March, OverrideKind.Add, 0.01)
            {
                Lift = 0.02,
                IsShare = true,
            },
            new DriverShift("Price", March, 2, IsShare: false, March + 3),
            new ExchangeShift("USD", March, -0.1, IsShare: true),
        ];
        PlanEntry[] withLists =
        [
            new Override(SeriesKey.Total, March, OverrideKind.Lock)
            {
                Spread = Spreading.Tie,
                GiveWay = [Rent],
                Lift = 5,
            },
            new LastYearPlus(Rent, 0.05),
            new RestOfBudget(Rent, Period.Year(2027), 900),
        ];

        var read = StoredJson.Read<PlanBook>(StoredJson.Write(new PlanBook([.. plain, .. withLists]))).Entries;

        Assert.Equal(plain, read.Take(plain.Length));
        Assert.True(read[4] is Override { Spread: Spreading.Tie, Lift: 5, GiveWay: [var line] } && line == Rent);
        Assert.True(read[5] is LastYearPlus { Growth: 0.05, IsDirect: true } growth && growth.Series == Rent);
        Assert.True(read[6] is RestOfBudget { Amount: 900 } rest && rest.Year == Period.Year(2027));
    }

    [Fact]
    public void An_override_or_an_impact_saved_without_a_spread_keeps_its_meaning()
    {
        const string Saved = """
            {"entries": [
              {"type": "override", "series": "Total", "period": "2027-03", "kind": "Percent", "value": 0.1},
              {"type": "impact", "series": "Total", "from": "2027-03", "size": 0.1, "isShare": true}
            ]}
            """;

        var read = StoredJson.Read<PlanBook>(Saved).Entries;

        Assert.True(read[0] is Override { Spread: Spreading.LeastChange, Lift: null, GiveWay: [] });
        Assert.True(read[1] is Impact { IsDirect: false, GiveWay: [] });
    }
}
