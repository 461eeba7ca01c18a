using System.Globalization;
using System.Text.RegularExpressions;

namespace ForecastDashboard.Files.Reading.Values;

/// <summary>How to read what one cell leaves open. It is decided for a whole column.</summary>
/// <param name="Order">The order of the numbers in 01/02/24.</param>
/// <param name="Spans">Whether 2011-12 is a fiscal year, and not a December.</param>
/// <param name="PackedQuarters">Whether 20241 and 2024-1 are quarters, and not a day number or January.</param>
/// <param name="Decimals">Whether 2024.1 is October, as where a spreadsheet took 2024.10 for a number.</param>
internal readonly record struct StampStyle(
    DateOrder Order,
    bool Spans = false,
    bool PackedQuarters = false,
    bool Decimals = false
)
{
    /// <summary>Whether a bare day number counts from 1904, as in some workbooks, and not from 1900.</summary>
    public bool CountsFrom1904 { get; init; }
}

/// <summary>
/// Reads a date or period as people type it. The text is cut into words and numbers; the words say what the numbers
/// are.
/// </summary>
internal sealed partial class StampParser
{
    private const int MaxLength = 70;
    private const int MaxDigits = 8;
    private const int MinYear = 1700;
    private const int MaxYear = 2300;

    /// <summary>Years of two digits from this one on are in the 1900s.</summary>
    private const int FirstYearOfLastCentury = 45;

    private static readonly string[] RomanQuarters = ["i", "ii", "iii", "iv"];

    /// <summary>The words and numbers. A number that a word has claimed is emptied.</summary>
    private readonly List<string> _tokens;
    private readonly List<string> _otherWords = [];
    private readonly int _numberCount;
    private Stamp _stamp;

    private StampParser(string text)
    {
        _tokens = [.. Token().Matches(text).Select(match => match.Value)];
        _numberCount = _tokens.Count(IsNumber);
    }

    /// <summary>The stamp under any order of day and month; null where there is none.</summary>
    public static Stamp? Any(ReadOnlySpan<char> text) =>
        Parse(text, new(DateOrder.DayFirst))
        ?? Parse(text, new(DateOrder.MonthFirst))
        ?? Parse(text, new(DateOrder.YearFirst));

    public static Stamp? Parse(ReadOnlySpan<char> text, StampStyle style) =>
        Parse(text, style, out var rest) is { } stamp && rest == "" ? stamp : null;

    /// <summary>
    /// Also reads a heading such as "Jan-24 Budget", whose other words come back in <paramref name="rest"/>.
    /// </summary>
    public static Stamp? Parse(ReadOnlySpan<char> text, StampStyle style, out string rest)
    {
        rest = "";
        text = text.Trim().TrimStart('\'');
        if (text.IsEmpty || text.Length > MaxLength || text[0] is '-' or '$' or '€' or '£' || text[^1] == '%')
            return null;

        var folded = Decoration().Replace(Labels.Fold(text), " ").Trim();
        if (DayNumber().Match(folded) is { Success: true } serial && !style.PackedQuarters)
            return FromDayNumber(Number(serial.Groups[1].Value), style);
        if (style.Decimals && folded is [_, _, _, _, '.' or ',', '1'])
            folded += "0";
        if (StampRange.Parse(folded, style, out rest) is { } range)
            return range;

        var parser = new StampParser(folded);
        if (parser._tokens.Exists(token => IsNumber(token) && token.Length > MaxDigits) || !parser.TakeWords())
            return null;
        rest = string.Join(' ', parser._otherWords) + (text.Contains('%') ? " %" : "");
        var mayLackYear = text[^1] == ',' || folded.Contains("ended");
        return parser.TakeNumbers(style, mayLackYear) is { } stamp && IsPossible(stamp) ? stamp : null;
    }

    /// <summary>A spreadsheet's count of days, from 1927 to 2119.</summary>
    private static Stamp? FromDayNumber(int days, StampStyle style) =>
        days is >= 10_000 and < 80_000
            ? Stamp.Of((style.CountsFrom1904 ? new DateOnly(1904, 1, 1) : new(1899, 12, 30)).AddDays(days))
            : null;

    private static bool IsPossible(Stamp stamp)
    {
        var statesSomething = stamp with { IsFiscal = false } != default;
        var isInRange = stamp.Month <= (stamp.IsCounted ? Stamp.MaxLedgerPeriod : 12) && stamp.Day <= 31;
        var hasGoodYear = stamp.Year == 0 || (stamp.Year is >= MinYear and <= MaxYear && stamp.IsComplete);
        return statesSomething && isInRange && hasGoodYear;
    }

