using ForecastDashboard.Files.Reading.Lines;

namespace ForecastDashboard.Files.Reading.Deliveries;

/// <summary>
/// Turns year-to-date values into their periods' own, taking from the history the months that a file does not state.
/// </summary>
internal static class RunningTotals
{
    /// <summary>
    /// A saved line's sum from the start of a period's year; NaN where a period since the line began has no value.
    /// </summary>
    public static double Through(SavedHistory saved, double[] row, Period period)
    {
        var firstValue = row.AsSpan().IndexOfAnyExcept(double.NaN);
        var began = saved.Hierarchy.First + Math.Max(firstValue, 0);
        var sum = 0.0;
        for (var earlier = YearStart(saved, period); earlier <= period; earlier += 1)
        {
            var isBeforeTheLine = earlier >= saved.Hierarchy.First && earlier < began;
            sum = Rounding.Difference(sum, isBeforeTheLine ? 0 : -saved.ValueIn(row, earlier));
        }

        return sum;
    }

    /// <summary>
    /// The values of one line, with one period more than the file has. A restated running total also changes the period
    /// after it, whose own running total still stands.
    /// </summary>
    /// <param name="saved">The history.</param>
    /// <param name="row">The line's saved values; null for a new line, whose first value counts whole.</param>
    /// <param name="first">The period of the first stated value.</param>
    /// <param name="stated">Its running totals.</param>
    public static double[] Undo(SavedHistory saved, double[]? row, Period first, double[] stated)
    {
        double StatedAt(int t) => t >= 0 && t < stated.Length ? stated[t] : double.NaN;
        double RunningAt(int t)
        {
            if (!double.IsNaN(StatedAt(t)))
                return StatedAt(t);
            var isBeforeNewLine = !stated.AsSpan(0, Math.Clamp(t, 0, stated.Length)).ContainsAnyExcept(double.NaN);
            if (row is null)
                return isBeforeNewLine && t < stated.Length ? 0 : double.NaN;
            return Through(saved, row, first + t);
        }

        var own = new double[stated.Length + 1];
        for (var t = 0; t < own.Length; t++)
        {
            var startsYear = YearStart(saved, first + t) == first + t;
            var isStated = !double.IsNaN(StatedAt(t));
            var followsStated = !startsYear && !double.IsNaN(StatedAt(t - 1));
            own[t] =
                isStated || followsStated
                    ? Rounding.Difference(RunningAt(t), startsYear ? 0 : RunningAt(t - 1))
                    : double.NaN;
        }

        return own;
    }

    public static Period YearStart(SavedHistory saved, Period period) =>
        period.Within(Frequency.Year, saved.Hierarchy.Calendar).FirstPart(period.Frequency, saved.Hierarchy.Calendar);
}
