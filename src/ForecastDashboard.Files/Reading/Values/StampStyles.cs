using System.Globalization;
using System.Text.RegularExpressions;

namespace ForecastDashboard.Files.Reading.Values;

/// <summary>Decides from all the periods of a table how its dates are written.</summary>
internal static partial class StampStyles
{
    /// <summary>The style under which most texts are dates; among equals, the far more regular one.</summary>
    /// <param name="texts">Each different text, with a cell that holds it.</param>
    /// <param name="order">The order that the user gave.</param>
    /// <returns>The style, and its order again where any other would have read the dates differently.</returns>
    public static (StampStyle Style, DateOrder? Decided) Choose(
        IReadOnlyList<(string Text, CellAddress Cell)> texts,
        DateOrder? order
    )
    {
        var dated = texts.Where(entry => entry.Text.Any(char.IsAsciiDigit)).ToList();
        var style = new StampStyle(
            order ?? DateOrder.DayFirst,
            Spans: dated.Count > 1 && dated.TrueForAll(entry => IsSpan(entry.Text)),
            PackedQuarters: dated.Count > 1
                && dated.TrueForAll(entry => PackedQuarter().IsMatch(entry.Text))
                && (dated[0].Text.Length == 5 || dated.Count > 4),
            Decimals: dated.Exists(entry => entry.Text is [_, _, _, _, '.' or ',', '0', _])
        );
        if (order is not null)
            return (style, order);

        var readings = Enum.GetValues<DateOrder>()
            .Select(candidate =>
                (
                    Order: candidate,
                    Stamps: dated.ConvertAll(entry =>
                        StampParser.Parse(entry.Text, style with { Order = candidate }, out _)
                    )
                )
            )
            .ToList();
        if (readings.TrueForAll(reading => reading.Stamps.SequenceEqual(readings[0].Stamps)))
            return (style, null);

        var most = readings.Max(reading => reading.Stamps.Count(stamp => stamp is not null));
        var ranked = readings
            .Where(reading => reading.Stamps.Count(stamp => stamp is not null) == most)
            .Select(reading =>
                (
                    reading.Order,
                    reading.Stamps,
                    Score: Regularity(reading.Stamps) * (reading.Order == DateOrder.YearFirst ? 0.45 : 1)
                )
            )
            .OrderByDescending(reading => reading.Score)
            .ToList();
        var best = ranked[0];
        foreach (
            var rival in ranked
                .Skip(1)
                .Where(rival =>
                    rival.Order != DateOrder.YearFirst
                    && best.Order != DateOrder.YearFirst
                    && rival.Score * 2 > best.Score
                )
        )
        {
            var at = Enumerable.Range(0, dated.Count).FirstOrDefault(i => best.Stamps[i] != rival.Stamps[i], -1);
            if (at >= 0)
                throw Question(dated[at].Text, dated[at].Cell, style);
        }

        return (style with { Order = best.Order }, best.Order);
    }

    /// <summary>The share of the periods from the first to the last that are there, at the frequency the dates suggest.</summary>
    private static double Regularity(List<Stamp?> stamps)
    {
        var periods = stamps
            .OfType<Stamp>()
            .Where(stamp => stamp.IsComplete)
            .Select(stamp => stamp.ToPeriod(default))
            .Distinct()
            .ToList();
        if (periods.Count < 2)
            return 1;
        var grain = periods.CountBy(period => period.Frequency).MaxBy(count => count.Value).Key;
        periods.RemoveAll(period => period.Frequency != grain);
        var rhythm = Rhythm.Of(periods, default);
        var placed = periods.ConvertAll(rhythm.Place);
        return (double)periods.Count / (placed.Max() - placed.Min() + 1);
    }

    private static bool IsSpan(string text) =>
        Span().Match(text) is { Success: true } match
        && (int.Parse(match.Groups[1].Value, CultureInfo.InvariantCulture) + 1) % 100
            == int.Parse(match.Groups[2].Value, CultureInfo.InvariantCulture);

    private static ReadException Question(string text, CellAddress cell, StampStyle style)
    {
        string As(DateOrder order) =>
            StampParser.Parse(text, style with { Order = order }, out _) is { IsComplete: true } stamp
                ? stamp.ToPeriod(default).Start.ToString("d MMMM yyyy", CultureInfo.InvariantCulture)
                : "no date";

        return new(
            $"{Words.Quote(text)} could be {As(DateOrder.DayFirst)} or {As(DateOrder.MonthFirst)}, and the other dates fit both.",
            cell,
            new(
                "Choose the order",
                new Setting(nameof(ReadOptions.DateOrder), "day-first"),
                new Setting(nameof(ReadOptions.DateOrder), "month-first")
            )
        )
        {
            Answers =
            [
                new($"Day first: {As(DateOrder.DayFirst)}", options => options with { DateOrder = DateOrder.DayFirst }),
                new($"Month first: {As(DateOrder.MonthFirst)}", options =>
                    options with
                    {
                        DateOrder = DateOrder.MonthFirst,
                    }
                ),
            ],
        };
    }

    [GeneratedRegex(@"^(?:[0-9]{2})?([0-9]{2})[-/–]([0-9]{2})$")]
    private static partial Regex Span();

    [GeneratedRegex("^(19|20)[0-9]{2}[-./: ]?[1-4]$")]
    private static partial Regex PackedQuarter();
}
