using ForecastDashboard.Analysis.Insights;
using ForecastDashboard.Analysis.Planning.Direct;
using ForecastDashboard.Analysis.Planning.Rules;
using ForecastDashboard.Analysis.Ties;
using ForecastDashboard.Engine.Hierarchies;
using ForecastDashboard.Engine.Numerics;
using ForecastDashboard.Engine.Temporal;

namespace ForecastDashboard.Analysis.Planning.Scenarios;

/// <summary>A scenario's forecast, with the stages that led to it.</summary>
/// <param name="Forecast">The result.</param>
/// <param name="Untouched">The statistical forecast.</param>
/// <param name="Modelled">The same after driver paths and breaks.</param>
/// <param name="BeforeOverrides">Everything but the scenario's own overrides.</param>
internal sealed record ScenarioForecast(
    Forecast Forecast,
    Forecast Untouched,
    Forecast Modelled,
    Forecast BeforeOverrides
)
{
    /// <summary>The adjustments in force, the main plan's included.</summary>
    public IReadOnlyList<Adjustment> Adjustments { get; init; } = [];

    public BreakResult? Break { get; init; }

    /// <summary>The first period after each break.</summary>
    public IReadOnlyList<Period> Breaks { get; init; } = [];

    /// <summary><see cref="Modelled"/> at the scenario's exchange rates.</summary>
    public Forecast Translated { get; init; } = Modelled;

    /// <summary>The exchange rates in force; null without currencies.</summary>
    public ExchangeRates? ExchangeRates { get; init; } = Untouched.Hierarchy.Translation?.Rates;

    /// <summary>Values that the main plan or the data set, and that a later adjustment has moved.</summary>
    public IReadOnlyList<Target> Displaced { get; init; } = [];

    public IReadOnlyList<AppliedTie> Ties => State.Ties;

    /// <summary>The values that overrides, locks and ties have fixed.</summary>
    public IReadOnlyList<Target> Targets => State.Targets;

    /// <summary>Why each step that could not be taken was left out.</summary>
    public IReadOnlyList<Problem> Problems => State.Problems;

    public IReadOnlyList<string> Notes => State.Notes;

    public RuleSet Rules => State.Rules;

    /// <summary>The cells in which a rule has no result.</summary>
    public IReadOnlyList<RuleFlag> Flags => Rules.Count == 0 ? [] : Results!.Value.Flags;

    /// <summary>Series by periods: what the scenario's exchange rates add.</summary>
    public Matrix CurrencyEffect
    {
        get
        {
            var effect = Translated.Mean.Copy();
            Dense.AddScaled(-1, Modelled.Mean.Values, effect.Values);
            return effect;
        }
    }

    /// <summary>Series by periods: what rules add, by their own formulas and by carrying other changes on.</summary>
    public Matrix RuleEffect =>
        Rules.Count == 0
            ? new Matrix(Forecast.Mean.Rows, Forecast.Horizon)
            : Results!.Value.EffectOn(Translated, Rules, State.Marks);

    /// <summary>Where a further step would start from.</summary>
    internal PlanState State
    {
        get => field ??= new PlanState(Forecast, new RuleRunner(RuleSet.Bind([], Forecast.Hierarchy), Forecast));
        init;
    }

    internal Lazy<RuleResults>? Results { get; init; }

    /// <summary>What it was worked out from; null where no plan was applied.</summary>
    internal PlanRequest? Request { get; init; }

    /// <summary>-1 for a series of which more is further below zero, as with a cost that is kept negative.</summary>
    internal Func<Series, int> SignOf { get; init; } = _ => 1;

    /// <summary>-1 for a named rate whose line or driver, but not both, is kept negative; otherwise 1.</summary>
    public int SignOfRate(string name) =>
        Rules.RateNamed(name)?.RateOf is { Driver: { } driver } rule ? SignOf(rule.Line) * SignOf(driver) : 1;

    /// <summary>The series that the scenario's own overrides moved most.</summary>
    public IReadOnlyList<Move> MovedByOverrides(int count) =>
        Move.Largest(Forecast.Hierarchy, BeforeOverrides.Mean, Forecast.Mean, count);

    /// <summary>Whether rules set all of a series, and an adjustment wins over them somewhere in a period.</summary>
    public bool OverridesRule(Series series, Period period)
    {
        if (State.Marks.Count == 0)
            return false;
        var hierarchy = Forecast.Hierarchy;
        var bucket = hierarchy.BucketOf(period);
        var leaves = Forecast.Shape.Summing.Indices(series.Index).ToArray();
        var periods = Enumerable.Range(bucket.First - hierarchy.Periods, bucket.Length);
        return Array.TrueForAll(leaves, leaf => Rules.RuleOf(leaf) != RuleSet.NoRule)
            && periods.Any(h => Array.Exists(leaves, leaf => State.Marks.ContainsKey(new Cell(leaf, h))));
    }
}

/// <summary>A tie with the forecast that it started from.</summary>
internal sealed record AppliedTie(TimeTie Entry, Forecast Before, TieResult Result);
