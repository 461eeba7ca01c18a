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
internal sealed record PublishRequest(Guid Id, string Name, ShownForecast Shown)
{
    public string Note { get; init; } = "";

    /// <summary>The share of the way to move back toward the last vintage.</summary>
    public double Damping { get; init; }
}

/// <summary>Publishes a data set's forecasts, and reads them back.</summary>
internal sealed class Vintages(UserWorkspace workspace)
{
    private const string Kind = "vintage";

    /// <summary>A vintage never changes, so it is read again only once no screen holds it.</summary>
    private readonly ConcurrentDictionary<Guid, WeakReference<Vintage>> _read = new();

    /// <summary>Why a forecast cannot be published; null if it can.</summary>
    public static string? ObstacleTo(ShownForecast shown)
    {
        if (shown.Refusals.Count > 0)
            return "This is not the forecast that you asked for. "
                + "Choose a method and a scenario that apply, and then publish.";
        return shown.IsOutOfDate
            ? "There are newer actuals than this forecast has. Publish once their run has finished."
            : null;
    }

    /// <summary>The oldest first.</summary>
    public Task<IReadOnlyList<Publication<VintageSummary>>> ListAsync(Guid dataSetId) =>
        workspace.Publications.ListAsync<VintageSummary>(dataSetId, Kind);

    /// <summary>The vintage under the names that its lines have in a forecast.</summary>
    public async Task<Vintage> ReadAsync(Guid id, ShownForecast shown) =>
        shown.Names.Follow(await ReadAsync(id), shown.Fitted.Hierarchy);

    /// <summary>The vintage as it was published.</summary>
    public async Task<Vintage> ReadAsync(Guid id)
    {
        if (_read.TryGetValue(id, out var kept) && kept.TryGetTarget(out var held))
            return held;
        var vintage = await workspace.Publications.ReadAsync<Vintage>(id);
        _read[id] = new(vintage);
        return vintage;
    }

    /// <exception cref="InputException">No vintage has that name.</exception>
    public async Task<Publication<VintageSummary>> NamedAsync(Guid dataSetId, string name)
    {
        var all = await ListAsync(dataSetId);
        var names = string.Join(", ", all.Select(one => $"\"{one.Name}\"").DefaultIfEmpty("none"));
        return all.FirstOrDefault(one => one.Name == name.Trim())
            ?? throw new InputException($"There is no vintage \"{name}\". Those published are: {names}.");
    }

    /// <exception cref="InputException">
    /// The name is empty or taken, the actuals are newer, or part of the plan cannot be applied.
    /// </exception>
    public async Task<Publication<VintageSummary>> PublishAsync(PublishRequest request)
    {
        var name = Names.Require(request.Name, Kind);
        var shown = request.Shown with { Info = await workspace.DataSets.GetAsync(request.Shown.Info.Id) };
        if (ObstacleTo(shown) is { } obstacle)
            throw new InputException(obstacle);

        var previous = request.Damping == 0 ? null : await LastAsync(shown);
        var (run, planned) = (shown.Run, shown.Scenario);
        var vintage = await Task.Run(() =>
            planned.Result.Freeze(name, planned.Scenario, run.Options, previous, request.Damping)
        );
        var recipe = vintage.Recipe;
        var summary = new VintageSummary(
            run.Id,
            run.VersionId,
            vintage.First,
            vintage.Horizon,
            planned.Scenario,
            recipe.Method,
            recipe.Adjustments.Count,
            recipe.Damping,
            request.Note.Trim()
        );
        return await workspace.Publications.PublishAsync(request.Id, run.DataSetId, Kind, name, summary, vintage);
    }

    private async Task<Vintage?> LastAsync(ShownForecast shown) =>
        await ListAsync(shown.Info.Id) is [.., var last] ? await ReadAsync(last.Id, shown) : null;
}
