using ForecastDashboard.Engine.Runs;
using ForecastDashboard.Workspace.Storage;
using Microsoft.EntityFrameworkCore;

namespace ForecastDashboard.Workspace.Jobs;

/// <summary>A plan holds work that its batches share, so a process keeps those of the runs that take turns.</summary>
internal sealed class RunPlans(Database database, Loader loader)
{
    private const int MaxKept = 8;

    /// <summary>The one that was used longest ago comes first.</summary>
    private readonly OrderedDictionary<Guid, RunPlan> _plans = [];

    public async Task<RunPlan> OfAsync(RunRow run)
    {
        RunPlan? plan;
        lock (_plans)
            _plans.TryGetValue(run.Id, out plan);
        plan ??= await loader.PlanAsync(run);

        lock (_plans)
        {
            _plans.Remove(run.Id);
            _plans.Add(run.Id, plan);
            if (_plans.Count > MaxKept)
                _plans.RemoveAt(0);
        }

        return plan;
    }

    public async Task DropEndedAsync()
    {
        List<Guid> kept;
        lock (_plans)
            kept = [.. _plans.Keys];
        if (kept.Count == 0)
            return;

        var active = await database.ReadAsync(tables =>
            tables.Runs.Where(run => run.State <= RunState.Running).Select(run => run.Id).ToListAsync()
        );
        lock (_plans)
        {
            foreach (var ended in kept.Except(active))
                _plans.Remove(ended);
        }
    }
}
