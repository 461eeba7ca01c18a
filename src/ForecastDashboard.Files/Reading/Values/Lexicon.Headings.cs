using System.Text.RegularExpressions;

namespace ForecastDashboard.Files.Reading.Values;

/// <summary>
/// What the words of headings and labels suggest. Wherever the numbers can check a suggestion, they do.
/// </summary>
/// <remarks>This part is about the headings of columns, and the names of sheets.</remarks>
internal static partial class Lexicon
{
    /// <summary>A heading over figures that are derived from the periods beside them.</summary>
    public static bool IsDerived(string heading) => IsTotal(heading) || Matches(Derived(), heading);

    /// <summary>A name's plain words without those for the income statement: "north" for "P&amp;L North".</summary>
    public static string WithoutStatement(string name) =>
        Labels.Plain(IncomeStatement().Replace(Labels.Plain(name), " "));

    public static bool IsYearToDate(string text) => Matches(YearToDate(), text);

    /// <summary>A heading under which numbers are labels, such as account numbers.</summary>
    public static bool IsCode(string heading) => Matches(Code(), heading);

    public static bool IsNote(string heading) => Matches(Note(), heading);

    /// <summary>A heading over links, or over second names for the labels of another column.</summary>
    public static bool IsAlias(string heading) => Matches(Alias(), heading);

    public static bool IsUsualKey(string heading) => Matches(UsualKey(), heading);

    /// <summary>The account that an entry is posted to, and not the one on its other side.</summary>
    public static bool IsAccount(string heading) => Matches(Account(), heading) && !IsContraAccount(heading);

    public static bool IsContraAccount(string heading) => Matches(ContraAccount(), heading);

    /// <summary>A heading or title that only a ledger, or a report from one, would have.</summary>
    public static bool SuggestsLedger(string text) => IsAccount(text) || Matches(Ledger(), text);

    public static bool IsParent(string heading) => Matches(Parent(), heading);

    public static bool IsDepth(string heading) =>
        Labels.Plain(heading) is "level" or "lvl" or "depth" or "indent" or "ebene" or "niveau" or "nivel" or "livello";

    public static bool IsDebit(string heading) => Matches(Debit(), heading);

    public static bool IsCredit(string heading) => Matches(Credit(), heading);

    public static bool IsMoneyIn(string heading) => Matches(MoneyIn(), heading);

    public static bool IsMoneyOut(string heading) => Matches(MoneyOut(), heading);

    /// <summary>
    /// The label that marks a credit, in a column that only says debit or credit; null for any other column.
    /// </summary>
    public static string? CreditMark(string heading, IReadOnlyList<string> labels)
    {
        var hasDebits = labels.Count == 2 && labels.Any(label => label is "D" or "S" || IsDebit(label));
        var saysSide = Matches(SideHeading(), heading) || labels.All(label => Matches(SideLabel(), label));
        return hasDebits && saysSide
            ? labels.FirstOrDefault(label => label is "C" or "H" or "K" || IsCredit(label))
            : null;
    }

    /// <summary>The label of a row that describes the columns, as statistics offices write them.</summary>
    public static bool IsMetadata(string label) => Matches(Metadata(), label);

    /// <summary>The label of a row that gives each column's unit or version.</summary>
    public static bool IsMeasureMetadata(string label) => Matches(MeasureMetadata(), label);

    /// <summary>How long the periods are that a heading such as "3 Months Ended" stands over.</summary>
    public static Frequency? PeriodLength(string heading)
    {
        var match = MonthsEnded().Match(Labels.Plain(heading));
        if (!match.Success)
            return null;
        return match.Groups["quarter"].Success ? Frequency.Quarter : Frequency.HalfYear;
    }

    /// <summary>
    /// Whether a heading says that its dates start their periods, or end them; null where it does not say.
    /// </summary>
    public static bool? SaysStart(string heading) =>
        Edge().Match(Labels.Plain(heading)) is { Success: true } match ? match.Groups["start"].Success : null;

    public static bool IsIncomeStatement(string name) => Matches(IncomeStatement(), name);

    /// <summary>The name of a sheet that explains the others, or that holds a footnote.</summary>
    public static bool IsAside(string name) => Matches(Aside(), name);

    public static bool IsConsolidated(string name) => IsTotal(name) || Matches(Consolidated(), name);

    private static bool Matches(Regex pattern, string text) => pattern.IsMatch(Labels.Plain(text));

    [GeneratedRegex(
        @"\b(ytd|qtd|mtd|ttm|ltm|l12m|to date|trailing|cumulative|acumulado|cumul|kumuliert|full year|annual|yearly"
            + "|average|avg|mean|variance|var|change|growth|yoy|vs|diff|difference|cagr|m13|h[12]?|half"
            + @"|(six|nine|twelve|6|9|12) months)\b|%"
    )]
    private static partial Regex Derived();

