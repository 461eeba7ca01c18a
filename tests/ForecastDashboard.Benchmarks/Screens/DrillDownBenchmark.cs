using System.Globalization;
using ForecastDashboard.Workspace.Services;

namespace ForecastDashboard.Benchmarks;

/// <summary>
/// Clicks series in the tree of a small and a large data set in turn, each for the first time. After each click, Plotly alone
/// redraws the same two charts from the traces before the click to those after it.
/// </summary>
internal sealed class DrillDownBenchmark : IBenchmark
{
    private const int Groups = 8;
    private const int WarmUpGroups = 2;
    private const int LinesOpened = 6;

    public string Name => "drill-down";

    public string Summary =>
        "Click to drawn charts in Chromium, beside a bare Plotly redraw, at 500 and at [100000] series";

    public async Task RunAsync(string[] arguments)
    {
        await using var server = await DashboardServer.StartAsync();
        await using var chromium = await Chromium.LaunchAsync();
        var small = await OpenTreeAsync(server, chromium, 500);
        var size = int.Parse(arguments.FirstOrDefault("100000"), CultureInfo.InvariantCulture);
        var large = await OpenTreeAsync(server, chromium, size);
        foreach (var (label, counted) in Clicks("Group", "Line"))
        {
            await small.ClickAsync(label, counted);
            await large.ClickAsync(label, counted);
        }

        DrillTrial.Report(small, large);
    }

    /// <summary>From the bottom up, so that a branch which opens never pushes the next row out of sight.</summary>
    public static IEnumerable<(string Label, bool Counted)> Clicks(string outer, string inner)
    {
        for (var group = Groups; group > 0; group--)
        {
            var counted = group <= Groups - WarmUpGroups;
            yield return ($"{outer} {group}", counted);
            for (var line = LinesOpened; line > 0; line--)
                yield return ($"{inner} {group}.{line}", counted);
        }
    }

    public static async Task<DrillTrial> OpenTreeAsync(DashboardServer server, Chromium chromium, int size)
    {
        var dataSet = await ForecastAsync(server.Workspace, size);
        var trial = new DrillTrial(await chromium.OpenAsync(server.Url), dataSet.Latest.Series);
        await trial.OpenAsync($"/data/{dataSet.Id}/explore", $"Group {Groups}");
        return trial;
    }

    /// <summary>A generated tree of three levels that all widen with its size. A drill-down refits nothing, so the model is a quick one.</summary>
    private static async Task<DataSetInfo> ForecastAsync(UserWorkspace workspace, int size)
    {
        var width = Math.Max(Groups, (int)Math.Cbrt(size));
        var items = (int)Math.Ceiling((size - 1.0 - width) / (width * width)) - 1;
        var random = new Random(1);
        var rows =
            from g in Enumerable.Range(1, width)
            from line in Enumerable.Range(1, width)
            from item in Enumerable.Range(1, items)
            let level = 50 + (100 * random.NextDouble())
            select new ActualsRow(
                [$"Group {g}", $"Line {g}.{line}", $"Item {item}"],
                [.. Enumerable.Range(0, 36).Select(t => Math.Round(level + t + (20 * random.NextDouble()), 2))]
            );
        var dataSet = await workspace.DataSets.CreateAsync(
            $"{size} series",
            new NewVersion(
                new Actuals(["Group", "Line", "Item"], Period.Month(2020, 1), [.. rows]),
                Structure.Parse("Group/Line/Item")
            )
        );
        var run = await workspace.Runs.StartAsync(dataSet.Latest.Id, TestWorkspace.Quick with { Horizon = 12 });
        return (await workspace.Runs.WaitAsync(run.Id)).Error is { } error
            ? throw new InvalidOperationException(error)
            : dataSet;
    }
}
