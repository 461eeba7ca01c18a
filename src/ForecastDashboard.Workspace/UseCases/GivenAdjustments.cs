using ForecastDashboard.Analysis.Insights;
using ForecastDashboard.Analysis.Planning;
using ForecastDashboard.Analysis.Planning.Scenarios;

namespace ForecastDashboard.Workspace.UseCases;

/// <summary>
/// Breaks and overrides that come with a file, as a plan. They take the same path as those made on screen.
/// </summary>
/// <param name="Breaks">Null where there are none.</param>
/// <param name="Overrides">The values to hit.</param>
internal sealed record GivenAdjustments(BreakOptions? Breaks, IReadOnlyList<Target> Overrides)
{
    private const string Reason = "Given with the file";

    public static GivenAdjustments None { get; } = new(null, []);

    public bool IsEmpty => Breaks is null && Overrides.Count == 0;

    /// <exception cref="InputException">
    /// A break lies outside the history, or the structure has no one total.
    /// </exception>
    public IReadOnlyList<Adjustment> EntriesFor(Hierarchy hierarchy)
    {
        var marks = Breaks is null ? [] : BreakMark.From(Breaks, hierarchy);
        Adjustment[] entries = [.. marks, .. Overrides.Select(target => Override.From(target, hierarchy))];
        return [.. entries.Select(entry => entry with { Reason = Reason })];
    }

    /// <summary>
    /// The forecast with all of them. A saved plan leaves out what it cannot apply; these are refused instead.
    /// </summary>
    /// <exception cref="InputException">One of them lies outside the forecast, or they cannot all hold.</exception>
    public Forecast Apply(FittedRun run, ReconcileOptions method)
    {
        var planned = new PlanBook(EntriesFor(run.Hierarchy)).Apply(run, method);
        foreach (var target in Overrides)
            planned.Untouched.RequireWithin(target);
        return planned.Problems is [var problem, ..] ? throw new InputException(problem) : planned.Forecast;
    }
}
