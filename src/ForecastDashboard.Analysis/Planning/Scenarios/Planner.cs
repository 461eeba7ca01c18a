using System.Runtime.CompilerServices;
using ForecastDashboard.Analysis.Insights;
using ForecastDashboard.Analysis.Ties;
using ForecastDashboard.Engine.Runs;
using ForecastDashboard.Engine.Temporal;

namespace ForecastDashboard.Analysis.Planning.Scenarios;

/// <summary>
/// Lays adjustments over a run. Driver paths and breaks come first, from every layer at once. Then each layer in turn
/// adds its run rates, impacts, ties and overrides, in that order.
/// </summary>
internal sealed class Planner
{
    private static readonly ConditionalWeakTable<FittedRun, RunCache> Caches = [];

    private readonly List<Problem> _problems = [];
    private readonly List<string> _notes = [];
    private readonly List<AppliedTie> _ties = [];
    private List<Target> _targets = [];

    public static ScenarioForecast Apply(
        FittedRun run,
        ReconcileOptions options,
        IReadOnlyList<IReadOnlyList<Adjustment>> layers
    )
    {
        var key = (options, string.Join('/', layers.Select(KeyOf)));
        return Caches.GetOrCreateValue(run).Forecasts.Get(key, () => new Planner().Make(run, options, layers));
    }

    private static string KeyOf(IEnumerable<Adjustment> entries) =>
        string.Concat(entries.Select(entry => entry.Id.ToString("N")));

    private static FittedRun WithDriverPaths(FittedRun run, List<DriverPath> paths)
    {
        Driver Moved(Driver driver)
        {
            var moved = driver;
            foreach (var path in paths.Where(path => path.Driver == driver.Name))
                moved = path.On(moved, run.Hierarchy);
            return moved;
        }

        var cache = Caches.GetOrCreateValue(run).Runs;
        return cache.Get(KeyOf(paths), () => run.WithDrivers([.. run.Options.Fit.Drivers.Select(Moved)]));
    }

    private static bool Overlap(Hierarchy hierarchy, Target one, Target other) =>
        one.Series.Equals(other.Series) && hierarchy.BucketOf(one.Period).Overlaps(hierarchy.BucketOf(other.Period));

    private static Target DescribedAsTied(Target total)
    {
        var name = Adjustment.NameOf(total.Series);
        return total with { Description = $"{name} in {total.Period}, tied to {Phrase.Amount(total.Value)}" };
    }

    private ScenarioForecast Make(
        FittedRun run,
        ReconcileOptions options,
        IReadOnlyList<IReadOnlyList<Adjustment>> layers
    )
    {
        List<Adjustment> InForce(IReadOnlyList<Adjustment> layer) =>
            [.. layer.Where(entry => entry.WhyIdle(run) is null)];

        var live = layers.Select(InForce).ToList();
        var all = live.SelectMany(layer => layer).ToList();
        var untouched = run.Reconcile(options);
        var source = run;
        var modelled = untouched;
        var paths = all.OfType<DriverPath>().ToList();
        if (paths.Count > 0)
        {
            // The method is the one chosen for the run, so that the drivers make the only difference.
            source = WithDriverPaths(run, paths);
            options = options with { Method = untouched.Method };
            modelled = Attempt(() => source.Reconcile(options)) ?? untouched;
        }

        List<BreakMark> marks = [.. all.OfType<BreakMark>().OrderBy(mark => mark.Period)];
        List<Period> breaks = [.. marks.Select(mark => mark.Period).Distinct()];
        BreakResult? broken = null;
        if (marks.Count > 0)
        {
            broken = Attempt(() => StructuralBreak.Apply(source, options, BreakMark.OptionsOf(marks)));
            modelled = broken?.Adjusted ?? modelled;
        }

        var forecast = modelled;
        var beforeOverrides = modelled;
        foreach (var layer in live)
        {
            var shifted = ApplyShifts(run, forecast, layer);
            (beforeOverrides, var tiedTotals) = ApplyTies(run, shifted, layer);
            var overrides = layer.OfType<Override>().Select(entry => entry.TargetOn(beforeOverrides));
            forecast = MeetTargets(beforeOverrides, [.. tiedTotals, .. overrides]);
        }

        return new ScenarioForecast(forecast, untouched, modelled, beforeOverrides)
        {
            Adjustments = all,
            Break = broken,
            Breaks = breaks,
            Ties = _ties,
            Targets = _targets,
            Problems = _problems,
            Notes = _notes,
        };
    }

