using System.Globalization;
using System.Text.RegularExpressions;

namespace ForecastDashboard.Files.Reading.Values;

/// <summary>Decides from all the periods of a table how its dates are written.</summary>
internal static partial class StampStyles
{
    /// <summary>24-01-02 is rare, so it wins only if it is over twice as regular as the other orders.</summary>
    private const double YearFirstHandicap = 0.45;

    /// <summary>How many times as regular one order must be as another, for no question to be asked.</summary>
    private const double ClearLead = 2;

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
        var style = StyleOf(dated.ConvertAll(entry => entry.Text), order ?? DateOrder.DayFirst);
        if (order is not null)
            return (style, order);

        Reading ReadAs(DateOrder candidate) =>
            new(
                candidate,
                dated.ConvertAll(entry => StampParser.Parse(entry.Text, style with { Order = candidate }, out _))
            );
        var readings = Array.ConvertAll(Enum.GetValues<DateOrder>(), ReadAs);
        if (readings.All(reading => reading.Stamps.SequenceEqual(readings[0].Stamps)))
            return (style, null);

        var maxReadable = readings.Max(reading => reading.Readable);
        var ranked = readings
            .Where(reading => reading.Readable == maxReadable)
            .OrderByDescending(reading => reading.Score)
            .ToList();
        var best = ranked[0];
        var rival = ranked.Skip(1).FirstOrDefault(reading => reading.Order != DateOrder.YearFirst);
        if (best.Order != DateOrder.YearFirst && rival is not null && rival.Score * ClearLead > best.Score)
        {
            var differing = Enumerable.Range(0, dated.Count).FirstOrDefault(i => best.Stamps[i] != rival.Stamps[i], -1);
            if (differing >= 0)
                throw Question(dated[differing].Text, dated[differing].Cell, style);
        }

        return (style with { Order = best.Order }, best.Order);
    }

    /// <summary>The two ways to read a date whose day and month cannot be told apart.</summary>
    public static Answer[] Answers(string text, StampStyle style)
    {
        Answer As(string name, DateOrder order) =>
            new($"{name}: {Meaning(text, style, order)}", options => options with { DateOrder = order });
        return [As("Day first", DateOrder.DayFirst), As("Month first", DateOrder.MonthFirst)];
    }

    private static StampStyle StyleOf(List<string> texts, DateOrder order)
    {
        var areSpans = texts.Count > 1 && texts.TrueForAll(IsSpan);

        // Up to four texts like 2024-1 could as well be the first months of a year.
        var arePackedQuarters =
            texts.Count > 1 && texts.TrueForAll(PackedQuarter().IsMatch) && (texts[0].Length == 5 || texts.Count > 4);
        var areDecimals = texts.Exists(text => text is [_, _, _, _, '.' or ',', '0', _]);
        return new StampStyle(order, areSpans, arePackedQuarters, areDecimals);
    }

    private static bool IsSpan(string text)
    {
        var match = Span().Match(text);
        int Year(int group) => int.Parse(match.Groups[group].Value, CultureInfo.InvariantCulture);
        return match.Success && (Year(1) + 1) % 100 == Year(2);
    }

    private static string Meaning(string text, StampStyle style, DateOrder order) =>
        StampParser.Parse(text, style with { Order = order }, out _) is { IsComplete: true } stamp
            ? stamp.ToPeriod(default).Start.ToString("d MMMM yyyy", CultureInfo.InvariantCulture)
            : "no date";

    private static ReadException Question(string text, CellAddress cell, StampStyle style)
    {
        var dayFirst = Meaning(text, style, DateOrder.DayFirst);
        var monthFirst = Meaning(text, style, DateOrder.MonthFirst);
        var remedy = new Remedy(
            "Choose the order",
            new Setting(nameof(ReadOptions.DateOrder), "day-first"),
            new Setting(nameof(ReadOptions.DateOrder), "month-first")
        );
        Phrase cause = $"{Words.Quote(text)} could be {dayFirst} or {monthFirst}, and the other dates fit both.";
        return new(cause, cell, remedy) { Answers = Answers(text, style) };
    }

    [GeneratedRegex(@"^(?:[0-9]{2})?([0-9]{2})[-/–]([0-9]{2})$")]
    private static partial Regex Span();

    [GeneratedRegex("^(19|20)[0-9]{2}[-./: ]?[1-4]$")]
    private static partial Regex PackedQuarter();

    /// <summary>The texts as they are read under one order.</summary>
    private sealed class Reading(DateOrder order, List<Stamp?> stamps)
    {
        private double? _score;

        public DateOrder Order => order;

        public List<Stamp?> Stamps => stamps;

        public int Readable { get; } = stamps.Count(stamp => stamp is not null);

        public double Score => _score ??= Regularity() * (order == DateOrder.YearFirst ? YearFirstHandicap : 1);

        private double Regularity()
        {
            var periods = Rhythm.PeriodsOf(stamps.OfType<Stamp>());
            if (periods.Count < 2)
                return 1;
            var grain = periods.Select(period => period.Frequency).Commonest();
            return Rhythm.Coverage(periods.FindAll(period => period.Frequency == grain));
        }
    }
}
