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
        var row = tables.Runs.Where(run => run.Id == runId);
        var ended = await row.Where(run => run.State <= RunState.Running)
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
        var dataSetId = await row.Select(run => run.DataSetId).SingleAsync();
        tables.Changes.Add(new Change(dataSetId, ChangeKind.Run));
        Telemetry.RunsEnded.Add(1, new KeyValuePair<string, object?>("state", state.ToString()));
        return true;
    }

    /// <summary>Stops the runs whose starters could no longer start them.</summary>
    public static async Task CancelDisallowedAsync(Tables tables, Guid dataSetId, DateTimeOffset now)
    {
        // The check must see the change of access that the caller has just made.
        await tables.SaveChangesAsync();
        var active = tables.Runs.Where(run => run.DataSetId == dataSetId && run.State <= RunState.Running);
        foreach (var run in await active.AsNoTracking().ToListAsync())
            await CancelIfDisallowedAsync(tables, run, now);
    }

    /// <summary>Stops a run if its starter could no longer start it, and says whether that is so.</summary>
    public static async Task<bool> CancelIfDisallowedAsync(Tables tables, RunRow run, DateTimeOffset now)
    {
        if (await AccessControl.IsAllowedAsync(tables, run.StarterId, Role.Editor, run.DataSetId))
            return false;
        await EndAsync(tables, run.Id, RunState.Cancelled, null, now);
        return true;
    }
}
