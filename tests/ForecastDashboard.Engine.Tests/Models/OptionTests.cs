using System.Text.Json;
using ForecastDashboard.Engine.Models.Estimation;
using ForecastDashboard.Engine.Models.Regression;
using static ForecastDashboard.Engine.Tests.Simulated;

namespace ForecastDashboard.Engine.Tests;

/// <summary>Outliers, exclusions, drivers, events, pins and the comparison of models.</summary>
public sealed class OptionTests
{
    private static readonly double[] Price = Noisy(84, _ => 10, 2, seed: 5);

    [Theory]
    [InlineData(OutlierKind.OneOff, 0)]
    [InlineData(OutlierKind.Fading, 0.7)]
    [InlineData(OutlierKind.LevelShift, 1)]
    public void Each_kind_of_outlier_is_found_and_discounted(OutlierKind kind, double keeps)
    {
        double Truth(int t) => Sales(t) * (1 + (t < 66 ? 0 : 0.375 * Math.Pow(keeps, t - 66)));

        var report = Report(Noisy(84, Truth, 3), new());

        var outlier = Assert.Single(report.Outliers);
        Assert.Equal((January + 66, kind, true), (outlier.Period, outlier.Kind, outlier.Discounted));
        Assert.Equal(100, outlier.Size, 20.0);
        Assert.InRange(Miss(report.Forecast, Truth, 84), 0, 10);
    }

    [Fact]
    public void A_named_model_marks_an_outlier_and_keeps_it_unless_told()
    {
        var values = Noisy(40, t => t == 20 ? 500 : 100, 2);

        Assert.False(Assert.Single(Report(values, With("mean")).Outliers).Discounted);
        Assert.Equal(values.Average(), Report(values, With("mean")).Forecast[0], 1e-9);
        Assert.Equal(100, Report(values, With("mean") with { Outliers = OutlierHandling.Discount }).Forecast[0], 1.0);
        Assert.False(Assert.Single(Report(values, new() { Outliers = OutlierHandling.Keep }).Outliers).Discounted);
    }

    [Fact]
    public void A_spike_in_the_last_period_is_discounted_and_widens_the_range()
    {
        var report = Report(Noisy(60, t => t == 59 ? 1000 : Sales(t), 5), new());

        Assert.InRange(Miss(report.Forecast, Sales, 60), 0, 10);
        Assert.Contains(report.Notes, note => note.Contains("too early to tell"));
    }

    [Fact]
    public void Plain_noise_seldom_has_an_outlier() =>
        Assert.InRange(
            Enumerable
                .Range(0, 100)
                .Count(seed => Report(Noisy(60, Sales, 10, seed), With("naive")).Outliers.Count > 0),
            0,
            3
        );

    [Theory]
    [MemberData(nameof(EveryModel), MemberType = typeof(Simulated))]
    public void Excluded_values_have_no_say(string model)
    {
        var options = With(model) with
        {
            Excluded = [Stretch.Of(January + 30, January + 41), Stretch.Of(January + 58, January + 59)],
        };
        double[] Numbers(double during)
        {
            double[] Line(int seed) =>
                [
                    .. Noisy(60, Sales, 5, seed)
                        .Select((value, t) => t is (>= 30 and <= 41) or >= 58 ? value * during : value),
                ];
            return
            [
                .. Fit(Make.Tree("Shop", January, ("A", Line(1)), ("B", Line(2))), options)
                    .Base.Fits.SelectMany(fit => fit.Mean.Concat(fit.StdDev)),
            ];
        }

        Assert.Equal(Numbers(1), Numbers(0.2));
    }

    [Theory]
    [InlineData("auto")]
    [InlineData("arima")]
    [InlineData("regression")]
    public void A_drivers_effect_is_estimated_and_carried_into_the_forecast(string model)
    {
        static double Truth(int t) => Sales(t) - (8 * Price[t]);

        var report = Report(Noisy(72, Truth, 1), With(model) with { Drivers = [Driver.Of("Price", January, Price)] });

        var slope = report.Coefficients.Single(coefficient => coefficient.Name == "Price").Value;
        Assert.Equal(-8, slope, 0.3);
        Assert.Equal(Statistics.Times(Price, slope), Assert.Single(report.Contributions).Values);
        Assert.InRange(Miss(report.Forecast, Truth, 72), 0, 2.5);
    }

    [Fact]
    public void A_gap_in_a_drivers_past_does_not_stop_the_backtest_that_runs_over_it()
    {
        var price = Driver.Of("Price", January, Price.Select((value, t) => t == 68 ? double.NaN : value));
        var sales = Make.One(January, Noisy(72, t => Sales(t) - (8 * Price[t]), 1));
        var options = new RunOptions
        {
            Horizon = 6,
            Fit = With("regression") with { Drivers = [price] },
            Backtest = new(),
        };

        var run = FittedRun.Fit(sales, options, cancellation: TestContext.Current.CancellationToken);

        Assert.Equal(January + 66, run.FirstScored);
    }

