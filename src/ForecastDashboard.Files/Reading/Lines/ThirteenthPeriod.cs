using ForecastDashboard.Files.Reading.Layouts;
using ForecastDashboard.Files.Reading.Values;

namespace ForecastDashboard.Files.Reading.Lines;

/// <summary>
/// Decides whether a table's years have 13 periods, or 12 months and a period for year-end adjustments.
/// </summary>
internal static class ThirteenthPeriod
{
    private const int RowsSampled = 100_000;

    /// <summary>How many times larger or smaller than the usual period a true thirteenth may be.</summary>
    private const double MaxSizeRatio = 1.6;

    public static void Resolve(Layout layout, ReadContext context)
    {
        var stamps = Timeline.StampsOf(layout);
        var asked = context.Options.Frequency;
        var late = stamps.FindAll(stamp => stamp.IsAdjustment);
        var areCounted = late.Count > 0 || stamps.TrueForAll(stamp => stamp.IsCounted || stamp.IsYear);
        var mayBeThirteen = areCounted && late.TrueForAll(stamp => stamp.Month == 13);
        var isSaid = asked == Frequency.FourWeeks || layout.Level is not null;
        if (mayBeThirteen && (isSaid || (asked != Frequency.Month && late.Count > 0 && IsLikeTheOthers(layout))))
            layout.ChangeStamps(stamp => stamp with { IsFourWeekly = stamp is { Month: > 0, Day: 0 } });
        else if (late.Count > 0)
            context.Findings.Warn(
                FindingKind.Assumption,
                Timeline.CellOf(layout, late[0]),
                "periods after the twelfth were taken as year-end adjustments, and added to it.",
                Advice.ToSet("If the year has 13 equal periods, say so", nameof(ReadOptions.Frequency), "four-weeks"),
                new("Read 13 periods a year", options => options with { Frequency = Frequency.FourWeeks })
            );
    }

    /// <summary>Whether the thirteenth periods hold about as much as the others.</summary>
    private static bool IsLikeTheOthers(Layout layout)
    {
        var sizes = new Dictionary<Stamp, double>();
        foreach (var place in ColumnProfile.Sample([.. Enumerable.Range(0, layout.Rows.Count)], RowsSampled))
        {
            foreach (var value in layout.Values)
            {
                var stamp = layout.Stamps.At(place).With(value.Stamp);
                var size = NumberText.SizeOf(layout.Grid[layout.Rows[place], value.Column]);
                if (size > 0 && stamp.Month > 0)
                    sizes[stamp] = sizes.GetValueOrDefault(stamp) + size;
            }
        }

        var byKind = sizes.ToLookup(size => size.Key.IsAdjustment, size => size.Value);
        return byKind.Count == 2
            && byKind[true].Average() / byKind[false].Average() is > 1 / MaxSizeRatio and < MaxSizeRatio;
    }
}
