using ForecastDashboard.Workspace.Basics;
using ForecastDashboard.Workspace.Services;
using ForecastDashboard.Workspace.Storage;
using Microsoft.EntityFrameworkCore;
using Microsoft.Extensions.DependencyInjection;

namespace ForecastDashboard.Workspace.Tests;

public sealed class DataSetTests
{
    [Theory, ClassData(typeof(Databases))]
    public async Task A_file_its_actuals_and_their_run_are_the_same_after_a_restart(string database)
    {
        await using var test = await Databases.StartAsync(database);
        var bytes = new byte[(2 * Blobs.ChunkSize) + 17];
        new Random(1).NextBytes(bytes);
        var upload = await test.Workspace.Uploads.StoreAsync(@"C:\Users\ann\Umsätze 2024.csv", new MemoryStream(bytes));
        var (version, options) = (
            TestWorkspace.Generated() with
            {
                UploadId = upload.Id,
                Reading = "{}",
                Notes = ["One note."],
            },
            new RunOptions { Horizon = 6 }
        );
        await test.ForecastAsync("Sales", version, options);

        await test.RestartAsync();

        var dataSet = Assert.Single(await test.Workspace.DataSets.ListAsync());
        Assert.Equal(
            ("Sales", "Umsätze 2024.csv", "{}", 8, 5),
            (
                dataSet.Name,
                dataSet.Latest.FileName,
                dataSet.Latest.Reading,
                dataSet.Latest.Series,
                dataSet.Latest.Leaves
            )
        );
        Assert.Equal(["One note."], dataSet.Latest.Notes);
        Assert.Equal((RunState.Done, 1), (dataSet.LastRun.State, dataSet.LastRun.Progress));
        Assert.Equal(bytes, await test.Workspace.Uploads.BytesAsync(upload.Id));
        Assert.Equal(
            RunNumbers.Directly(version, options).Bits(),
            (await test.Workspace.Runs.LoadAsync(dataSet.LastRun.Id)).Bits()
        );
    }

    [Theory, ClassData(typeof(Databases))]
    public async Task Gaps_fiscal_periods_formulas_and_awkward_labels_come_back_as_they_were(string database)
    {
        await using var test = await Databases.StartAsync(database, runJobs: false);
        var june = FiscalCalendar.EndingIn(6);
        string[] labels = ["Revenue", "Cost", "Margin", "'; DROP TABLE \"Runs\" <b>日本</b> 📈"];
        var rows = labels
            .Select(
                (label, k) =>
                    new ActualsRow(
                        [label],
                        k == 3 ? [double.NaN, 0.1 + 0.2, -1e-300] : [3 - k, 6 - (2 * k), 9 - (3 * k)]
                    )
            )
            .ToList();
        var actuals = new Actuals(["Account"], Period.Parse("FY2024-Q2", june), rows)
        {
            Kind = SeriesKind.Balance,
            Calendar = june,
            KeepOrder = true,
        };
        var structure = Structure.OfFormulas("Account", Formula.ParseAll("Margin = Revenue - Cost", labels));

        var dataSet = await test.Workspace.DataSets.CreateAsync(labels[3], new NewVersion(actuals, structure));
        var loaded = await test.Workspace.DataSets.LoadAsync(dataSet.Latest.Id);

        Assert.Equal(labels[3], dataSet.Name);
        Assert.Equal(
            (actuals.First, SeriesKind.Balance, june, true),
            (loaded.Actuals.First, loaded.Actuals.Kind, loaded.Actuals.Calendar, loaded.Actuals.KeepOrder)
        );
        Assert.Equal(actuals.First + 2, dataSet.Latest.Last);
        Assert.Equal(labels, loaded.Actuals.Rows.Select(row => row.Labels[0]));
        Assert.Equal(rows.SelectMany(row => row.Values), loaded.Actuals.Rows.SelectMany(row => row.Values));
        Assert.Equal("Margin = Revenue - Cost", Assert.Single(loaded.Structure.Formulas).ToString());
    }

    [Theory, ClassData(typeof(Databases))]
    public async Task Values_come_back_whole_however_they_fall_on_the_chunks(string database)
    {
        await using var test = await Databases.StartAsync(database, runJobs: false);
        var blobs = test.Services.GetRequiredService<Blobs>();

        foreach (
            var length in new[] { 0, 1, Blobs.ChunkSize - 1, Blobs.ChunkSize, Blobs.ChunkSize + 1, 3 * Blobs.ChunkSize }
        )
        {
            var bytes = new byte[length];
            new Random(length).NextBytes(bytes);
            Assert.Equal(
                bytes,
                await test.Workspace.Uploads.BytesAsync(
                    (await test.Workspace.Uploads.StoreAsync("a.csv", new MemoryStream(bytes))).Id
                )
            );
            Assert.Equal(bytes, await blobs.PackAsync(bytes, blobs.UnpackAsync<byte[]>));
        }
    }

    [Theory, ClassData(typeof(Databases))]
    public async Task Next_months_file_leaves_the_earlier_version_and_its_run_alone(string database)
    {
        await using var test = await Databases.StartAsync(database);
        var first = await test.ForecastAsync(options: TestWorkspace.Quick);

        var second = await test.Workspace.DataSets.AddVersionAsync(first.Id, TestWorkspace.Generated(periods: 49));

        Assert.Equal([2, 1], (await test.Workspace.DataSets.VersionsAsync(first.Id)).Select(version => version.Number));
        Assert.Equal(second.Id, (await test.Workspace.DataSets.GetAsync(first.Id)).Latest.Id);
        Assert.Equal(
            48,
            (await test.Workspace.Runs.LoadAsync((await test.Workspace.Runs.LatestDoneAsync(first.Id)).Id))
                .Hierarchy
                .Periods
        );
    }

