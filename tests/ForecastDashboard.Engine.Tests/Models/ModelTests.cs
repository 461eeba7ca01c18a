using ForecastDashboard.Engine.Models;
using ForecastDashboard.Engine.Models.Estimation;
using static ForecastDashboard.Engine.Tests.Simulated;

namespace ForecastDashboard.Engine.Tests;

public sealed class ModelTests
{
    [Theory]
    [InlineData("auto", 5)]
    [InlineData("ets", 3)]
    [InlineData("arima", 4)]
    [InlineData("theta", 9)]
    [InlineData("regression", 2)]
    [InlineData("structural", 2)]
    [InlineData("stl", 3)]
    [InlineData("pooled", 7)]
    public void A_trend_and_a_season_are_carried_on(string model, double within) =>
        Assert.InRange(Miss(Report(Noisy(96, Sales, 3), With(model)).Forecast, Sales, 96), 0, within);

    [Theory]
    [InlineData("naive", 10, 10)]
    [InlineData("snaive", 4, 2)]
    [InlineData("drift", 12, 14)]
    [InlineData("mean", 4.4, 4.4)]
    public void The_simple_rules_give_their_textbook_values(string model, double first, double second) =>
        Assert.Equal([first, second], Report([2, 4, 2, 4, 10], With(model), 2, Make.Start).Forecast, (a, b) =>
            Math.Abs(a - b) < 1e-12
        );

    [Fact]
    public void Croston_shades_the_rate_and_TSB_fades_it_while_nothing_comes()
    {
        var regular = Statistics.Tabulate(60, t => t % 4 == 3 ? 8 : 0);
        double[] paused = [.. regular, .. new double[8]];

        Assert.Equal(0.95 * 2, Report(regular, With("croston")).Forecast[0], 1e-9);
        Assert.InRange(Report(paused, With("tsb")).Forecast[0], 1, 0.75 * Report(regular, With("tsb")).Forecast[0]);
        Assert.Contains("TSB", Report([.. regular, 0, 8, 0, 0, 0, 0, 3], With("auto")).Name);
    }

    [Fact]
    public void Arima_finds_an_autoregression()
    {
        var values = Noisy(600, _ => 0, 1);
        for (var t = 1; t < values.Length; t++)
            values[t] += 0.6 * values[t - 1];

        var report = Report(values, With("arima"), first: Period.Year(1400));

        Assert.Equal(0.6 * values[^1], report.Forecast[0], 0.25);
        Assert.Equal(1, report.Diagnostics.StdDev, 0.08);
        Assert.Contains("no pattern", report.Diagnostics.Verdict);
    }

    [Fact]
    public void The_regression_bends_where_the_trend_does()
    {
        static double Bent(int t) => 100 + (2 * t) - (3 * Math.Max(0, t - 48));

        var report = Report(Noisy(84, Bent, 1), With("regression"));

        Assert.Contains("bends at", report.Description);
        Assert.InRange(Miss(report.Forecast, Bent, 84), 0, 2);
    }

    [Theory]
    [InlineData("structural")]
    [InlineData("regression")]
    [InlineData("stl")]
    [InlineData("auto")]
    public void Components_recover_the_trend_and_the_season(string model)
    {
        var parts = Report(Noisy(96, Sales, 2), With(model)).Components;

        Assert.Equal(["Trend", "Season"], parts.Select(part => part.Name));
        Assert.All(parts, part => Assert.Equal((January, 108), (part.First, part.Values.Count)));
        Assert.InRange(Miss(parts[0].Values, t => 200 + t, 0), 0, 1.5);
        Assert.InRange(Miss(parts[1].Values, t => 30 * Wave(t), 0), 0, 1.5);
    }

    [Theory]
    [InlineData("auto")]
    [InlineData("ets")]
    [InlineData("arima")]
    [InlineData("stl")]
    [InlineData("structural")]
    public void Weekly_and_daily_cycles_are_carried_on(string model)
    {
        static double Weekly(int t) => 500 + (100 * Wave(t, 52.18));
        static double Daily(int t) => 500 + (100 * Wave(t, 365.24)) + (t % 7 > 4 ? -80 : 0);

        Assert.InRange(
            Miss(Report(Noisy(170, Weekly, 10), With(model), 26, Period.Week(2020, 1)).Forecast, Weekly, 170),
            0,
            10
        );
        Assert.InRange(
            Miss(Report(Noisy(1200, Daily, 10), With(model), 90, Period.Parse("2020-01-06")).Forecast, Daily, 1200),
            0,
            10
        );
    }

    [Theory]
    [InlineData(Transform.Log)]
    [InlineData(Transform.BoxCox)]
    public void A_transformed_forecast_is_a_mean_and_not_a_median(Transform transform)
    {
        var values = Array.ConvertAll(Noisy(2000, _ => 3, 0.6), Math.Exp);

        var forecast = Report(values, With("mean") with { Transform = transform }).Forecast[0];

        Assert.Equal(1, forecast / values.Average(), 0.02);
    }

    [Theory]
    [MemberData(nameof(EveryModel), MemberType = typeof(Simulated))]
    public void Units_do_not_matter(string model)
    {
        var values = Noisy(50, Sales, 5);

        var (plain, scaled) = (Report(values, With(model)), Report(Statistics.Times(values, 1 << 20), With(model)));

        Assert.NotEmpty(plain.Description);
        Assert.All(plain.Forecast.Zip(scaled.Forecast), pair =>
            Assert.Equal(pair.First, pair.Second / (1 << 20), 1e-4)
        );
    }

    [Theory]
    [InlineData("ets")]
    [InlineData("arima")]
    public void A_warm_start_finds_much_the_same_fit(string model)
    {
        var hierarchy = Make.One(January, Noisy(96, Sales, 3));
        var (earlier, fitter) = (
            new HierarchyFitter(hierarchy.Take(95), With(model), 12).Fit(0),
            new HierarchyFitter(hierarchy, With(model), 12)
        );

        var cold = fitter.Fit(0).Mean;

        Assert.NotNull(earlier.WarmStart);
        Assert.InRange(Miss(fitter.Fit(0, earlier).Mean, h => cold[h], 0), 0, 1);
    }
}
