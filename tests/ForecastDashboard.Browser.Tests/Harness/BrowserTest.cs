using ForecastDashboard.Files.Reading;
using ForecastDashboard.Workspace.Services;

[assembly: AssemblyFixture(typeof(SharedBrowser))]
[assembly: Xunit.v3.Parallelization(Mode = Xunit.Sdk.ParallelMode.None)]

namespace ForecastDashboard.Testing;

/// <summary>One Chromium for all the tests, started when first needed.</summary>
public sealed class SharedBrowser : IAsyncDisposable
{
    private readonly Lazy<Task<Chromium>> _chromium = new(Chromium.LaunchAsync);

    internal Task<Chromium> ChromiumAsync() => _chromium.Value;

    public async ValueTask DisposeAsync()
    {
        if (_chromium.IsValueCreated)
            await (await _chromium.Value).DisposeAsync();
    }
}

/// <summary>A journey, with an empty server and a tab of its own. It fails if the console of any of its tabs shows an error.</summary>
public abstract class BrowserTest : IAsyncLifetime
{
    private readonly List<Tab> _tabs = [];

    private protected DashboardServer Server { get; private set; }

    private protected Tab Tab => _tabs[0];

    private protected Microsoft.Playwright.IPage Page => Tab.Page;

    /// <summary>The server's settings, each as --Section:Name=VALUE.</summary>
    protected virtual string[] Settings => [];

    public virtual async ValueTask InitializeAsync()
    {
        Assert.SkipWhen(Chromium.Executable is null, Chromium.Missing);
        Server = await DashboardServer.StartAsync(Settings);
        await OpenTabAsync();
    }

    public virtual async ValueTask DisposeAsync()
    {
        GC.SuppressFinalize(this);
        var errors = _tabs.SelectMany(tab => tab.Errors).ToList();
        if (TestContext.Current.TestState?.Result == TestResult.Failed && _tabs.Count > 0)
        {
            var path = Path.Combine(
                AppContext.BaseDirectory,
                "failures",
                $"{TestContext.Current.TestMethod?.MethodName}.png"
            );
            await Page.ScreenshotAsync(new() { Path = path });
            TestContext.Current.TestOutputHelper?.WriteLine($"The screen at the failure: {path}");
        }

        foreach (var tab in _tabs)
            await tab.DisposeAsync();
        if (Server is not null)
            await Server.DisposeAsync();
        Assert.True(errors.Count == 0, $"The console shows errors:\n{string.Join('\n', errors)}");
    }

    /// <summary>Another tab, which shares no cookies with the rest.</summary>
    private protected async Task<Tab> OpenTabAsync(string locale = "en-US", string url = null)
    {
        var browser = await (await TestContext.Current.GetFixture<SharedBrowser>()).ChromiumAsync();
        _tabs.Add(await browser.OpenAsync(url ?? Server.Url, locale: locale));
        return _tabs[^1];
    }

    /// <summary>Saves actuals and forecasts them without the browser. The result is the path of the data set's screens: "/data/ID".</summary>
    private protected async Task<string> SeedAsync(
        NewVersion version = null,
        RunOptions options = null,
        string name = "Sales"
    )
    {
        var workspace = Server.Workspace;
        var dataSet = await workspace.DataSets.CreateAsync(name, version ?? TestWorkspace.Generated());
        var hierarchy = (await workspace.DataSets.LoadAsync(dataSet.Latest.Id)).Hierarchy;
        var run = await workspace.Runs.StartAsync(
            dataSet.Latest.Id,
            options
                ?? new RunOptions
                {
                    Horizon = RunOptions.DefaultHorizon(hierarchy),
                    Fit = new() { Model = Model.Find("ets") },
                }
        );
        Assert.Null((await workspace.Runs.WaitAsync(run.Id).WaitAsync(TimeSpan.FromMinutes(5))).Error);
        return $"/data/{dataSet.Id}";
    }

    private protected Task<string> SeedAsync(string file, ReadOptions reading = null, RunOptions options = null)
    {
        var read = DataFile.Read(file, reading);
        return SeedAsync(
            new NewVersion(read.Actuals, read.Structure) { Reading = read.Choices.ToJson() },
            options,
            Path.GetFileNameWithoutExtension(file)
        );
    }

    /// <summary>Runs axe on the screen as it stands, in the light theme and the dark.</summary>
    private protected async Task AssertAccessibleAsync(Tab tab = null)
    {
        var found = await (tab ?? Tab).ViolationsAsync();
        Assert.True(found.Count == 0, $"Axe finds:\n{string.Join('\n', found)}");
    }
}