    private static bool IsNumber(string token) => token is [>= '0' and <= '9', ..];

    private static int Number(string token) => int.Parse(token, CultureInfo.InvariantCulture);

    /// <summary>-1 for a number that is no year.</summary>
    private static int Year(string token) =>
        token.Length switch
        {
            4 when token[0] != '0' => Number(token),
            2 => Number(token) + (Number(token) < FirstYearOfLastCentury ? 2000 : 1900),
            _ => -1,
        };

    private static Stamp? Month(string year, string month) =>
        Number(month) > 0 ? new Stamp(Year(year), Month: Number(month)) : null;

    private static Stamp? Date(string year, string month, string day)
    {
        var isValid = month.Length <= 2 && day.Length <= 2 && Number(month) > 0 && Number(day) > 0;
        return isValid ? new Stamp(Year(year), Month: Number(month), Day: Number(day)) : null;
    }

    private static Stamp Quarter(string year, string quarter) => new(Year(year), Quarter: Number(quarter));

    private static bool IsFiller(string word) =>
        CalendarWords.Filler.Contains(word)
        || CalendarWords.Fiscal.Contains(word)
        || CalendarWords.Year.Contains(word)
        || word is "quarter" or "trimestre" or "trim" or "quartal" or "month" or "week" or "period";

    /// <summary>Numbers with no word to say what they are.</summary>
    private static Stamp? FromNumbers(List<string> numbers, StampStyle style) =>
        numbers switch
        {
            [[_, _, _, _, >= '1' and <= '4'] packed] when style.PackedQuarters => Quarter(packed[..4], packed[4..]),
            [{ Length: 4 } year, [>= '1' and <= '4'] quarter] when style.PackedQuarters => Quarter(year, quarter),
            [{ Length: 6 or 7 } packed] => Month(packed[..4], packed[4..]),
            [{ Length: 8 } packed] when StartsWithYear(packed) => Date(packed[..4], packed[4..6], packed[6..]),
            [{ Length: 8 } packed] => FromNumbers([packed[..2], packed[2..4], packed[4..]], style),
            [{ Length: 4 } year, { Length: <= 3 } month] => Month(year, month),
            [{ Length: <= 3 } month, { Length: 4 } year] => Month(year, month),
            [{ Length: <= 2 } a, { Length: 2 } b] => style.Order == DateOrder.YearFirst ? Month(a, b) : Month(b, a),
            [{ Length: 4 } year, var month, var day] => Date(year, month, day),
            [var day, var month, var year] when style.Order == DateOrder.DayFirst => Date(year, month, day),
            [var month, var day, var year] when style.Order == DateOrder.MonthFirst => Date(year, month, day),
            [var year, var month, var day] => Date(year, month, day),
            _ => null,
        };

    private static bool StartsWithYear(string packed) => Number(packed[..2]) is 19 or 20 && Number(packed[4..6]) <= 12;

    /// <returns>False where the text names two months.</returns>
    private bool TakeWords()
    {
        for (var i = 0; i < _tokens.Count; i++)
        {
            var word = _tokens[i];
            if (word == "" || IsNumber(word))
                continue;
            if (CalendarWords.Fiscal.Contains(word))
                _stamp = _stamp with { IsFiscal = true };

            var isMonthName = CalendarWords.Months.TryGetValue(word, out var month);
            if (isMonthName && _stamp.Month > 0)
                return false;
            if (isMonthName)
                _stamp = _stamp with { Month = month };
            else if (WithCountedPart(i) is { } counted)
                _stamp = counted;
            else if (RomanQuarters.Contains(word))
                _stamp = _stamp with { Quarter = RomanQuarters.IndexOf(word) + 1 };
            else if (!IsFiller(word))
                _otherWords.Add(word);
        }

        return true;
    }

    /// <summary>
    /// The stamp with the part of the year that a marker such as Q, H, W or P counts; null for any other word.
    /// </summary>
    private Stamp? WithCountedPart(int marker)
    {
        var word = _tokens[marker];
        if (CalendarWords.Quarter.Contains(word) && Claim(marker, max: 4, mayPrecede: true) is { } quarter)
            return _stamp with { Quarter = quarter };

        // S1 alone is more often a shop or a segment than a semester.
        var isHalf = CalendarWords.Half.Contains(word) || (word == "s" && _numberCount == 2);
        if (isHalf && Claim(marker, max: 2, mayPrecede: true) is { } half)
            return _stamp with { Half = half };

        // Three numbers are a date, whatever word stands before them.
        if (_numberCount >= 3)
            return null;
        var isWeek = CalendarWords.Week.Contains(word) && _tokens.ElementAtOrDefault(marker + 1)?.Length <= 2;
        if (isWeek && Claim(marker, max: 53) is { } week)
            return _stamp with { Week = week };
        if (CalendarWords.Month.Contains(word) && Claim(marker, max: 12) is { } month)
            return _stamp with { Month = month, IsCounted = false };
        if (CalendarWords.Counted.Contains(word) && Claim(marker, Stamp.MaxLedgerPeriod) is { } period)
            return _stamp with { Month = period, IsCounted = true };
        return null;
    }

