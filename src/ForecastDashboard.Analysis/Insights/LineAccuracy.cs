using ForecastDashboard.Engine.Temporal;

namespace ForecastDashboard.Analysis.Insights;

/// <summary>
/// How a line's past forecasts did. Its percentages divide all the misses by all the actuals (WAPE), so unlike a mean
/// of percentages they survive a period whose actual is near zero.
/// </summary>
/// <param name="Line">The line.</param>
/// <param name="Size">The mean size of its actuals in the periods scored.</param>
/// <param name="Miss">The mean size of forecast less actual.</param>
/// <param name="Lean">The mean of forecast less actual, with the file's sign.</param>
/// <param name="Coverage">The share of actuals inside the 80% range.</param>
internal sealed record LineAccuracy(Series Line, double Size, double Miss, double Lean, double Coverage)
{
    /// <summary>The miss as a share of the size; NaN for a line so near zero that its misses outweigh it.</summary>
    public double MissShare => ShareOf(Miss);

    public double LeanShare => ShareOf(Lean);

    /// <summary>Those of these lines that have an actual in some period scored.</summary>
    public static List<LineAccuracy> Of(Hierarchy whole, Accuracy accuracy, IEnumerable<Series> lines)
    {
        var forecasts = Enumerable.Range(0, accuracy.Origins).Select(accuracy.ForecastAt).ToList();
        var scores = accuracy.BySeries;
        List<LineAccuracy> found = [];
        foreach (var line in lines)
        {
            var outcomes = forecasts.SelectMany(made => Outcomes(whole, made, line, accuracy.Frequency)).ToList();
            if (outcomes.Count == 0)
                continue;

            var size = outcomes.Average(outcome => Math.Abs(outcome.Before));
            var miss = outcomes.Average(outcome => Math.Abs(outcome.Change));
            var lean = outcomes.Average(outcome => outcome.Change);
            found.Add(new(line, size, miss, lean, scores[line.Index].Scores[Measure.Coverage80] ?? double.NaN));
        }

        return found;
    }

    /// <summary>From the actual to the forecast, in each period that has both.</summary>
    private static IEnumerable<Move> Outcomes(Hierarchy whole, Forecast made, Series line, Frequency frequency)
    {
        foreach (var bucket in Outlook.Periods(made, frequency))
        {
            var actual = whole.ActualIn(line.Index, whole.BucketOf(bucket.Period));
            if (!double.IsNaN(actual))
                yield return new(line, actual, made.ValueIn(line, bucket));
        }
    }

    private double ShareOf(double amount) => Size > 0 && Miss <= Size ? amount / Size : double.NaN;
}
