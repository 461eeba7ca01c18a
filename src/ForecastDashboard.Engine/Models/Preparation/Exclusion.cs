namespace ForecastDashboard.Engine;

/// <summary>
/// Keeps excluded periods from a model. Those at the start are dropped, those at the end are forecast like the horizon, and
/// those between are filled from their neighbours and the season.
/// </summary>
internal static class Exclusion
{
    /// <summary>Which periods have over half their days in an excluded stretch.</summary>
    public static bool[] Mask(IReadOnlyList<Stretch> stretches, Period first, int periods)
    {
        var mask = new bool[periods];
        for (var t = 0; t < periods && stretches.Count > 0; t++)
        {
            var period = first + t;
            mask[t] = 2 * stretches.Sum(stretch => stretch.DaysIn(period)) > period.End.DayNumber - period.Start.DayNumber + 1;
        }

        return mask;
    }

    /// <summary>Fits what is left. Filled periods, <paramref name="gaps"/> among them, have no residual and do not narrow the range.</summary>
    public static SeriesFit Fit(FitInput input, ReadOnlySpan<bool> excluded, IReadOnlyList<int> gaps, Func<FitInput, SeriesFit> model)
    {
        if (!excluded.Contains(true) && gaps.Count == 0) return model(input);
        if (!excluded.Contains(false)) return model(input).WithNote("The whole history of the line is excluded, so the exclusion is passed over.");

        var (start, end) = (excluded.IndexOf(false), excluded.LastIndexOf(false) + 1);
        var values = input.Values[start..end];
        var filled = excluded[start..end].ToArray();
        foreach (var gap in gaps.Where(gap => gap >= start && gap < end)) filled[gap - start] = true;
        if (excluded[start..end].Contains(true) && filled.Contains(false))
        {
            for (var t = 0; t < values.Length; t++) values[t] = filled[t] ? double.NaN : values[t];
            GapFiller.Fill(values, input.Season);
        }

        var skipped = input.Count - end;
        var fit = model(input with { Values = values, First = input.First + start, Horizon = input.Horizon + skipped, Filled = filled.Contains(true) && filled.Contains(false) ? filled : null });
        var residuals = (double[])fit.Residuals.Clone();
        for (var t = 1; t <= residuals.Length; t++) residuals[^t] = filled[^t] ? double.NaN : residuals[^t];
        var (before, after) = (Statistics.MeanSquare(fit.Residuals), Statistics.MeanSquare(residuals));
        return fit with
        {
            Mean = fit.Mean[skipped..],
            StdDev = Statistics.Times(fit.StdDev.AsSpan(skipped), after > before ? Math.Sqrt(after / before) : 1),
            Persistence = fit.Persistence[..input.Horizon],
            Residuals = [.. residuals, .. Statistics.Repeat(double.NaN, skipped)],
        };
    }
}
