using ForecastDashboard.Workspace.Basics;
using ForecastDashboard.Workspace.Services;
using ForecastDashboard.Workspace.UseCases;
using Microsoft.AspNetCore.Http.HttpResults;
using Microsoft.OpenApi;

namespace ForecastDashboard.App.Api;

/// <summary>A run of the actuals after one delivery. Its progress goes from 0 to 1.</summary>
internal sealed record RunSummary(
    Guid Id,
    Guid Delivery,
    string State,
    double Progress,
    string? Error,
    DateTimeOffset StartedAt,
    DateTimeOffset? EndedAt
)
{
    public static RunSummary Of(RunInfo run) =>
        new(
            run.Id,
            run.VersionId,
            QueryOption.Spell(run.State.ToString()),
            run.Progress,
            run.Error,
            run.CreatedAt,
            run.EndedAt
        );
}

/// <summary>Starting and following runs.</summary>
internal static class RunRoutes
{
    /// <summary>Proxies often give up on an answer after a minute.</summary>
    private const int MaxWaitSeconds = 50;

    private const string States = "Its state is queued, running, done, failed or cancelled.";

    private static readonly QueryOption Wait = new(
        "Wait",
        $"Answer once the run has ended, or after this many seconds, up to {MaxWaitSeconds}."
    )
    {
        Type = JsonSchemaType.Integer,
    };

    public static void Map(RouteGroupBuilder one, RouteGroupBuilder changing)
    {
        one.MapGet("runs/latest", LatestAsync).Described("getLatestRun", $"The newest run. {States}", Wait);
        one.MapGet("runs/{run:guid}", GetAsync).Described("getRun", $"One run. {States}", Wait);
        changing
            .MapPost("runs", StartAsync)
            .Described("startRun", "Forecast the saved actuals again, with the settings last used.");
    }

    public static string AddressOf(RunInfo run, HttpRequest request) =>
        $"{request.PathBase}{ApiRoutes.DataSets}/{run.DataSetId}/runs/{run.Id}";

    private static async Task<Accepted<RunSummary>> StartAsync(Guid id, HttpRequest request, Running running)
    {
        var run = await running.StartAsync(id);
        return TypedResults.Accepted(AddressOf(run, request), RunSummary.Of(run));
    }

    private static async Task<RunSummary> LatestAsync(Guid id, HttpRequest request, UserWorkspace workspace)
    {
        async Task<RunInfo> NewestAsync() =>
            (await workspace.DataSets.GetAsync(id)).LastRun
            ?? throw new AccessException("This data set has not been run yet.");

        // Another run may take this one's place during the wait.
        await WaitAsync(await NewestAsync(), request, workspace);
        return RunSummary.Of(await NewestAsync());
    }

    private static async Task<RunSummary> GetAsync(Guid id, Guid run, HttpRequest request, UserWorkspace workspace)
    {
        var runs = await workspace.Runs.ListAsync(id);
        var found = runs.FirstOrDefault(one => one.Id == run) ?? throw AccessException.NotFound("run");
        await WaitAsync(found, request, workspace);
        return RunSummary.Of(await workspace.Runs.GetAsync(run));
    }

    private static async Task WaitAsync(RunInfo run, HttpRequest request, UserWorkspace workspace)
    {
        if (Wait.Number(request, 0, MaxWaitSeconds) is not { } seconds)
            return;
        using var patience = CancellationTokenSource.CreateLinkedTokenSource(request.HttpContext.RequestAborted);
        patience.CancelAfter(TimeSpan.FromSeconds(seconds));
        try
        {
            await workspace.Runs.WaitAsync(run.Id, patience.Token);
        }
        catch (OperationCanceledException)
        {
            // The answer is the run as it stands.
        }
    }
}