    /// <summary>
    /// A run rate replaces a path, so a total's goes before its parts'. Impacts then add to the result.
    /// </summary>
    private Forecast ApplyShifts(FittedRun run, Forecast forecast, List<Adjustment> layer)
    {
        var runRates = layer.OfType<RunRate>().OrderBy(rate => run.Hierarchy[rate.Series].Index);
        Shift[] shifts = [.. runRates, .. layer.OfType<Impact>()];
        foreach (var shift in shifts)
            forecast = Attempt(() => shift.On(forecast)) ?? forecast;
        return forecast;
    }

    /// <summary>Only a tie's totals stay fixed, so that one month of a tied year can still be overridden.</summary>
    private (Forecast Tied, List<Target> Totals) ApplyTies(FittedRun run, Forecast forecast, List<Adjustment> layer)
    {
        List<Target> totals = [];
        foreach (var entry in layer.OfType<TimeTie>().OrderBy(entry => run.Hierarchy[entry.Tie.Series].Index))
        {
            var result = Attempt(() => Tying.Apply(run, forecast, entry.Current(run)));
            if (result is null)
                continue;
            _ties.Add(new AppliedTie(entry, forecast, result));
            totals.AddRange(result.Totals.Select(DescribedAsTied));
            forecast = result.Forecast;
        }

        return (forecast, totals);
    }

    /// <summary>
    /// Meets a layer's targets. What lower layers fixed stays fixed, unless this one speaks of the same cells or cannot
    /// be met otherwise.
    /// </summary>
    private Forecast MeetTargets(Forecast forecast, List<Target> own)
    {
        var bySeries = own.ToLookup(target => target.Series);
        bool IsReplaced(Target earlier) =>
            bySeries[earlier.Series].Any(target => Overlap(forecast.Hierarchy, earlier, target));
        Target AtCurrentValue(Target earlier) =>
            earlier with
            {
                Value = forecast.ValueIn(earlier.Series, earlier.Period),
            };

        List<Target> held = [.. _targets.Where(earlier => !IsReplaced(earlier)).Select(AtCurrentValue)];
        _targets = held;
        if (own.Count == 0)
            return forecast;

        if (held.Count > 0 && Attempt(() => forecast.Meeting([.. held, .. own]), report: false) is { } both)
        {
            _targets = [.. held, .. own];
            return both;
        }

        if (Attempt(() => forecast.Meeting(own)) is not { } alone)
            return forecast;
        if (held.Count > 0)
            _notes.Add(
                "This scenario's overrides cannot hold together with the main plan's, so the main plan's give way."
            );
        _targets = own;
        return alone;
    }

    /// <summary>
    /// A step that new actuals have made impossible is left out and reported, so that the plan can still be opened and
    /// mended.
    /// </summary>
    private T? Attempt<T>(Func<T> step, bool report = true)
        where T : class
    {
        try
        {
            return step();
        }
        catch (InputException refusal)
        {
            if (report)
                _problems.Add(refusal.Problem);
            return null;
        }
    }

    /// <summary>What was last worked out from a run. It goes when the run does.</summary>
    private sealed class RunCache
    {
        public RecentCache<(ReconcileOptions, string), ScenarioForecast> Forecasts { get; } = new(10);

        public RecentCache<string, FittedRun> Runs { get; } = new(4);
    }
}
