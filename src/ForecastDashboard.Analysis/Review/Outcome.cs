using ForecastDashboard.Analysis.Insights;
using ForecastDashboard.Engine.Temporal;

namespace ForecastDashboard.Analysis.Review;

/// <summary>A published value whose period now has its actual.</summary>
/// <param name="Vintage">Where it was published.</param>
/// <param name="Line">Its line there.</param>
/// <param name="Series">The same series today.</param>
/// <param name="Span">The period.</param>
/// <param name="Ahead">1 for the first period forecast at its frequency, and so on.</param>
/// <param name="Forecast">What was published.</param>
/// <param name="Range">Its 95% range.</param>
/// <param name="Actual">What happened.</param>
internal sealed record Outcome(
    Vintage Vintage,
    int Line,
    Series Series,
    PeriodSpan Span,
    int Ahead,
    double Forecast,
    Interval Range,
    double Actual
)
{
    public Period Period => Span.Whole!.Value;

    /// <summary>Above zero where the forecast was too high.</summary>
    public double Error => Forecast - Actual;

    /// <summary>The error as a share of the actual's size; null where that is 0.</summary>
    public double? Relative => Actual == 0 ? null : Error / Math.Abs(Actual);

    /// <summary>How far the actual lies above the forecast.</summary>
    public double Surprise => Actual - Forecast;

    public bool IsOutside => !Range.Contains(Actual) && Math.Abs(Error) > Rounding.Tolerance * Math.Abs(Forecast);

    /// <summary>Every value of a vintage, at one frequency, that the hierarchy's actuals now settle.</summary>
    public static IEnumerable<Outcome> Of(Vintage vintage, Hierarchy hierarchy, Frequency frequency)
    {
        if (!vintage.Matches(hierarchy) || vintage.RangesBy(frequency) is not { } ranges)
            yield break;
        for (var k = 0; k < ranges.Count; k++)
        {
            var bucket = hierarchy.BucketOf(ranges.First + k);
            if (bucket.Last >= hierarchy.Periods)
                yield break;

            var span = PeriodSpan.Of(bucket.Period, hierarchy.Frequency, hierarchy.Calendar);
            foreach (var series in hierarchy.Series)
            {
                var actual = hierarchy.ActualIn(series.Index, bucket);
                var firstNeeded = hierarchy.KindOf(series) == SeriesKind.Flow ? bucket.First : bucket.Last;
                if (firstNeeded < 0 || vintage.Find(series.Key) is not { } line || double.IsNaN(actual))
                    continue;
                var point = ranges.PointAt(line, k);
                yield return new Outcome(vintage, line, series, span, k + 1, point.Mean, point.Range95, actual);
            }
        }
    }
}
