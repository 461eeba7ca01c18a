using ForecastDashboard.Engine.Models.Estimation;
using MathNet.Numerics.Distributions;

namespace ForecastDashboard.Engine;

/// <summary>Whether a model's one-step errors look like noise.</summary>
/// <param name="Mean">Their mean.</param>
/// <param name="StdDev">Their standard deviation.</param>
/// <param name="Autocorrelations">Their correlation with themselves 1, 2, 3 ... periods earlier.</param>
/// <param name="NoiseBound">The size within which 95% of those would fall for pure noise.</param>
/// <param name="LjungBoxP">The chance that pure noise would show as much autocorrelation.</param>
/// <param name="Histogram">How many fall in each of some equal bins.</param>
/// <param name="Verdict">What all this means, in plain words.</param>
public sealed record ResidualDiagnostics(
    double Mean,
    double StdDev,
    IReadOnlyList<double> Autocorrelations,
    double NoiseBound,
    double LjungBoxP,
    IReadOnlyList<HistogramBin> Histogram,
    string Verdict
)
{
    private const int MinResiduals = 6;

    internal static ResidualDiagnostics? Of(double[] residuals, int season)
    {
        var known = Array.FindAll(residuals, double.IsFinite);
        var n = known.Length;
        var spread = known.Length < MinResiduals ? 0 : Math.Sqrt(Statistics.Variance(known));
        if (spread == 0)
            return null;

        // A gap counts as the mean, so that the residuals on either side keep their distance.
        var mean = Statistics.Mean(known);
        var lags = Math.Min(Math.Max(10, 2 * season), n / 2);
        var correlations = Statistics.Autocorrelations(
            Array.ConvertAll(residuals, value => double.IsFinite(value) ? value : mean),
            lags
        )[1..];
        var tested = Math.Clamp(n / 5, 2, lags);
        var weighted = Enumerable.Range(0, tested).Sum(k => correlations[k] * correlations[k] / (n - k - 1));
        var ljungBox = n * (n + 2.0) * weighted;
        var chance = 1 - ChiSquared.CDF(tested, ljungBox);
        var pattern =
            chance < 0.05
                ? "The errors still hold a pattern, so another model may do better."
                : "The errors show no pattern that the model has missed.";
        var isBiased = Math.Abs(mean) * Math.Sqrt(n) >= 2.5 * spread;
        var direction = mean > 0 ? "low" : "high";
        var bias = isBiased ? $" On average it forecasts too {direction}." : "";
        return new(mean, spread, correlations, 1.96 / Math.Sqrt(n), chance, Bins(known), pattern + bias);
    }

    private static HistogramBin[] Bins(double[] values)
    {
        var counts = new int[Math.Clamp((int)Math.Ceiling(Math.Sqrt(values.Length)), 5, 30)];
        double low = values.Min();
        double width = (values.Max() - low) / counts.Length;
        foreach (var value in values)
            counts[Math.Min((int)((value - low) / width), counts.Length - 1)]++;
        return
        [
            .. counts.Select((count, bin) => new HistogramBin(low + (bin * width), low + ((bin + 1) * width), count)),
        ];
    }
}

/// <summary>One bar of a histogram.</summary>
/// <param name="Low">Its lower edge.</param>
/// <param name="High">Its upper edge.</param>
/// <param name="Count">How many values fall in it.</param>
public readonly record struct HistogramBin(double Low, double High, int Count);
