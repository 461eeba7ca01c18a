using System.Text.RegularExpressions;

namespace ForecastDashboard.Files.Reading.Values;

/// <summary>Reads a period that is given by its two ends: "Jan-Mar 2024", "1 Jan to 31 Jan 2024".</summary>
internal static partial class StampRange
{
    /// <summary>The words that come back with a run of months from January.</summary>
    public const string ToDate = "ytd";

    /// <summary>The quarter or year that the range covers, or else its end.</summary>
    public static Stamp? Parse(string folded, StampStyle style, out string rest)
    {
        rest = "";
        if (Joint().Split(folded) is not [var left, var right])
            return null;
        if (StampParser.Parse(right, style) is not { Grain: Frequency.Month or Frequency.Day } end)
            return null;

        // A comma after "1 Jan" tells the parser that the number is a day, and that no year follows.
        if (StampParser.Parse(end.Day > 0 ? left + "," : left, style) is not { Month: > 0 } start)
            return null;
        if (start.Grain != end.Grain)
            return null;

        var months = MonthsCovered(start, end);
        var isToDate = start.Month == 1 && end.Day == 0 && months is 2 or (> 3 and < 12);
        rest = isToDate ? ToDate : "";
        return months switch
        {
            3 when end.Month % 3 == 0 => new Stamp(end.Year, Quarter: end.Month / 3),
            12 when end.Year > 0 => new Stamp(end.Year) { IsFiscal = end.Month != 12 },
            6 when !isToDate && end.Month % 6 == 0 => new Stamp(end.Year) { Half = end.Month / 6 },
            1 or 3 => end,
            2 when end.Day > 0 => end,
            _ => isToDate ? end : null,
        };
    }

    private static int MonthsCovered(Stamp start, Stamp end)
    {
        var apart = end.Month - start.Month;
        return 1 + (start.Year > 0 ? ((end.Year - start.Year) * 12) + apart : (apart + 12) % 12);
    }

    [GeneratedRegex(@" (?:-|–|to|bis|au|t/m) |(?<=\p{L}\.?)[-–](?=\p{L})")]
    private static partial Regex Joint();
}
