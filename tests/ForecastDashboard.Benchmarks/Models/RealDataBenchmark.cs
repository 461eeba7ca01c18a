using ForecastDashboard.Files.Reading;

namespace ForecastDashboard.Benchmarks;

internal sealed class RealDataBenchmark : IBenchmark
{
    public string Name => "models-real";

    public string Summary =>
        "The defaults against ETS with mint-shrink on real hierarchies; intermittent parts; drivers.";

    public Task RunAsync(string[] arguments)
    {
        Console.WriteLine($"{"", -38}{"RMSE ratio", 11}{"in 80%", 8}{"top level", 11}");
        foreach (var file in (string[])["tourism-quarterly.csv", "tourism-monthly.csv"])
        {
            var (ratio, accuracy) = RealCases.Tourism(file);
            Print(file, ratio, accuracy);
        }

        Console.WriteLine("Against this product's own ETS:");
        foreach (var (file, options, horizon, origins) in Others())
        {
            var hierarchy = RealCases.Read(file, options);
            var peer = RealCases
                .Backtest(hierarchy, horizon, origins, "ets", Reconciler.MinTShrink)
                .ByLevel.ToDictionary(row => row.Level, row => row.Scores[Measure.Rmse] ?? 0);
            var accuracy = RealCases.Backtest(hierarchy, horizon, origins);
            Print(Path.GetFileName(file), RealCases.Ratio(accuracy, level => peer[level]), accuracy);
        }

        var (auto, naive) = (RealCases.Parts("auto"), RealCases.Parts("naive"));
        Console.WriteLine(
            $"raf-parts.csv: RMSE {auto.Rmse:0.000} under auto, {naive.Rmse:0.000} under naive; the lowest bound is {auto.Lowest}."
        );

        var regression = RealCases.Consumption();
        var apart = RealCases.ConsumptionByR.Max(theirs =>
            Math.Abs(regression.Coefficients.Single(ours => ours.Name == theirs.Name).Value - theirs.Value)
        );
        Console.WriteLine(
            $"us-consumption-drivers.csv: {regression.Name}; the coefficients are within {apart:0.0000} of R's."
        );
        return Task.CompletedTask;
    }

    private static void Print(string file, double ratio, Accuracy accuracy) =>
        Console.WriteLine(
            $"{file, -38}{ratio, 11:0.000}{accuracy.ByLevel[^1].Scores[Measure.Coverage80], 8:0%}{accuracy.ByLevel[0].Scores[Measure.Coverage80], 11:0%}"
        );

    private static (string File, ReadOptions Options, int Horizon, int Origins)[] Others()
    {
        static ReadOptions Formulas(string name) =>
            new() { Formulas = File.ReadAllText(Path.Combine(Repository.Shared, "data", $"{name}.formulas.txt")) };
        return
        [
            ("data/wage-tax.csv", new(), 4, 5),
            ("data/student-loans.csv", new(), 4, 8),
            ("data/income-statement.csv", Formulas("income-statement"), 4, 4),
            ("data/italy-gdp.csv", Formulas("italy-gdp"), 4, 8),
            ("exports/brazil-treasury.xlsx", new() { Sheet = "1.1" }, 12, 8),
            ("exports/philadelphia-collections.csv", new() { Value = "total" }, 12, 6),
            (
                "exports/superstore-orders.xls",
                new()
                {
                    Sheet = "Orders",
                    Period = "Order Date",
                    Value = "Sales",
                    Frequency = Frequency.Month,
                    Structure = "Category/Sub-Category * Region",
                },
                6,
                4
            ),
        ];
    }
}
