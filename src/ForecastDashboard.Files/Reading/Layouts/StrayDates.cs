namespace ForecastDashboard.Files.Reading.Layouts;

/// <summary>Sets aside the few rows whose date lies far from all the others, as a mistyped year does.</summary>
internal static class StrayDates
{
    private const int MaxStrays = 3;
    private const int MinOthersForEachStray = 8;
    private const int MinDaysAway = 2 * 365;

    public static void SetAside(Layout layout, ReadContext context)
    {
        if (context.IsLiteral)
            return;
        if (context.Options.Until is null)
            SetAside(layout, context, direction: 1);
        if (context.Options.From is null)
            SetAside(layout, context, direction: -1);
    }

    /// <summary>A date is stray if the gap before it is longer than the whole span of the rest.</summary>
    private static void SetAside(Layout layout, ReadContext context, int direction)
    {
        var periods = layout.Stamps.Stamps.ConvertAll(stamp => stamp.ToPeriod(context.Calendar));
        var positions = periods.ConvertAll(period => direction * period.Start.DayNumber);
        var sorted = positions.Order().ToList();
        var maxStrays = Math.Min(MaxStrays, sorted.Count / (MinOthersForEachStray + 1));
        for (var strays = maxStrays; strays >= 1; strays--)
        {
            var edge = sorted[^(strays + 1)];
            if (sorted[^strays] - edge <= Math.Max(MinDaysAway, edge - sorted[0]))
                continue;
            var places = Enumerable
                .Range(0, layout.Rows.Count)
                .Where(place => positions[layout.Stamps.OfRow[place]] > edge);
            Remove(layout, [.. places], periods[positions.IndexOf(sorted[^1])], direction > 0, context);
            return;
        }
    }

    private static void Remove(Layout layout, List<int> places, Period furthest, bool isLate, ReadContext context)
    {
        var rows = places.ConvertAll(place => layout.Rows[place]);
        var column = layout.Stamps.Columns[0].Column;
        Phrase cause =
            $"{Words.Quote(layout.Grid[rows[0], column])} is years {(isLate ? "after" : "before")} the other "
            + $"dates, and is likely a typo, so {Words.Count(rows.Count, "row")} {Words.WasOrWere(rows.Count)} "
            + $"set aside.";
        var remedy = isLate
            ? Advice.ToSet($"Correct it, or to keep it, read until {furthest}", nameof(ReadOptions.Until))
            : Advice.ToSet($"Correct it, or to keep it, read from {furthest}", nameof(ReadOptions.From));
        var fix = isLate ? Answer.Until(furthest) : Answer.From(furthest);
        context.Findings.Warn(FindingKind.SetAside, layout.Grid.At(rows[0], column), cause, remedy, fix);
        context.ExplainedRows.UnionWith(rows);
        layout.RemoveRows(places.ToHashSet());
    }
}