    [Fact]
    public void Other_future_values_of_a_driver_move_the_forecast_by_its_coefficient()
    {
        var price = Driver.Of("Price", January, Price);
        var run = Fit(
            Make.One(January, Noisy(72, t => Sales(t) - (8 * Price[t]), 1)),
            With("regression") with
            {
                Drivers = [price],
            }
        );
        var before = run.ModelOf(run.Hierarchy.Series[0]);

        var after = run.WithDrivers([price.With(January + 72, [.. Price[72..].Select(value => value + 1)])])
            .ModelOf(before.Series);

        var slope = before.Coefficients.Single(coefficient => coefficient.Name == "Price").Value;
        Assert.Equal(before.Coefficients, after.Coefficients);
        Assert.All(after.Forecast.Zip(before.Forecast), pair => Assert.Equal(slope, pair.First - pair.Second, 1e-9));
        Assert.Contains(
            "Its drivers are: Price",
            Assert.Throws<InputException>(() => run.WithDrivers([price with { Name = "Cost" }])).Message
        );
    }

    [Fact]
    public void Missing_future_values_are_named_or_forecast_on_request()
    {
        var (values, options) = (
            Noisy(72, t => 100 - Price[t], 1),
            new FitOptions { Drivers = [Driver.Of("Price", January, Price[..75])] }
        );

        Assert.Contains(
            "\"Price\" has no value for 2021-04 to 2021-12",
            Assert.Throws<InputException>(() => Report(values, options)).Message
        );
        Assert.Contains(Report(values, options with { ForecastMissingDrivers = true }).Notes, note =>
            note.Contains("itself forecast from 2021-04")
        );
    }

    [Fact]
    public void Events_working_days_and_Easter_each_get_their_effect()
    {
        int[] promotions = [5, 22, 31, 44, 63, 100];
        var options = With("arima") with
        {
            WorkingDays = true,
            Easter = true,
            Events =
            [
                .. promotions.Select(t => new CalendarEvent("Sale", new((January + t).Start, (January + t).Start))),
            ],
        };
        var columns = Regressors.From(options, January, 96, 12);
        double Truth(int t) =>
            500 + (50 * columns[0].Values[t]) + (10 * columns[1].Values[t]) - (30 * columns[2].Values[t]);

        var report = Report(Noisy(96, Truth, 1), options);

        Assert.Equal(["Sale", "Working days", "Easter"], report.Contributions.Select(part => part.Name));
        Assert.Equal(3, columns[1].Values[6] - columns[1].Values[1]);
        Assert.InRange(Miss(report.Forecast, Truth, 96), 0, 1.5);
    }

    [Theory]
    [InlineData("2024-03-31")]
    [InlineData("2025-04-20")]
    [InlineData("1981-04-19")]
    [InlineData("1954-04-18")]
    public void Easter_falls_on_its_Sunday(string sunday) =>
        Assert.Equal(Period.Parse(sunday).Start.AddDays(1), Regressors.Easter(Period.Parse(sunday).Start.Year).Last);

    [Fact]
    public void The_narrowest_pin_wins_and_survives_storage()
    {
        var hierarchy = Make.Tree(
            "Region/Shop",
            January,
            [.. ((string[])["N/A", "N/B", "S/C"]).Select((name, k) => (name, Noisy(30, Sales, 5, k)))]
        );
        var options = With("mean") with
        {
            Pins =
            [
                new(hierarchy.Named("N / A").Key, Model.Find("drift")),
                new(hierarchy.Named("N").Key, Model.Find("naive"), Branch: true),
            ],
        };

        var run = Fit(hierarchy, JsonSerializer.Deserialize<FitOptions>(JsonSerializer.Serialize(options)));

        Assert.Equal(
            ["Mean", "Naive", "Mean", "Drift", "Naive", "Mean"],
            hierarchy.Series.Select(series => run.ModelOf(series).Name)
        );
    }

    [Fact]
    public void Models_are_ranked_by_their_backtest_error()
    {
        var hierarchy = Make.One(January, Noisy(96, Sales, 3));
        var run = Fit(hierarchy, new());

        var scores = run.CompareModels(hierarchy.Series[0], TestContext.Current.CancellationToken);

        Assert.Equal(Model.All.Count, scores.Count);
        Assert.Equal("mean", scores.Last(score => score.Model.Name is "mean" or "snaive" or "ets").Model.Name);
        Assert.Equal(
            run.Score(new ReconcileOptions()).ByLevel[^1].Scores[Measure.Rmse].Value,
            scores.Single(score => score.InUse).Rmse.Value,
            1e-9
        );
    }
}
