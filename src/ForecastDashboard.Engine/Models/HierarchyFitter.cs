using ForecastDashboard.Engine.Hierarchies;
using ForecastDashboard.Engine.Models.Auto;
using ForecastDashboard.Engine.Models.Decomposition;
using ForecastDashboard.Engine.Models.Options;
using ForecastDashboard.Engine.Models.Pooling;
using ForecastDashboard.Engine.Models.Preparation;
using ForecastDashboard.Engine.Models.Regression;

namespace ForecastDashboard.Engine.Models;

/// <summary>
/// Fits the series of one hierarchy at one origin. A fit depends only on the hierarchy, the options and the same
/// series' earlier fit, so any thread or process may take any series.
/// </summary>
internal sealed class HierarchyFitter
{
    /// <summary>From further back than this, an earlier fit is no better a start than a fresh one.</summary>
    private const int WarmPeriods = 3;

    /// <summary>How many series <see cref="PooledChanges"/> learns from.</summary>
    private const int PoolSize = 300;

    /// <summary>The share of a total that new leaves may make up before it is unsettled.</summary>
    private const double MaxNewShare = 0.2;

    private readonly Hierarchy _hierarchy;
    private readonly FitOptions _options;
    private readonly int _horizon;
    private readonly Dictionary<int, Model> _pins;
    private readonly bool[] _excluded;
    private readonly Regressor[] _regressors;
    private readonly Family _family;
    private readonly Lazy<PooledChanges> _changes;
    private readonly Lazy<Comovement> _comovement;
    private readonly Lazy<Calibration> _calibration;

    /// <exception cref="InputException">The drivers do not fit the hierarchy.</exception>
    public HierarchyFitter(Hierarchy hierarchy, FitOptions options, int horizon)
        : this(
            hierarchy.AtConstantRates,
            options,
            horizon,
            Regressors.From(options, hierarchy.First, hierarchy.Periods, horizon),
            new(() => new(Pool(hierarchy.AtConstantRates, options)))
        ) { }

    private HierarchyFitter(
        Hierarchy hierarchy,
        FitOptions options,
        int horizon,
        Regressor[] regressors,
        Lazy<PooledChanges> changes
    )
    {
        _hierarchy = hierarchy;
        _options = options;
        _horizon = horizon;
        _regressors = regressors;
        _changes = changes;
        _pins = Pins.Resolve(hierarchy, options.Pins);
        _excluded = Exclusion.Mask(options.Excluded, hierarchy.First, hierarchy.Periods);
        _comovement = new(() => new Comovement(hierarchy, _excluded));
        _family = new(hierarchy, FitTotal);
        _calibration = new(() => NewCalibrator().Finish());
    }

    /// <summary>The model that a series takes: its pin, or the run's.</summary>
    public Model ModelOf(int series) => _pins.GetValueOrDefault(series, _options.Model);

    public bool IsPinned(int series) => _pins.ContainsKey(series);

    /// <summary>A fit that has a trend and a season among its components.</summary>
    public SeriesFit Decompose(int series) => Fit(series, new StlModel());

    /// <summary>
    /// Always gives finite numbers. <paramref name="earlier"/> is the series' fit at an earlier origin, if there is
    /// one.
    /// </summary>
    public SeriesFit Fit(int series, SeriesFit? earlier = null) => Fit(series, ModelOf(series), earlier);

    public SeriesFit Fit(int series, Model model, SeriesFit? earlier = null)
    {
        var fit = FitUncalibrated(series, model, earlier);
        return fit.AwaitsCalibration ? _calibration.Value.Apply(fit, _hierarchy.Series[series]) : fit;
    }

    /// <summary>For callers that need no ranges, or that share the calibration out and apply it later.</summary>
    public SeriesFit FitUncalibrated(int series, SeriesFit? earlier = null) =>
        FitUncalibrated(series, ModelOf(series), earlier);

    public Calibrator NewCalibrator()
    {
        CalibrationRound Begin(int round) =>
            new(_hierarchy, _excluded, round, (past, ahead) => Earlier(past, ahead).FitAuto);
        return new Calibrator(_hierarchy, _options.Edition, Begin);
    }

    /// <summary>A sample of the series, without their excluded periods and their seasons.</summary>
    private static List<double[]> Pool(Hierarchy hierarchy, FitOptions options)
    {
        var excluded = Exclusion.Mask(options.Excluded, hierarchy.First, hierarchy.Periods);
        var pool = new List<double[]>();
        foreach (var series in Sample.Of(hierarchy, PoolSize))
        {
            var history = hierarchy.Histories.Of(series);
            var whole = new FitInput(history.Values, history.First, 1);
            var input = Exclusion.Keep(whole, excluded.AsSpan(^whole.Count), history.Gaps);
            if (!input.IsIntermittent)
                pool.Add(SeasonalShape.Pattern(input).Remove(input).Values);
        }

        return pool;
    }

