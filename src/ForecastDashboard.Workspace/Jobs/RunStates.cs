using ForecastDashboard.Workspace.Access;
using ForecastDashboard.Workspace.Basics;
using ForecastDashboard.Workspace.Storage;
using Microsoft.EntityFrameworkCore;

namespace ForecastDashboard.Workspace.Jobs;

/// <summary>How a run ends. Each step is part of the caller's transaction.</summary>
internal static class RunStates
{
    /// <summary>A run ends once: false if it already had. One that did not finish keeps none of its fits.</summary>
    public static async Task<bool> EndAsync(
        Tables tables,
        Guid runId,
        RunState state,
        string? error,
        DateTimeOffset now
    )
    {
        var ended = await tables
            .Runs.Where(run => run.Id == runId && run.State <= RunState.Running)
            .ExecuteUpdateAsync(set =>
                set.SetProperty(run => run.State, state)
                    .SetProperty(run => run.Error, error)
                    .SetProperty(run => run.EndedAt, now)
            );
        if (ended == 0)
            return false;

        await tables.Tasks.Where(task => task.RunId == runId).ExecuteDeleteAsync();
        if (state != RunState.Done)
            await tables.Batches.Where(batch => batch.RunId == runId).ExecuteDeleteAsync();
        tables.Changes.Add(
            new Change(
                await tables.Runs.Where(run => run.Id == runId).Select(run => run.DataSetId).SingleAsync(),
                ChangeKind.Run
            )
        );
        Telemetry.RunsEnded.Add(1, new KeyValuePair<string, object?>("state", state.ToString()));
        return true;
    }

    /// <summary>Stops the runs whose starters could no longer start them.</summary>
    public static async Task CancelDisallowedAsync(Tables tables, Guid dataSetId, DateTimeOffset now)
    {
        await tables.SaveChangesAsync();
        foreach (
            var run in await tables
                .Runs.AsNoTracking()
                .Where(run => run.DataSetId == dataSetId && run.State <= RunState.Running)
                .ToListAsync()
        )
        {
            if (
                !await AccessControl
                    .Allowed(tables, run.StarterId, Role.Editor)
                    .AnyAsync(dataSet => dataSet.Id == dataSetId)
            )
                await EndAsync(tables, run.Id, RunState.Cancelled, null, now);
        }
    }
}
