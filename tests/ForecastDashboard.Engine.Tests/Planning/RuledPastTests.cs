using ForecastDashboard.Analysis.Planning.Rules;
using ForecastDashboard.Analysis.Planning.Scenarios;

namespace ForecastDashboard.Engine.Tests;

public sealed class RuledPastTests
{
    [Fact]
    public void A_balance_that_has_not_arrived_is_rolled_through_the_periods_that_it_lacks()
    {
        var books = Make.Statement(
            "Profit = Sales - Costs",
            ("Sales", [50, 50, 50, 60, 70]),
            ("Costs", [40, 40, 40, 40, 40]),
            ("Debtors", [8, 8, 8, 8, double.NaN]),
            ("Cash", [100, 110, 120, double.NaN, double.NaN])
        );
        var rule = Rule.From("Cash = lag(Cash) + Profit - (Debtors - lag(Debtors))", books);

        var planned = new PlanBook([rule]).Apply(
            books.Run("naive", horizon: 2),
            new() { Method = Reconciler.BottomUp }
        );

        // 120, and then profits of 20 and 30 that are actual, and of 30 a quarter after them.
        Assert.Equal(200, planned.Forecast.MeanOf("Cash", 0), 1e-9);
        Assert.Equal(230, planned.Forecast.MeanOf("Cash", 1), 1e-9);
        Assert.Empty(planned.Flags);
    }
}
