using ForecastDashboard.Analysis.Planning;
using ForecastDashboard.Analysis.Planning.Scenarios;
using ForecastDashboard.Analysis.Review;
using ForecastDashboard.Workspace.Services;

namespace ForecastDashboard.Workspace.UseCases;

/// <summary>A data set with its newest finished run, which is null until there is one.</summary>
/// <param name="Info">The data set.</param>
/// <param name="Display">How its amounts are written.</param>
/// <param name="Method">How it is reconciled where no method is asked for.</param>
/// <param name="Book">Its plan.</param>
internal sealed record OpenDataSet(DataSetInfo Info, DisplaySettings Display, ReconcileOptions Method, PlanBook Book)
{
    public RunInfo? Run { get; init; }

    public FittedRun? Fitted { get; init; }

    public NameChanges Names { get; init; } = NameChanges.None;

    /// <summary>The scenarios that can be chosen besides the main plan.</summary>
    public IReadOnlyList<string> Scenarios =>
        Book.Entries.OfType<Adjustment>().Any() || Fitted?.Hierarchy.Planned.Count > 0
            ? [.. Book.ScenarioNames, PlanBook.Untouched]
            : Book.ScenarioNames;
}

/// <summary>
/// Opens a data set's current forecast: its newest finished run, reconciled, with the plan laid over it.
/// </summary>
internal sealed class Forecasts(UserWorkspace workspace)
{
    private readonly DataSetSettings _settings = new(workspace);
    private readonly Plans _plans = new(workspace);

    public async Task<OpenDataSet> OpenAsync(Guid dataSetId)
    {
        // The run is read first, so that it is never newer than the actuals that it is compared with.
        var run = await workspace.Runs.LatestDoneAsync(dataSetId);
        var info = await workspace.DataSets.GetAsync(dataSetId);
        var fitted = run is null ? null : await Task.Run(() => workspace.Runs.LoadAsync(run.Id));
        var display = await _settings.DisplayAsync(info.Latest);
        var method = await _settings.MethodAsync(dataSetId);
        var book = await _plans.GetAsync(dataSetId);
        var names = (await DataSetHistory.OfAsync(workspace, dataSetId)).Names;
        if (fitted is not null)
        {
            method = names.Follow(method, fitted.Hierarchy);
            book = names.Follow(book, fitted.Hierarchy);
        }

        return new OpenDataSet(info, display, method, book)
        {
            Run = run,
            Fitted = fitted,
            Names = names,
        };
    }

    /// <summary>The forecast by the data set's own method, exactly as asked for.</summary>
    /// <exception cref="InputException">
    /// There is no forecast yet, no such scenario, or the method does not apply.
    /// </exception>
    public async Task<ShownForecast> RequireAsync(Guid dataSetId, string? scenario = null)
    {
        var opened = await OpenAsync(dataSetId);
        var shown = await ShowAsync(opened, opened.Method, scenario);
        return shown.Refusals is [var refusal, ..] ? throw new InputException(refusal.Problem) : shown;
    }

    /// <summary>
    /// What cannot be had falls back to what can, and the result says why. Slow work leaves the caller's thread.
    /// </summary>
    /// <exception cref="InputException">There is no forecast yet.</exception>
    public static Task<ShownForecast> ShowAsync(OpenDataSet opened, ReconcileOptions method, string? scenario) =>
        opened is { Run: { } run, Fitted: { } fitted }
            ? Task.Run(() => Show(opened, run, fitted, method, scenario ?? PlanBook.Baseline))
            : throw new InputException(
                $"\"{opened.Info.Name}\" has no forecast yet. Run it, or wait for its run to finish."
            );

    private static ShownForecast Show(
        OpenDataSet opened,
        RunInfo run,
        FittedRun fitted,
        ReconcileOptions method,
        string scenario
    )
    {
        List<Fallback> refusals = [];
        Forecast baseline;
        try
        {
            baseline = fitted.Reconcile(method);
        }
        catch (InputException refused)
        {
            refusals.Add(new(refused.Problem, "the automatic method's forecast"));
            method = new ReconcileOptions();
            baseline = fitted.Reconcile(method);
        }

        PlannedScenario planned;
        try
        {
            planned = new(opened.Book, scenario, opened.Book.Apply(fitted, method, scenario));
        }
        catch (InputException refused)
        {
            refusals.Add(new(refused.Problem, "the forecast without adjustments"));
            planned = PlannedScenario.NotApplied(baseline);
        }

        return new ShownForecast(opened.Info, run, fitted, method, baseline, planned)
        {
            Refusals = refusals,
            Names = opened.Names,
        }.Prepared();
    }
}
