using ForecastDashboard.Workspace;
using ForecastDashboard.Workspace.Access;
using ForecastDashboard.Workspace.Basics;
using ForecastDashboard.Workspace.Services;
using ForecastDashboard.Workspace.Storage;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;

namespace ForecastDashboard.Testing;

/// <summary>A real workspace in a temporary folder, with its jobs running. For a page: <c>Services.AddSingleton(test.Workspace)</c>.</summary>
internal sealed class TestWorkspace : IAsyncDisposable
{
    private readonly ScratchFolder _folder = new();
    private IHost _host;

    private TestWorkspace() { }

    public WorkspaceOptions Options { get; private set; }

    public TestClock Clock { get; } = new();

    /// <summary>The workspace as the user who works alone sees it.</summary>
    public UserWorkspace Workspace { get; private set; }

    public IServiceProvider Services => _host.Services;

    public Database Database => Services.GetRequiredService<Database>();

    public static async Task<TestWorkspace> StartAsync(Func<WorkspaceOptions, WorkspaceOptions> change = null)
    {
        var test = new TestWorkspace();
        test.Options = new WorkspaceOptions { Folder = test._folder.Path };
        try
        {
            await test.RestartAsync(change);
            return test;
        }
        catch
        {
            await test.DisposeAsync();
            throw;
        }
    }

    /// <summary>A run that takes next to no time to fit.</summary>
    public static RunOptions Quick { get; } =
        new()
        {
            Horizon = 6,
            Fit = new() { Model = Model.Find("drift") },
        };

    /// <summary>Generated monthly actuals: leaves in groups of three, each with a trend, a season and noise.</summary>
    public static NewVersion Generated(int leaves = 5, int periods = 48, int seed = 1)
    {
        var random = new Random(seed);
        var rows = Enumerable
            .Range(0, leaves)
            .Select(leaf => new ActualsRow(
                [$"Group {(leaf / 3) + 1}", $"Item {leaf + 1}"],
                [
                    .. Enumerable
                        .Range(0, periods)
                        .Select(t =>
                            Math.Round(
                                100
                                    + (10 * (leaf % 7))
                                    + t
                                    + (12 * Math.Sin((t + leaf) * Math.PI / 6))
                                    + (8 * random.NextDouble()),
                                2
                            )
                        ),
                ]
            ));
        return new NewVersion(
            new Actuals(["Group", "Item"], Period.Month(2020, 1), [.. rows]),
            Structure.Parse("Group/Item")
        );
    }

    /// <summary>Another tab, of the user who works alone or of someone signed in.</summary>
    public static UserWorkspace TabOf(IServiceProvider services, Person person)
    {
        var scope = services.CreateScope().ServiceProvider;
        scope.GetRequiredService<CurrentUser>().Person = person;
        return scope.GetRequiredService<UserWorkspace>();
    }

    public UserWorkspace NewTab() => TabOf(Services, Person.Local);

    public async Task<UserWorkspace> SignInAsync(string name)
    {
        var identity = new Identity([Guid.NewGuid()], name, $"{name.ToLowerInvariant()}@example.test");
        return TabOf(Services, await new People(Database).AdmitAsync(identity));
    }

    /// <summary>Saves a data set and waits for a run of it to end.</summary>
    public async Task<DataSetInfo> ForecastAsync(
        string name = "Sales",
        NewVersion version = null,
        RunOptions options = null
    )
    {
        var dataSet = await Workspace.DataSets.CreateAsync(name, version ?? Generated());
        var run = await Workspace.Runs.StartAsync(dataSet.Latest.Id, options ?? new RunOptions { Horizon = 6 });
        await Workspace.Runs.WaitAsync(run.Id).WaitAsync(Patience.Limit);
        return await Workspace.DataSets.GetAsync(dataSet.Id);
    }

    public async Task RestartAsync(Func<WorkspaceOptions, WorkspaceOptions> change = null)
    {
        await StopAsync();
        Options = change?.Invoke(Options) ?? Options;
        var builder = Host.CreateEmptyApplicationBuilder(null);
        builder.Services.AddSingleton<TimeProvider>(Clock).AddWorkspace(Options);
        _host = builder.Build();
        await Schema.PrepareAsync(Database);
        await _host.StartAsync();
        Workspace = NewTab();
    }

    public async Task StopAsync()
    {
        if (_host is null)
            return;
        await _host.StopAsync();
        _host.Dispose();
        _host = null;
    }

    public async ValueTask DisposeAsync()
    {
        await StopAsync();
        _folder.Dispose();
    }
}

/// <summary>The real clock, which a test can put forward.</summary>
internal sealed class TestClock : TimeProvider
{
    public TimeSpan Ahead { get; set; }

    public override DateTimeOffset GetUtcNow() => base.GetUtcNow() + Ahead;
}

internal sealed class ScratchFolder : IDisposable
{
    public string Path { get; } = Directory.CreateTempSubdirectory("forecast-dashboard-").FullName;

    public string this[string name] => System.IO.Path.Combine(Path, name);

    public void Dispose() => Directory.Delete(Path, recursive: true);
}
