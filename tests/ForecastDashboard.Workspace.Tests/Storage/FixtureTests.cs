using System.IO.Compression;
using System.Text.Json.Nodes;
using ForecastDashboard.Analysis.Insights;
using ForecastDashboard.Analysis.Planning.Budgets;
using ForecastDashboard.Analysis.Planning.Scenarios;
using ForecastDashboard.Analysis.Review;
using ForecastDashboard.Engine.Runs;
using ForecastDashboard.Files.Reading;
using ForecastDashboard.Workspace.Formats;
using ForecastDashboard.Workspace.Services;
using ForecastDashboard.Workspace.Storage;
using ForecastDashboard.Workspace.UseCases;
using Microsoft.EntityFrameworkCore;
using Microsoft.Extensions.DependencyInjection;

namespace ForecastDashboard.Workspace.Tests;

public sealed class FixtureTests : IAsyncLifetime
{
    public static TheoryData<string> Versions => [.. Migrations()];

    public static MatrixTheoryData<string, string> VersionsAndDatabases =>
        new(Migrations(), [Databases.Sqlite, Databases.Postgres]);

    public async ValueTask InitializeAsync()
    {
        var newest = Migrations()[^1];
        if (Environment.GetEnvironmentVariable("WRITE_FIXTURE") == "1" && !File.Exists(Fixture.PathOf(newest)))
            await Fixture.WriteAsync(newest);
    }

    public ValueTask DisposeAsync() => default;

    [Theory, MemberData(nameof(VersionsAndDatabases))]
    public async Task A_workspace_of_every_storage_version_opens_with_its_run_plan_and_vintage(
        string version,
        string database
    )
    {
        await using var test = await OpenAsync(version, database);
        var (workspace, expected) = (test.Workspace, Fixture.Read(version));
        var (dataSet, plans, vintages) = (
            Assert.Single(await workspace.DataSets.ListAsync()),
            new Plans(workspace),
            new Vintages(workspace)
        );

        var again = DataFile.Read(
            new MemoryStream(await workspace.Uploads.BytesAsync(dataSet.Latest.UploadId.Value)),
            "small-tree.csv"
        );
        Assert.Equal(
            expected.Actuals,
            (await workspace.DataSets.LoadAsync(dataSet.Latest.Id)).Actuals.Rows.SelectMany(row => row.Values)
        );
        Assert.Equal(expected.Actuals.Sum(), again.Actuals.Rows.SelectMany(row => row.Values).Sum());

        var run = await workspace.Runs.LoadAsync(dataSet.LastRun.Id);
        Assert.Equal(expected.Base, Fixture.Flat(run.Reconcile(Fixture.Method), run.Hierarchy, series => series.Base));
        Assert.Equal(
            expected.Reconciled,
            Fixture.Flat(run.Reconcile(Fixture.Method), run.Hierarchy, series => series.Mean),
            (one, other) => Math.Abs(one - other) <= 1e-9 * Fixture.Target
        );
        Assert.Equal(
            expected.Upper,
            Fixture.Flat(run.Reconcile(Fixture.Method), run.Hierarchy, series => series.Quantile(0.9)),
            (one, other) => Math.Abs(one - other) <= 1e-9 * Fixture.Target
        );

        var book = await plans.GetAsync(dataSet.Id);
        Assert.Equal(
            Fixture.Target,
            book.Apply(run, Fixture.Method).Forecast.ValueIn(Fixture.Total, Fixture.January),
            1e-6
        );
        Assert.Equal(3, book.Of("Downside").Count);
        Assert.Empty(book.Apply(run, Fixture.Method, "Downside").Problems);
        Assert.Equal(4, (await plans.LogAsync(dataSet.Id)).Count);
        Assert.Equal(
            new BudgetLine(Fixture.Total, Fixture.January, 1900),
            Assert.Single((await workspace.ReleasedBudgetAsync(dataSet.Id)).Lines)
        );

        var vintage = await vintages.ReadAsync(Assert.Single(await vintages.ListAsync(dataSet.Id)).Id);
        var lines = vintage.Lines.Index().OrderBy(line => line.Item.Key.ToString(), StringComparer.Ordinal);
        Assert.Equal(
            expected.Published,
            lines.SelectMany(line =>
                vintage.Stages[(int)Stage.Published].Skip(line.Index * vintage.Horizon).Take(vintage.Horizon)
            )
        );

        var next = await workspace.Runs.StartAsync(dataSet.Latest.Id, dataSet.LastRun.Options);
        Assert.Equal(RunState.Done, (await workspace.Runs.WaitAsync(next.Id).WaitAsync(Patience.Limit)).State);
    }

