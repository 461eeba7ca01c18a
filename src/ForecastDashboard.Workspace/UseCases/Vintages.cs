using System.Collections.Concurrent;
using ForecastDashboard.Analysis.Planning.Scenarios;
using ForecastDashboard.Analysis.Review;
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
)
{
    /// <summary>Its name, where a withdrawn vintage has that name in the table of publications.</summary>
    public string? Name { get; init; }
}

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
    private readonly VersionStore _store = new(workspace);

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

    /// <summary>Those that have not been withdrawn, the oldest first.</summary>
    public async Task<IReadOnlyList<Publication<VintageSummary>>> ListAsync(Guid dataSetId)
    {
        var (register, _) = await _store.RegisterAsync(dataSetId);
        return (await EverPublishedAsync(dataSetId)).FindAll(one => !register.Withdrawn.Contains(one.Id));
    }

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
            ?? throw new InputException($"There is no published version \"{name}\". Those published are: {names}.");
    }

    /// <exception cref="InputException">
    /// The name is empty or taken, the actuals are newer, or part of the plan cannot be applied.
    /// </exception>
    public async Task<Publication<VintageSummary>> PublishAsync(PublishRequest request)
    {
        var name = VersionStore.RequireName(request.Name);
        var shown = request.Shown with { Info = await workspace.DataSets.GetAsync(request.Shown.Info.Id) };
        if (ObstacleTo(shown) is { } obstacle)
            throw new InputException(obstacle);

        var ever = await EverPublishedAsync(shown.Info.Id);
        if (ever.Find(one => one.Id == request.Id) is { } already)
            return already;

        var rowName = await RowNameAsync(shown.Info.Id, name, ever);
        var previous = request.Damping == 0 ? null : await LastAsync(shown);
        var (run, planned) = (shown.Run, shown.Scenario);
        var frozen = await Task.Run(() =>
            Signed(planned).Freeze(name, planned.Scenario, run.Options, previous, request.Damping)
        );
        var vintage = frozen with { Comments = await new Commentary(workspace).ListAsync(shown) };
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
        )
        {
            Name = rowName == name ? null : name,
        };
        return UnderOwnName(
            await workspace.Publications.PublishAsync(request.Id, run.DataSetId, Kind, rowName, summary, vintage)
        );
    }

    private static Publication<VintageSummary> UnderOwnName(Publication<VintageSummary> one) =>
        one with
        {
            Name = one.Summary.Name ?? one.Name,
        };

    /// <summary>
    /// A forecast may have been worked out, and kept, before its adjustments were saved with their authors.
    /// </summary>
    private static ScenarioForecast Signed(PlannedScenario planned)
    {
        var saved = planned.Book.Entries.OfType<Adjustment>().ToDictionary(entry => entry.Id);
        var adjustments = planned.Result.Adjustments.Select(entry => saved.GetValueOrDefault(entry.Id, entry));
        return planned.Result with { Adjustments = [.. adjustments] };
    }

    private async Task<List<Publication<VintageSummary>>> EverPublishedAsync(Guid dataSetId) =>
        [.. (await workspace.Publications.ListAsync<VintageSummary>(dataSetId, Kind)).Select(UnderOwnName)];

    /// <summary>
    /// The table holds each name once. A vintage that takes a withdrawn one's name is therefore kept under that one's
    /// id, which two tabs that try it at once cannot both have.
    /// </summary>
    /// <exception cref="InputException">A version in force has the name.</exception>
    private async Task<string> RowNameAsync(Guid dataSetId, string name, List<Publication<VintageSummary>> ever)
    {
        var (register, _) = await _store.RegisterAsync(dataSetId);
        var loaded = await _store.LoadedAsync(dataSetId, register);
        var namesakes = ever.FindAll(one => one.Name == name);
        if (namesakes.Exists(one => !register.Withdrawn.Contains(one.Id)))
            throw new InputException(
                $"A version named \"{name}\" is already published, and cannot be changed. Choose another name."
            );
        if (loaded.Exists(one => one.Name.Equals(name, StringComparison.OrdinalIgnoreCase)))
            throw new InputException($"A version named \"{name}\" has been loaded. Choose another name.");
        return namesakes is [.., var withdrawn] ? withdrawn.Id.ToString("N") : name;
    }

    private async Task<Vintage?> LastAsync(ShownForecast shown) =>
        await ListAsync(shown.Info.Id) is [.., var last] ? await ReadAsync(last.Id, shown) : null;
}
