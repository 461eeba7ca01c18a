using System.Globalization;
using System.Text.RegularExpressions;
using ForecastDashboard.Files.Reading.Values;

namespace ForecastDashboard.Files.Reading.Layouts;

/// <summary>A column that states periods, or one part of them.</summary>
/// <param name="Column">Where it is.</param>
/// <param name="Start">The first row that states one.</param>
/// <param name="Heading">The text over it.</param>
/// <param name="Typical">A stamp of the kind it mostly holds.</param>
/// <param name="IsText">Whether its cells are unmistakably periods, and not numbers that could be.</param>
internal sealed partial record PeriodColumn(int Column, int Start, string Heading, Stamp Typical, bool IsText)
{
    private readonly string[] _words = Labels.PlainWords(Heading);

    /// <summary>
    /// For days and months with no year: the last date that the title gives. Each is the latest such day up to it.
    /// </summary>
    public DateOnly? LastDate { get; init; }

    public string Name => Heading == "" ? $"Column {CellAddress.Letters(Column)}" : Heading;

    public bool IsFiscal => Says(CalendarWords.Fiscal);

    /// <summary>Whether its heading says that it holds periods.</summary>
    public bool IsNamed => CalendarWords.IsPeriodHeading(Heading);

    public bool IsClear => IsText || IsNamed;

    private bool IsOfLedgerPeriods => Says(CalendarWords.Counted);

    public Stamp? Read(string text, StampStyle style)
    {
        var plain = text.EndsWith(".0", StringComparison.Ordinal) ? text[..^2] : text;
        if (LastDate is { } last)
            return DayAndMonth(plain, style.Order, last);
        if (plain.Length is >= 1 and <= 3 && plain.All(char.IsAsciiDigit))
            return SmallNumber(plain, style);
        return LatePeriod(plain) ?? StampParser.Parse(text, style) ?? Annotated(text, style);
    }

    /// <summary>Ledgers keep their opening balances in a period 0.</summary>
    public bool IsPeriodZero(string text) =>
        (IsOfLedgerPeriods || Says(CalendarWords.Month)) && PeriodZero().IsMatch(text);

    /// <summary>Under a heading such as Week, 202405 is the fifth week and not May.</summary>
    public string Spell(string text) =>
        text.Length == 6 && text.All(char.IsAsciiDigit) && Says(CalendarWords.Week)
            ? $"{text[..4]}-W{text[4..]}"
            : text;

    private static int Number(Group digits) => int.Parse(digits.ValueSpan, CultureInfo.InvariantCulture);

    /// <summary>A period marked as provisional, revised or actual: "2024 Q1 (p)".</summary>
    private static Stamp? Annotated(string text, StampStyle style)
    {
        var stamp = StampParser.Parse(text, style, out var rest);
        var isMark = rest is "p" or "r" or "a" or "prelim" or "preliminary" or "provisional" or "revised" or "restated";
        return stamp is { Year: > 0 } && isMark ? stamp : null;
    }

    private static Stamp? DayAndMonth(string text, DateOrder order, DateOnly last)
    {
        if (DayMonth().Match(text) is not { Success: true } match)
            return null;
        var (first, second) = (Number(match.Groups["first"]), Number(match.Groups["second"]));
        var (day, month) = order == DateOrder.MonthFirst ? (second, first) : (first, second);
        var stamp = new Stamp(month > last.Month ? last.Year - 1 : last.Year, Month: month, Day: day);
        return day > 0 && stamp.IsComplete ? stamp : null;
    }

    private bool Says(IReadOnlySet<string> words) => _words.Any(words.Contains);

    /// <summary>Under a heading such as Month, a small number is one.</summary>
    private Stamp? SmallNumber(string digits, StampStyle style)
    {
        var number = int.Parse(digits, CultureInfo.InvariantCulture);
        Stamp? UpTo(int max, Stamp stamp) => number >= 1 && number <= max ? stamp : null;

        if (Says(CalendarWords.Quarter))
            return UpTo(4, new Stamp(Quarter: number));
        if (Says(CalendarWords.Half))
            return UpTo(2, new Stamp { Half = number });
        if (Says(CalendarWords.Week))
            return UpTo(53, new Stamp(Week: number));
        if (Says(CalendarWords.Day))
            return UpTo(31, new Stamp(Day: number));
        if (Says(CalendarWords.Month) || IsOfLedgerPeriods)
        {
            var month = new Stamp(Month: number) { IsCounted = IsFiscal || !Says(CalendarWords.Month) };
            return UpTo(IsOfLedgerPeriods ? Stamp.MaxLedgerPeriod : 12, month);
        }

        return IsFiscal || Says(CalendarWords.Year) ? StampParser.Parse("cy" + digits, style) : null;
    }

    /// <summary>Under a heading such as Period, 202413 and 013.2024 are the thirteenth period of 2024.</summary>
    private Stamp? LatePeriod(string text)
    {
        if (!IsOfLedgerPeriods || Typical.Grain != Frequency.Month)
            return null;
        var match = AfterTheTwelfth().Match(text);
        return match.Success ? new Stamp(Number(match.Groups["year"]), Month: Number(match.Groups["period"])) : null;
    }

    [GeneratedRegex("^((?<first>[0-9]{1,2})[./-](?<second>[0-9]{1,2})[.]?|(?<first>[0-9]{1,2})(?<second>[0-9]{2}))$")]
    private static partial Regex DayMonth();

    [GeneratedRegex(
        "^((?<year>(19|20)[0-9]{2})[-./ ]?0?(?<period>1[3-6])|0?(?<period>1[3-6])[-./ ](?<year>(19|20)[0-9]{2}))$"
    )]
    private static partial Regex AfterTheTwelfth();

    [GeneratedRegex("^((FY ?)?[0-9]{4}[-./ ]*(P ?0+|00+)|(P|Period)? ?0+([-./ ]+[0-9]{4})?)$", RegexOptions.IgnoreCase)]
    private static partial Regex PeriodZero();
}