    /// <summary>Takes the number that a marker counts: the 1 of Q1, or of 1Q24 where it may precede.</summary>
    private int? Claim(int marker, int max, bool mayPrecede = false)
    {
        bool Fits(int at) =>
            _tokens.ElementAtOrDefault(at) is { Length: <= 3 } token
            && IsNumber(token)
            && Number(token) >= 1
            && Number(token) <= max;

        var before = marker - 1;
        while (before > 0 && CalendarWords.Filler.Contains(_tokens[before]))
            before--;
        var place = mayPrecede && Fits(before) && _tokens[before].Length == 1 ? before : marker + 1;
        if (!Fits(place))
            return null;

        var number = Number(_tokens[place]);
        _tokens[place] = "";
        return number;
    }

    private Stamp? TakeNumbers(StampStyle style, bool mayLackYear)
    {
        var numbers = _tokens.FindAll(IsNumber);
        if (numbers is [var from, var to] && IsSpanOfYears(from, to, style))
            return _stamp with { Year = Year(from) + 1, IsFiscal = true };

        var hasMonthName = _stamp is { Month: > 0, IsCounted: false };
        if (hasMonthName && mayLackYear && numbers is [{ Length: <= 2 } day])
            return _stamp with { Day = Number(day) };
        if (hasMonthName && numbers is [var first, var second])
        {
            var month = _stamp.Month.ToString(CultureInfo.InvariantCulture);
            var isYearFirst = first.Length == 4 || (second.Length == 2 && style.Order == DateOrder.YearFirst);
            return isYearFirst ? Date(first, month, second) : Date(second, month, first);
        }

        if (numbers.Count == 0)
            return _stamp;
        if (numbers is [var only] && (_stamp != default || only.Length == 4 || _tokens.Contains("cy")))
            return _stamp with { Year = Year(only) };
        if (numbers is [var year, var period] && _stamp is { IsFiscal: true, Month: 0 })
            return Month(year, period) is { } stamp ? stamp with { IsFiscal = true, IsCounted = true } : null;
        return _stamp is { Month: 0, Week: 0 } ? FromNumbers(numbers, style) : null;
    }

    /// <summary>Whether two numbers are the years that a fiscal year spans, as in 2023/24.</summary>
    private bool IsSpanOfYears(string from, string to, StampStyle style)
    {
        var hasYearLengths = Year(from) > 0 && (to.Length == 2 || (to.Length == 4 && from.Length == 4));
        if (!hasYearLengths || (Year(from) + 1) % 100 != Number(to) % 100)
            return false;
        var cannotBeMonth = from.Length == 4 && Number(to) > 12 && _stamp.Month == 0;
        return style.Spans || _stamp.IsFiscal || _stamp.Quarter > 0 || _stamp.Half > 0 || cannotBeMonth;
    }

    [GeneratedRegex(@"[0-9]+|\p{L}+")]
    private static partial Regex Token();

    [GeneratedRegex(@"^([0-9]{5})([.,][0-9]+)?$")]
    private static partial Regex DayNumber();

    /// <summary>What stands beside a period and says nothing more about it.</summary>
    [GeneratedRegex(
        """
              (t|,?\s+)[0-9]{1,2}:[0-9]{2}(:[0-9]{2}([.,][0-9]+)?)?     # a time of day,
                \s*([ap]\.?m\.?)?\s*(z|utc|gmt)?\s*([+-][0-9]{2}(:?[0-9]{2})?)?$   # with its zone
            | \([0-9]\)$                                                # a footnote mark
            | (?<=[0-9])\s*\[\w*[0-9]\w*\]$                             # a code: 2016 [YR2016]
            | (?<=[0-9]{2})\ as\ of\ [0-9][-0-9/.]+$                    # the value date after a posting date
            | (?<=^[0-9]{4,8})[.,]0+$                                   # the .0 of a whole number
            | \b(three|3|twelve|12)\ months(?=\ end) | ^w/[ec]\b        # how long the period is
            """,
        RegexOptions.IgnorePatternWhitespace
    )]
    private static partial Regex Decoration();
}
