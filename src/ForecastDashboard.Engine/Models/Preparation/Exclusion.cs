using ForecastDashboard.Engine.Hierarchies;
using ForecastDashboard.Engine.Models.Estimation;

namespace ForecastDashboard.Engine.Models.Preparation;

/// <summary>
/// Keeps excluded periods from a model. Those at the start are dropped, those at the end are forecast like the horizon,
/// and those between are filled from their neighbours and the season.
/// </summary>
internal static class Exclusion
{
    /// <summary>Which periods have over half their days in an excluded date range.</summary>
    public static bool[] Mask(IReadOnlyList<Stretch> ranges, Period first, int periods)
    {
        var mask = new bool[periods];
        for (var t = 0; t < periods && ranges.Count > 0; t++)
        {
            var period = first + t;
            mask[t] = 2 * ranges.Sum(range => range.DaysIn(period)) > period.End.DayNumber - period.Start.DayNumber + 1;
        }

        return mask;
    }

    /// <summary>
    /// What is left of a series, with a horizon that ends where it did. All of it, if all is excluded.
    /// </summary>
    public static FitInput Keep(FitInput input, ReadOnlySpan<bool> excluded, IReadOnlyList<int> gaps)
    {
        if (!excluded.Contains(false) || (!excluded.Contains(true) && gaps.Count == 0))
            return input;

        var start = excluded.IndexOf(false);
        var end = excluded.LastIndexOf(false) + 1;
        var values = input.Values[start..end];
        var filled = excluded[start..end].ToArray();
        foreach (var gap in gaps.Where(gap => gap >= start && gap < end))
            filled[gap - start] = true;
        if (excluded.Contains(true) && filled.Contains(false))
        {
            for (var t = 0; t < values.Length; t++)
                values[t] = filled[t] ? double.NaN : values[t];
            GapFiller.Fill(values, input.Season);
        }

        return input with
        {
            Values = values,
            First = input.First + start,
            Horizon = input.Horizon + input.Count - end,
            Filled = filled.Contains(true) && filled.Contains(false) ? filled : null,
        };
    }

    /// <summary>
    /// Fits what is left. Filled periods, <paramref name="gaps"/> among them, have no residual and do not narrow the
    /// range.
    /// </summary>
    public static SeriesFit Fit(
        FitInput input,
        ReadOnlySpan<bool> excluded,
        IReadOnlyList<int> gaps,
        Func<FitInput, SeriesFit> model
    )
    {
        var kept = Keep(input, excluded, gaps);
        var fit = model(kept);
        if (!excluded.Contains(false))
            return fit.WithNote("The whole history of the line is excluded, so the exclusion is passed over.");
        if (ReferenceEquals(kept, input))
            return fit;

        var skipped = kept.Horizon - input.Horizon;
        var residuals = (double[])fit.Residuals.Clone();
        for (var t = 1; t <= residuals.Length; t++)
            residuals[^t] = kept.Filled?[^t] == true ? double.NaN : residuals[^t];
        var before = Statistics.MeanSquare(fit.Residuals);
        var after = Statistics.MeanSquare(residuals);
        return fit with
        {
            Mean = fit.Mean[skipped..],
            StdDev = Statistics.Times(
                fit.StdDev.AsSpan(skipped),
                after > before && before > 0 ? Math.Min(Math.Sqrt(after / before), Math.Sqrt(residuals.Length)) : 1
            ),
            Persistence = fit.Persistence[..input.Horizon],
            Residuals = [.. residuals, .. Statistics.Repeat(double.NaN, skipped)],
        };
    }
}
