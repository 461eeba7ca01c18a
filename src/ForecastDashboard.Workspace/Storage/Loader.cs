using System.Text.Json.Nodes;
using ForecastDashboard.Engine.Models.Options;
using ForecastDashboard.Engine.Runs;
using ForecastDashboard.Workspace.Basics;
using ForecastDashboard.Workspace.Formats;
using Microsoft.EntityFrameworkCore;

namespace ForecastDashboard.Workspace.Storage;

/// <summary>Turns stored versions and runs into the engine's objects. It checks no access: its callers have.</summary>
internal sealed class Loader(Database database, Blobs blobs, LoadedCache cache)
{
    /// <summary>Keys, labels and links of one series.</summary>
    private const int BytesPerSeries = 600;

    /// <summary>
    /// A run also caches reconciled forecasts and scores, which are allowed as much again as its fits.
    /// </summary>
    private const int RunGrowth = 2;

    private const int BatchesPerQuery = 16;

    public Task<LoadedVersion> VersionAsync(Guid id) => cache.GetAsync(id, async () =>
        {
            var (actuals, structure) = await blobs.UnpackAsync<StoredActuals>(id);
            var hierarchy = Hierarchy.From(actuals, structure);

            // The rows as read, then each series twice: as summed, and as models see it.
            var values = (actuals.Rows.Count + (2L * hierarchy.Series.Count)) * hierarchy.Periods;
            return (
                new LoadedVersion(actuals, structure, hierarchy),
                (values * sizeof(double)) + ((long)hierarchy.Series.Count * BytesPerSeries)
            );
        });

    public Task<FittedRun> RunAsync(RunRow run) => cache.GetAsync(run.Id, async () =>
        {
            using var activity = Telemetry.Source.StartActivity("load run");
            var plan = await PlanAsync(run);
            var (batches, bytes) = (new List<FitBatch>(), 0L);
            for (var first = 0; first < run.BatchCount; first += BatchesPerQuery)
            {
                var packed = await database.ReadAsync(tables =>
                    tables
                        .Batches.Where(batch => batch.RunId == run.Id && batch.Number >= first)
                        .OrderBy(batch => batch.Number)
                        .Take(BatchesPerQuery)
                        .Select(batch => batch.Fits)
                        .ToListAsync()
                );
                cache.RequireFits(bytes += RunGrowth * packed.Sum(Packing.UnpackedLength));
                batches.AddRange(packed.Select(Packing.Unpack<FitBatch>));
            }

            return (plan.Assemble(batches), bytes);
        });

    /// <summary>
    /// Judges from one batch whether its run could be opened, so that one that could not is given up at its start.
    /// </summary>
    public void RequireRoom(RunRow run, byte[] fits) =>
        cache.RequireFits(RunGrowth * Packing.UnpackedLength(fits) * (run.BatchCount - 1));

    public async Task<RunPlan> PlanAsync(RunRow run) =>
        new((await VersionAsync(run.VersionId)).Hierarchy, OptionsOf(run));

    /// <summary>A run is fitted and reconciled for good by the edition that started it.</summary>
    private static RunOptions OptionsOf(RunRow run)
    {
        var options = StoredJson.Read<RunOptions>(run.Options);
        var namesEdition = JsonNode.Parse(run.Options)!["writtenUnder"] is not null;
        return options with
        {
            Fit = options.Fit with { Edition = namesEdition ? options.WrittenUnder : Edition.First },
        };
    }
}
