using System.Diagnostics;
using ForecastDashboard.Engine.Models;

namespace ForecastDashboard.Benchmarks;

/// <summary>
/// R takes many minutes over the whole file, so by default it fits every 10th series, and its time for the file is that time
/// scaled by the number of series. An argument of 1 has it fit them all. R's time leaves out its start and its reading; ours has both.
/// </summary>
internal sealed class FitSpeedBenchmark : IBenchmark
{
    private static readonly string Monthly = M3.PathOf("monthly");

    public string Name => "models-speed";

    public string Summary =>
        "[N] ets and arima on one core beside R on every Nth M3 monthly series (needs r-cran-forecast); two cores; warm starts.";

    public async Task RunAsync(string[] arguments)
    {
        var every = arguments is [var given] ? int.Parse(given, null) : 10;
        var folder = Directory.CreateTempSubdirectory("forecast-speed-");
        try
        {
            await BesideRAsync(every, folder.FullName);
        }
        finally
        {
            folder.Delete(recursive: true);
        }

        var training = new M3("monthly").Training;
        foreach (var model in (string[])["ets", "arima", "auto"])
            OnTwoCores(training, Model.Find(model));
        foreach (var model in (string[])["ets", "arima"])
            FromWarmStarts(training, Model.Find(model));
    }

    private static async Task BesideRAsync(int every, string folder)
    {
        var lines = await File.ReadAllLinesAsync(Monthly);
        var series = lines
            .Skip(1)
            .GroupBy(line => line.Split(',')[0])
            .OrderBy(rows => rows.Key, StringComparer.Ordinal)
            .ToList();
        var sample = Path.Combine(folder, "sample.csv");
        await File.WriteAllLinesAsync(
            sample,
            [lines[0], .. series.Where((_, i) => i % every == 0).SelectMany(rows => rows)]
        );

        async Task<double> OursAsync(string file, string model) =>
            (
                await OnOneCoreAsync(
                    "dotnet",
                    Path.Combine(AppContext.BaseDirectory, "forecast-dashboard.dll"),
                    "backtest",
                    file,
                    "--structure",
                    "none",
                    "--horizon",
                    "18",
                    "--model",
                    model
                )
            ).Seconds;

        foreach (var model in (string[])["ets", "arima"])
        {
            var theirs = M3.Column(
                (
                    await OnOneCoreAsync(
                        "Rscript",
                        Path.Combine(Repository.Shared, "peers", "r-forecast.R"),
                        sample,
                        model,
                        "12",
                        "18"
                    )
                ).Output,
                "seconds"
            );
            var (part, whole, wholeByR) = (
                await OursAsync(sample, model),
                await OursAsync(Monthly, model),
                theirs.Average() * series.Count
            );
            Console.WriteLine(
                $"{model}, {theirs.Length} series: R {theirs.Sum():0.0} s, ours {part:0.00} s, {theirs.Sum() / part:0} times as fast."
            );
            Console.WriteLine(
                $"{model}, all {series.Count}: R {wholeByR:0} s{(every > 1 ? " (scaled)" : "")}, ours {whole:0.00} s, {wholeByR / whole:0} times as fast."
            );
        }

        Console.WriteLine($"auto, all {series.Count}: ours {await OursAsync(Monthly, "auto"):0.00} s.");
    }

    private static async Task<(double Seconds, string Output)> OnOneCoreAsync(params string[] command)
    {
        var start = Stopwatch.GetTimestamp();
        using var process = Process.Start(
            new ProcessStartInfo("taskset", ["-c", "0", .. command])
            {
                RedirectStandardOutput = true,
                RedirectStandardError = true,
            }
        );
        var (output, errors) = (process.StandardOutput.ReadToEndAsync(), process.StandardError.ReadToEndAsync());
        await process.WaitForExitAsync();
        return process.ExitCode == 0
            ? (Stopwatch.GetElapsedTime(start).TotalSeconds, await output)
            : throw new InvalidOperationException(await errors);
    }

    private static void OnTwoCores(Hierarchy training, Model model)
    {
        double On(int cores) =>
            Timing.Seconds(() =>
                new TaskFactory(new ConcurrentExclusiveSchedulerPair(TaskScheduler.Default, cores).ConcurrentScheduler)
                    .StartNew(() =>
                        new FittedRun(
                            training,
                            new RunOptions
                            {
                                Horizon = 18,
                                Fit = new() { Model = model },
                            }
                        ).Base
                    )
                    .Wait()
            );

        // The first rounds let the compiler finish, and taking turns spreads any drift of the machine over both.
        var rounds = Enumerable.Range(0, 7).Select(_ => (One: On(1), Two: On(2))).ToList()[2..];
        var (one, two) = (
            rounds.Select(round => round.One).Order().ElementAt(2),
            rounds.Select(round => round.Two).Order().ElementAt(2)
        );
        Console.WriteLine(
            $"{model}, fitting alone: {one:0.000} s on one core, {two:0.000} s on two, {one / two:0.00} times as fast."
        );
    }

    private static void FromWarmStarts(Hierarchy training, Model model)
    {
        HierarchyFitter before = new(training.Take(training.Periods - 1), new() { Model = model }, 18),
            after = new(training, new() { Model = model }, 18);
        SeriesFit[] earlier = [.. training.Series.Select(series => before.Fit(series.Index))];
        double Seconds(bool warm) => Timing.Median(1, () =>
            {
                for (var i = 0; i < earlier.Length; i++)
                    after.Fit(i, warm ? earlier[i] : null);
            });
        Console.WriteLine(
            $"{model}, from the origin a month before: {Seconds(warm: false) / Seconds(warm: true):0.0} times as fast as from scratch."
        );
    }
}
