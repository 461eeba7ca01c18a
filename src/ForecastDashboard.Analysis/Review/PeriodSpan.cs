namespace ForecastDashboard.Analysis.Review;

/// <summary>A run of the data's own periods, and the longer period that it makes up, if it is one.</summary>
internal sealed record PeriodSpan(Period First, Period Last, Period? Whole)
{
    public int Length => Last - First + 1;

    /// <summary>A period of any length that a hierarchy's own nest in.</summary>
    public static PeriodSpan Of(Period period, Hierarchy hierarchy) =>
        Of(period, hierarchy.Frequency, hierarchy.Calendar);

    /// <summary>One of the data's own periods.</summary>
    public static PeriodSpan Only(Period period) => new(period, period, period);

    public static PeriodSpan Of(Period period, Frequency fine, FiscalCalendar calendar) =>
        new(period.FirstPart(fine, calendar), (period + 1).FirstPart(fine, calendar) - 1, period);

    /// <summary>
    /// The periods of a frequency that end from <paramref name="start"/> to <paramref name="end"/>. For a flow they
    /// must also begin there.
    /// </summary>
    public static IEnumerable<PeriodSpan> Between(
        Period start,
        Period end,
        Frequency frequency,
        FiscalCalendar calendar,
        SeriesKind kind
    )
    {
        for (var period = start.Within(frequency, calendar); ; period += 1)
        {
            var span = Of(period, start.Frequency, calendar);
            if (span.Last > end)
                yield break;
            if (span.First >= start || kind == SeriesKind.Balance)
                yield return span;
        }
    }

    /// <summary>
    /// The periods whose values add up to the span's: all of them for a flow, and the last for a balance.
    /// </summary>
    public IEnumerable<Period> Counted(SeriesKind kind) =>
        kind == SeriesKind.Balance ? [Last] : Enumerable.Range(0, Length).Select(k => First + k);

    /// <summary>The first of the <see cref="Counted"/> periods.</summary>
    public Period FirstCounted(SeriesKind kind) => kind == SeriesKind.Balance ? Last : First;

    public bool Contains(PeriodSpan other) => First <= other.First && other.Last <= Last;
}
