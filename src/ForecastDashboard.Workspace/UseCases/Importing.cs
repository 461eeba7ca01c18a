using ForecastDashboard.Analysis.Planning.Rules;
using ForecastDashboard.Analysis.Planning.Scenarios;
using ForecastDashboard.Files.Reading;
using ForecastDashboard.Files.Reading.Deliveries;
using ForecastDashboard.Workspace.Services;

namespace ForecastDashboard.Workspace.UseCases;

/// <summary>A file that has been read, and what to save it as.</summary>
internal sealed record ImportRequest(string Name, Guid UploadId, FileReading Reading)
{
    /// <summary>By default, the currency and the scale that the file states.</summary>
    public DisplaySettings? Display { get; init; }

    /// <summary>By default, those that suit the data.</summary>
    public RunOptions? Run { get; init; }

    public ReconcileOptions Method { get; init; } = new();

    public GivenAdjustments Adjustments { get; init; } = GivenAdjustments.None;
}

/// <summary>Actuals that are saved, with their run, or with the reason that it could not start.</summary>
internal sealed record SavedActuals(VersionInfo Version, RunInfo? Run, Problem? NotRun = null)
{
    /// <summary>The actuals are saved by now, so a refusal to run is reported and not thrown.</summary>
    public static async Task<SavedActuals> WithRunAsync(VersionInfo version, Func<Task<RunInfo>> start)
    {
        try
        {
            return new(version, await start());
        }
        catch (InputException refused)
        {
            return new(version, null, refused.Problem);
        }
    }
}

/// <summary>Turns a file into a data set, and starts its first forecast.</summary>
internal sealed class Importing(UserWorkspace workspace)
{
    private const int MaxDataSetsCompared = 5;

    /// <summary>
    /// How far the numbers of lines in two months' files of one report may differ, as a share of the larger.
    /// </summary>
    private const double MaxChangeInLines = 0.3;

    private readonly DataSetSettings _settings = new(workspace);

    /// <exception cref="InputException">The file cannot be used, or has several equally good readings.</exception>
    public async Task<FileReading> ReadAsync(
        Guid uploadId,
        ReadOptions options,
        CancellationToken cancellation = default
    )
    {
        await using var file = await UploadedFile.OpenAsync(workspace, uploadId);
        return await file.ReadAsync(options, cancellation: cancellation);
    }

    /// <exception cref="InputException">
    /// The name, the settings or the adjustments cannot be used, and nothing is saved.
    /// </exception>
    public async Task<SavedActuals> ImportAsync(ImportRequest request, CancellationToken cancellation = default)
    {
        var reading = request.Reading;
        var options = request.Run ?? Running.DefaultsFor(reading.Hierarchy);
        var entries = await Task.Run(() => CheckedEntries(request, options), cancellation);

        var dataSet = await workspace.DataSets.CreateAsync(
            request.Name,
            NewVersion.Of(reading, request.UploadId),
            cancellation
        );
        var display = request.Display
            ?? new DisplaySettings { Currency = reading.Units.Currency, Unit = reading.Units.Scale };
        if (display != new DisplaySettings())
            await _settings.SaveDisplayAsync(dataSet.Id, display);
        if (request.Method != new ReconcileOptions())
            await _settings.SaveMethodAsync(dataSet.Id, request.Method);
        if (entries.Count > 0)
            await new Plans(workspace).BeginAsync(dataSet.Id, entries);

        return await SavedActuals.WithRunAsync(dataSet.Latest, () =>
            new Running(workspace).StartAsync(dataSet.Id, _ => options)
        );
    }

    /// <summary>
    /// A data set that she may change and that has mostly the same lines, so that the file may be its next month.
    /// </summary>
    public async Task<DataSetInfo?> FindAlikeAsync(Hierarchy found)
    {
        bool HasAboutAsManyLines(VersionInfo version) =>
            Math.Abs(version.Leaves - found.Leaves.Count)
            <= 1 + (MaxChangeInLines * Math.Max(found.Leaves.Count, version.Leaves));

        var candidates = (await workspace.DataSets.ListAsync()).Where(info =>
            info.CanEdit && info.Latest.First.Frequency == found.Frequency && HasAboutAsManyLines(info.Latest)
        );
        foreach (var info in candidates.Take(MaxDataSetsCompared))
        {
            var saved = await workspace.DataSets.LoadAsync(info.Latest.Id);
            if (DeliveryChanges.AreAlike(saved.Hierarchy, found))
                return info;
        }

        return null;
    }

    /// <summary>
    /// Only a forecast can show whether breaks and overrides hold together, so where there are any, one is made first.
    /// Rules can be checked without one.
    /// </summary>
    private static IReadOnlyList<Adjustment> CheckedEntries(ImportRequest request, RunOptions options)
    {
        var hierarchy = request.Reading.Hierarchy;
        var run = new FittedRun(hierarchy, options);
        var given = request.Adjustments;
        if (given.HasMoreThanRules)
            given.Apply(run, request.Method);
        else if (given.Rules.Count > 0 && RuleSet.Bind(given.Rules, hierarchy).Refused is [var refused, ..])
            throw new InputException(refused.Problem);
        return given.EntriesFor(hierarchy);
    }
}
