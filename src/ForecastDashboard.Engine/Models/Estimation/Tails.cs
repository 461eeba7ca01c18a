using System.Collections.Concurrent;
using MathNet.Numerics.Distributions;

namespace ForecastDashboard.Engine.Models.Estimation;

/// <summary>
/// The shape of an error: the standard normal, or Student's t scaled to have the same 80% range. Heavier tails then
/// widen the 95% range, and leave the 80% one as it is.
/// </summary>
internal sealed class Tails
{
    /// <summary>The upper end of that 80% range.</summary>
    public const double Z80 = 1.2815515655446004;

    private const int GridSteps = 400;

    /// <summary>Student's quantiles are found by search, so the first few that are asked for are kept.</summary>
    private const int MaxQuantilesKept = 64;

    private static readonly ConcurrentDictionary<int, Tails> ByDegrees = [];

    private readonly ConcurrentDictionary<double, double> _quantiles = [];
    private readonly int? _degrees;
    private readonly double _scale;

    private Tails(int? degrees)
    {
        _degrees = degrees;
        _scale = degrees is { } freedom ? Z80 / StudentT.InvCDF(0, 1, freedom, 0.9) : 1;
        Grid = Statistics.Tabulate(GridSteps, k => Search((k + 0.5) / GridSteps));
    }

    public static Tails Light { get; } = new(null);

    /// <summary>Evenly spaced quantiles, rising.</summary>
    public double[] Grid { get; }

    /// <param name="degrees">Student's degrees of freedom; null for the normal.</param>
    public static Tails Of(int? degrees) =>
        degrees is { } key ? ByDegrees.GetOrAdd(key, static key => new(key)) : Light;

    public double Quantile(double probability)
    {
        if (_degrees is null)
            return Search(probability);
        if (_quantiles.TryGetValue(probability, out var kept))
            return kept;
        var quantile = Search(probability);
        if (_quantiles.Count < MaxQuantilesKept)
            _quantiles[probability] = quantile;
        return quantile;
    }

    public double ChanceBelow(double value) =>
        _degrees is { } freedom ? StudentT.CDF(0, 1, freedom, value / _scale) : Normal.CDF(0, 1, value);

    /// <summary>What a path of normal errors is multiplied by to have these tails.</summary>
    public double DrawScale(Random random) =>
        _degrees is { } freedom ? _scale * Math.Sqrt(freedom / ChiSquared.Sample(random, freedom)) : 1;

    private double Search(double probability) =>
        _degrees is { } freedom
            ? _scale * StudentT.InvCDF(0, 1, freedom, probability)
            : Normal.InvCDF(0, 1, probability);
}
