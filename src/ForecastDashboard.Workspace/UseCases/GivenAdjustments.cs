using ForecastDashboard.Analysis.Insights;
using ForecastDashboard.Analysis.Planning;
using ForecastDashboard.Analysis.Planning.Rules;
using ForecastDashboard.Analysis.Planning.Scenarios;

namespace ForecastDashboard.Workspace.UseCases;

/// <summary>
/// Breaks, rules and overrides that come with a file, as a plan. They take the same path as those made on screen.
/// </summary>
/// <param name="Breaks">Null where there are none.</param>
/// <param name="Overrides">The values to hit.</param>
internal sealed record GivenAdjustments(BreakOptions? Breaks, IReadOnlyList<Target> Overrides)
{
    private const string Reason = "Given with the file";

    public static GivenAdjustments None { get; } = new(null, []);

    public IReadOnlyList<Rule> Rules { get; init; } = [];

    /// <summary>Values for the rules' named rates.</summary>
    public IReadOnlyList<RateOverride> Rates { get; init; } = [];

    public Spreading Spread { get; init; }

    /// <summary>The lines that take a direct override of a total that they are part of.</summary>
    public IReadOnlyList<Series> GiveWay { get; init; } = [];

    public bool HasMoreThanRules => Breaks is not null || Overrides.Count + Rates.Count > 0;

    /// <exception cref="InputException">
    /// A break lies outside the history, or the structure has no one total.
    /// </exception>
    public IReadOnlyList<Adjustment> EntriesFor(Hierarchy hierarchy)
    {
        var marks = Breaks is null ? [] : BreakMark.From(Breaks, hierarchy);
        Override EntryOf(Target target) =>
            Override.From(target, hierarchy) with
            {
                Spread = Spread,
                GiveWay = GivingWayIn(hierarchy, hierarchy[target.Series]),
            };

        Adjustment[] entries = [.. marks, .. Rules, .. Overrides.Select(EntryOf), .. Rates];
        return [.. entries.Select(entry => entry with { Reason = Reason })];
    }

    /// <summary>
    /// The forecast with all of them. A saved plan leaves out what it cannot apply; these are refused instead.
    /// </summary>
    /// <exception cref="InputException">One of them lies outside the forecast, or they cannot all hold.</exception>
    public ScenarioForecast Apply(FittedRun run, ReconcileOptions method)
    {
        var planned = new PlanBook(EntriesFor(run.Hierarchy)).Apply(run, method);
        foreach (var target in Overrides)
            planned.Untouched.RequireWithin(target);
        if (Rates.FirstOrDefault(rate => rate.WhyIdle(run) is not null) is { } idle)
            throw new InputException($"Nothing would come of {idle.Title}. {idle.WhyIdle(run)}");
        return planned.Problems is [var problem, ..] ? throw new InputException(problem) : planned;
    }

    /// <summary>The chosen lines that make up some of a total, and not all of it.</summary>
    public List<SeriesKey> GivingWayIn(Hierarchy hierarchy, Series total)
    {
        if (GiveWay.Count == 0)
            return [];
        var leaves = hierarchy.LeavesOf(total).ToHashSet();
        var within = GiveWay.Where(line =>
            leaves.Overlaps(hierarchy.LeavesOf(line)) && !leaves.IsSubsetOf(hierarchy.LeavesOf(line))
        );
        return [.. within.Select(line => line.Key)];
    }
}
