using ForecastDashboard.Engine.Models;
using ForecastDashboard.Engine.Models.Estimation;
using static ForecastDashboard.Engine.Tests.Simulated;

namespace ForecastDashboard.Engine.Tests;

public sealed class AwkwardSeriesTests
{
    private const string Failure = "no usable fit";

    [Theory]
    [MemberData(nameof(EveryModel), MemberType = typeof(Simulated))]
    public void Every_awkward_leaf_gets_a_sound_forecast_that_adds_up(string model)
    {
        static double[] Line(Func<int, double> value) => Statistics.Tabulate(40, value);
        var noise = Noisy(40, _ => 0, 1);
        var hierarchy = Make.Tree(
            "Group/Line",
            ("Flat/Constant", Line(_ => 7)),
            ("Flat/Zero", Line(_ => 0)),
            ("Only/Child", Line(t => 100 + noise[t])),
            ("Life/New", Line(t => t < 39 ? double.NaN : 50)),
            ("Life/Late", Line(t => t < 32 ? double.NaN : 80 + noise[t])),
            ("Life/Closed", Line(t => t < 20 ? 30 + noise[t] : 0)),
            ("Life/Gap", Line(t => t is 17 or 18 ? double.NaN : 60 - noise[t])),
            ("Net/Up", Line(t => 5 + noise[t])),
            ("Net/Down", Line(t => -5 - noise[t])),
            ("Size/Huge", Line(t => 123_456_789.12 + (1e6 * noise[t]))),
            ("Size/Tiny", Line(t => 0.03 + (noise[39 - t] / 1000)))
        );
        var run = Fit(hierarchy, With(model), 4);
        double Own(string name) => run.ModelOf(hierarchy.Named(name)).Forecast[0];

        var forecast = run.Reconcile(new ReconcileOptions { Method = Reconciler.MinTShrink });

        Assert.Equal(
            (7, 0, 0),
            (forecast.MeanOf("Flat / Constant"), forecast.MeanOf("Flat / Zero"), forecast.MeanOf("Life / Closed"))
        );
        Assert.Equal(forecast.MeanOf("Only"), forecast.MeanOf("Only / Child"), 1e-9);
        Assert.All(
            [("Life / New", 50), ("Life / Late", 80), ("Life / Gap", 60), ("Size / Tiny", 0.03)],
            ((string Name, double Level) leaf) => Assert.Equal(1, Own(leaf.Name) / leaf.Level, 0.15)
        );
        Assert.InRange(forecast.MeanOf("Net / Down"), -9, -1);
        Assert.NotEmpty(run.ModelOf(hierarchy.Named("Life / New")).Notes);
        Assert.Equal(
            1,
            hierarchy.Series.Where(series => series.IsLeaf).Sum(leaf => forecast.Mean[leaf.Index, 0])
                / forecast.MeanOf("Total"),
            1e-9
        );
        Assert.DoesNotContain(forecast.Notes, note => note.Contains(Failure));
    }

    [Theory]
    [MemberData(nameof(EveryModel), MemberType = typeof(Simulated))]
    public void No_series_or_option_breaks_a_model(string model)
    {
        for (var seed = 0; seed < (model == "auto" ? 300 : 80); seed++)
        {
            var random = new Random(seed);
            var (periods, first) = (
                1 + random.Next(seed % 3 == 0 ? 130 : 30),
                Period.Containing(new(2020, 3, 2), (Frequency)(seed % 5))
            );
            var hierarchy = Make.Tree(
                "Group/Line",
                first,
                [.. Enumerable.Range(0, 4).Select(k => ($"G{k % 2}/L{k}", OddLine(random, periods)))]
            );
            var options = With(model) with
            {
                Transform = random.Next(4) == 0 ? (Transform)random.Next(3) : null,
                Outliers = random.Next(3) == 0 ? OutlierHandling.Discount : null,
                Excluded =
                    random.Next(4) == 0 && random.Next(periods) is var from
                        ? [Stretch.Of(first + from, first + from + random.Next(9))]
                        : [],
                Drivers =
                    random.Next(5) == 0 && OddLine(random, periods + 3) is var driver && driver.Any(double.IsFinite)
                        ? [Driver.Of("X", first, driver)]
                        : [],
                ForecastMissingDrivers = true,
                WorkingDays = random.Next(8) == 0,
            };

            var fits = Fit(hierarchy, options, 7).Base.Fits;

            Assert.All(fits, fit =>
                Assert.True(
                    fit.IsFinite()
                        && fit is { Mean.Length: 7, StdDev.Length: 7, Persistence: [1, _, _, _, _, _, _] }
                        && fit.StdDev.Min() >= 0
                        && fit.Residuals.Length <= periods
                        && !fit.Notes.Any(note => note.Contains(Failure)),
                    $"Seed {seed}: {fit.Model}. {string.Join(' ', fit.Notes)}"
                )
            );
        }
    }

    private static double[] OddLine(Random random, int periods)
    {
        var (kind, size, turn, gaps) = (
            random.Next(10),
            Math.Pow(10, random.Next(-6, 12)),
            random.Next(periods),
            random.Next(5) == 0
        );
        var start = random.Next(4) == 0 ? random.Next(periods) : 0;
        return Statistics.Tabulate(periods, t => t < start || (gaps && random.Next(6) == 0)
                ? double.NaN
                : size
                    * kind switch
                    {
                        0 => t + 1,
                        1 => t % 4,
                        2 => t < turn ? 1 : 2,
                        3 => t == turn ? 1000 : 1,
                        4 => random.Next(5) == 0 ? random.Next(1, 9) : 0,
                        5 => random.NextDouble() - 0.5,
                        6 => Math.Pow(0.8, t),
                        7 => Math.Exp(8 * random.NextDouble()),
                        8 => t % 4 == 1 ? random.Next(1, 9) : 0,
                        _ => Sales(t) + random.Next(9),
                    });
    }
}
