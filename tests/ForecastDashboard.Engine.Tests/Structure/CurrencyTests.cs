using ForecastDashboard.Engine.Hierarchies;

namespace ForecastDashboard.Engine.Tests;

public sealed class CurrencyTests
{
    private static readonly double[] Falling = [1.0, 0.97, 0.94, 0.91, 0.89, 0.86, 0.83, 0.8];
    private static readonly double[] Dollars = [100, 112, 105, 120, 118, 131, 124, 140];
    private static readonly double[] Euros = [50, 47, 55, 52, 58, 54, 61, 60];

    [Fact]
    public void A_currency_that_drifts_is_not_learnt_as_growth()
    {
        var company = Company([.. Falling.Select(_ => 1234.56)], Falling);

        var forecast = company.Run("drift", horizon: 2).Reconcile(new());

        Assert.Equal(1234.56 * 0.97, company.ActualsOf(company.Named("America"))[1], 1e-9);
        Assert.Equal(1234.56 * 0.8, forecast.MeanOf("America", 1), 1e-9);
    }

    [Theory]
    [InlineData("wls-robust")]
    [InlineData("mint-shrink")]
    [InlineData("bottom-up")]
    [InlineData("none")]
    public void A_future_rate_moves_its_own_lines_and_their_ranges_and_nothing_else(string method)
    {
        var options = new ReconcileOptions { Method = Reconciler.Find(method) };
        var lastRate = Company(Dollars, Falling).Run("theta", horizon: 3).Reconcile(options);

        var given = Company(Dollars, [.. Falling, double.NaN, 1.2]).Run("theta", horizon: 3).Reconcile(options);

        var america = given.Hierarchy.Named("America").Index;
        double[] ratios = [1, 1.5, 1.5];
        foreach (var (h, ratio) in ratios.Index())
        {
            var rise = (ratio - 1) * lastRate.MeanOf("America", h);
            Assert.Equal(lastRate.MeanOf("America", h) + rise, given.MeanOf("America", h), 1e-9);
            Assert.Equal(lastRate.MeanOf("Total", h) + rise, given.MeanOf("Total", h), 1e-9);
            Assert.Equal(lastRate.MeanOf("Holland", h), given.MeanOf("Holland", h), 1e-9);
            Assert.Equal(ratio * lastRate.StdDev[america, h], given.StdDev[america, h], 1e-9);
        }
    }

    [Fact]
    public void A_leaf_in_two_currencies_moves_by_its_foreign_share()
    {
        ActualsRow[] rows = [new(["Shop"], [30, 30]) { Currency = "USD" }, new(["Shop"], [90, 90])];
        var actuals = new Actuals(["Entity"], Make.Start, rows) { Rates = Rates([1, 1, 2]) };

        var forecast = Hierarchy.From(actuals, Structure.Parse("Entity")).Run("naive", horizon: 1).Reconcile(new());

        Assert.Equal(60 + 90, forecast.MeanOf("Shop"), 1e-9);
    }

    [Fact]
    public void Other_rates_give_the_ratio_of_the_period()
    {
        var company = Company(Dollars, Falling);
        double Ratio(string entity) =>
            company.Translation.Ratio(company.Named(entity).Index, company.Last + 2, Rates([1.0]));

        Assert.Equal(1.25, Ratio("America"), 1e-12);
        Assert.Equal(1, Ratio("Holland"));
    }

    private static ExchangeRates Rates(double[] dollar) =>
        new("EUR", Make.Start, new Dictionary<string, double[]> { ["USD"] = dollar });

    private static Hierarchy Company(double[] dollars, double[] rates)
    {
        var america = new ActualsRow(["America"], [.. dollars.Zip(rates, (amount, rate) => amount * rate)])
        {
            Currency = "USD",
        };
        var actuals = new Actuals(["Entity"], Make.Start, [america, new(["Holland"], Euros)]) { Rates = Rates(rates) };
        return Hierarchy.From(actuals, Structure.Parse("Entity"));
    }
}
