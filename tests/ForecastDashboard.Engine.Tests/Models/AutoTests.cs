using ForecastDashboard.Engine.Models;
using ForecastDashboard.Engine.Models.Estimation;
using ForecastDashboard.Engine.Models.Pooling;
using static ForecastDashboard.Engine.Tests.Simulated;

namespace ForecastDashboard.Engine.Tests;

public sealed class AutoTests
{
    private static (string, double[])[] Shops(int count, double noise) =>
        [.. Enumerable.Range(0, count).Select(k => ($"R{k % 3}/S{k}", Noisy(60, Sales, noise, k)))];

    [Theory]
    [InlineData("auto")]
    [InlineData("pooled")]
    public void Noisy_leaves_gain_from_their_relatives(string model)
    {
        var hierarchy = Make.Tree("Region/Shop", January, Shops(30, 45));
        double MeanMiss(FittedRun run) =>
            hierarchy
                .Series.Where(series => series.IsLeaf)
                .Average(leaf => Miss(run.ModelOf(leaf).Forecast, Sales, 60));

        Assert.InRange(MeanMiss(Fit(hierarchy, With(model))), 0, 0.7 * MeanMiss(Fit(hierarchy, With("ets"))));
    }

    [Theory]
    [InlineData("auto")]
    [InlineData("pooled")]
    public void A_new_leaf_borrows_the_season_of_its_total(string model)
    {
        var hierarchy = Make.Tree(
            "Region/Shop",
            January,
            [.. Shops(6, 2), ("R0/New", Statistics.Tabulate(60, t => t < 56 ? double.NaN : Sales(t) / 50))]
        );

        var report = Fit(hierarchy, With(model)).ModelOf(hierarchy.Named("R0 / New"));

        Assert.InRange(Miss(report.Forecast, t => Sales(t) / 50, 60), 0, 0.2);
    }

    [Fact]
    public void A_new_weekly_leaf_borrows_the_yearly_cycle()
    {
        static double Weekly(int t) => 500 + (150 * Wave(t, 52.18));
        var hierarchy = Make.Tree(
            "Shop",
            Period.Week(2020, 1),
            ("Old", Noisy(160, Weekly, 5)),
            ("New", Statistics.Tabulate(160, t => t < 140 ? double.NaN : Weekly(t) / 100))
        );

        var report = Fit(hierarchy, new(), 26).ModelOf(hierarchy.Named("New"));

        Assert.InRange(Miss(report.Forecast, t => Weekly(t) / 100, 160), 0, 0.2);
        Assert.Contains(Fallback.BorrowedSeason, report.Notes);
    }

    [Fact]
    public void A_steady_leaf_takes_no_doubt_from_a_jumpy_total()
    {
        var hierarchy = Make.Tree(
            "Line",
            ("Steady", Noisy(20, _ => 20, 0.3)),
            ("Jumpy", Noisy(20, t => t < 12 ? 60 : 30, 8, seed: 2))
        );
        var (total, steady) = (hierarchy.Histories.Of(0), hierarchy.Histories.Of(hierarchy.Named("Steady").Index));
        var parent = new Relative(
            total.Values,
            [1, 1, 1, 1],
            null,
            Model.Auto.Fit(new FitInput(total.Values, total.First, 4))
        );

        // Calibration is left out: it is pooled over the data set, so the other line's jump widens every range.
        var fit = Model.Auto.Fit(new FitInput(steady.Values, steady.First, 4) { Kin = new([parent], null) });

        Assert.Contains("share of totals", fit.Model);
        Assert.InRange(fit.StdDev[0], 0.15, 0.5);
    }

    [Fact]
    public void A_short_steady_rise_is_carried_on() =>
        Assert.InRange(Report([10, 12, 15], new(), 2, Period.Year(2021)).Forecast[1], 17, 20);

