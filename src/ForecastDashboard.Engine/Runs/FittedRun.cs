using System.Collections.Concurrent;
using ForecastDashboard.Engine.Evaluation;
using ForecastDashboard.Engine.Runs;
using ForecastDashboard.Engine.Temporal;

namespace ForecastDashboard.Engine;

/// <summary>
/// A hierarchy with its fitted models. An origin is fitted when first needed and then kept, so that another method or
/// another score refits nothing. It is safe to share between threads.
/// </summary>
public sealed class FittedRun
{
    private readonly OriginFitter _fitter;
    private readonly ConcurrentDictionary<FitOrigin, Lazy<BaseForecast>> _bases = [];
    private readonly RecentCache<(FitOrigin, ReconcileOptions), Forecast> _forecasts;
    private readonly RecentCache<(FitOrigin, ReconcileOptions), MethodChoice> _choices = new(256);
    private readonly RecentCache<(ReconcileOptions, Frequency), Accuracy> _scores;
    private readonly Lock _fitting = new();

    /// <summary>
    /// Prepares a run. Nothing is fitted until a forecast or a score is asked for, or <see cref="Fit"/> is used.
    /// </summary>
    /// <exception cref="InputException">The horizon is out of range.</exception>
    public FittedRun(Hierarchy hierarchy, RunOptions options)
        : this(hierarchy, options, []) { }

    internal FittedRun(Hierarchy hierarchy, RunOptions options, IEnumerable<FitSet> fitted)
    {
        if (options.Horizon < 1)
            throw new InputException("The horizon must be at least 1 period.");
        EngineLimits.Require(
            options.Horizon,
            EngineLimits.Horizon,
            "the horizon",
            "Forecast fewer periods, or use a coarser frequency."
        );
        EngineLimits.Require(
            (long)options.Horizon * hierarchy.Series.Count,
            EngineLimits.Values / 4,
            "series times the horizon",
            "Forecast fewer periods."
        );
        Hierarchy = hierarchy;
        Options = options;
        _fitter = new OriginFitter(hierarchy, options.Fit);
        Origin = new FitOrigin(hierarchy.Frequency, 0, hierarchy.Periods, options.Horizon);

        // A forecast holds a few tables of series by periods, so large hierarchies keep fewer.
        var affordable = (int)
            Math.Clamp(20_000_000L / hierarchy.Series.Count / (hierarchy.Periods + options.Horizon), 3, 48);
        _forecasts = new(affordable);
        _scores = new(Math.Max(affordable, Reconciler.All.Count));
        foreach (var set in fitted)
            Keep(set);
    }

    /// <summary>The actuals.</summary>
    public Hierarchy Hierarchy { get; }

    /// <summary>What is fitted.</summary>
    public RunOptions Options { get; }

    /// <summary>Each series' own forecast.</summary>
    public BaseForecast Base => BaseAt(Origin);

    /// <summary>The first period that the backtest forecasts; null where the history is too short for one.</summary>
    public Period? FirstScored => BacktestOrigins is [var oldest, ..] ? Hierarchy.First + oldest.End : null;

    internal FitOrigin Origin { get; }

    /// <summary>Oldest first; none where the history is too short for the horizon.</summary>
    internal FitOrigin[] BacktestOrigins => Origin.Earlier(Options.Backtest);

    /// <summary>Stops fitting that is done on demand.</summary>
    internal CancellationToken Cancellation { get; init; }

    /// <summary>Hears from 0 to 1 for each round of fitting that is done on demand.</summary>
    public IProgress<double>? Progress { get; init; }

    /// <summary>Fits the forecast and its backtest now, on every core, reporting progress from 0 to 1.</summary>
    /// <exception cref="InputException">The options do not fit the data.</exception>
    public static FittedRun Fit(
        Hierarchy hierarchy,
        RunOptions options,
        IProgress<double>? progress = null,
        CancellationToken cancellation = default
    ) => new RunPlan(hierarchy, options).Run(progress, cancellation);

    /// <summary>The forecast, made to add up.</summary>
    /// <exception cref="InputException">The method does not apply, or the locks cannot all hold.</exception>
    public Forecast Reconcile(ReconcileOptions options) => ForecastAt(Origin, options);

