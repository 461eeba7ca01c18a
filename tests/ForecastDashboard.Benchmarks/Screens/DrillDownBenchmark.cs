using System.Globalization;
using ForecastDashboard.Workspace.Services;
using Microsoft.Playwright;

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

    private const string Measure = """
        async label => {
          const charts = () => [...document.querySelectorAll("plotly-figure")];
          const idle = () => new Promise(done => setTimeout(() => requestAnimationFrame(done), 60));
          const row = [...document.querySelectorAll("[role=treeitem] .label")].find(row => row.textContent === label);
          await idle();

          const clicked = performance.now();
          const drawn = await new Promise(done => {
            document.addEventListener("drawn", function check() {
              if (document.querySelector("h1").textContent !== label || !charts().every(chart => "drawn" in chart.dataset)) return;
              document.removeEventListener("drawn", check);
              done(performance.now());
            });
            row.click();
          });

          window.bare ??= charts().map(() => Object.assign(document.body.appendChild(document.createElement("div")), { style: "position: fixed; top: 0; z-index: -1" }));
          const plots = charts().map(({ firstChild: { data, layout } }) => structuredClone({ data, layout }));
          for (const { layout } of plots) delete layout.yaxis.range;
          await idle();
          const started = performance.now();
          await Promise.all(plots.map(({ data, layout }, i) => Plotly.react(window.bare[i], data, layout, { displayModeBar: false })));
          return [drawn - clicked, performance.now() - started];
        }
        """;

    public string Name => "drill-down";

    public string Summary =>
        "Click to drawn charts in Chromium, beside a bare Plotly redraw, at 500 and at [100000] series";

    public async Task RunAsync(string[] arguments)
    {
        await using var server = await DashboardServer.StartAsync();
        await using var chromium = await Chromium.LaunchAsync();
        List<Trial> trials = [];
        foreach (var size in new[] { 500, int.Parse(arguments.FirstOrDefault("100000"), CultureInfo.InvariantCulture) })
        {
            var dataSet = await ForecastAsync(server.Workspace, size);
            var trial = new Trial(await chromium.OpenAsync(server.Url), dataSet.Latest.Series);
            await trial.OpenAsync($"/data/{dataSet.Id}/explore");
            trials.Add(trial);
        }

        // From the bottom up, so that a branch which opens never pushes the next row out of sight.
        for (var group = Groups; group > 0; group--)
        {
            foreach (
                var label in Enumerable
                    .Range(1, LinesOpened)
                    .Reverse()
                    .Select(line => $"Line {group}.{line}")
                    .Prepend($"Group {group}")
            )
            {
                foreach (var trial in trials)
                    await trial.ClickAsync(label, counted: group <= Groups - WarmUpGroups);
            }
        }

        Console.WriteLine($"Medians of {trials[0].Clicks.Count} drill-downs.");
        Console.WriteLine(
            $"{"series", 8}{"click ms", 10}{"slowest", 9}{"bare ms", 9}{"ratio", 7}{"kB a click", 12}{"kB to open", 12}"
        );
        foreach (var trial in trials)
        {
            var (click, bare) = (trial.Median(one => one.Drawn), trial.Median(one => one.Bare));
            Console.WriteLine(
                $"{trial.Series, 8}{click, 10:0.0}{trial.Clicks.Max(one => one.Drawn), 9:0}{bare, 9:0.0}{click / bare, 7:0.00}{trial.Median(one => one.Bytes) / 1000, 12:0}{trial.BytesToOpen / 1000, 12}"
            );
        }

        Console.WriteLine(
            $"Large over small: {trials[1].Median(one => one.Drawn) / trials[0].Median(one => one.Drawn):0.00}"
        );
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

    private sealed record Click(double Drawn, double Bare, long Bytes);

    private sealed record Trial(Tab Tab, int Series)
    {
        private long _received;

        public List<Click> Clicks { get; } = [];

        public long BytesToOpen { get; private set; }

        public async Task OpenAsync(string path)
        {
            Tab.Page.WebSocket += (_, socket) =>
                socket.FrameReceived += (_, frame) =>
                    Interlocked.Add(ref _received, frame.Binary?.Length ?? frame.Text?.Length ?? 0);
            await Tab.GoAsync(path);
            await Tab.Role(AriaRole.Treeitem, $"Group {Groups}").WaitForAsync();
            BytesToOpen = Interlocked.Exchange(ref _received, 0);
        }

        public async Task ClickAsync(string label, bool counted)
        {
            var times = await Tab.Page.EvaluateAsync<double[]>(Measure, label);
            var bytes = Interlocked.Exchange(ref _received, 0);
            if (counted)
                Clicks.Add(new Click(times[0], times[1], bytes));
        }

        public double Median(Func<Click, double> value) => Clicks.Select(value).Order().ElementAt(Clicks.Count / 2);
    }
}
