using ForecastDashboard.Analysis.Insights;
using ForecastDashboard.Analysis.Planning;
using ForecastDashboard.Analysis.Planning.Measures;
using ForecastDashboard.Analysis.Planning.Scenarios;
using ForecastDashboard.Workspace.Services;

namespace ForecastDashboard.Workspace.UseCases;

/// <summary>Why something that was asked for cannot be had, and what stands in its place.</summary>
internal sealed record Fallback(Problem Problem, string Instead);

/// <summary>A scenario's forecast, with the plan that made it.</summary>
/// <param name="Book">The whole plan, as it was when the forecast was made.</param>
/// <param name="Scenario">The scenario's name there.</param>
/// <param name="Result">Its forecast, stage by stage.</param>
internal sealed record PlannedScenario(PlanBook Book, string Scenario, ScenarioForecast Result)
{
    /// <summary>False where the scenario asked for could not be had, and this one has nothing in it.</summary>
    public bool IsApplied { get; private init; } = true;

    public Forecast Forecast => Result.Forecast;

    /// <summary>The first period after each structural break.</summary>
    public IReadOnlyList<Period> Breaks => Result.Breaks;

    /// <summary>What to call it on screens and in source lines; null where nothing was adjusted.</summary>
    public string? Name
    {
        get
        {
            if (!IsApplied || (Scenario == PlanBook.Baseline && Result.Adjustments.Count + Result.Targets.Count == 0))
                return null;
            return PlanBook.TitleOf(Scenario) + (Result.Problems.Count > 0 ? " (only partly applied)" : "");
        }
    }

    public static PlannedScenario NotApplied(Forecast forecast) =>
        new(PlanBook.Empty, PlanBook.Untouched, new(forecast, forecast, forecast, forecast)) { IsApplied = false };
}

/// <summary>The forecast that screens show, and that is published and exported.</summary>
/// <param name="Info">The data set.</param>
/// <param name="Run">Its newest finished run.</param>
/// <param name="Fitted">That run's fits.</param>
/// <param name="Options">The method in force.</param>
/// <param name="Baseline">The forecast before any adjustment.</param>
/// <param name="Scenario">The forecast to show.</param>
internal sealed record ShownForecast(
    DataSetInfo Info,
    RunInfo Run,
    FittedRun Fitted,
    ReconcileOptions Options,
    Forecast Baseline,
    PlannedScenario Scenario
)
{
    /// <summary>Why this is not what was asked for; none where it is.</summary>
    public IReadOnlyList<Fallback> Refusals { get; init; } = [];

    /// <summary>Brings a budget or a vintage to the names that its lines have here.</summary>
    public NameChanges Names { get; init; } = NameChanges.None;

    /// <summary>The scenario's memo lines, named rates and derived measures.</summary>
    public MemoLines Memos => new(Scenario.Result, Scenario.Book.Entries.OfType<DerivedMeasure>());

    /// <summary>Whether the actuals have changed since it was run.</summary>
    public bool IsOutOfDate => Run.VersionId != Info.Latest.Id;

    /// <summary>What every screen and export of it says while it is out of date; null otherwise.</summary>
    public string? OutOfDateNotice
    {
        get
        {
            if (!IsOutOfDate)
                return null;
            var (used, saved) = (Fitted.Hierarchy.Last, Info.Latest.Last);
            return used == saved
                ? "This forecast is out of date: the actuals have changed since it was run."
                : $"This forecast is out of date: it has actuals to {used}, and the saved ones end with {saved}.";
        }
    }

    /// <summary>The fallbacks that the run's models and method took.</summary>
    public IReadOnlyList<SharedNote> Notes { get; private init; } = [];

    /// <summary>How many series carry any of the <see cref="Notes"/>.</summary>
    public int Noted { get; private init; }

    /// <summary>
    /// False while the rules have yet to be run over the joint paths of a large forecast. Asking for a range then waits
    /// for that, so a screen shows the points first.
    /// </summary>
    public bool AreRangesReady => Scenario.Forecast.HasRangesAtHand();

    public Task PrepareRangesAsync() => AreRangesReady ? Task.CompletedTask : Task.Run(PrepareRanges);

    /// <summary>
    /// Ranges and the index of keys are worked out for all series when first asked for, which must not hold up a click.
    /// </summary>
    public ShownForecast Prepared()
    {
        var forecast = Scenario.Forecast;
        if (AreRangesReady)
            PrepareRanges();
        _ = forecast.Hierarchy.Find(SeriesKey.Total);

        var notes = SharedNote.Of(forecast);
        return this with { Notes = notes, Noted = notes.SelectMany(note => note.Series).Distinct().Count() };
    }

    private void PrepareRanges()
    {
        var forecast = Scenario.Forecast;
        if (forecast.Paths.AwaitsRules)
            _ = forecast.Paths.RuledStdDev;
        var outlook = Outlook.Of(forecast, forecast.Hierarchy.Roots[0]);
        _ = outlook.Future[0].Interval(0.80);
        _ = outlook.Headline.Point.Interval(0.80);
    }
}
