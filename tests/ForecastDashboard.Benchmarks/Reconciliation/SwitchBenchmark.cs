using ForecastDashboard.Files.Reading;

namespace ForecastDashboard.Benchmarks;

internal sealed class SwitchBenchmark : IBenchmark
{
    private const int Horizon = 12;

    public string Name => "switch";

    public string Summary =>
        "Changing the method on tourism-monthly.csv with the fits in hand, beside a dense textbook solve.";

    public Task RunAsync(string[] arguments)
    {
        var hierarchy = DataFile.Read(Path.Combine(Repository.Shared, "data", "tourism-monthly.csv")).Hierarchy;
        var fitted = new FittedRun(
            hierarchy,
            new RunOptions
            {
                Horizon = Horizon,
                Fit = new FitOptions { Model = Model.Find("ets")! },
            }
        ).Base;
        var means = Textbook.Of(fitted.Mean);

        Console.WriteLine(
            $"{hierarchy.Series.Count} series, horizon {Horizon}; medians in ms, each from the fits alone"
        );
        Console.WriteLine("method        points   dense  times    with bands   dense  times    largest difference");
        foreach (var method in new[] { Reconciler.Ols, Reconciler.WlsStruct, Reconciler.WlsVar, Reconciler.MinTShrink })
        {
            Forecast Ours() =>
                new BaseForecast(hierarchy, fitted.Fits).Reconcile(
                    new ReconcileOptions { Method = method, NonNegativity = NonNegativity.None }
                );
            MathNet.Numerics.LinearAlgebra.Matrix<double> Dense(bool bands)
            {
                var weights = Textbook.Weights(fitted, method);
                var projection = Textbook.Projection(fitted.Shape, weights);
                var shrunk = bands ? Textbook.Shrunk(fitted, forRanges: true) : weights;
                for (var h = 0; bands && h < Horizon; h++)
                    Textbook.StdDev(fitted, projection, shrunk, h);
                return projection * means;
            }

            double points = Timing.Median(41, () => Ours()),
                densePoints = Timing.Median(3, () => Dense(bands: false));
            double whole = Timing.Median(21, () => _ = Ours().StdDev),
                denseWhole = Timing.Median(1, () => Dense(bands: true));
            var difference =
                (Textbook.Of(Ours().Mean) - Dense(bands: false)).Enumerate().Max(Math.Abs) / means.Enumerate().Max();
            Console.WriteLine(
                $"{method, -12}{1e3 * points, 8:0.0}{1e3 * densePoints, 8:0}{densePoints / points, 7:0}{1e3 * whole, 14:0.0}{1e3 * denseWhole, 8:0}{denseWhole / whole, 7:0}{difference, 12:0e0}"
            );
        }

        return Task.CompletedTask;
    }
}
