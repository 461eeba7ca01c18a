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
    private static readonly ConditionalWeakTable<FittedRun, Kept> KeptFor = [];

    private readonly List<Problem> _problems = [];
    private readonly List<string> _notes = [];
    private readonly List<AppliedTie> _ties = [];
    private List<Target> _targets = [];

    public static ScenarioForecast Apply(
        FittedRun run,
        ReconcileOptions options,
        IReadOnlyList<IReadOnlyList<Adjustment>> layers
    ) =>
        KeptFor
            .GetOrCreateValue(run)
            .Forecasts.Get((options, string.Join('/', layers.Select(KeyOf))), () =>
                new Planner().Make(run, options, layers)
            );

    private static string KeyOf(IEnumerable<Adjustment> entries) =>
        string.Concat(entries.Select(entry => entry.Id.ToString("N")));

    private static FittedRun Driven(FittedRun run, List<DriverPath> paths) =>
        KeptFor
            .GetOrCreateValue(run)
            .Runs.Get(KeyOf(paths), () =>
            {
                var drivers = run.Options.Fit.Drivers.Select(driver =>
                    paths
                        .Where(path => path.Driver == driver.Name)
                        .Aggregate(driver, (moved, path) => path.On(moved, run.Hierarchy))
                );
                return run.WithDrivers([.. drivers]);
            });

    private static bool Overlap(Hierarchy hierarchy, Target a, Target b) =>
        a.Series.Equals(b.Series)
        && (hierarchy.BucketOf(a.Period), hierarchy.BucketOf(b.Period)) is var (x, y)
        && x.First <= y.Last
        && y.First <= x.Last;

    private ScenarioForecast Make(
        FittedRun run,
        ReconcileOptions options,
        IReadOnlyList<IReadOnlyList<Adjustment>> layers
    )
    {
        var live = layers.Select(layer => layer.Where(entry => entry.WhyIdle(run) is null).ToList()).ToList();
        var all = live.SelectMany(layer => layer).ToList();
        var untouched = run.Reconcile(options);
        var (source, modelled) = (run, untouched);
        if (all.OfType<DriverPath>().ToList() is [_, ..] paths)
        {
            // The method is the one chosen for the run, so that the drivers make the only difference.
            (source, options) = (Driven(run, paths), options with { Method = untouched.Method });
            modelled = Attempt(() => source.Reconcile(options)) ?? untouched;
        }

        var marks = all.OfType<BreakMark>().OrderBy(mark => mark.Period).ToList();
        List<Period> breaks = [.. marks.Select(mark => mark.Period).Distinct()];
        var broken = marks is [.., var last]
            ? Attempt(() =>
                StructuralBreak.Apply(
                    source,
                    options,
                    new BreakOptions(breaks, last.FadeOver, last.TotalFromAllHistory)
                )
            )
            : null;
        modelled = broken?.Adjusted ?? modelled;

        var (forecast, beforeOverrides) = (modelled, modelled);
        foreach (var layer in live)
        {
            beforeOverrides = Shaped(run, forecast, layer, out var tied);
            forecast = Overridden(
                beforeOverrides,
                [.. tied, .. layer.OfType<Override>().Select(entry => entry.TargetOn(beforeOverrides))]
            );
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

    private Forecast Shaped(FittedRun run, Forecast forecast, List<Adjustment> layer, out List<Target> tied)
    {
        // A run rate replaces a path, so a total's goes before its parts'. Impacts then add to the result.
        var shifts = layer
            .OfType<RunRate>()
            .OrderBy(rate => run.Hierarchy[rate.Series].Index)
            .Concat<Shift>(layer.OfType<Impact>());
        foreach (var shift in shifts)
            forecast = Attempt(() => shift.On(forecast)) ?? forecast;

        tied = [];
        foreach (var entry in layer.OfType<TimeTie>().OrderBy(entry => run.Hierarchy[entry.Tie.Series].Index))
        {
            if (Attempt(() => Tying.Apply(run, forecast, entry.Current(run))) is not { } result)
                continue;
            _ties.Add(new AppliedTie(entry, forecast, result));

            // Only the totals stay fixed, so that one month of a tied year can still be overridden.
            tied.AddRange(
                result.Totals.Select(total =>
                    total with
                    {
                        Description =
                            $"{Adjustment.NameOf(total.Series)} in {total.Period}, tied to {Phrase.Amount(total.Value)}",
                    }
                )
            );
            forecast = result.Forecast;
        }

        return forecast;
    }

    /// <summary>Meets a layer's targets. What lower layers fixed stays fixed, unless this one speaks of the same cells or cannot be met otherwise.</summary>
    private Forecast Overridden(Forecast forecast, List<Target> own)
    {
        var bySeries = own.ToLookup(target => target.Series);
        List<Target> held =
        [
            .. _targets
                .Where(earlier => !bySeries[earlier.Series].Any(target => Overlap(forecast.Hierarchy, earlier, target)))
                .Select(earlier => earlier with { Value = forecast.ValueIn(earlier.Series, earlier.Period) }),
        ];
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

    /// <summary>A step that new actuals have made impossible is left out and reported, so that the plan can still be opened and mended.</summary>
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

    private sealed class Kept
    {
        public RecentCache<(ReconcileOptions, string), ScenarioForecast> Forecasts { get; } = new(10);

        public RecentCache<string, FittedRun> Runs { get; } = new(4);
    }
}
