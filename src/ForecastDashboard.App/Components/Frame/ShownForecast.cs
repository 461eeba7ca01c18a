using ForecastDashboard.Analysis.Insights;
using ForecastDashboard.Engine;

namespace ForecastDashboard.App.Components.Frame;

/// <summary>Turns the scenario in the URL into the forecast that every screen shows.</summary>
internal interface IScenarios
{
    /// <summary>The scenarios that can be chosen besides the default one, which has no name in the URL.</summary>
    Task<IReadOnlyList<string>> NamesAsync(Guid dataSet);

    /// <summary>The run's forecast under a scenario, or under the default one where <paramref name="name"/> is null. Slow work leaves the caller's thread.</summary>
    /// <exception cref="InputException">The scenario cannot be applied.</exception>
    Task<AppliedScenario> ApplyAsync(Guid dataSet, FittedRun run, ReconcileOptions options, string? name);
}

/// <summary>A forecast after the analyst's adjustments.</summary>
/// <param name="Forecast">The result.</param>
/// <param name="Name">What to call it on screens and in source lines; null where nothing was adjusted.</param>
internal record AppliedScenario(Forecast Forecast, string? Name = null)
{
    /// <summary>The first period after each structural break, to be marked on charts.</summary>
    public IReadOnlyList<Period> Breaks { get; init; } = [];
}

/// <summary>The forecast for a URL. What cannot be had falls back to what can, and <paramref name="Refusal"/> says why.</summary>
/// <param name="Options">The options in force.</param>
/// <param name="Baseline">The forecast before any scenario.</param>
/// <param name="Scenario">The forecast to show.</param>
/// <param name="Refusal">Why this is not what the URL asked for.</param>
internal sealed record ShownForecast(
    ReconcileOptions Options,
    Forecast Baseline,
    AppliedScenario Scenario,
    string? Refusal
)
{
    /// <summary>The fallbacks of the whole run.</summary>
    public IReadOnlyList<SharedNote> Notes => field ??= SharedNote.Of(Scenario.Forecast);

    /// <summary>How many series carry any of them.</summary>
    public int Noted { get; private set; }

    public static async Task<ShownForecast> MakeAsync(FittedRun run, ViewState state, IScenarios? scenarios)
    {
        var (options, refusal) = (state.Options, (string?)null);
        Forecast baseline;
        try
        {
            baseline = await Task.Run(() => run.Reconcile(options));
        }
        catch (InputException refused)
        {
            (options, refusal) = (
                new ReconcileOptions(),
                $"{refused.Message} Meanwhile this is the automatic method's forecast."
            );
            baseline = await Task.Run(() => run.Reconcile(options));
        }

        var applied = new AppliedScenario(baseline);
        try
        {
            if (scenarios is not null)
                applied = await scenarios.ApplyAsync(state.DataSet, run, options, state.Scenario);
        }
        catch (InputException refused)
        {
            refusal = $"{refusal} {refused.Message} Meanwhile this is the forecast without adjustments.".TrimStart();
        }

        var shown = new ShownForecast(options, baseline, applied, refusal);
        await Task.Run(shown.Prepare);
        return shown;
    }

    /// <summary>Ranges, notes and the index of keys are worked out for all series when first asked for, which must not hold up a click.</summary>
    private void Prepare()
    {
        var forecast = Scenario.Forecast;
        Noted = Notes.SelectMany(note => note.Series).Distinct().Count();
        var outlook = Outlook.Of(forecast, forecast.Hierarchy.Roots[0]);
        _ = (
            outlook.Future[0].Interval(0.80),
            outlook.Headline.Point.Interval(0.80),
            forecast.Hierarchy.Find(SeriesKey.Total)
        );
    }
}