    /// <summary>
    /// Costs that are written as negative numbers are fitted as positive ones, so that ratios apply to them.
    /// </summary>
    private static SeriesFit AsAmounts(FitInput input, Func<FitInput, SeriesFit> model)
    {
        if (input.Edition == Edition.First || input.IsAdjusted || input.Values.Max() > 0)
            return model(input);

        // Subtracting from 0 never gives a negative zero.
        static double[] Turned(double[] values) => Array.ConvertAll(values, value => 0 - value);
        var fit = model(input with { Values = Turned(input.Values), IsMirrored = true, Yearly = null });
        return fit with { Mean = Turned(fit.Mean), Residuals = Turned(fit.Residuals) };
    }

    private HierarchyFitter Earlier(Hierarchy past, int ahead) =>
        new(
            past,
            _options,
            ahead,
            Array.ConvertAll(_regressors, regressor =>
                regressor with
                {
                    Values = regressor.Values[..(past.Periods + ahead)],
                }
            ),
            new(() => new(Pool(past, _options)))
        );

    private SeriesFit FitUncalibrated(int series, Model model, SeriesFit? earlier) =>
        model is AutoModel ? FitAuto(series) with { AwaitsCalibration = true } : Fit(series, model, model.Fit, earlier);

    private SeriesFit FitAuto(int series) =>
        _hierarchy.Series[series].IsLeaf
            ? Fit(series, Model.Auto, input => AsAmounts(input, Model.Auto.Fit))
            : _family.FitOf(series);

    private (SeriesFit Fit, Relative? Relative) FitTotal(int total)
    {
        Relative? relative = null;
        SeriesFit FitAndLend(FitInput input)
        {
            var fit = Model.Auto.Fit(input);
            if (input.IsPositive && fit.IsFinite() && !IsUnsettled(total))
            {
                relative = new(input.Values, SeasonalShape.Indices(input), input.Yearly, fit)
                {
                    Comovement = input.Comovement,
                    IsMirrored = input.IsMirrored,
                };
            }

            return fit;
        }

        var whole = Fit(total, Model.Auto, input => AsAmounts(input, FitAndLend));
        return (whole, relative);
    }

    private SeriesFit Fit(int series, Model model, Func<FitInput, SeriesFit> last, SeriesFit? earlier = null)
    {
        if (_hierarchy.Histories.States[series] == SeriesState.Closed && !AwaitsAnniversary(series, model))
            return Fallback.Flat(
                "Closed",
                0,
                _horizon,
                "The line has stopped, so it is treated as closed and forecast as 0."
            );

        var history = _hierarchy.Histories.Of(series);
        if (_hierarchy.Histories.States[series] == SeriesState.Constant)
            return Fallback.Flat(
                "Constant",
                history.Values[^1],
                _horizon,
                "The line has never changed, so it is held at that value."
            );

        var isTotal = !_hierarchy.Series[series].IsLeaf;
        var input = new FitInput(history.Values, history.First, _horizon)
        {
            WarmStart = WarmStartFrom(earlier, history.First),
            Edition = _options.Edition,
            IsTotal = isTotal,
            Comovement = isTotal && model.Borrows ? _comovement.Value.Of(series) : 1,
            Kin = model.Borrows ? new(_family.ParentsOf(series), _changes.Value) : Kin.None,
        };
        var own = Array.FindAll(_regressors, regressor => regressor.Repeats(history, _horizon));
        var steps = new FitSteps(_options, own.Length == 0 ? _regressors : [.. _regressors.Except(own)], model, last);
        var fit = own.Aggregate(steps.Fit(input, _excluded.AsSpan(^input.Count), history.Gaps), (sofar, driver) =>
            sofar.WithNote($"The driver \"{driver.Name}\" is the line itself, so it is left out.")
        );
        return fit.WarmStart is null
            ? fit
            : fit with
            {
                WarmStart = new Warm(history.First, _hierarchy.Last, fit.WarmStart),
            };
    }

    /// <summary>
    /// A yearly posting looks closed for most of the year. It is, once its anniversary has passed with none.
    /// </summary>
    private bool AwaitsAnniversary(int series, Model model)
    {
        if (_options.Edition == Edition.First || (model is not AutoModel && model != Model.LastYear))
            return false;
        var history = _hierarchy.Histories.Of(series);
        return history.Values.Length > 0
            && Schedule.FindFirstPosting(new FitInput(history.Values, history.First, 1)) is not null;
    }

    /// <summary>
    /// A large new leaf makes a step in its total and in every share of it, so the total has nothing to lend.
    /// </summary>
    private bool IsUnsettled(int total)
    {
        var histories = _hierarchy.Histories;
        var size = Math.Abs(histories.Filled.Row(total)[^1]);
        return _options.Edition >= Edition.Second && histories.NewLeavesIn(total) > MaxNewShare * size;
    }

    private object? WarmStartFrom(SeriesFit? earlier, Period first)
    {
        if (earlier?.WarmStart is not Warm warm || warm.First != first)
            return null;
        return _hierarchy.Last - warm.Last is > 0 and <= WarmPeriods ? warm.Start : null;
    }

    private sealed record Warm(Period First, Period Last, object? Start);
}
