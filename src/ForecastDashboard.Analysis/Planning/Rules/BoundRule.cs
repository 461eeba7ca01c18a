namespace ForecastDashboard.Analysis.Planning.Rules;

/// <summary>A rule that sets a line, with its names found in one hierarchy.</summary>
/// <param name="entry">The rule as saved.</param>
/// <param name="parsed">Its parts.</param>
/// <param name="line">The line that it sets, over all slices.</param>
/// <param name="formula">Its right side; for <c>follows</c>, the driver alone.</param>
internal sealed class BoundRule(Rule entry, ParsedRule parsed, Series line, BoundFormula formula)
{
    public Rule Entry => entry;

    public ParsedRule Parsed => parsed;

    public Series Line => line;

    public BoundFormula Formula => formula;

    /// <summary>The line that it follows; null for a formula.</summary>
    public Series? Driver => parsed.Driver is null ? null : formula.Lines[0];

    /// <summary>The slice columns that it works over.</summary>
    public required IReadOnlyList<string> Per { get; init; }

    public required IReadOnlyList<RuleSlice> Slices { get; init; }

    /// <summary>The line and the driver that it follows, in each slice that has both.</summary>
    public IEnumerable<(Series Line, Series Driver)> Pairs =>
        from slice in Slices
        where Driver is not null && slice.Inputs[0] is not null
        select (slice.Line, slice.Inputs[0]!);

    private Dictionary<SeriesKey, RuleSlice> SlicesByKey =>
        field ??= Slices.ToDictionary(slice => Slicing.Keeping(slice.Line.Key, Per));

    /// <summary>The slice that holds one of its leaves.</summary>
    public RuleSlice SliceOf(Series leaf) => SlicesByKey[Slicing.Keeping(leaf.Key, Per)];
}

/// <summary>A memo line or a named rate, with its names found in one hierarchy.</summary>
/// <param name="Name">What it is called.</param>
/// <param name="Entry">The rule that defines it.</param>
/// <param name="Formula">How it is worked out.</param>
/// <param name="RateOf">For a named rate, its rule.</param>
internal sealed record BoundMemo(string Name, Rule Entry, BoundFormula Formula, BoundRule? RateOf = null);

internal static class RateAndVolume
{
    /// <summary>
    /// Splits the change in a line that is a rate times a driver. Volume is the driver's change at the earlier rate,
    /// and rate is the rest. With no earlier driver there is no earlier rate, and all is volume.
    /// </summary>
    public static (double Volume, double Rate) Split(
        double lineBefore,
        double driverBefore,
        double lineAfter,
        double driverAfter
    )
    {
        var change = lineAfter - lineBefore;
        if (driverAfter == driverBefore)
            return (0, change);
        var volume = driverBefore == 0 ? change : lineBefore / driverBefore * (driverAfter - driverBefore);
        return (volume, change - volume);
    }
}