    [Theory, ClassData(typeof(Databases))]
    public async Task What_is_refused_or_cut_short_leaves_nothing_stored(string database)
    {
        await using var test = await Databases.StartAsync(
            database,
            runJobs: false,
            new WorkspaceLimits { UploadBytes = 2 * WorkspaceLimits.Megabyte }
        );
        using var cancel = new CancellationTokenSource();
        var unseekable = System.IO.Pipelines.PipeReader.Create(new MemoryStream(new byte[3 << 20])).AsStream();

        var tooLarge = await Assert.ThrowsAsync<InputException>(() =>
            test.Workspace.Uploads.StoreAsync("a.csv", unseekable)
        );
        await Assert.ThrowsAnyAsync<OperationCanceledException>(() =>
            test.Workspace.Uploads.StoreAsync(
                "b.csv",
                new MemoryStream(new byte[2 << 20]),
                new Reported(_ => cancel.Cancel()),
                cancel.Token
            )
        );
        await Assert.ThrowsAnyAsync<InputException>(() =>
            test.Workspace.DataSets.CreateAsync(
                "Sales",
                TestWorkspace.Generated() with
                {
                    Structure = Structure.Parse("Nowhere"),
                }
            )
        );
        await Assert.ThrowsAnyAsync<InputException>(() =>
            test.Workspace.DataSets.CreateAsync("Sales", TestWorkspace.Generated() with { UploadId = Guid.NewGuid() })
        );
        await Assert.ThrowsAnyAsync<InputException>(() =>
            test.Workspace.DataSets.CreateAsync(" \t", TestWorkspace.Generated())
        );

        Assert.StartsWith("The limit on uploads is 2 MB", tooLarge.Message);
        Assert.Equal(
            0,
            await test.Database.ReadAsync(async tables =>
                await tables.Blobs.CountAsync() + await tables.Chunks.CountAsync() + await tables.DataSets.CountAsync()
            )
        );
    }

    [Theory, ClassData(typeof(Databases))]
    public async Task Deleting_can_be_undone_for_thirty_days_and_then_leaves_no_trace(string database)
    {
        await using var test = await Databases.StartAsync(database);
        var (dataSets, housekeeping) = (
            test.Workspace.DataSets,
            ActivatorUtilities.CreateInstance<Housekeeping>(test.Services)
        );
        var upload = await test.Workspace.Uploads.StoreAsync("sales.csv", new MemoryStream([1, 2, 3]));
        var dataSet = await test.ForecastAsync(
            "Sales",
            TestWorkspace.Generated() with
            {
                UploadId = upload.Id,
            },
            TestWorkspace.Quick
        );
        await test.Workspace.Publications.PublishAsync(Guid.NewGuid(), dataSet.Id, "vintage", "March", 1, 2);
        await test.Workspace.Documents.SaveAsync(dataSet.Id, "plan", "", 1, 0, "Saved");

        await dataSets.DeleteAsync(dataSet.Id);
        Assert.Empty(await dataSets.ListAsync());
        await Assert.ThrowsAsync<AccessException>(() => test.Workspace.Runs.LoadAsync(dataSet.LastRun.Id));
        test.Clock.Ahead = TimeSpan.FromDays(29.9);
        await housekeeping.SweepAsync();
        await dataSets.UndeleteAsync(Assert.Single(await dataSets.ListDeletedAsync()).Id);
        Assert.Equal(8, (await test.Workspace.Runs.LoadAsync(dataSet.LastRun.Id)).Hierarchy.Series.Count);
        Assert.Equal([1, 2, 3], await test.Workspace.Uploads.BytesAsync(upload.Id));

        await dataSets.DeleteAsync(dataSet.Id);
        test.Clock.Ahead += TimeSpan.FromDays(30.1);
        await Assert.ThrowsAsync<AccessException>(() => dataSets.UndeleteAsync(dataSet.Id));
        await housekeeping.SweepAsync();
        Assert.Equal(
            ["People"],
            (await test.Database.RowsAsync()).Where(table => table.Value.Count > 0).Select(table => table.Key)
        );
    }

    [Theory, ClassData(typeof(Databases))]
    public async Task Files_that_were_never_imported_make_way_for_newer_ones(string database)
    {
        await using var test = await Databases.StartAsync(
            database,
            runJobs: false,
            new WorkspaceLimits { WaitingUploads = 2 }
        );
        var uploads = new List<Guid>();
        for (var k = 0; k < 4; k++)
        {
            uploads.Add((await test.Workspace.Uploads.StoreAsync("a.csv", new MemoryStream([1]))).Id);
            if (k == 0)
                await test.Workspace.DataSets.CreateAsync(
                    "Sales",
                    TestWorkspace.Generated() with
                    {
                        UploadId = uploads[0],
                    }
                );
        }

        Assert.Equal(
            [uploads[0], uploads[2], uploads[3]],
            await test.Database.ReadAsync(tables =>
                tables.Uploads.OrderBy(row => row.CreatedAt).Select(row => row.Id).ToListAsync()
            )
        );
    }

    private sealed class Reported(Action<long> report) : IProgress<long>
    {
        public void Report(long value) => report(value);
    }
}
