using System.Collections.Concurrent;
using ForecastDashboard.Analysis.Planning.Scenarios;
using ForecastDashboard.Analysis.Review;
using ForecastDashboard.Workspace.Basics;
using ForecastDashboard.Workspace.Services;

namespace ForecastDashboard.Workspace.UseCases;

/// <summary>What lists show of a vintage, with the run and the delivery of actuals that it came from.</summary>
internal sealed record VintageSummary(
    Guid RunId,
    Guid VersionId,
    Period First,
    int Horizon,
    string Scenario,
    string Method,
    int Adjustments,
    double Damping,
    string Note
);

/// <summary>What to publish. The id is chosen once, so that a double click publishes once.</summary>
internal sealed record PublishRequest(Guid Id, string Name, RunInfo Run, string Scenario, ScenarioForecast Planned)
{
    public string Note { get; init; } = "";

    /// <summary>The share of the way to move back toward the vintage <see cref="DampToward"/>.</summary>
    public double Damping { get; init; }

    public Guid? DampToward { get; init; }
}

/// <summary>A data set's published forecasts, as one tab reads them.</summary>
internal sealed class Vintages(UserWorkspace workspace)
{
    private const string Kind = "vintage";

    /// <summary>A vintage never changes, so it is read again only once no screen holds it.</summary>
    private readonly ConcurrentDictionary<Guid, WeakReference<Vintage>> _read = new();

    /// <summary>The oldest first.</summary>
    public Task<IReadOnlyList<Publication<VintageSummary>>> ListAsync(Guid dataSetId) =>
        workspace.Publications.ListAsync<VintageSummary>(dataSetId, Kind);

    public async Task<Vintage> ReadAsync(Guid id)
    {
        if (_read.TryGetValue(id, out var kept) && kept.TryGetTarget(out var vintage))
            return vintage;
        _read[id] = new(vintage = await workspace.Publications.ReadAsync<Vintage>(id));
        return vintage;
    }

    /// <exception cref="InputException">The name is empty or taken, or part of the plan cannot be applied.</exception>
    public async Task<Publication<VintageSummary>> PublishAsync(PublishRequest request)
    {
        var name = Names.Require(request.Name, Kind);
        var previous = request is { Damping: not 0, DampToward: { } id } ? await ReadAsync(id) : null;
        var vintage = await Task.Run(() =>
            request.Planned.Freeze(name, request.Scenario, request.Run.Options, previous, request.Damping)
        );
        var summary = new VintageSummary(
            request.Run.Id,
            request.Run.VersionId,
            vintage.First,
            vintage.Horizon,
            request.Scenario,
            vintage.Recipe.Method,
            vintage.Recipe.Adjustments.Count,
            vintage.Recipe.Damping,
            request.Note.Trim()
        );
        return await workspace.Publications.PublishAsync(
            request.Id,
            request.Run.DataSetId,
            Kind,
            name,
            summary,
            vintage
        );
    }
}
