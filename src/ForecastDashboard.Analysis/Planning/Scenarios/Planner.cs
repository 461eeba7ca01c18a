using ForecastDashboard.Analysis.Planning.Budgets;
using ForecastDashboard.Analysis.Planning.Direct;
using ForecastDashboard.Analysis.Planning.Rules;
using ForecastDashboard.Analysis.Ties;

namespace ForecastDashboard.Analysis.Planning.Scenarios;

internal enum LinkKind
{
    Actuals,
    Statistical,
    Drivers,
    Break,
    Currency,
    Planned,
    Adjustment,
    Rate,
    Rule,
}

/// <summary>One step of a plan, and the forecast that it leaves.</summary>
internal sealed record PlanStep(LinkKind Kind, IReadOnlyList<Adjustment> Entries, PlanState After);

/// <summary>
/// Lays adjustments over a run. Drivers, breaks, exchange rates and rules come first, from every layer at once, and
/// then the data's planned values. Each layer in turn then adds its run rates, impacts, ties and overrides, in that
/// order. Rules carry every change on as it is made.
/// </summary>
/// <param name="request">What to work out.</param>
/// <param name="observe">Hears of each step, for a caller that explains a number.</param>
internal sealed class Planner(PlanRequest request, Action<PlanStep>? observe = null)
{
    private readonly Lazy<CostSense> _sense = new(() => new CostSense(request.Run.Hierarchy, request.CostMarks));
    private readonly List<Target> _displaced = [];

    private FittedRun Run => request.Run;

    public static ScenarioForecast Apply(
        FittedRun run,
        ReconcileOptions options,
        IReadOnlyList<IReadOnlyList<Adjustment>> layers
    ) => Apply(new PlanRequest(run, options, layers, []));

    /// <summary>The forecast is kept with the run.</summary>
    public static ScenarioForecast Apply(PlanRequest request)
    {
        var layers = string.Concat(request.Layers.Select(layer => $"/{PlanRequest.KeyOf(layer)}"));
        var key = (request.Options, PlanRequest.KeyOf(request.CostMarks) + layers);
        return request.Cache.Forecasts.Get(key, new Planner(request).Make);
    }

    public ScenarioForecast Make()
    {
        List<List<Adjustment>> live =
        [
            .. request.Layers.Select(layer => layer.Where(entry => entry.WhyIdle(Run) is null).ToList()),
        ];
        var all = live.SelectMany(layer => layer).ToList();
        var modelling = new Modelling(request, all);
        var state = Begin(modelling, all);
        var beforeOverrides = state.Forecast;
        foreach (var layer in live)
        {
            var start = state;
            var (tied, tiedTotals) = ApplyTies(ApplyShifts(state, layer), layer);
            beforeOverrides = tied.Forecast;
            state = new OverrideLayer(tied, tiedTotals).Apply([.. layer.OfType<CellEntry>()], SignOf, observe);

            var displaced = LayerNotes.Displaced(start, state, layer);
            _displaced.AddRange(displaced);
            state = LayerNotes.Add(start, state, layer, displaced);
        }

        var results = new Lazy<RuleResults>(() => new RuleResults(state.Forecast, state.Runner, state.Marks));
        var paths = RuledPaths.For(state.Runner, state.Marks, results);
        var forecast = paths is null ? state.Forecast : state.Forecast.WithPathRules(paths);
        return new ScenarioForecast(forecast, modelling.Untouched, modelling.Modelled, beforeOverrides)
        {
            Adjustments = all,
            Break = modelling.Break,
            Breaks = modelling.Breaks,
            Displaced = _displaced,
            Translated = modelling.Translated,
            ExchangeRates = modelling.Rates,
            State = state,
            Results = results,
            Request = request,
            SignOf = SignOf,
        };
    }

    private static Target DescribedAsTied(Target total)
    {
        var name = Adjustment.NameOf(total.Series);
        return total with { Description = $"{name} in {total.Period}, tied to {Phrase.Amount(total.Value)}" };
    }

    private int SignOf(Series series) => _sense.Value.SignOf(series);

    private PlanState Observed(LinkKind kind, IEnumerable<Adjustment> entries, PlanState after)
    {
        observe?.Invoke(new PlanStep(kind, [.. entries], after));
        return after;
    }

