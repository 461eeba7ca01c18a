using ForecastDashboard.Workspace.Basics;
using ForecastDashboard.Workspace.Services;
using ForecastDashboard.Workspace.Storage;

namespace ForecastDashboard.App.Hosting.Tests;

/// <summary>
/// The real server in a process of its own, with four tabs that never stop working. For each write it prints "begin KIND N"
/// before and "done KIND N ID" after, so a test knows what was under way when it died and what had been acknowledged.
/// </summary>
internal static class Clerk
{
    public const string Command = "clerk";

    public static string[] Kinds { get; } = ["upload", "run", "publish", "save"];

    /// <summary>The first argument is where the numbering starts, and the second the data set to work on.</summary>
    public static string[] CommandLine(int first, Guid dataSet, WorkspaceOptions options) =>
        [
            "dotnet",
            typeof(Clerk).Assembly.Location,
            Command,
            $"{first}",
            $"{dataSet}",
            "--urls=http://127.0.0.1:0",
            $"--Workspace:Folder={options.Folder}",
            $"--Workspace:Postgres={options.Postgres}",
            "--Workspace:LeaseSeconds=3",
            "--Limits:QueuedRunsPerPerson=100",
            "--Logging:LogLevel:ForecastDashboard=Information",
        ];

    /// <summary>More than one chunk, so that there is a moment at which it is half stored.</summary>
    public static byte[] Bytes(int number)
    {
        var bytes = new byte[Blobs.ChunkSize + 1000];
        new Random(number).NextBytes(bytes);
        return bytes;
    }

    public static NewVersion Actuals(int number) => TestWorkspace.Generated(leaves: 40, periods: 24, seed: number);

    public static Task<Publication<int>> PublishAsync(UserWorkspace tab, Guid dataSet, int number) =>
        tab.Publications.PublishAsync(
            new Guid(number, 0, 0, new byte[8]),
            dataSet,
            "test",
            $"{number}",
            number,
            Bytes(number)
        );

    /// <summary>Works until standard input closes.</summary>
    public static async Task<int> RunAsync(string[] arguments)
    {
        var (first, dataSet) = (
            int.Parse(arguments[0], System.Globalization.CultureInfo.InvariantCulture),
            Guid.Parse(arguments[1])
        );
        await using var app = await DashboardHost.StartAsync(arguments[2..]);
        Console.WriteLine(app.Urls.Single());
        var (tab, closed) = (
            TestWorkspace.TabOf(app.Services, Person.Local),
            Task.Factory.StartNew(Console.In.ReadToEnd, TaskCreationOptions.LongRunning)
        );

        async Task RepeatAsync(string kind, Func<int, Task<object>> write, Func<object, Task> follow = null)
        {
            for (var number = first; !closed.IsCompleted; number++)
            {
                try
                {
                    Console.WriteLine($"begin {kind} {number}");
                    var id = await write(number);
                    Console.WriteLine($"done {kind} {number} {id}");
                    await (follow?.Invoke(id) ?? Task.CompletedTask);
                }
                catch (StorageException refusal)
                {
                    Console.WriteLine($"refused {kind} {number} {refusal.Message}");
                    await Task.Delay(100);
                }
            }
        }

        await Task.WhenAll(RepeatAsync("upload", async number =>
            {
                var upload = await tab.Uploads.StoreAsync($"{number}.csv", new MemoryStream(Bytes(number)));
                return (
                    await tab.DataSets.CreateAsync($"upload {number}", Actuals(number) with { UploadId = upload.Id })
                ).Id;
            }), RepeatAsync("run", async number => (await tab.Runs.StartAsync((await tab.DataSets.CreateAsync($"run {number}", Actuals(number))).Latest.Id, TestWorkspace.Quick)).Id, run => Task.WhenAny(tab.Runs.WaitAsync((Guid)run), closed)), RepeatAsync("publish", async number => (await PublishAsync(tab, dataSet, number)).Id), RepeatAsync("save", async number => (await tab.Documents.SaveAsync(dataSet, "test", "", number, (await tab.Documents.GetAsync<int>(dataSet, "test"))?.Revision ?? 0, number)).Revision));
        await app.StopAsync();
        return 0;
    }
}
