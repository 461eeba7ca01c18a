using ForecastDashboard.Engine.Numerics;
using ForecastDashboard.Files.Reading;

namespace ForecastDashboard.Benchmarks;

internal sealed class ScaleBenchmark : IBenchmark
{
    private const int Horizon = 12;

    public string Name => "scale";

    public string Summary => "mint-shrink with bands from file to file, at two sizes. Arguments: [MODEL [LEAVES]]";

    public async Task RunAsync(string[] arguments)
    {
        var model = Model.Find(arguments.ElementAtOrDefault(0) ?? "ets")
            ?? throw new ArgumentException("There is no such model.");
        var largest = arguments.Length > 1 ? int.Parse(arguments[1], null) : 100_000;
        var folder = Directory.CreateTempSubdirectory("scale");
        var (input, output) = (
            Path.Combine(folder.FullName, "sales.csv"),
            Path.Combine(folder.FullName, "forecast.csv")
        );
        try
        {
            Console.WriteLine($"{model}, {GeneratedSales.Months} months, horizon {Horizon}");
            foreach (var structure in new[] { GeneratedSales.Tree, GeneratedSales.Crossed })
            {
                var times = new List<double>();
                foreach (var leaves in new[] { largest / 10, largest })
                {
                    GeneratedSales.Write(input, leaves, structure == GeneratedSales.Crossed);
                    var (seconds, memory) = await Timing.CommandAsync(
                        "forecast",
                        input,
                        "--structure",
                        structure,
                        "--horizon",
                        $"{Horizon}",
                        "--model",
                        model.Name,
                        "--method",
                        "mint-shrink",
                        "--out",
                        output
                    );
                    times.Add(seconds);
                    Console.WriteLine(
                        $"{structure}, {leaves:N0} leaves: {seconds:0.0} s, {memory:0.00} GiB, {seconds / times[0]:0.0} times the smaller"
                    );
                }

                CompareBounds(DataFile.Read(input, new ReadOptions { Structure = structure }).Hierarchy, model);
            }
        }
        finally
        {
            folder.Delete(recursive: true);
        }
    }

    /// <summary>The solve alone, from the fits: the weights and the factorisation count too.</summary>
    private static void CompareBounds(Hierarchy hierarchy, Model model)
    {
        var fits = new FittedRun(
            hierarchy,
            new RunOptions
            {
                Horizon = Horizon,
                Fit = new FitOptions { Model = model },
            }
        ).Base.Fits;
        Forecast Solve(NonNegativity rule) =>
            new BaseForecast(hierarchy, fits).Reconcile(
                new ReconcileOptions { Method = Reconciler.MinTShrink, NonNegativity = rule }
            );
        var negative = Solve(NonNegativity.None).Mean.Values.Count(value => value < 0);
        Console.WriteLine($"  the plain solve leaves {negative:N0} values below zero");
        void Compare(string name, Func<Forecast, Matrix> result)
        {
            double plain = Timing.Median(3, () => result(Solve(NonNegativity.None))),
                bounded = Timing.Median(3, () => result(Solve(NonNegativity.All)));
            Console.WriteLine(
                $"  {name}: plain {plain:0.00} s, non-negative {bounded:0.00} s, {bounded / plain:0.0} times"
            );
        }

        Compare("point forecasts", forecast => forecast.Mean);
        Compare("with bands", forecast => forecast.StdDev);
    }
}
