using ForecastDashboard.Engine.Models.Estimation;

namespace ForecastDashboard.Engine.Models.Regression;

/// <summary>
/// Least squares on a piecewise linear trend and one dummy a season. Bends are added by BIC, and the last residual
/// fades at the residuals' lag-1 correlation.
/// </summary>
internal sealed class TrendRegression : Model
{
    private const int MaxBends = 3;
    private const int MaxPlaces = 40;

    public override string Name => "regression";

    public override string Title => "Straight-line trend and season (regression)";

    public override string Description =>
        "Fits a straight trend, which may bend at a few points, and a fixed seasonal pattern. "
        + "With drivers it is a regression on them, with ARIMA errors.";

    internal override SeriesFit Fit(FitInput input)
    {
        if (input.Count < 3)
            return Fallback.TooShort(input);

        var n = input.Count;
        var length = input.Count + input.Horizon;
        var season = input.Season > 1 && n >= Math.Max(2 * input.Season, input.Season + 4) ? input.Season : 1;
        List<double[]> columns =
        [
            .. Enumerable
                .Range(1, season - 1)
                .Select(slot => Statistics.Tabulate(length, t => (t % season == slot ? 1 : 0) - (1.0 / season))),
            Statistics.Repeat(1, length),
            Ramp(0, length),
        ];
        var fit = new LinearFit(input.Values);
        columns.ForEach(column => fit.Add(column));
        var bends = AddBends(fit, columns, input, season);

        var weights = fit.Coefficients(columns.Count);
        double[] Sum(int from, int to) =>
            Enumerable
                .Range(from, to - from)
                .Aggregate(new double[length], (sum, k) => Statistics.Add(sum, columns[k], weights[k]));
        var seasonal = Sum(0, season - 1);
        var trend = Sum(season - 1, columns.Count);
        double rho = Correlation(fit);
        double variance = fit.Squares / (n - columns.Count);
        var psiWeights = Statistics.Tabulate(input.Horizon, j => Math.Pow(rho, j));
        double EstimationVariance(int h) =>
            fit.Leverage([.. columns.Select(column => column[n + h])])
            * (1 + rho)
            / (1 - rho)
            * Math.Pow(1 - (rho * psiWeights[h]), 2);
        var places = string.Join(" and ", bends.Order().Select(t => input.First + t));
        var bending = bends.Count > 0 ? $" that bends at {places}" : "";
        return new SeriesFit
        {
            Model = $"Regression (trend{(bends.Count > 0 ? " with bends" : "")}{(season > 1 ? ", season" : "")})",
            Description = $"A straight trend{bending}, with {(season > 1 ? "a fixed" : "no")} seasonal pattern.",
            Mean = Statistics.Tabulate(input.Horizon, h =>
                trend[n + h] + seasonal[n + h] + (rho * psiWeights[h] * fit.Residuals[^1])
            ),
            StdDev = Statistics.Tabulate(input.Horizon, h =>
                Math.Sqrt(variance * (1 - Math.Pow(rho * psiWeights[h], 2) + EstimationVariance(h)))
            ),
            Persistence = psiWeights,
            Residuals = Statistics.Tabulate(n, t => fit.Residuals[t] - (t > 0 ? rho * fit.Residuals[t - 1] : 0)),
            Components =
                season > 1
                    ? [new(FitComponent.Trend, trend), new(FitComponent.Season, seasonal)]
                    : [new(FitComponent.Trend, trend)],
            Coefficients = [new("latest slope", trend[n] - trend[n - 1])],
            Notes = input.Season > season ? [Fallback.NoSeason] : [],
        };
    }

    private static double[] Ramp(int from, int length) => Statistics.Tabulate(length, t => Math.Max(0, t - from));

    private static double Correlation(LinearFit fit) =>
        Math.Clamp(Statistics.Autocorrelations(fit.Residuals, 1)[1], 0, 0.95);

    /// <summary>A bend costs a slope and a place, and correlated residuals count as fewer periods.</summary>
    private static List<int> AddBends(LinearFit fit, List<double[]> columns, FitInput input, int season)
    {
        var n = input.Count;
        var bends = new List<int>();
        var shortest = Math.Max(Math.Max(4, season), n / 8);
        while (
            bends.Count < MaxBends
            && fit.Columns + 6 < n
            && fit.Squares > 1e-18 * n * Statistics.MeanSquare(input.Values)
        )
        {
            var best = 0;
            var gain = 0.0;
            for (var t = shortest; t < n - shortest; t += 1 + (n / 4 / MaxPlaces))
            {
                if (bends.Exists(bend => Math.Abs(bend - t) < shortest))
                    continue;
                var tried = fit.Gain(Ramp(t, n));
                if (tried > gain)
                {
                    best = t;
                    gain = tried;
                }
            }

            var effectivePeriods = n * (1 - Math.Min(Correlation(fit), 0.7));
            var devianceSaved = effectivePeriods * -Math.Log(Math.Max(1e-300, 1 - (gain / fit.Squares)));
            if (devianceSaved < 2 * Math.Log(n))
                break;
            columns.Add(Ramp(best, n + input.Horizon));
            fit.Add(columns[^1]);
            bends.Add(best);
        }

        return bends;
    }
}
