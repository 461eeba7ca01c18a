using System.Collections.Concurrent;
using System.Text;
using ForecastDashboard.Workspace.Basics;
using ForecastDashboard.Workspace.Services;
using Microsoft.EntityFrameworkCore;
using Microsoft.Playwright;

namespace ForecastDashboard.App.Hosting.Tests;

/// <summary>A team server as deployed: the real executable on PostgreSQL behind a real provider, logging all that it can.</summary>
public sealed class Team : IAsyncLifetime
{
    /// <summary>Stands in every name and label of <see cref="SecretDataSetAsync"/>.</summary>
    public const string Secret = "Nightjar";

    internal IdentityProvider Provider { get; private set; }

    /// <summary>A second way into the server's database, for setting data up.</summary>
    internal TestWorkspace Backstage { get; private set; }

    internal ChildProcess Server { get; private set; }

    internal Chromium Browser { get; private set; }

    internal string Url { get; private set; }

    public async ValueTask InitializeAsync()
    {
        if (PostgresCluster.Binaries is null || Chromium.Executable is null)
            return;
        Provider = await IdentityProvider.StartAsync();
        Backstage = await Databases.StartAsync(Databases.Postgres, runJobs: false);
        Browser = await Chromium.LaunchAsync();
        (Server, Url) = await ServeAsync("--Logging:LogLevel:Default=Trace");
    }

    /// <summary>One more server on the same database and keys. Later settings win.</summary>
    internal async Task<(ChildProcess Server, string Url)> ServeAsync(params string[] settings)
    {
        Require();
        var server = new ChildProcess(
            [.. ChildProcess.Product, "serve", "--data", Backstage.Options.Folder, .. Provider.Settings, .. settings],
            ("Workspace__Postgres", Backstage.Options.Postgres),
            ("ASPNETCORE_URLS", "http://127.0.0.1:0")
        );
        await server.LineAsync("Forecast Dashboard is ready");
        string Address() => Array.Find(server.Lines, line => line.StartsWith("http://", StringComparison.Ordinal));
        await Patience.UntilAsync(() => Address() is not null);
        return (server, Address());
    }

    /// <summary>Runs a command on the team's database, and gives all that it wrote.</summary>
    internal async Task<string> RunAsync(params string[] arguments)
    {
        await using var command = new ChildProcess(
            [.. ChildProcess.Product, .. arguments, "--data", Backstage.Options.Folder],
            ("Workspace__Postgres", Backstage.Options.Postgres)
        );
        Assert.True(await command.FinishAsync() == 0, command.Text);
        return command.Text;
    }

    public async ValueTask DisposeAsync()
    {
        foreach (var part in new IAsyncDisposable[] { Browser, Server, Backstage, Provider }.OfType<IAsyncDisposable>())
            await part.DisposeAsync();
    }

    internal static void Require()
    {
        Databases.RequirePostgres();
        Assert.SkipWhen(Chromium.Executable is null, Chromium.Missing);
    }

    /// <summary>A browser of that person's own, signed in and on Home.</summary>
    internal async Task<Member> SignInAsync(string name)
    {
        Require();
        var (tab, received) = (await Browser.OpenAsync(Url), new ConcurrentQueue<string>());
        tab.Page.WebSocket += (_, socket) =>
            socket.FrameReceived += (_, frame) => received.Enqueue(frame.Text ?? Encoding.UTF8.GetString(frame.Binary));
        await tab.Page.GotoAsync("/");
        await tab.Link(name).ClickAsync();
        await tab.Button(name).WaitForAsync();
        var row = await Backstage.Database.ReadAsync(tables =>
            tables.People.SingleAsync(person => person.Name == name)
        );
        return new Member(
            tab,
            TestWorkspace.TabOf(Backstage.Services, new Person(row.Id, row.Name, row.Email)),
            received
        );
    }

    internal static async Task<DataSetInfo> SecretDataSetAsync(UserWorkspace owner, string name)
    {
        var rows = Enumerable
            .Range(0, 24)
            .SelectMany(
                t => Enumerable.Range(0, 2),
                (t, k) => $"{2020 + (t / 12)}-{(t % 12) + 1:00},{Secret} {k},{7_654_321 + (t * t) + k}"
            );
        var bytes = Encoding.UTF8.GetBytes(string.Join('\n', rows.Prepend("Month,Project,Cost")));
        var upload = await owner.Uploads.StoreAsync($"{Secret}.csv", new MemoryStream(bytes));
        var read = Files.Reading.DataFile.Read(new MemoryStream(bytes), upload.FileName);
        var dataSet = await owner.DataSets.CreateAsync(
            $"{Secret} {name}",
            new NewVersion(read.Actuals, read.Structure) { UploadId = upload.Id }
        );
        await owner
            .Runs.WaitAsync((await owner.Runs.StartAsync(dataSet.Latest.Id, TestWorkspace.Quick)).Id)
            .WaitAsync(Patience.Limit);
        return dataSet;
    }

    /// <param name="Tab">Their browser.</param>
    /// <param name="Workspace">The workspace as they see it.</param>
    /// <param name="Received">Everything that the server has sent down their tab's connections.</param>
    internal sealed record Member(Tab Tab, UserWorkspace Workspace, ConcurrentQueue<string> Received) : IAsyncDisposable
    {
        public IPage Page => Tab.Page;

        public Task<IAPIResponse> GetAsync(string path) =>
            Page.APIRequest.GetAsync(path, new() { MaxRedirects = 0, Timeout = Chromium.Patience });

        public ValueTask DisposeAsync() => Tab.DisposeAsync();
    }
}
