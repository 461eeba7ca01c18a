using Microsoft.EntityFrameworkCore;

namespace ForecastDashboard.Workspace.Storage;

/// <summary>
/// Removes the runs that nothing refers to. A run is replaced when a later one of the same actuals finishes, so the
/// newest forecast of every delivery stays, the one on show among them. So does any run whose id is in something
/// published or saved.
/// </summary>
internal static class ReplacedRuns
{
    public static async Task RemoveAsync(Database database, DateTimeOffset replacedBefore)
    {
        var replaced = await database.ReadAsync(tables =>
            tables
                .Runs.Where(run =>
                    run.State > RunState.Running
                    && tables.Runs.Any(later =>
                        later.VersionId == run.VersionId
                        && later.Number > run.Number
                        && later.State == RunState.Done
                        && later.EndedAt < replacedBefore
                    )
                )
                .Select(run => new { run.Id, run.DataSetId })
                .ToListAsync()
        );

        // One run a transaction, so that nobody waits long to write.
        foreach (var run in replaced)
            await database.WriteAsync(tables => RemoveUnlessNamedAsync(tables, run.DataSetId, run.Id));
    }

    private static async Task RemoveUnlessNamedAsync(Tables tables, Guid dataSetId, Guid runId)
    {
        // Whoever publishes holds this row, so nothing comes to name the run between the check and its removal.
        var dataSet = tables.DataSets.Where(row => row.Id == dataSetId);
        await dataSet.ExecuteUpdateAsync(set => set.SetProperty(row => row.ChangedAt, row => row.ChangedAt));

        var id = runId.ToString();
        var isNamed =
            await tables.Publications.AnyAsync(row => row.DataSetId == dataSetId && row.Summary.Contains(id))
            || await tables.Documents.AnyAsync(row => row.DataSetId == dataSetId && row.Json!.Contains(id));
        if (!isNamed)
            await tables.Runs.Where(run => run.Id == runId).ExecuteDeleteAsync();
    }
}
