using System.Diagnostics;
using System.Globalization;
using System.Text.RegularExpressions;
using ForecastDashboard.Workspace.Storage;
using Microsoft.Playwright;

namespace ForecastDashboard.Benchmarks;

/// <summary>
/// Tabs drill into a data set while the server that they use also fits a large run of it. The server has half of the cores
/// and the browser the rest, as users' browsers do not run on their server. Nor do they share one core, so here they
/// receive every page and chart but paint none. The server's work is the same.
/// </summary>
internal sealed class TabsBenchmark : IBenchmark
{
    private const string Serve = "--serve";
    private const int Leaves = 3000;

    private const string NoPainting = """
        window.Plotly = { react: async plot => Object.assign(plot, { on() {} }), purge() {} };
        document.head.appendChild(document.createElement('style')).textContent = 'body { opacity: 0 } * { transition: none !important; animation: none !important }';
        """;

    private static readonly TimeSpan Interval = TimeSpan.FromSeconds(4);

    public string Name => "tabs";

    public string Summary =>
        "[TABS] [SECONDS]: the server's delay on a drill, for 25 tabs during a large run and for one tab alone.";

    public async Task RunAsync(string[] arguments)
    {
        if (arguments is [Serve, .. var settings])
        {
            await TimedServer.RunAsync(settings);
            return;
        }

        var (count, duration) = (
            int.TryParse(arguments.ElementAtOrDefault(0), out var asked) ? asked : 25,
            TimeSpan.FromSeconds(int.TryParse(arguments.ElementAtOrDefault(1), out var seconds) ? seconds : 30)
        );
        await using var cluster = await PostgresCluster.StartAsync(durable: true);
        var connection = await cluster.NewDatabaseAsync();
        await using var test = await TestWorkspace.StartAsync(options => options with { Postgres = connection });
        var dataSet = await test.ForecastAsync(
            "Large",
            TestWorkspace.Generated(Leaves, periods: 96),
            TestWorkspace.Quick with
            {
                Horizon = 12,
            }
        );
        await test.RestartAsync(options => options with { RunJobs = false });

        var half = Pinning.Cores.Length / 2;
        await using var server = new ChildProcess(
            [
                .. Pinning.To(Pinning.Cores[..half]),
                "dotnet",
                typeof(TabsBenchmark).Assembly.Location,
                Name,
                Serve,
                "--urls=http://127.0.0.1:0",
                $"--Workspace:Folder={test.Options.Folder}",
            ],
            ("Workspace__Postgres", connection)
        );
        await Pinning.MoveSelfAsync(Pinning.Cores[half..]);
        await using var browser = await Chromium.LaunchAsync();
        var tabs = new List<Tab> { await browser.OpenAsync(await server.UrlAsync()) };
        await tabs[0]
            .Page.Context.RouteAsync(new Regex(@"/plotly-[^/]*\.js"), route =>
                route.FulfillAsync(new() { ContentType = "text/javascript", Body = NoPainting })
            );
        var path = $"/data/{dataSet.Id}/explore";
        Console.WriteLine(
            $"{dataSet.Latest.Series:N0} generated monthly series; {half} core(s) for the server, {Pinning.Cores.Length - half} for Chromium."
        );

        // The first drills compile code.
        await ShowAsync(tabs[0], path);
        await DrillAsync(server, tabs, duration / 2, TimeSpan.Zero);
        while (tabs.Count < count)
            tabs.Add(new Tab(await tabs[0].Page.Context.NewPageAsync()));
        await Parallel.ForEachAsync(tabs.Skip(1), new ParallelOptions { MaxDegreeOfParallelism = 3 }, async (tab, _) =>
            await ShowAsync(tab, path)
        );
        Console.WriteLine($"{count} tabs are open.");
        var run = await test.Workspace.Runs.StartAsync(
            dataSet.Latest.Id,
            new RunOptions
            {
                Horizon = 12,
                Backtest = new() { Origins = 12, Step = 1 },
            }
        );
        foreach (var tab in tabs)
            await tab.Page.GetByText("The forecast below is the previous one.").WaitForAsync();
        await Patience.UntilAsync(async () => (await test.Workspace.Runs.GetAsync(run.Id)).State != RunState.Queued);

        var before = await test.Workspace.Runs.GetAsync(run.Id);
        var busy = await DrillAsync(server, tabs, duration, Interval);
        var after = await test.Workspace.Runs.GetAsync(run.Id);
        if (before.State != RunState.Running || after.State != RunState.Running)
            throw new InvalidOperationException(
                $"The run was {before.State}, then {after.State}: it must last for the whole measurement."
            );

        Report($"{count} tabs, large run", busy, duration, count);
        Console.WriteLine(
            $"The run went from {before.Progress:P1} to {after.Progress:P1}. Dropped circuits: {server.Lines.Count(line => line == "dropped")}. Console errors: {tabs.Sum(tab => tab.Errors.Count)}."
        );

        // Last, when the server's code is at its fastest, so that warming up cannot flatter the ratio.
        await test.Workspace.Runs.CancelAsync(run.Id);
        foreach (var tab in tabs.Skip(1))
            await tab.Page.CloseAsync();
        await Patience.UntilAsync(() => IsIdleAsync(server));
        var idle = await DrillAsync(server, tabs[..1], duration / 2, TimeSpan.FromMilliseconds(250));
        Report("1 tab, idle server", idle, duration / 2, 1);
        Console.WriteLine(
            $"The 95th percentile is {Percentile(busy, 0.95) / Percentile(idle, 0.95):F2} times that of one tab."
        );
    }

