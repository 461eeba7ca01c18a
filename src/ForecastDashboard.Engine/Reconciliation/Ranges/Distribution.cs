using ForecastDashboard.Engine.Models;
using ForecastDashboard.Engine.Models.Estimation;
using MathNet.Numerics.Distributions;

namespace ForecastDashboard.Engine.Reconciliation.Ranges;

/// <summary>What one series may turn out to be in one period.</summary>
internal abstract class Distribution(double mean)
{
    public double Mean => mean;

    public abstract double Quantile(double probability);

    public abstract double ChanceAbove(double target);

    /// <summary>The continuous ranked probability score of an actual.</summary>
    public abstract double Crps(double actual);

    /// <summary>The central band, widened where a strong skew would leave the forecast outside it.</summary>
    public Interval Interval(double level)
    {
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(level);
        ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual(level, 1);
        return new(Math.Min(Quantile((1 - level) / 2), mean), Math.Max(Quantile((1 + level) / 2), mean));
    }
}

/// <summary>
/// Turns a standard normal value into a shifted log-normal one of mean 0 and variance 1. With a skew of 1 the forecast
/// is exactly log-normal; with 1 - lambda it has a Box-Cox forecast's third moment, to first order.
/// </summary>
internal readonly struct Skewing
{
    /// <summary>Beyond this ratio of spread to mean a log-normal's quantiles all crowd at zero.</summary>
    private const double MaxVariation = 2;

    private readonly double _variation;
    private readonly double _sigma;

    public Skewing(double skew, double mean, double stdDev)
    {
        _variation = skew > 0 && mean > 0 ? Math.Min(skew * stdDev / mean, MaxVariation) : 0;
        _sigma = _variation > 1e-4 ? Math.Sqrt(Math.Log(1 + (_variation * _variation))) : 0;
    }

    public bool IsNone => _sigma == 0;

    public double Apply(double z) => IsNone ? z : (Math.Exp(_sigma * (z - (_sigma / 2))) - 1) / _variation;

    public double Invert(double x)
    {
        if (IsNone)
            return x;
        return x * _variation <= -1
            ? double.NegativeInfinity
            : (Math.Log(1 + (x * _variation)) / _sigma) + (_sigma / 2);
    }
}

/// <summary>A normal, skewed or heavy-tailed distribution, cut at a floor.</summary>
/// <param name="mean">The forecast.</param>
/// <param name="stdDev">Its spread.</param>
/// <param name="shape">The fit whose skew and tails it has.</param>
/// <param name="floor">The least that it can be.</param>
internal sealed class AnalyticDistribution(double mean, double stdDev, SeriesFit shape, double floor)
    : Distribution(mean)
{
    private readonly Skewing _skewing = new(shape.Skew, mean, stdDev);
    private readonly Tails _tails = Tails.Of(shape.TailDegrees);

    /// <summary>One period of a series' own forecast, with no floor.</summary>
    public static AnalyticDistribution Of(SeriesFit fit, int period) =>
        new(fit.Mean[period], fit.StdDev[period], fit, double.NegativeInfinity);

    public override double Quantile(double probability) => At(_tails.Quantile(probability));

    public override double ChanceAbove(double target)
    {
        if (target < floor)
            return 1;
        if (stdDev == 0)
            return Mean > target ? 1 : 0;
        return _tails.ChanceBelow(-_skewing.Invert((target - Mean) / stdDev));
    }

    public override double Crps(double actual)
    {
        if (stdDev == 0)
            return Math.Abs(actual - Mean);
        if (!_skewing.IsNone || _tails != Tails.Light)
        {
            Span<double> quantiles = stackalloc double[_tails.Grid.Length];
            for (var k = 0; k < quantiles.Length; k++)
                quantiles[k] = At(_tails.Grid[k]);
            return SampledDistribution.Crps(quantiles, actual);
        }

        // The normal's score, less the integral of F^2 below the floor.
        static double Cdf(double x) => Normal.CDF(0, 1, x);
        double z = (Math.Max(actual, floor) - Mean) / stdDev;
        double l = Math.Max((floor - Mean) / stdDev, -40);
        double root = Math.Sqrt(Math.PI);
        var whole = (z * ((2 * Cdf(z)) - 1)) + (2 * Normal.PDF(0, 1, z)) - (1 / root);
        var cut = (l * Cdf(l) * Cdf(l)) + (2 * Normal.PDF(0, 1, l) * Cdf(l)) - (Cdf(l * Math.Sqrt(2)) / root);
        return (stdDev * (whole - cut)) + Math.Max(floor - actual, 0);
    }

    private double At(double z) => Math.Max(floor, Mean + (stdDev * _skewing.Apply(z)));
}

/// <summary>The distribution of sample paths.</summary>
internal sealed class SampledDistribution : Distribution
{
    private readonly double[] _sorted;

    /// <summary>Takes over <paramref name="samples"/>.</summary>
    public SampledDistribution(double mean, double[] samples)
        : base(mean)
    {
        Array.Sort(samples);
        _sorted = samples;
    }

    /// <summary>E|X - y| - E|X - X'| / 2 over sorted values.</summary>
    public static double Crps(ReadOnlySpan<double> sorted, double actual)
    {
        var sum = 0.0;
        for (var k = 0; k < sorted.Length; k++)
            sum += (sorted[k] - actual) * ((sorted[k] > actual ? 1 : 0) - ((k + 0.5) / sorted.Length));
        return 2 * sum / sorted.Length;
    }

    public override double Quantile(double probability) =>
        MathNet.Numerics.Statistics.SortedArrayStatistics.Quantile(_sorted, probability);

    public override double ChanceAbove(double target) =>
        (double)_sorted.Count(value => value > target) / _sorted.Length;

    public override double Crps(double actual) => Crps(_sorted, actual);
}
