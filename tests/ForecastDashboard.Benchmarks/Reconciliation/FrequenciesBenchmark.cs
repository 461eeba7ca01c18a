using ForecastDashboard.Analysis.Ties;
using ForecastDashboard.Engine.Numerics;
using ForecastDashboard.Engine.Temporal;
using ForecastDashboard.Files.Reading;

namespace ForecastDashboard.Benchmarks;

internal sealed class FrequenciesBenchmark : IBenchmark
{
    private const int Horizon = 12;
    private const int EarlierYears = 3;

    public string Name => "frequencies";

    public string Summary =>
        "Months tied to quarters on raf-parts.csv, and cross-temporal reconciliation on tourism-monthly.csv. Argument: [MODEL]";

    public Task RunAsync(string[] arguments)
    {
        var model = Model.Find(arguments.ElementAtOrDefault(0) ?? "ets")
            ?? throw new ArgumentException("There is no such model.");
        TieParts(Read("raf-parts.csv"), model);
        CrossTemporal(Read("tourism-monthly.csv"), model);
        return Task.CompletedTask;
    }

    private static Hierarchy Read(string file) =>
        DataFile.Read(Path.Combine(Repository.Shared, "data", file)).Hierarchy;

    /// <summary>The last year is scored. Settings are searched on the years before it, or in hindsight on that year itself.</summary>
    private static void TieParts(Hierarchy parts, Model quarterly)
    {
        var years = Enumerable
            .Range(0, EarlierYears + 1)
            .Select(back => Cases(parts, parts.Periods - ((back + 1) * Horizon), quarterly))
            .ToList();
        var scored = years[0];
        Console.WriteLine(
            $"raf-parts: {scored.Length:N0} parts, Croston by month tied to {quarterly} by quarter, the last {Horizon} months scored"
        );

        void Report(string name, Func<int, DentonSettings> choose)
        {
            var errors = Enumerable
                .Range(0, scored.Length)
                .AsParallel()
                .AsOrdered()
                .Select(i =>
                    (
                        Before: Rmse(scored[i].Fine, scored[i].Actual),
                        After: Rmse(Denton.Tie(scored[i].Fine, scored[i].Totals, choose(i)), scored[i].Actual)
                    )
                )
                .ToList();
            var gains = errors.ConvertAll(error => error.Before > 0 ? 1 - (error.After / error.Before) : 0);
            var improved = gains.FindAll(gain => gain > 1e-9);
            Console.WriteLine(
                $"  {name, -22}improved {(double)improved.Count / gains.Count:P1}, by {improved.Average():P1} on average; gain over all parts: mean {gains.Average():P1}, "
                    + $"median {gains.Order().ElementAt(gains.Count / 2):P1}; mean RMSE {errors.Average(error => error.Before):0.000} to {errors.Average(error => error.After):0.000}"
            );
        }

        Report("chosen beforehand:", i => Denton.Search([.. years.Skip(1).Select(year => year[i])]));
        Report("chosen in hindsight:", i => Denton.Search([scored[i]]));
    }

    private static (double[] Fine, IReadOnlyList<CoarseTotal> Totals, double[] Actual)[] Cases(
        Hierarchy parts,
        int origin,
        Model quarterly
    )
    {
        var known = parts.Take(origin);
        static Matrix Forecast(Hierarchy history, Model model, int horizon) => new FittedRun(
                history,
                new RunOptions
                {
                    Horizon = horizon,
                    Fit = new FitOptions { Model = model },
                }
            ).Reconcile(new ReconcileOptions()).Mean;
        var (months, quarters) = (
            Forecast(known, Model.Find("croston")!, Horizon),
            Forecast(known.RolledUp(Frequency.Quarter)!, quarterly, Horizon / 3)
        );
        return
        [
            .. parts.Shape.Leaves.Select(i =>
                (
                    months.Row(i).ToArray(),
                    (IReadOnlyList<CoarseTotal>)
                        [
                            .. quarters
                                .Row(i)
                                .ToArray()
                                .Select((value, k) => new CoarseTotal((3 * k)..((3 * k) + 3), value)),
                        ],
                    parts.Values.Row(i).Slice(origin, Horizon).ToArray()
                )
            ),
        ];
    }

    private static double Rmse(double[] forecast, double[] actual) =>
        Math.Sqrt(forecast.Zip(actual, (a, b) => (a - b) * (a - b)).Average());

    private static void CrossTemporal(Hierarchy tourism, Model model)
    {
        var method = new ReconcileOptions { Method = Reconciler.MinTShrink };
        var plain = new RunOptions
        {
            Horizon = Horizon,
            Fit = new FitOptions { Model = model },
            Backtest = new BacktestOptions { Origins = 3, Step = Horizon },
        };
        var across = plain with { AllFrequencies = true };
        double Time(RunOptions options) =>
            Timing.Median(1, () => _ = new FittedRun(tourism, options).Reconcile(method).StdDev);
        Console.WriteLine(
            $"tourism-monthly: {model} and {method.Method}; one forecast takes {Time(plain):0.0} s plain and {Time(across):0.0} s cross-temporal"
        );

        var run = new FittedRun(tourism, across);
        foreach (var frequency in new[] { Frequency.Month, Frequency.Quarter, Frequency.Year })
        {
            double[] Errors(bool alone) =>
                [
                    .. run.Score(method with { OwnFrequencyOnly = alone }, frequency)
                        .ByLevel.Select(level => level.Scores[Measure.Rmse].GetValueOrDefault()),
                ];
            var ratios = Errors(alone: false).Zip(Errors(alone: true), (a, b) => a / b).SkipLast(1).ToList();
            Console.WriteLine(
                $"  by {frequency.Noun(), -8}RMSE over the plain run's, 3 origins a year apart: total {ratios[0]:0.000}, leaves {ratios[^1]:0.000}, mean of the levels {ratios.Average():0.000}"
            );
        }
    }
}