    private static async Task ShowAsync(Tab tab, string path)
    {
        await tab.Page.GotoAsync(path);
        await tab.Page.Locator("[role=treeitem][aria-selected=false]").First.WaitForAsync();
    }

    private static async Task<bool> IsIdleAsync(ChildProcess server)
    {
        var before = server.ProcessorSeconds;
        await Task.Delay(TimeSpan.FromSeconds(1));
        return server.ProcessorSeconds - before < 0.05;
    }

    private static double Percentile(List<double> sorted, double share) =>
        sorted[(int)Math.Ceiling(share * sorted.Count) - 1];

    private static void Report(string what, List<double> delays, TimeSpan duration, int tabs) =>
        Console.WriteLine(
            $"{what}: {delays.Count} drills, one every {duration.TotalSeconds * tabs / delays.Count:F1} s in each tab; median {Percentile(delays, 0.5):F1} ms, 95th percentile {Percentile(delays, 0.95):F1} ms, longest {delays[^1]:F1} ms"
        );

    /// <summary>Each tab clicks series of the tree at random, with pauses spread about the interval. Returns the server's delays in order.</summary>
    private static async Task<List<double>> DrillAsync(
        ChildProcess server,
        List<Tab> tabs,
        TimeSpan duration,
        TimeSpan interval
    )
    {
        var (seen, clock) = (server.Lines.Length, Stopwatch.StartNew());
        await Task.WhenAll(
            tabs.Select(
                async (tab, seed) =>
                {
                    var random = new Random(seed);
                    for (
                        var due = interval * random.NextDouble();
                        due < duration && clock.Elapsed < duration;
                        due += interval * (0.5 + random.NextDouble())
                    )
                    {
                        if (due - clock.Elapsed is { Ticks: > 0 } pause)
                            await Task.Delay(pause);
                        await ClickAsync(tab.Page, random.Next());
                    }
                }
            )
        );
        return
        [
            .. server
                .Lines.Skip(seen)
                .Where(line => line.StartsWith("drill ", StringComparison.Ordinal))
                .Select(line => double.Parse(line[6..], CultureInfo.InvariantCulture))
                .Order(),
        ];
    }

    /// <summary>Clicks inside the page and waits for the new heading, which leaves the browser's core to the drawing.</summary>
    private static Task<System.Text.Json.JsonElement?> ClickAsync(IPage page, int choice) =>
        page.EvaluateAsync(
            """
            choice => new Promise((resolve, reject) => {
              const heading = () => document.querySelector('h1')?.textContent;
              const before = heading();
              const observer = new MutationObserver(() => { if (heading() !== before) { observer.disconnect(); resolve(); } });
              observer.observe(document.body, { subtree: true, childList: true, characterData: true });
              setTimeout(() => reject(new Error('The drill was not answered.')), 60000);
              const others = document.querySelectorAll('[role=treeitem][aria-selected=false]');
              others[choice % others.length].click();
            })
            """,
            choice
        );
}
