using System.Globalization;
using System.Text.RegularExpressions;

namespace ForecastDashboard.Files.Reading.Values;

/// <summary>How to read what one cell leaves open. It is decided for a whole column.</summary>
/// <param name="Order">The order of the numbers in 01/02/24.</param>
/// <param name="Spans">Whether 2011-12 is a fiscal year, and not a December.</param>
/// <param name="PackedQuarters">Whether 20241 and 2024-1 are quarters, and not a spreadsheet's day number or January.</param>
/// <param name="Decimals">Whether 2024.1 is October, as where a spreadsheet took 2024.10 for a number.</param>
internal readonly record struct StampStyle(
    DateOrder Order,
    bool Spans = false,
    bool PackedQuarters = false,
    bool Decimals = false
);

/// <summary>Reads a date or period as people type it. The text is cut into words and numbers; the words say what the numbers are.</summary>
internal sealed partial class StampParser
{
    private const int Longest = 70;
    private const int FirstYearOfLastCentury = 45;

    private readonly List<string> _tokens;
    private readonly List<string> _others = [];
    private Stamp _stamp;

    private StampParser(string text) => _tokens = [.. Token().Matches(text).Select(match => match.Value)];

    /// <summary>The stamp under any order of day and month; null where there is none.</summary>
    public static Stamp? Any(ReadOnlySpan<char> text) =>
        Parse(text, new(DateOrder.DayFirst))
        ?? Parse(text, new(DateOrder.MonthFirst))
        ?? Parse(text, new(DateOrder.YearFirst));

    public static Stamp? Parse(ReadOnlySpan<char> text, StampStyle style) =>
        Parse(text, style, out var rest) is { } stamp && rest == "" ? stamp : null;

    /// <summary>Also reads a heading such as "Jan-24 Budget", whose other words come back in <paramref name="rest"/>.</summary>
    public static Stamp? Parse(ReadOnlySpan<char> text, StampStyle style, out string rest)
    {
        rest = "";
        text = text.Trim().TrimStart('\'');
        if (text.IsEmpty || text.Length > Longest || text[0] is '-' or '$' or '€' or '£' || text[^1] == '%')
            return null;

        var folded = Decoration().Replace(Labels.Fold(text), " ").Trim();
        if (DayNumber().Match(folded) is { Success: true } serial && !style.PackedQuarters)
            return Number(serial.Groups[1].Value) is >= 10_000 and < 80_000 and var days
                ? Stamp.Of(new DateOnly(1899, 12, 30).AddDays(days))
                : null;

        if (style.Decimals && folded is [_, _, _, _, '.' or ',', '1'])
            folded += "0";
        if (StampRange.Parse(folded, style, out rest) is { } range)
            return range;

        var parser = new StampParser(folded);
        if (parser._tokens.Exists(token => IsNumber(token) && token.Length > 8) || !parser.TakeWords())
            return null;
        rest = string.Join(' ', parser._others) + (text.Contains('%') ? " %" : "");
        var stamp = parser.TakeNumbers(style, dayWithoutYear: text[^1] == ',' || folded.Contains("ended"));
        return
            stamp is { Year: 0 or (>= 1700 and <= 2300), Month: <= 12, Day: <= 31 } found
            && found with { IsFiscal = false } != default
            && (found.Year == 0 || found.IsComplete)
            ? found
            : null;
    }

    private static bool IsNumber(string token) => token is [>= '0' and <= '9', ..];

    private static int Number(string token) => int.Parse(token, CultureInfo.InvariantCulture);

    private static int Year(string token) =>
        token.Length switch
        {
            4 when token[0] != '0' => Number(token),
            2 => Number(token) + (Number(token) < FirstYearOfLastCentury ? 2000 : 1900),
            _ => -1,
        };

    private static Stamp? Date(string year, string month, string? day = null) =>
        Number(month) > 0 && (day is null || (day.Length <= 2 && Number(day) > 0)) && (month.Length <= 2 || day is null)
            ? new Stamp(Year(year), Month: Number(month), Day: day is null ? 0 : Number(day))
            : null;

    private bool TakeWords()
    {
        var numbers = _tokens.Count(IsNumber);
        for (var i = 0; i < _tokens.Count; i++)
        {
            var word = _tokens[i];
            if (word == "" || IsNumber(word))
                continue;
            if (CalendarWords.Fiscal.Contains(word))
                _stamp = _stamp with { IsFiscal = true };
            if (CalendarWords.Months.TryGetValue(word, out var month))
            {
                if (_stamp.Month > 0)
                    return false;
                _stamp = _stamp with { Month = month };
            }
            else if (CalendarWords.Quarter.Contains(word) && Beside(i, 4, preferBefore: true) is > 0 and var quarter)
                _stamp = _stamp with { Quarter = quarter };
            else if (
                numbers < 3
                && CalendarWords.Week.Contains(word)
                && _tokens.ElementAtOrDefault(i + 1)?.Length <= 2
                && Beside(i, 53) is > 0 and var week
            )
                _stamp = _stamp with { Week = week };
            else if (
                numbers < 3
                && (CalendarWords.Month.Contains(word) || CalendarWords.Counted.Contains(word))
                && Beside(i, 12) is > 0 and var count
            )
                _stamp = _stamp with { Month = count, IsCounted = CalendarWords.Counted.Contains(word) };
            else if (Array.IndexOf(["i", "ii", "iii", "iv"], word) is >= 0 and var roman)
                _stamp = _stamp with { Quarter = roman + 1 };
            else if (!IsFiller(word))
                _others.Add(word);
        }

        return true;
    }

