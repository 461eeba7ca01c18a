using System.Globalization;
using System.Text.RegularExpressions;

namespace ForecastDashboard.Files.Reading.Cells;

/// <summary>What a cell's number format makes of its number.</summary>
internal enum NumberMeaning
{
    Plain,
    Percent,
    Date,
    Time,
}

/// <summary>Reads the number formats of a workbook, and writes its numbers into a grid as they are meant.</summary>
internal static partial class NumberFormat
{
    private const int DaysFrom1900To1904 = 1462;

    /// <summary>The day number of 1 January 10000.</summary>
    private const int EndOfDates = 2_958_466;

    /// <summary>Spreadsheets count a 29 February 1900, so earlier day numbers are one out.</summary>
    private const int FirstTrueDay = 61;

    /// <summary>
    /// The formats that a workbook may use by number without stating them, East Asian dates included.
    /// </summary>
    public static NumberMeaning OfBuiltIn(int id) =>
        id switch
        {
            9 or 10 => NumberMeaning.Percent,
            (>= 18 and <= 21) or 32 or 33 or (>= 45 and <= 47) => NumberMeaning.Time,
            (>= 14 and <= 17) or 22 or (>= 27 and <= 36) or (>= 50 and <= 58) => NumberMeaning.Date,
            _ => NumberMeaning.Plain,
        };

    public static NumberMeaning Of(string code)
    {
        var active = Literals().Replace(code, "").Split(';')[0].ToLowerInvariant();
        if (active.Contains('%'))
            return NumberMeaning.Percent;
        var hasTime = active.AsSpan().ContainsAny('h', 's') && active.AsSpan().ContainsAny(':', 'm');
        if (active.AsSpan().ContainsAny('#', '?') || (active.Contains('0') && !hasTime))
            return NumberMeaning.Plain;
        if (active.AsSpan().ContainsAny('y', 'd'))
            return NumberMeaning.Date;
        if (hasTime)
            return NumberMeaning.Time;
        return active.Contains('m') ? NumberMeaning.Date : NumberMeaning.Plain;
    }

    /// <summary>Adds a number, or the date or time that it stands for.</summary>
    public static void AddNumber(this Grid grid, double number, NumberMeaning meaning, bool countsFrom1904 = false)
    {
        var days = number + (countsFrom1904 ? DaysFrom1900To1904 : 0);
        var isInRange = number >= 0 && days < EndOfDates - 1;
        if (meaning == NumberMeaning.Date && isInRange)
        {
            grid.AddDate(DateTime.FromOADate(days < FirstTrueDay ? days + 1 : days));
        }
        else if (meaning == NumberMeaning.Time && isInRange)
        {
            grid.Add(TimeSpan.FromDays(number).ToString("c", CultureInfo.InvariantCulture));
        }
        else
        {
            Span<char> text = stackalloc char[32];
            number.TryFormat(text, out var length, provider: CultureInfo.InvariantCulture);
            grid.Add(text[..length], meaning == NumberMeaning.Percent ? CellKind.Percent : CellKind.Number);
        }
    }

    /// <summary>Half a second is added, since midnight may be stored as a moment before it.</summary>
    public static void AddDate(this Grid grid, DateTime date) =>
        grid.Add(date.AddSeconds(0.5).ToString("yyyy-MM-dd", CultureInfo.InvariantCulture));

    /// <summary>
    /// What only shows or pads: quoted text, a character after \, _ or *, colours, locales and "General".
    /// </summary>
    [GeneratedRegex(@"""[^""]*""|[\\_*].|\[(?![hms]+\])[^\]]*\]|general|standard", RegexOptions.IgnoreCase)]
    private static partial Regex Literals();
}
