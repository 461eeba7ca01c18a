using ForecastDashboard.Engine.Models.Estimation;
using ForecastDashboard.Engine.Models.Smoothing;

namespace ForecastDashboard.Engine.Models.Autoregression;

/// <summary>One order at its maximum likelihood.</summary>
/// <param name="Differencing">What the values were differenced by.</param>
/// <param name="Order">Its size.</param>
/// <param name="Point">
/// Its parameters as the order lays them out, for values and regressors scaled to a mean square of 1.
/// </param>
/// <param name="LogLikelihood">Of the differenced values, in the data's units.</param>
/// <param name="Aicc">The same, with the penalty for the parameters.</param>
internal sealed record ArimaEstimate(
    Differencing Differencing,
    ArimaOrder Order,
    double[] Point,
    double LogLikelihood,
    double Aicc
);

/// <summary>
/// Chooses a regression with seasonal ARIMA errors by Hyndman and Khandakar's stepwise search on AICc.
/// </summary>
internal sealed class ArimaSearch
{
    public const int MinPeriods = 4;

    private const double Tolerance = 0.02;
    private const double FinalTolerance = 1e-6;
    private const int MaxOrders = 94;
    private const double MaxPartialAutocorrelation = 0.999;

    /// <summary>What each further lag must gain in AICc. Of the many orders tried, some edge ahead by chance.</summary>
    private const double Parsimony = 0.5;

    /// <summary>A root nearer the unit circle than this marks a model that only just holds together.</summary>
    private const double MinRoot = 1.01;

    private readonly double[] _values;
    private readonly double[] _regressorScales;
    private readonly double[] _start;
    private readonly ArimaOrder _maxOrder;
    private readonly HashSet<ArimaOrder> _tried = [];
    private ArimaEstimate? _best;

    /// <param name="input">The series.</param>
    /// <param name="regressors">
    /// Columns at least as long as the series. Those that differencing leaves with nothing of their own are left out.
    /// </param>
    public ArimaSearch(FitInput input, IReadOnlyList<double[]> regressors)
    {
        var season = input.Season <= EtsSearch.LongestCycle && input.Count > 2 * input.Season ? input.Season : 1;
        Differencing = Differencing.Choose(
            regressors.Count == 0 ? input.Values : Unexplained(input.Values, regressors),
            season
        );
        var differenced = Differencing.Apply(input.Values);
        var size = Math.Max(
            Math.Sqrt(Statistics.MeanSquare(differenced)),
            1e-9 * Statistics.MeanAbsolute(input.Values)
        );
        Scale = size > 0 ? size : 1;
        _values = Statistics.Times(differenced, 1 / Scale);

        var plain = Math.Min(ArimaOrder.MaxLags, input.Count / 3);
        var seasonal = season == 1 ? 0 : Math.Min(ArimaOrder.MaxSeasonalLags, input.Count / 3 / season);
        if (seasonal > 0)
            plain = Math.Min(plain, season - 1);
        _maxOrder = new(plain, plain, seasonal, seasonal, Differencing.Plain + Differencing.Seasonal < 2);

        var ordinary = new LinearFit(_values);
        ordinary.Add(Statistics.Repeat(1, _values.Length));
        double[][] columns = [.. regressors.Select(column => Differencing.Apply(column.AsSpan(0, input.Count)))];
        var sizes = Array.ConvertAll(columns, column => Math.Sqrt(Statistics.MeanSquare(column)));
        var used = new List<int>();
        for (var k = 0; k < columns.Length; k++)
        {
            var varies = sizes[k] > 1e-10 * Statistics.MeanAbsolute(regressors[k]);
            var hasRoom = ordinary.Columns + 4 < _values.Length;
            if (!varies || !hasRoom)
                continue;
            columns[k] = Statistics.Times(columns[k], 1 / sizes[k]);
            if (ordinary.Add(columns[k]))
                used.Add(k);
        }

        Used = [.. used];
        _regressorScales = Array.ConvertAll(Used, k => sizes[k]);
        _start = ordinary.Coefficients(ordinary.Columns);
        Deviance = new ArimaDeviance(_values, Array.ConvertAll(Used, k => columns[k]), season);
    }

    public Differencing Differencing { get; }

    /// <summary>What the differenced values were divided by.</summary>
    public double Scale { get; }

    /// <summary>Which of the regressors are in the model.</summary>
    public int[] Used { get; }

    public ArimaDeviance Deviance { get; }

