namespace ForecastDashboard.Engine.Evaluation;

/// <summary>The method that <c>auto</c> takes, and why.</summary>
internal sealed record MethodChoice(Reconciler Method, string Reason)
{
    /// <summary>How much lower a rival's error must be on average, as well as lower from every origin.</summary>
    private const double ClearGain = 0.05;

    private static readonly Reconciler[] Rivals =
    [
        Reconciler.WlsVar,
        Reconciler.WlsStruct,
        Reconciler.Ols,
        Reconciler.BottomUp,
        Reconciler.TopDownForecast,
    ];

    /// <summary>
    /// Scores each rival by its RMSE over that of MinT shrink, averaged over the levels so that each counts the same.
    /// <paramref name="known"/> holds only what was known at the time of the choice.
    /// </summary>
    public static MethodChoice Make(Hierarchy known, IReadOnlyList<BaseForecast> earlier, ReconcileOptions options)
    {
        var standard = Reconciler.MinTShrink;
        if (earlier.Count == 0)
            return new(standard, $"{standard.Title} is used, since the history is too short to compare methods.");

        double[][] Errors(Reconciler method) =>
            [.. earlier.Select(forecast => LevelErrors(known, forecast.Reconcile(options with { Method = method })))];
        var baseline = Errors(standard);
        var best = Rivals
            .Where(rival => rival.WhyNot(known) is null)
            .Select(rival => (Method: rival, Ratios: Errors(rival).Zip(baseline, Ratio).ToList()))
            .Where(rival => rival.Ratios.TrueForAll(ratio => ratio < 1) && rival.Ratios.Average() <= 1 - ClearGain)
            .OrderBy(rival => rival.Ratios.Average())
            .FirstOrDefault();
        return best.Method is null
            ? new(
                standard,
                FormattableString.Invariant(
                    $"{standard.Title} is used, since no other method was clearly better in {earlier.Count} past forecasts."
                )
            )
            : new(
                best.Method,
                FormattableString.Invariant(
                    $"{best.Method.Title} is used, since it erred less than the optimal blend in all {earlier.Count} past forecasts, by {100 * (1 - best.Ratios.Average()):0}% on average over the levels."
                )
            );
    }

    private static double Ratio(double[] errors, double[] baseline) =>
        errors
            .Zip(baseline)
            .Where(pair => pair.Second > 0)
            .Select(pair => pair.First / pair.Second)
            .DefaultIfEmpty(1)
            .Average();

    /// <summary>The sum of the series' RMSEs in each level. Rounding noise counts as no error.</summary>
    private static double[] LevelErrors(Hierarchy known, Forecast forecast) =>
        [
            .. known
                .Series.GroupBy(series => series.Level)
                .Select(level =>
                    level.Sum(series =>
                    {
                        var squares = 0.0;
                        var size = 0.0;
                        for (var h = 0; h < forecast.Horizon; h++)
                        {
                            var actual = known.Values[series.Index, forecast.First - known.First + h];
                            if (!double.IsNaN(actual))
                            {
                                squares += Math.Pow(forecast.Mean[series.Index, h] - actual, 2);
                                size += actual * actual;
                            }
                        }

                        return squares > 1e-18 * size ? Math.Sqrt(squares / forecast.Horizon) : 0;
                    })
                ),
        ];
}