    private static bool IsFiller(string word) =>
        CalendarWords.Filler.Contains(word)
        || CalendarWords.Fiscal.Contains(word)
        || CalendarWords.Year.Contains(word)
        || word is "quarter" or "trimestre" or "trim" or "quartal" or "month" or "week" or "period";

    /// <summary>Takes the number that a marker such as Q counts: the 1 of Q1 or of 1Q24. Gives 0 where there is none.</summary>
    private int Beside(int marker, int most, bool preferBefore = false)
    {
        var before = marker - 1;
        while (before > 0 && CalendarWords.Filler.Contains(_tokens[before]))
            before--;
        bool Fits(int at) =>
            at >= 0
            && at < _tokens.Count
            && IsNumber(_tokens[at])
            && _tokens[at].Length <= 3
            && Number(_tokens[at]) is var number and > 0
            && number <= most;

        var place =
            preferBefore && Fits(before) && _tokens[before].Length == 1 ? before
            : Fits(marker + 1) ? marker + 1
            : -1;
        if (place < 0)
            return 0;
        var found = Number(_tokens[place]);
        _tokens[place] = "";
        return found;
    }

    private Stamp? TakeNumbers(StampStyle style, bool dayWithoutYear)
    {
        var numbers = _tokens.FindAll(IsNumber);
        var marked = _stamp != default;
        if (
            numbers is [var from, var to]
            && Year(from) > 0
            && to.Length is 2 or 4
            && (Year(from) + 1) % 100 == Number(to) % 100
            && (to.Length == 2 || from.Length == 4)
            && (
                style.Spans
                || _stamp.IsFiscal
                || _stamp.Quarter > 0
                || (from.Length == 4 && Number(to) > 12 && _stamp.Month == 0)
            )
        )
            return _stamp with { Year = Year(from) + 1, IsFiscal = true };

        if (_stamp.Month > 0 && !_stamp.IsCounted && numbers.Count > 0)
        {
            var month = _stamp.Month.ToString(CultureInfo.InvariantCulture);
            if (numbers is [{ Length: <= 2 } day] && dayWithoutYear)
                return _stamp with { Day = Number(day) };
            if (numbers is [var a, var b])
                return a.Length == 4 || (b.Length == 2 && style.Order == DateOrder.YearFirst)
                    ? Date(a, month, b)
                    : Date(b, month, a);
        }

        return numbers switch
        {
            [] => _stamp,
            [var year] when marked || year.Length == 4 || _tokens.Contains("cy") => _stamp with { Year = Year(year) },
            [var year, var month] when _stamp.IsFiscal && _stamp.Month == 0 => Date(year, month) is { } stamp
                ? stamp with
                {
                    IsFiscal = true,
                    IsCounted = true,
                }
                : null,
            _ => _stamp.Month + _stamp.Week > 0 ? null : Plain(numbers, style),
        };
    }

    private static Stamp? Plain(List<string> numbers, StampStyle style) =>
        numbers switch
        {
            [{ Length: 5 } packed] when style.PackedQuarters && packed[4] is >= '1' and <= '4' => new Stamp(
                Year(packed[..4]),
                Quarter: packed[4] - '0'
            ),
            [{ Length: 4 } year, ("1" or "2" or "3" or "4") and var quarter] when style.PackedQuarters => new Stamp(
                Year(year),
                Quarter: Number(quarter)
            ),
            [{ Length: 6 or 7 } packed] => Date(packed[..4], packed[4..]),
            [{ Length: 8 } packed] when Number(packed[..2]) is 19 or 20 && Number(packed[4..6]) <= 12 => Date(
                packed[..4],
                packed[4..6],
                packed[6..]
            ),
            [{ Length: 8 } packed] => Plain([packed[..2], packed[2..4], packed[4..]], style),
            [{ Length: 4 } year, { Length: <= 3 } month] => Date(year, month),
            [{ Length: <= 3 } month, { Length: 4 } year] => Date(year, month),
            [{ Length: <= 2 } a, { Length: 2 } b] => style.Order == DateOrder.YearFirst ? Date(a, b) : Date(b, a),
            [{ Length: 4 } year, var month, var day] => Date(year, month, day),
            [var a, var b, var c] => style.Order switch
            {
                DateOrder.DayFirst => Date(c, b, a),
                DateOrder.MonthFirst => Date(c, a, b),
                _ => Date(a, b, c),
            },
            _ => null,
        };

    [GeneratedRegex(@"[0-9]+|\p{L}+")]
    private static partial Regex Token();

    [GeneratedRegex(@"^([0-9]{5})([.,][0-9]+)?$")]
    private static partial Regex DayNumber();

    /// <summary>A time of day, a footnote mark, the ".0" of a whole number, and words that only repeat how long the period is.</summary>
    [GeneratedRegex(
        @"(t|,?\s+)[0-9]{1,2}:[0-9]{2}(:[0-9]{2}([.,][0-9]+)?)?\s*([ap]\.?m\.?)?\s*(z|utc|gmt)?\s*([+-][0-9]{2}(:?[0-9]{2})?)?$|\([0-9]\)$|(?<=^[0-9]{4,8})[.,]0+$|\b(three|3|twelve|12) months(?= end)|^w/[ec]\b"
    )]
    private static partial Regex Decoration();
}