    /// <summary>The forecast with everything that comes before the layers' own steps.</summary>
    private PlanState Begin(Modelling modelling, List<Adjustment> all)
    {
        List<Rule> entries =
        [
            .. all.OfType<Rule>().OrderBy(rule => rule.Scenario != PlanBook.Baseline).ThenBy(OverrideLayer.TimeOf),
        ];
        var rules = request.Cache.Rules.Get(PlanRequest.KeyOf(entries), () => RuleSet.Bind(entries, Run.Hierarchy));
        var runner = request.Cache.Runners.Get((rules, modelling.RateBasis), () =>
            new RuleRunner(rules, modelling.RateBasis)
        );
        var state = new PlanState(modelling.Untouched, runner)
        {
            Problems = [.. modelling.Problems, .. rules.Refused.Select(refused => refused.Problem)],
        };
        PlanState Stage(LinkKind kind, IEnumerable<Adjustment> own, Forecast after) =>
            Observed(kind, own, state with { Forecast = after });

        Stage(LinkKind.Statistical, [], modelling.Untouched);
        Stage(LinkKind.Drivers, all.Where(entry => entry is DriverPath or DriverShift), modelling.Driven);
        Stage(LinkKind.Break, all.OfType<BreakMark>(), modelling.Modelled);
        state = Stage(LinkKind.Currency, all.OfType<ExchangeShift>(), modelling.Translated);
        if (rules.Count > 0)
            state = Observed(LinkKind.Rule, [], DirectSolver.Meet(state, [], isRuled: false));

        var forecast = state.Forecast;
        var planned = Run.Hierarchy.Planned.Where(value =>
            value.Period >= forecast.First && value.Period - forecast.First < forecast.Horizon
        );
        List<Goal> goals = request.Layers.Count == 0 ? [] : [.. planned.Select(value => Goal.For(forecast, value))];
        return goals.Count == 0 ? state : Observed(LinkKind.Planned, [], DirectSolver.Meet(state, goals));
    }

    /// <summary>
    /// A run rate replaces a path, so a total's goes before its parts'. Impacts then add to the result.
    /// </summary>
    private PlanState ApplyShifts(PlanState state, List<Adjustment> layer)
    {
        var runRates = layer.OfType<RuleOfThumb>().OrderBy(rate => Run.Hierarchy[rate.Series].Index);
        Shift[] shifts = [.. runRates, .. layer.OfType<Impact>()];
        foreach (var shift in shifts)
        {
            var series = Run.Hierarchy[shift.Series];
            var sign = shift.IsDirect ? SignOf(series) : 1;
            var before = state;
            var basis = new ShiftBasis(state.Forecast, series, sign)
            {
                Absorbed = AbsorbedOf(shift, sign, state.Rules),
            };
            state = Observed(LinkKind.Adjustment, [shift], state.Attempt(() => shift.On(before, basis)));
        }

        return state;
    }

    /// <summary>
    /// The mean of the latest actuals holds the impact as they do. A formula, last year and a budget hold none of it.
    /// </summary>
    private double[]? AbsorbedOf(Shift shift, int sign, RuleSet rules)
    {
        if (shift is not Impact impact || impact.From > Run.Hierarchy.Last)
            return null;
        var runRates = request.Layers.SelectMany(layer => layer.OfType<RuleOfThumb>());
        var runRate = runRates.LastOrDefault(rate => rate.Series == impact.Series);
        if (runRate is RunRate)
            return null;

        var rule = rules.RuleOn(Run.Hierarchy[impact.Series]);
        var isFormula = rule is { Driver: null } && rule.Formula.Readings().All(read => read.Lag == 0);
        if (isFormula || runRate is not null)
            return new double[Run.Options.Horizon];
        return request.Cache.Absorbed.Get((request.Options, impact.Id, sign), () =>
            Absorption.Of(impact, sign, Run, Run.Reconcile(request.Options))
        );
    }

    /// <summary>Only a tie's totals stay fixed, so that one month of a tied year can still be overridden.</summary>
    private (PlanState Tied, List<Target> Totals) ApplyTies(PlanState state, List<Adjustment> layer)
    {
        List<Target> totals = [];
        PlanState Tied(PlanState before, TimeTie entry)
        {
            var result = Tying.Apply(Run, before.Forecast, entry.Current(Run));
            totals.AddRange(result.Totals.Select(DescribedAsTied));
            var tied = before with
            {
                Forecast = result.Forecast,
                Ties = [.. before.Ties, new AppliedTie(entry, before.Forecast, result)],
            };
            if (tied.Rules.Count > 0)
            {
                var goals = result.Targets.Select(target => Goal.For(result.Forecast, target));
                tied = DirectSolver.Meet(tied, goals, isRuled: false) with { Targets = before.Targets };
            }

            return LayerNotes.AddTie(before, tied, entry, result.Totals);
        }

        foreach (var entry in layer.OfType<TimeTie>().OrderBy(entry => Run.Hierarchy[entry.Tie.Series].Index))
        {
            var before = state;
            state = Observed(LinkKind.Adjustment, [entry], state.Attempt(() => Tied(before, entry)));
        }

        return (state, totals);
    }
}
