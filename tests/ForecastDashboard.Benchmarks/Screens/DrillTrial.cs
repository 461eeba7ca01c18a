using Microsoft.Playwright;

namespace ForecastDashboard.Benchmarks;

/// <summary>Times clicks in one data set's tree, each until its charts are drawn.</summary>
internal sealed class DrillTrial(Tab tab, int series)
{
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

    private readonly List<Click> _clicks = [];
    private long _received;
    private long _bytesToOpen;

    public static void Report(DrillTrial first, DrillTrial second)
    {
        Console.WriteLine($"Medians of {first._clicks.Count} drill-downs.");
        Console.WriteLine("  series  click ms  slowest  bare ms  ratio  kB a click  kB to open");
        Console.WriteLine(first.Row());
        Console.WriteLine(second.Row());
        var ratio = second.Median(click => click.Drawn) / first.Median(click => click.Drawn);
        Console.WriteLine($"The second over the first: {ratio:0.00}");
    }

    /// <summary>Opens a screen, and waits until its tree has a row.</summary>
    public async Task OpenAsync(string path, string row)
    {
        tab.Page.WebSocket += (_, socket) =>
            socket.FrameReceived += (_, frame) =>
                Interlocked.Add(ref _received, frame.Binary?.Length ?? frame.Text?.Length ?? 0);
        await tab.GoAsync(path);
        await tab.Role(AriaRole.Treeitem, row).WaitForAsync();
        _bytesToOpen = Interlocked.Exchange(ref _received, 0);
    }

    public async Task ClickAsync(string label, bool counted)
    {
        var times = await tab.Page.EvaluateAsync<double[]>(Measure, label);
        var bytes = Interlocked.Exchange(ref _received, 0);
        if (counted)
            _clicks.Add(new Click(times[0], times[1], bytes));
    }

    private string Row()
    {
        var (drawn, bare) = (Median(click => click.Drawn), Median(click => click.Bare));
        var slowest = _clicks.Max(click => click.Drawn);
        return $"{series, 8}{drawn, 10:0.0}{slowest, 9:0}{bare, 9:0.0}{drawn / bare, 7:0.00}"
            + $"{Median(click => click.Bytes) / 1000, 12:0}{_bytesToOpen / 1000, 12}";
    }

    private double Median(Func<Click, double> value) => _clicks.Select(value).Order().ElementAt(_clicks.Count / 2);

    private sealed record Click(double Drawn, double Bare, long Bytes);
}