    [Theory]
    [InlineData(3, 14)]
    [InlineData(12, 30)]
    [InlineData(6, 60)]
    public void A_line_paid_on_a_schedule_stays_on_it(int every, int periods)
    {
        double Premium(int t) => t % every == 1 ? 900 : 0;
        var hierarchy = Make.Tree(
            "Line",
            January,
            ("Insurance", Statistics.Tabulate(periods, Premium)),
            ("Wages", Noisy(periods, Sales, 5))
        );

        var forecast = Fit(hierarchy, new()).Reconcile(new ReconcileOptions())[hierarchy.Named("Insurance")].Mean;

        Assert.InRange(Miss(forecast, Premium, periods), 0, 1e-3);
    }

    [Fact]
    public void A_shop_that_shuts_at_weekends_sells_nothing_then()
    {
        static double Truth(int t) => t % 7 > 4 ? 0 : 500 + (100 * Wave(t, 365.24));
        var values = Noisy(800, Truth, 10).Select((value, t) => t % 7 > 4 ? 0 : value).ToArray();

        var forecast = Report(values, new(), 60, Period.Parse("2020-01-06")).Forecast;

        Assert.Equal(Enumerable.Range(800, 60).Select(t => t % 7 > 4), forecast.Select(value => value == 0));
        Assert.InRange(Miss(forecast, Truth, 800), 0, 10);
    }

    [Fact]
    public void An_exact_pattern_is_carried_on_exactly() =>
        Assert.InRange(Miss(Report(Statistics.Tabulate(48, Sales), new()).Forecast, Sales, 48), 0, 0.01);

    [Fact]
    public void Row_order_batches_and_the_horizon_change_nothing()
    {
        var rows = Shops(40, 20);
        var hierarchy = Make.Tree("Region/Shop", January, rows);
        var whole = Fit(hierarchy, new()).Base.Fits;
        var longer = Fit(Make.Tree("Region/Shop", January, [.. rows.Reverse()]), new(), 20).Base.Fits;

        Assert.All(hierarchy.Series.Where(series => series.Index % 7 == 0), series =>
        {
            var alone = new HierarchyFitter(hierarchy, new(), 12).Fit(series.Index);
            Assert.Equal(
                [.. whole[series.Index].Mean, .. whole[series.Index].StdDev],
                (double[])[.. alone.Mean, .. alone.StdDev]
            );
            Assert.Equal(
                [.. alone.Mean, .. alone.StdDev],
                (double[])[.. longer[series.Index].Mean[..12], .. longer[series.Index].StdDev[..12]]
            );
        });
    }

    [Theory]
    [InlineData(0)]
    [InlineData(1)]
    public void Ranges_hold_what_comes_next(double memory)
    {
        double[] Line(int seed)
        {
            var values = Noisy(72, _ => 0, 1, seed);
            for (var t = 1; t < values.Length; t++)
                values[t] += memory * values[t - 1];
            return Array.ConvertAll(values, value => 100 + value);
        }

        var lines = Hierarchy.From(
            new Actuals(
                ["Line"],
                January,
                [.. Enumerable.Range(0, 300).Select(k => new ActualsRow([$"L{k}"], Line(k)))]
            ),
            Structure.Parse("none")
        );

        var scores = lines.Run("auto", 12, new BacktestOptions()).Score(new ReconcileOptions()).ByLevel[^1].Scores;

        Assert.InRange(scores[Measure.Coverage80].Value, 0.75, 0.85);
        Assert.InRange(scores[Measure.Coverage95].Value, 0.91, 0.98);
    }

    [Fact]
    public void A_loss_that_has_grown_takes_its_range_from_its_recent_swings_and_has_no_outliers()
    {
        var values = Noisy(240, _ => 0, 1).Select((noise, t) => Math.Exp(t / 60.0) * (noise - 3)).ToArray();

        var fit = Fit(Make.One(January, values), new()).Base.Fits[0];

        Assert.InRange(fit.StdDev[0] / Math.Exp(4), 0.6, 1.6);
        Assert.Empty(fit.Outliers);
    }

    [Fact]
    public void The_report_gives_each_members_weight()
    {
        var report = Report(Noisy(60, Sales, 5), new());

        Assert.Equal(1, report.Coefficients.Sum(weight => weight.Value), 1e-12);
        Assert.Contains(report.Coefficients, weight => weight.Name == "weight of ETS");
        Assert.Contains("seasonal pattern", report.Description);
    }
}
