using ForecastDashboard.Analysis.Planning.Rules;
using ForecastDashboard.Engine.Temporal;

namespace ForecastDashboard.Analysis.Planning.Measures;

/// <summary>
/// The lines of a formula over a span of periods, counted from the first actual. A lag moves the whole span back.
/// </summary>
/// <param name="hierarchy">The series.</param>
/// <param name="lines">
/// Each line that the formula names, in one slice; null where nothing is posted, which is 0.
/// </param>
/// <param name="span">The periods.</param>
/// <param name="read">A series' amount in one period.</param>
internal sealed class SpanAmounts(Hierarchy hierarchy, Series?[] lines, Bucket span, Func<Series, int, double> read)
    : IAmounts
{
    /// <summary>The actual or the forecast of a period; NaN where there is neither.</summary>
    public static double At(Forecast forecast, Series series, int t)
    {
        var hierarchy = forecast.Hierarchy;
        if (t < 0 || t >= hierarchy.Periods + forecast.Horizon)
            return double.NaN;
        return t < hierarchy.Periods
            ? hierarchy.Values[series.Index, t]
            : forecast.Mean[series.Index, t - hierarchy.Periods];
    }

    /// <summary>
    /// A flow's sum, or a balance's last value or mean. NaN for a flow whose span starts before the data.
    /// </summary>
    public static double Over(
        Hierarchy hierarchy,
        Series series,
        int first,
        int last,
        bool isAveraged,
        Func<int, double> read
    )
    {
        if (hierarchy.KindOf(series) == SeriesKind.Balance && !isAveraged)
            return read(last);

        var sum = 0.0;
        var known = 0;
        for (var t = first; t <= last; t++)
        {
            var amount = read(t);
            if (double.IsNaN(amount))
                continue;
            sum += amount;
            known++;
        }

        if (known == 0 || first < 0)
            return double.NaN;
        return isAveraged ? sum / known : sum;
    }

    public double Of(Reference line, int lag) =>
        lines[line.Place] is { } series
            ? Over(hierarchy, series, span.First - lag, span.Last - lag, line.IsAveraged, t => read(series, t))
            : 0;
}
