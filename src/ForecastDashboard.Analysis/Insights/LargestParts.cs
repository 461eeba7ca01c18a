namespace ForecastDashboard.Analysis.Insights;

/// <summary>The parts of a total that are worth showing one by one, largest first, and the long tail.</summary>
internal sealed record LargestParts(IReadOnlyList<Part> Shown, IReadOnlyList<Part> Tail)
{
    /// <summary>
    /// At most <paramref name="places"/> entries, of which the tail takes one, so it never holds a single part. Size is
    /// the sum of absolute actuals over the last year and half that over the year before, which no method or scenario
    /// changes.
    /// </summary>
    public static LargestParts Of(Hierarchy hierarchy, Split split, int places)
    {
        Part[] ranked = [.. split.Parts.OrderByDescending(part => SizeOf(hierarchy, part.Series))];
        var shown = ranked.Length <= places ? ranked.Length : places - 1;
        return new LargestParts(ranked[..shown], ranked[shown..]);
    }

    public static double SizeOf(Hierarchy hierarchy, Series series)
    {
        const double EarlierYearWeight = 0.5;
        var actuals = hierarchy.ActualsOf(series);
        var periodsPerYear = hierarchy.Frequency.PerYear();
        double size = 0;
        for (var back = 1; back <= Math.Min(2 * periodsPerYear, actuals.Length); back++)
        {
            var weight = back <= periodsPerYear ? 1 : EarlierYearWeight;
            if (!double.IsNaN(actuals[^back]))
                size += Math.Abs(actuals[^back]) * weight;
        }

        return size;
    }
}
