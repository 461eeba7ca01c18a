using ForecastDashboard.Workspace.Formats;
using ForecastDashboard.Workspace.Storage;
using Microsoft.EntityFrameworkCore;

namespace ForecastDashboard.Workspace.Services;

/// <summary>A run. <paramref name="Progress"/> goes from 0 to 1, and <paramref name="Error"/> is fit to show.</summary>
internal sealed record RunInfo(
    Guid Id,
    Guid DataSetId,
    Guid VersionId,
    RunOptions Options,
    RunState State,
    double Progress,
    string? Error,
    string Author,
    DateTimeOffset CreatedAt,
    DateTimeOffset? EndedAt
)
{
    public bool IsActive => State <= RunState.Running;

    /// <summary>The newest first.</summary>
    public static async Task<IReadOnlyList<RunInfo>> DescribeAsync(Tables tables, IQueryable<RunRow> runs)
    {
        var rows = await runs.OrderByDescending(run => run.Number)
            .Select(run => new
            {
                Run = run,
                Left = tables.Tasks.Where(task => task.RunId == run.Id).Sum(task => 1 - task.Progress),
            })
            .ToListAsync();
        return rows.ConvertAll(row => new RunInfo(
            row.Run.Id,
            row.Run.DataSetId,
            row.Run.VersionId,
            StoredJson.Read<RunOptions>(row.Run.Options),
            row.Run.State,
            row.Run.State > RunState.Done ? 0 : 1 - (row.Left / row.Run.BatchCount),
            row.Run.Error,
            row.Run.Author,
            row.Run.CreatedAt,
            row.Run.EndedAt
        ));
    }
}
