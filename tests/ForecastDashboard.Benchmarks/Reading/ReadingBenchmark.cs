using System.Text.Json.Nodes;

namespace ForecastDashboard.Benchmarks;

/// <summary>Runs `inspect` on generated files of one size and of ten times that size. The larger long file is at every stated limit at once.</summary>
internal sealed class ReadingBenchmark : IBenchmark
{
    private const int StoresInARegion = 500;

    public string Name => "reading";

    public string Summary => "Reading ten times the rows, up to 5 million rows and 250,000 series. [SERIES]";

    public async Task RunAsync(string[] arguments)
    {
        var most = arguments is [var given] ? int.Parse(given, null) : 250_000;
        var folder = Directory.CreateTempSubdirectory("reading-");
        try
        {
            Console.WriteLine(
                "| file | rows | lines | MB | seconds | peak GiB | time, times | memory, times |\n|---|---|---|---|---|---|---|---|"
            );
            foreach (
                var (kind, write) in new (string, Func<int, IEnumerable<string>>)[]
                {
                    ("long", Long),
                    ("periods across", Across),
                    ("transactions", Transactions),
                }
            )
            {
                var small = await MeasureAsync(folder.FullName, write(most / 10));
                var large = await MeasureAsync(folder.FullName, write(most));
                Console.WriteLine($"| {kind} | {small.Cells} | | |");
                Console.WriteLine(
                    $"| {kind} | {large.Cells} | {large.Seconds / small.Seconds:0.0} | {large.GiB / small.GiB:0.0} |"
                );
            }
        }
        finally
        {
            folder.Delete(recursive: true);
        }
    }

    private static async Task<(string Cells, double Seconds, double GiB)> MeasureAsync(
        string folder,
        IEnumerable<string> lines
    )
    {
        var (path, result) = (Path.Combine(folder, "actuals.csv"), Path.Combine(folder, "reading.json"));
        await File.WriteAllLinesAsync(path, lines);
        var (seconds, memory) = await Timing.CommandAsync("inspect", path, "--out", result);
        var leaves = (int)JsonNode.Parse(await File.ReadAllTextAsync(result))!["leaves"]!;
        return (
            $"{File.ReadLines(path).Count() - 1:N0} | {leaves:N0} | {new FileInfo(path).Length >> 20} | {seconds:0.0} | {memory:0.00}",
            seconds,
            memory
        );
    }

    private static string Key(int store) => $"Region {store / StoresInARegion:000},Store no. {store:000000}";

    private static string Amount(Random random) => $"{random.Next(100_000, 10_000_000) / 100.0:0.00}";

    private static IEnumerable<string> Long(int series)
    {
        var random = new Random(1);
        return Enumerable
            .Range(0, 20)
            .Select(t => $"{(Period.Month(2023, 1) + t).End:yyyy-MM-dd}")
            .SelectMany(date => Enumerable.Range(0, series).Select(store => $"{date},{Key(store)},{Amount(random)}"))
            .Prepend("Date,Region,Store,Sales");
    }

    private static IEnumerable<string> Across(int series)
    {
        var (random, months) = (new Random(2), Enumerable.Range(0, 36).Select(t => Period.Month(2022, 1) + t).ToList());
        return Enumerable
            .Range(0, series)
            .Select(store => $"{Key(store)},{string.Join(',', months.Select(_ => Amount(random)))}")
            .Prepend($"Region,Store,{string.Join(',', months)}");
    }

    private static IEnumerable<string> Transactions(int series)
    {
        var random = new Random(3);
        return Enumerable
            .Range(0, 20 * series)
            .Select(order =>
                $"SO-{order},{new DateOnly(2022, 1, 1).AddDays(random.Next(1096)):yyyy-MM-dd},Region {random.Next(20)},Product {random.Next(50)},{Amount(random)}"
            )
            .Prepend("Order,Date,Region,Product,Amount");
    }
}
