using System.Runtime.Intrinsics;
using ForecastDashboard.Engine.Models.Autoregression;
using ForecastDashboard.Engine.Models.Estimation;
using ForecastDashboard.Engine.Models.Smoothing;

namespace ForecastDashboard.Engine.Models.Decomposition;

/// <summary>
/// Harvey's basic structural model: a level, a slope and a season that each take a random step every period, seen
/// through noise.
/// </summary>
internal sealed class Structural : Model
{
    public override string Name => "structural";

    public override string Title => "Level, slope and season (structural)";

    public override string Description =>
        "Estimates a level, a slope and a seasonal pattern that each drift over time, and separates them from noise.";

    /// <summary>The fit with no components, which take a second pass.</summary>
    internal SeriesFit Forecast(FitInput input) => Fit(input, smooths: false);

    internal override SeriesFit Fit(FitInput input) => Fit(input, smooths: true);

    private SeriesFit Fit(FitInput input, bool smooths)
    {
        if (input.Count < 6)
            return Fallback.TooShort(input);

        var season = EtsSearch.CanSeeSeason(input) ? input.Season : 1;
        var centre = Statistics.Mean(input.Values);
        var stdDev = Math.Sqrt(Statistics.Variance(input.Values));
        var size = stdDev > 0 ? stdDev : 1;
        var values = Array.ConvertAll(input.Values, value => (value - centre) / size);
        var filter = new StructuralFilter(values, season, Variances(values, season), input.Horizon);
        return new SeriesFit
        {
            Model = season > 1 ? "Structural (level, slope, season)" : "Structural (level, slope)",
            Description = Description,
            Mean = Array.ConvertAll(filter.Predictions[input.Count..], value => centre + (size * value)),
            StdDev = Statistics.Times(filter.ForecastSpread(), size),
            Persistence = filter.PsiWeights(),
            Residuals = Statistics.Times(filter.Residuals(), size),
            Components = smooths ? Components(filter, centre, size, season) : [],
            Notes = input.Season > season ? [Fallback.NoSeason] : [],
        };
    }

    private static FitComponent[] Components(StructuralFilter filter, double centre, double size, int season)
    {
        var (level, seasonal) = filter.Smooth();
        FitComponent trend = new(FitComponent.Trend, Array.ConvertAll(level, value => centre + (size * value)));
        return season > 1 ? [trend, new(FitComponent.Season, Statistics.Times(seasonal, size))] : [trend];
    }

    /// <summary>The variances of the level's, the slope's and the season's steps, over that of the noise.</summary>
    private static double[] Variances(double[] values, int season)
    {
        var deviance = new Deviance(new Differencing(1, 1, season).Apply(values), season);
        var count = season > 1 ? 3 : 2;
        double[][] starts =
        [
            [-2, -7, -4],
            [2, -2, -1],
        ];
        var lower = Statistics.Repeat(-16, count);
        var upper = Statistics.Repeat(8, count);

        // Minimising moves each point to its optimum, in place.
        var points = Array.ConvertAll(starts, start => start[..count]);
        var best = points.MinBy(point => GaussNewton.Minimise(deviance, point, lower, upper, tolerance: 0.005))!;
        return Statistics.Tabulate(3, k => k < count ? Math.Exp(best[k]) : 0);
    }

    /// <summary>
    /// Differenced once plainly and once seasonally, the model is a moving average whose autocovariances are linear in
    /// its variances.
    /// </summary>
    private sealed class Deviance(double[] differenced, int season) : LaneDeviance(differenced.Length, 3)
    {
        private readonly double[][] _shapes =
        [
            Shape(new Differencing(0, 1, season).Polynomial()),
            Shape(Statistics.Repeat(1, season)),
            Shape([1, -2, 1]),
            Shape(new Differencing(1, 1, season).Polynomial()),
        ];

        protected override Vector512<double> Errors(ReadOnlySpan<Vector512<double>> point, Span<Vector512<double>> rows)
        {
            Span<Vector512<double>> covariances = stackalloc Vector512<double>[season + 2];
            Span<double> variance = stackalloc double[Jacobian.Lanes];
            for (var lag = 0; lag < covariances.Length; lag++)
                covariances[lag] = Vector512.Create(_shapes[^1][lag]);
            for (var k = 0; k < point.Length; k++)
            {
                for (var lane = 0; lane < variance.Length; lane++)
                    variance[lane] = Math.Exp(point[k][lane]);
                for (var lag = 0; lag < _shapes[k].Length; lag++)
                    covariances[lag] += Vector512.Create<double>(variance) * _shapes[k][lag];
            }

            // The deviance does not depend on the scale, and at this one the product of the variances stays in range.
            var whole = covariances[0] * 0.5;
            foreach (ref var covariance in covariances)
                covariance /= whole;
            for (var t = 0; t < rows.Length; t++)
                rows[t] = Vector512.Create(differenced[t]);
            return Innovations.Filter(
                stackalloc Vector512<double>[season + 1],
                covariances,
                rows,
                stackalloc Vector512<double>[season + 2]
            );
        }

        private static double[] Shape(double[] weights) =>
            Statistics.Tabulate(weights.Length, lag => SmallCholesky.Dot(weights.AsSpan(lag), weights));
    }
}
