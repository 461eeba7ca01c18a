namespace ForecastDashboard.Benchmarks;

internal sealed class LedgerBenchmark : IBenchmark
{
    public string Name => "ledger";

    public string Summary => "The defaults on four sparse dimensions, beside bottom-up, and at ten times the leaves.";

    public async Task RunAsync(string[] arguments)
    {
        using var files = new ForecastFiles(GeneratedLedger.Crossed);
        GeneratedLedger.WriteCrossed(files.Input, 5_000);
        var bottomUp = await files.ForecastAsync("--method", "bottom-up");
        Console.WriteLine($"5,000 leaves, {files.SeriesWritten():N0} series, bottom-up: {bottomUp}");
        var small = await files.ForecastAsync();
        Console.WriteLine($"  the defaults: {small}; {small.CpuSeconds / bottomUp.CpuSeconds:0.00} times the CPU");

        GeneratedLedger.WriteCrossed(files.Input, 50_000);
        var large = await files.ForecastAsync();
        var ratio = large.CpuSeconds / small.CpuSeconds;
        Console.WriteLine($"50,000 leaves, {files.SeriesWritten():N0} series: {large}; {ratio:0.0} times the CPU");
    }
}

internal sealed class MillionBenchmark : IBenchmark
{
    public string Name => "million";

    public string Summary => "The defaults on a tree of a million leaves, from file to file. Arguments: [LEAVES]";

    public async Task RunAsync(string[] arguments)
    {
        var leaves = arguments.Length > 0 ? int.Parse(arguments[0], null) : 1_000_000;
        using var files = new ForecastFiles(GeneratedLedger.Tree);
        GeneratedLedger.WriteTree(files.Input, leaves);
        var cost = await files.ForecastAsync();
        Console.WriteLine($"{leaves:N0} leaves, {files.SeriesWritten():N0} series: {cost}");
    }
}

/// <summary>A temporary file of actuals, and its forecast for a year.</summary>
internal sealed class ForecastFiles(string structure) : IDisposable
{
    private const int Horizon = 12;

    private readonly DirectoryInfo _folder = Directory.CreateTempSubdirectory("ledger");

    public string Input => Path.Combine(_folder.FullName, "actuals.csv");

    private string Output => Path.Combine(_folder.FullName, "forecast.csv");

    public Task<MeasuredCommand> ForecastAsync(params string[] options) =>
        MeasuredCommand.RunAsync([
            "forecast",
            Input,
            "--structure",
            structure,
            "--horizon",
            $"{Horizon}",
            "--out",
            Output,
            .. options,
        ]);

    public int SeriesWritten() => (File.ReadLines(Output).Count() - 1) / Horizon;

    public void Dispose() => _folder.Delete(recursive: true);
}