    /// <summary>
    /// Null if no order fits. The search starts from <paramref name="earlier"/> where that was differenced alike.
    /// </summary>
    public ArimaEstimate? Run(ArimaEstimate? earlier = null)
    {
        Try(new(0, 0, 0, 0, _maxOrder.Constant));
        if (
            earlier?.Differencing != Differencing
            || earlier.Point.Length != Used.Length + earlier.Order.Parameters
            || !Try(earlier.Order, earlier)
        )
        {
            var seasonal = Math.Min(1, _maxOrder.SeasonalAr);
            Try(new(0, 0, 0, 0, false));
            Try(new(1, 0, seasonal, 0, _maxOrder.Constant));
            Try(new(0, 1, 0, seasonal, _maxOrder.Constant));
            Try(new(2, 2, seasonal, seasonal, _maxOrder.Constant));
        }

        for (var improved = _best is not null; improved && _tried.Count < MaxOrders; )
            improved = _best!.Order.Neighbours().Any(order => Try(order, _best));
        return _best is null ? null : Fit(_best.Order, _best, FinalTolerance, double.PositiveInfinity);
    }

    /// <summary>The coefficient of each regressor in <see cref="Used"/>, in the data's units.</summary>
    public double[] Slopes(ArimaEstimate estimate) =>
        Statistics.Tabulate(Used.Length, k => estimate.Point[k] * Scale / _regressorScales[k]);

    /// <summary>Each slope over its standard error, given the ARMA coefficients.</summary>
    public double[] TStatistics(ArimaEstimate estimate)
    {
        var count = Used.Length + estimate.Order.Start(0);
        var width = Jacobian.Width(estimate.Point.Length);
        var curvature = new double[width * width];
        Deviance.Order = estimate.Order;
        Deviance.Evaluate(estimate.Point, new double[width], curvature);
        var factor = Statistics.Tabulate(count * count, i => curvature[(i / count * width) + (i % count)] / 2);
        if (!SmallCholesky.Factor(factor, count))
            return new double[Used.Length];
        return Statistics.Tabulate(Used.Length, k =>
        {
            var column = Statistics.Tabulate(count, i => i == k ? 1 : 0);
            SmallCholesky.Solve(factor, column);
            return estimate.Point[k] / Math.Sqrt(column[k]);
        });
    }

    private static double[] Unexplained(double[] values, IReadOnlyList<double[]> regressors)
    {
        var fit = new LinearFit(values);
        fit.Add(Statistics.Repeat(1, values.Length));
        foreach (var column in regressors)
            fit.Add(column);
        return fit.Residuals;
    }

    /// <summary>Whether the order is new, allowed, and the best so far.</summary>
    private bool Try(ArimaOrder order, ArimaEstimate? near = null)
    {
        var allowed = (_maxOrder.Constant || !order.Constant) && Used.Length + order.Parameters + 2 < _values.Length;
        for (var polynomial = 0; polynomial < 4; polynomial++)
            allowed &= order[polynomial] >= 0 && order[polynomial] <= _maxOrder[polynomial];
        if (!allowed || !_tried.Add(order))
            return false;

        var toBeat = _best is null
            ? double.PositiveInfinity
            : _best.Aicc - (Parsimony * (order.Lags - _best.Order.Lags));
        var estimate = Fit(order, near, Tolerance, toBeat);
        if (!(estimate.Aicc < toBeat))
            return false;
        for (var polynomial = 0; polynomial < 4; polynomial++)
        {
            if (
                !order.RootsExceed(
                    estimate.Point,
                    polynomial,
                    Math.Pow(MinRoot, polynomial < 2 ? 1 : Differencing.Season)
                )
            )
                return false;
        }

        _best = estimate;
        return true;
    }

    private ArimaEstimate Fit(ArimaOrder order, ArimaEstimate? near, double tolerance, double toBeat)
    {
        var slopes = Used.Length;
        var n = _values.Length;
        var point = new double[slopes + order.Parameters];
        (near is null ? _start.AsSpan(1) : near.Point.AsSpan(0, slopes)).CopyTo(point);
        if (order.Constant)
            point[slopes] = near is { Order.Constant: true } ? near.Point[slopes] : _start[0];
        for (var polynomial = 0; polynomial < 4 && near is not null; polynomial++)
            Array.Copy(
                near.Point,
                slopes + near.Order.Start(polynomial),
                point,
                slopes + order.Start(polynomial),
                Math.Min(order[polynomial], near.Order[polynomial])
            );

        Span<double> lower = stackalloc double[point.Length];
        Span<double> upper = stackalloc double[point.Length];
        for (var i = 0; i < point.Length; i++)
        {
            upper[i] = i < slopes + order.Start(0) ? double.PositiveInfinity : MaxPartialAutocorrelation;
            lower[i] = -upper[i];
        }

        Deviance.Order = order;
        var constant = n * (1 + Math.Log(2 * Math.PI / n) + (2 * Math.Log(Scale)));
        var penalty = 2.0 * (point.Length + 1) * n / (n - point.Length - 2);
        var deviance =
            constant + GaussNewton.Minimise(Deviance, point, lower, upper, tolerance, toBeat - penalty - constant);
        return new(Differencing, order, point, -deviance / 2, deviance + penalty);
    }
}
