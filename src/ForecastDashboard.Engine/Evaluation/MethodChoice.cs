using ForecastDashboard.Engine.Models;
using ForecastDashboard.Engine.Models.Options;

namespace ForecastDashboard.Engine.Evaluation;

/// <summary>The method that <c>auto</c> takes, and why.</summary>
internal sealed record MethodChoice(Reconciler Method, string Reason)
{
    /// <summary>Comparing methods fits every series three more times, so larger hierarchies go without.</summary>
    public const int MaxSeries = 2_000;

    /// <summary>How much lower a rival's error must be on average, as well as lower from every origin.</summary>
    private const double ClearGain = 0.05;

    /// <summary>A sum of squared errors below this share of the squared actuals is rounding.</summary>
    private const double Rounding = 1e-18;

    private static readonly Reconciler[] Rivals =
    [
        Reconciler.WlsVar,
        Reconciler.WlsStruct,
        Reconciler.Ols,
        Reconciler.BottomUp,
        Reconciler.TopDownForecast,
    ];

    /// <summary>Whether a hierarchy is worth fitting from earlier origins, to compare methods.</summary>
    public static bool AppliesTo(Hierarchy hierarchy, Edition edition) =>
        hierarchy.HasTotals && (edition == Edition.First || hierarchy.Series.Count <= MaxSeries);

    /// <summary>
    /// Scores each rival by its RMSE over the standard method's, averaged over the levels so that each counts the same.
    /// <paramref name="latest"/> is the forecast to be reconciled, and holds only what was known at the time.
    /// </summary>
    public static MethodChoice Make(
        BaseForecast latest,
        IReadOnlyList<BaseForecast> earlier,
        ReconcileOptions options,
        Edition edition
    )
    {
        var known = latest.Hierarchy;
        var standard = edition == Edition.First ? Reconciler.MinTShrink : Reconciler.WlsRobust;
        if (!AppliesTo(known, edition))
            return Using(standard, $"methods are compared only up to {MaxSeries:N0} series");
        if (earlier.Count == 0)
            return Using(standard, "the history is too short to compare methods");

        if (edition >= Edition.Second && IsUnlikeThePast(latest))
            return Using(
                standard,
                "past forecasts cannot show how other methods treat the new, odd or scheduled lines"
            );

        double[][] Errors(Reconciler method) =>
            [.. earlier.Select(forecast => LevelErrors(known, forecast.Reconcile(options with { Method = method })))];
        var baseline = Errors(standard);

        var winners = new List<(Reconciler Method, double Ratio)>();
        foreach (var rival in Rivals.Where(rival => rival.WhyNot(known) is null))
        {
            var ratios = Errors(rival).Zip(baseline, Ratio).ToList();
            if (ratios.Max() < 1 && ratios.Average() <= 1 - ClearGain)
                winners.Add((rival, ratios.Average()));
        }

        if (winners.Count == 0)
            return Using(standard, $"no other method was clearly better in {earlier.Count} past forecasts");
        var best = winners.MinBy(winner => winner.Ratio);
        Phrase gain = $"by {100 * (1 - best.Ratio):0}% on average over the levels";
        return Using(best.Method, $"it erred less than blending in all {earlier.Count} past forecasts, {gain}");
    }

    /// <summary>
    /// Whether a leaf is new, has an odd last actual, or keeps a schedule that the rivals would blur.
    /// </summary>
    private static bool IsUnlikeThePast(BaseForecast latest)
    {
        var known = latest.Hierarchy;
        bool IsOdd(SeriesFit fit) => fit.KeepsShape || fit.Outliers.Any(outlier => outlier.Period == known.Last);
        return known.Shape.Leaves.Any(leaf => IsOdd(latest.Fits[leaf]))
            || known.Shape.Totals.Any(total => known.Histories.NewLeavesIn(total) > 0);
    }

    private static MethodChoice Using(Reconciler method, Phrase reason) =>
        new(method, $"{method.Title} is used, since {reason}.");

    private static double Ratio(double[] errors, double[] baseline)
    {
        var levels = errors.Zip(baseline).Where(pair => pair.Second > 0).ToList();
        return levels.Count == 0 ? 1 : levels.Average(pair => pair.First / pair.Second);
    }

    /// <summary>The sum of the series' RMSEs in each level.</summary>
    private static double[] LevelErrors(Hierarchy known, Forecast forecast)
    {
        var levels = known.Series.GroupBy(series => series.Level);
        return [.. levels.Select(level => level.Sum(series => Rmse(known, forecast, series.Index)))];
    }

    private static double Rmse(Hierarchy known, Forecast forecast, int series)
    {
        var squares = 0.0;
        var size = 0.0;
        for (var h = 0; h < forecast.Horizon; h++)
        {
            var actual = known.Values[series, forecast.First - known.First + h];
            if (double.IsNaN(actual))
                continue;
            squares += Math.Pow(forecast.Mean[series, h] - actual, 2);
            size += actual * actual;
        }

        return squares > Rounding * size ? Math.Sqrt(squares / forecast.Horizon) : 0;
    }
}