    /// <summary>
    /// How a method did from the backtest's origins, at the data's own frequency or rolled up. Scoring
    /// <see cref="Reconciler.Auto"/> fits further origins, since each choice may see only its own past.
    /// </summary>
    /// <exception cref="InputException">The history is too short, or the method does not apply.</exception>
    public Accuracy Score(ReconcileOptions options, Frequency? rollUp = null) =>
        _scores.Get((options, rollUp ?? Hierarchy.Frequency), () =>
        {
            var origins = OriginsToScore();
            Ensure(origins);
            return new Accuracy(Hierarchy, options.Method, rollUp ?? Hierarchy.Frequency, origins.Length, k =>
                ForecastAt(origins[k], options)
            );
        });

    /// <exception cref="InputException">The history is too short for any.</exception>
    internal FitOrigin[] OriginsToScore() =>
        BacktestOrigins is [_, ..] origins ? origins : Origin.Earlier(new BacktestOptions());

    internal Hierarchy TrainingAt(FitOrigin origin) => _fitter.TrainingAt(origin);

    internal BaseForecast BaseAt(FitOrigin origin)
    {
        Ensure([origin]);
        return _bases[origin].Value;
    }

    internal Forecast ForecastAt(FitOrigin origin, ReconcileOptions options) => _forecasts.Get((origin, options), () =>
        {
            if (Options.AllFrequencies && !options.OwnFrequencyOnly)
            {
                var fine = ForecastAt(origin, options with { OwnFrequencyOnly = true });
                return CrossTemporal.Reconcile(
                    fine,
                    [.. CoarseOrigins(origin).Select(coarse => ReconcileCoarse(BaseAt(coarse), fine))]
                );
            }

            if (options.Method != Reconciler.Auto || Hierarchy.Shape.Totals.Length == 0)
                return BaseAt(origin).Reconcile(options);
            var neutral = new ReconcileOptions { NonNegativity = options.NonNegativity };
            var choice = _choices.Get((origin, neutral), () =>
            {
                var earlier = ChoosingOrigins(origin);
                Ensure(earlier);
                return MethodChoice.Make(BaseAt(origin), [.. earlier.Select(BaseAt)], neutral, Options.Fit.Edition);
            });
            var chosen = BaseAt(origin).Reconcile(options with { Method = choice.Method });
            return chosen.Explanation == choice.Method.Description ? chosen.Explained(choice.Reason) : chosen;
        });

    /// <summary>The origins whose errors choose a method. One origin is no evidence, so then there are none.</summary>
    internal FitOrigin[] ChoosingOrigins(FitOrigin origin) =>
        MethodChoice.AppliesTo(Hierarchy, Options.Fit.Edition) && origin.Earlier() is { Length: > 1 } earlier
            ? earlier
            : [];

    internal IEnumerable<FitOrigin> CoarseOrigins(FitOrigin origin) =>
        !Options.AllFrequencies
            ? []
            : CrossTemporal
                .Frequencies(TrainingAt(origin), origin.Horizon)
                .Select(coarse => origin with { Frequency = coarse.Frequency, Horizon = coarse.Horizon });

    /// <summary>
    /// The coarse forecast by the fine one's method. Locks belong to the fine periods, and few periods rule out MinT
    /// sample.
    /// </summary>
    internal static Forecast ReconcileCoarse(BaseForecast coarse, Forecast fine) =>
        coarse.Reconcile(
            fine.Options with
            {
                Method = fine.Method.WhyNot(coarse) is null ? fine.Method : Reconciler.MinTShrink,
                Locks = [],
                ShareWindow = fine.Options.ShareWindow is { } window
                    ? Math.Max(1, window * coarse.Hierarchy.Frequency.PerYear() / fine.Hierarchy.Frequency.PerYear())
                    : null,
            }
        );

    private void Ensure(FitOrigin[] chain)
    {
        if (Array.TrueForAll(chain, _bases.ContainsKey))
            return;
        lock (_fitting)
        {
            var missing = Array.FindAll(chain, origin => !_bases.ContainsKey(origin));
            _fitter.FitAll([missing], Progress, Cancellation).ForEach(Keep);
        }
    }

    private void Keep(FitSet set)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(set.Fits.Length, Hierarchy.Series.Count);
        _bases[set.Origin] = new(() => new BaseForecast(TrainingAt(set.Origin), set.Fits));
    }
}
