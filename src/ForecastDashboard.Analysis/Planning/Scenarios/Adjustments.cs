using ForecastDashboard.Analysis.Insights;
using ForecastDashboard.Analysis.Ties;
using ForecastDashboard.Engine.Temporal;

namespace ForecastDashboard.Analysis.Planning.Scenarios;

/// <summary>An entry that changes the forecast.</summary>
internal abstract record Adjustment : PlanEntry
{
    /// <summary>The name of its scenario, or <see cref="PlanBook.Baseline"/>.</summary>
    public string Scenario { get; init; } = PlanBook.Baseline;

    /// <summary>Why it has no effect on a forecast, as when its period is now past; null if it applies.</summary>
    internal abstract string? WhyIdle(FittedRun run);

    /// <summary>Whether it speaks of a period of the forecast.</summary>
    internal virtual bool Covers(Period period) => true;

    /// <summary>What <see cref="Series.Name"/> would be, for a series that the data may no longer have.</summary>
    internal static string NameOf(SeriesKey key) =>
        key.Parts.Count == 0 ? "Total" : string.Join(" / ", key.Parts.Select(part => part.Label));

    /// <summary>Whether a period of the data lies in another, which may be longer.</summary>
    protected static bool IsIn(Period period, Period longer) =>
        period.Frequency.NestsIn(longer.Frequency) && period.Within(longer.Frequency, longer.Calendar) == longer;

    protected static string? Missing(FittedRun run, SeriesKey key) =>
        run.Hierarchy.Shape.Find(key) is null ? "The data no longer has this series." : null;

    protected static string? Foreign(FittedRun run, Period period) =>
        period.Suits(run.Hierarchy) ? null : "The data now has another frequency or year end.";

    protected static string? NotAhead(FittedRun run, Period period)
    {
        if (Foreign(run, period) is { } reason)
            return reason;

        var lastStep = run.Hierarchy.BucketOf(period).Last - run.Hierarchy.Periods;
        if (lastStep < 0)
            return $"{period} now has actuals.";
        return lastStep >= run.Options.Horizon ? $"{period} ends after the forecast does." : null;
    }
}

/// <summary>
/// The first period after a structural break. Of several, the latest says whether they fade, and where the total and
/// the new shares come from.
/// </summary>
internal sealed record BreakMark(
    Period Period,
    int? FadeOver = null,
    bool TotalFromAllHistory = false,
    int? LatestPeriods = null
) : Adjustment
{
    internal override string Title => $"the break at {Period}";

    /// <summary>A mark for each break. A longer period stands for the first of the data's own within it.</summary>
    /// <exception cref="InputException">
    /// A break lies outside the history, or the structure has no one total.
    /// </exception>
    internal static IEnumerable<BreakMark> From(BreakOptions breaks, Hierarchy hierarchy)
    {
        StructuralBreak.Factors(hierarchy, breaks.Periods);
        var starts = breaks.Periods.Select(period =>
            hierarchy.First + hierarchy.BucketOf(period.In(hierarchy.Calendar)).First
        );
        return starts.Select(start => new BreakMark(
            start,
            breaks.FadeOver,
            breaks.TotalFromAllHistory,
            breaks.LatestPeriods
        ));
    }

    /// <summary>The breaks that one or more marks make together.</summary>
    internal static BreakOptions OptionsOf(IEnumerable<BreakMark> marks)
    {
        var inOrder = marks.OrderBy(mark => mark.Period).ToList();
        var latest = inOrder[^1];
        List<Period> periods = [.. inOrder.Select(mark => mark.Period).Distinct()];
        return new BreakOptions(periods, latest.FadeOver, latest.TotalFromAllHistory, latest.LatestPeriods);
    }

    internal override object Slot => (nameof(BreakMark), Scenario, Period);

    internal override string? WhyIdle(FittedRun run)
    {
        if (Foreign(run, Period) is { } reason)
            return reason;

        var actuals = run.Hierarchy;
        var isInside = Period.Frequency == actuals.Frequency && Period > actuals.First && Period <= actuals.Last;
        return isInside ? null : $"The actuals do not run across {Period}.";
    }
}

/// <summary>Other future values for a driver. NaN keeps the value that it has.</summary>
internal sealed record DriverPath(string Driver, Period From, IReadOnlyList<double> Values) : Adjustment
{
    internal override string Title => $"the path of {Driver}";

    internal override object Slot => (nameof(DriverPath), Scenario, Driver);

    internal override string? WhyIdle(FittedRun run)
    {
        if (!run.Options.Fit.Drivers.Any(driver => driver.Name == Driver && driver.Frequency == From.Frequency))
            return "The run no longer has this driver.";

        var last = From + (Values.Count - 1);
        return last.End <= run.Hierarchy.Last.End ? "Its periods now have actuals." : null;
    }

    /// <summary>
    /// The driver's periods that end after the actuals and start within the horizon, each with the value that the run
    /// has for it.
    /// </summary>
    internal static List<(Period Period, double? Value)> Ahead(Driver driver, FittedRun run)
    {
        var hierarchy = run.Hierarchy;
        var start = driver.FirstPeriod(hierarchy.Calendar);
        var first = Period.Containing((hierarchy.Last + 1).Start, driver.Frequency, hierarchy.Calendar);
        var last = Period.Containing((hierarchy.Last + run.Options.Horizon).End, driver.Frequency, hierarchy.Calendar);
        var periods = Enumerable.Range(0, last - first + 1).Select(k => first + k);
        return [.. periods.Select(period => (period, driver.Values.ElementAtOrDefault(period - start)))];
    }

    /// <summary>The driver with this path, less the periods that have since become history.</summary>
    internal Driver On(Driver driver, Hierarchy hierarchy) =>
        driver.With(From, [.. Values.Select((value, t) => (From + t).End <= hierarchy.Last.End ? double.NaN : value)]);
}

/// <summary>A series' forecast tied to quarterly or yearly totals.</summary>
internal sealed record TimeTie(Tie Tie) : Adjustment
{
    internal override string Title => $"the tie of {NameOf(Tie.Series)} to its {Tie.Frequency.Noun()}s";

    internal override object Slot => (nameof(TimeTie), Scenario, Tie.Series);

    internal override bool Covers(Period period) =>
        Tie.Totals.Count == 0 || Tie.Totals.Any(total => IsIn(period, total.Period));

    internal override string? WhyIdle(FittedRun run)
    {
        if (Missing(run, Tie.Series) is { } reason)
            return reason;
        if (!run.Hierarchy.Frequency.Coarser().Contains(Tie.Frequency))
            return "The data now has another frequency.";

        var hasOnlyIdleTotals = Tie.Totals.Count > 0 && Current(run).Totals.Count == 0;
        return hasOnlyIdleTotals ? WhyIdle(run, Tie.Totals[^1]) : null;
    }

    /// <summary>
    /// The tie without the totals that are now past, beyond the horizon, or for series that have gone.
    /// </summary>
    internal Tie Current(FittedRun run)
    {
        var current = Tie.Totals.Where(total => WhyIdle(run, total) is null);

        // A stored name may quote its amount, which a screen could not then hide.
        return Tie with
        {
            Totals = [.. current.Select(total => total with { Name = null })],
        };
    }

    private static string? WhyIdle(FittedRun run, Target total) =>
        NotAhead(run, total.Period) ?? Missing(run, total.Series);
}