    /// <summary>A property that has been renamed would be read as its default, with no error.</summary>
    [Theory, MemberData(nameof(Versions))]
    public async Task No_stored_property_is_lost_on_reading(string version)
    {
        await using var test = await OpenAsync(version, Databases.Sqlite);
        var blobs = test.Services.GetRequiredService<Blobs>();
        async Task<byte[]> BlobAsync(Func<Tables, IQueryable<Guid>> id)
        {
            using var bytes = new MemoryStream();
            await (await blobs.OpenAsync(await OneAsync(id))).CopyToAsync(bytes);
            return bytes.ToArray();
        }

        Task<T> OneAsync<T>(Func<Tables, IQueryable<T>> query) =>
            test.Database.ReadAsync(tables => query(tables).FirstAsync());

        foreach (
            var summary in await test.Database.ReadAsync(tables =>
                tables.Versions.Select(row => row.Summary).ToListAsync()
            )
        )
            AssertKept<VersionSummary>(summary);
        AssertKept<RunOptions>(await OneAsync(tables => tables.Runs.Select(row => row.Options)));
        AssertKept<PlanBook>(
            await OneAsync(tables => tables.Documents.Where(row => row.Name == "").Select(row => row.Json))
        );
        AssertKept<Budget>(
            await OneAsync(tables => tables.Documents.Where(row => row.Name == "budget").Select(row => row.Json))
        );
        AssertKept<PlanChange>(
            await OneAsync(tables => tables.Log.Where(row => row.Number == 3).Select(row => row.Json))
        );
        AssertKept<VintageSummary>(await OneAsync(tables => tables.Publications.Select(row => row.Summary)));
        AssertKept<StoredActuals>(await BlobAsync(tables => tables.Versions.Select(row => row.Id)));
        AssertKept<FitBatch>(
            await OneAsync(tables => tables.Batches.Where(row => row.Number == 0).Select(row => row.Fits))
        );
        AssertKept<Vintage>(await BlobAsync(tables => tables.Publications.Select(row => row.BlobId)));
    }

    private static List<string> Migrations()
    {
        using var tables = new SqliteTables();
        return [.. tables.Database.GetMigrations()];
    }

    /// <summary>On SQLite the file is opened as the workspace itself. PostgreSQL takes it as a backup.</summary>
    internal static async Task<TestWorkspace> OpenAsync(string version, string database)
    {
        Assert.True(
            File.Exists(Fixture.PathOf(version)),
            $"The storage version {version} has no fixture. docs/storage.md says how to write it."
        );
        var test = await Databases.StartAsync(database);
        if (database == Databases.Postgres)
        {
            await test.Workspace.Backups.RestoreAsync(
                new MemoryStream(await File.ReadAllBytesAsync(Fixture.PathOf(version)))
            );
            return test;
        }

        var folder = Directory.CreateDirectory(Path.Combine(test.Options.Folder, "earlier")).FullName;
        File.Copy(Fixture.PathOf(version), Path.Combine(folder, Database.FileName));
        await test.RestartAsync(options => options with { Folder = folder });
        return test;
    }

    private static void AssertKept<T>(string json) =>
        Assert.Empty(
            Paths(JsonNode.Parse(json)).Except(Paths(JsonNode.Parse(StoredJson.Write(StoredJson.Read<T>(json)))))
        );

    private static void AssertKept<T>(byte[] packed)
    {
        static JsonNode Unzip(byte[] bytes) =>
            JsonNode.Parse(new GZipStream(new MemoryStream(bytes), CompressionMode.Decompress));
        Assert.Empty(Paths(Unzip(packed)).Except(Paths(Unzip(Packing.Pack(Packing.Unpack<T>(packed))))));
    }

    private static IEnumerable<string> Paths(JsonNode node) =>
        node switch
        {
            JsonObject properties => properties.SelectMany(property => Paths(property.Value)),
            JsonArray items => items.SelectMany(Paths),
            null => [],
            _ => [node.GetPath()],
        };
}