    [GeneratedRegex(@"\b(ytd|year to date|acumulado no ano|kumuliert)\b")]
    private static partial Regex YearToDate();

    [GeneratedRegex(
        @"(\b|^)(id|code|codes|key|no|nr|num|number|#|sku|zip|index|ref|account|acct|gl|konto|store|branch|dept"
            + "|department|cent(er|re)|entity|item|product|customer|invoice|unnamed 0|row|line)$"
    )]
    private static partial Regex Code();

    [GeneratedRegex(
        "^(notes?|comments?|remarks?|memo|footnotes?|flags?|obs status|source|kommentar|bemerkung|commentaire)$"
    )]
    private static partial Regex Note();

    [GeneratedRegex(@"\b(link|url|website|short (title|name)|abbreviation|alias|slug)\b")]
    private static partial Regex Alias();

    [GeneratedRegex(
        @"\b(category|region|account|konto|department|division|product|entity|business|cost cent(er|re)|channel|country)\b"
    )]
    private static partial Regex UsualKey();

    [GeneratedRegex(@"\b(account|acct|gl|g l|nominal|konto|sachkonto|compte|cuenta|conta|conto|rekening|grootboek)\b")]
    private static partial Regex Account();

    [GeneratedRegex(@"\b(split|contra|offset\w*|counter\w*|gegenkonto|tegenrekening|contrepartie|manager|owner)\b")]
    private static partial Regex ContraAccount();

    [GeneratedRegex(@"\b(ledger|journal|trial balance|postings?|cost cent(er|re)|kostenstelle|debits?|credits?)\b")]
    private static partial Regex Ledger();

    [GeneratedRegex(@"parent|rolls? ?up|reports to|belongs to|\b(padre|pai|ubergeordnet\w*)\b")]
    private static partial Regex Parent();

    [GeneratedRegex(@"\b(debits?|dr|soll|debe|debet|debito|dare)\b")]
    private static partial Regex Debit();

    [GeneratedRegex(@"\b(credits?|cr|haben|haber|kredit|credito|avere)\b")]
    private static partial Regex Credit();

    [GeneratedRegex(@"^((money|paid|cash) in|deposits?|inflows?|received)( \S{1,6})?$")]
    private static partial Regex MoneyIn();

    [GeneratedRegex(@"^((money|paid|cash) out|withdrawals?|outflows?|spent)( \S{1,6})?$")]
    private static partial Regex MoneyOut();

    [GeneratedRegex(
        "^(d ?[ck]|c ?d|dr ?cr|cr ?dr|s ?h|debit (or )?credit|credit (or )?debit|soll haben|side)"
            + "( ind(icator)?| flag| kennzeichen| kz)?$"
    )]
    private static partial Regex SideHeading();

    [GeneratedRegex("^(debit|credit|dr|cr|soll|haben)$")]
    private static partial Regex SideLabel();

    [GeneratedRegex(
        "^(units?|frequency|source|description|title|type|series( id| type| start| end| code| key| description)?"
            + "|data type|no obs|(publication|release) date|last updated?|multiplier|scale|cdid|mnemonic|currency"
            + "|unique identifier|(seasonal )?adjustment)$"
    )]
    private static partial Regex Metadata();

    [GeneratedRegex("^(units?( of measure)?|currency|(series )?type|(seasonal )?adjustment)$")]
    private static partial Regex MeasureMetadata();

    [GeneratedRegex(@"\b((?<quarter>(three|3) months|(thirteen|13) weeks|quarters?)|(six|6) months|half year) end")]
    private static partial Regex MonthsEnded();

    [GeneratedRegex(@"\b((?<start>start\w*|begin\w*|commenc\w*|from)|end|ends|ended|ending|to)\b")]
    private static partial Regex Edge();

    [GeneratedRegex(
        @"\b(income statements?|(statements?|stmts?) of (oper|inc|earn)\w*|profit (and |or )?loss|p (and )?l|pn?l|guv"
            + @"|compte de resultat)\b"
    )]
    private static partial Regex IncomeStatement();

    [GeneratedRegex(
        @"^(index|contents|cover|info|read ?me|about|notes?|footnotes?|instructions|inquiries|lookups?|lists?)$"
            + @"|\b(details? usd|parenthetical|policies)\b"
    )]
    private static partial Regex Aside();

    [GeneratedRegex(@"\b(consolidated|consolidation|consol|group|company|combined|konzern)\b")]
    private static partial Regex Consolidated();
}
