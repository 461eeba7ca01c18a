using System.Text.RegularExpressions;

namespace ForecastDashboard.Files.Reading.Values;

/// <remarks>This part is about the files beside a ledger: maps and further measures.</remarks>
internal static partial class Lexicon
{
    /// <summary>A heading over the names of codes, such as "Account name".</summary>
    public static bool IsNameHeading(string heading) => Matches(NameHeading(), heading);

    /// <summary>A heading that says nothing of what is measured, such as "Amount".</summary>
    public static bool IsBareValue(string heading) => Matches(BareValue(), heading);

    public static bool IsBalanceSheet(string name) => Matches(BalanceSheet(), name);

    public static bool IsCashFlowStatement(string name) => Matches(CashFlowStatement(), name);

    /// <summary>Whether a measure counts things, and so is no money.</summary>
    public static bool CountsThings(string label) => IsCount(label) || Matches(Things(), label);

    /// <summary>Whether a measure is a flow or a balance, where its name tells.</summary>
    public static SeriesKind? KindOf(string label)
    {
        if (Matches(Movement(), label))
            return SeriesKind.Flow;
        if (SuggestsBalance(label) || Matches(Stock(), label))
            return SeriesKind.Balance;
        return SideOf(label) is Side.Cost or Side.Income or Side.Result ? SeriesKind.Flow : null;
    }

    [GeneratedRegex(
        @"(^|\b)(name|description|title|label|bezeichnung|libelle|nombre|naam|omschrijving)$|^konto(name|bezeichnung)$"
    )]
    private static partial Regex NameHeading();

    [GeneratedRegex(
        @"^(values?|amounts?|actuals?|total|(closing |ending )?balance|betrag|wert|montant|saldo)( \w{3})?$"
    )]
    private static partial Regex BareValue();

    [GeneratedRegex(@"\b(balance sheets?|financial position|bs|bilanz?|balans)\b")]
    private static partial Regex BalanceSheet();

    [GeneratedRegex(@"\b(cash ?flows?|cf|kapitalflussrechnung)\b")]
    private static partial Regex CashFlowStatement();

    [GeneratedRegex(
        "(^| )(heads?|head count|employees|staff|subscribers|customers|members|users|stores|hires|leavers|units|tonnes"
            + "|hours|orders|volumes?|visits|seats)( sold| worked| shipped)?$"
    )]
    private static partial Regex Things();

    [GeneratedRegex(
        @"\b(changes?|increase|decrease|movements?|purchases?|additions|disposals|paid|received|flows?|capex|hires"
            + @"|leavers|sold|new|issued|repayments?|hours|days|orders|volumes?|units|quantity|qty|dividends?)\b"
            + "|^(depreciation|amorti[sz]ation|interest on)"
            + "|(?<!(deferred|accrued|prepaid|unearned) )(sales|costs?|expenses?|expenditures?|income|revenues?)$"
    )]
    private static partial Regex Movement();

    [GeneratedRegex(
        @"\b(ftes?|heads?|head count|employees|staff|receivables?|payables?|debtors|creditors|cash|debt"
            + @"|deposits|stocks?"
            + "|inventories|assets|liabilities|equity|backlog|subscribers|customers|members|users|stores|arr"
            + "|mrr|capital"
            + @"|provisions|goodwill|borrowings|deferred|accrued|accruals|prepaid|unearned|retained earnings"
            + @"|reserves)\b"
    )]
    private static partial Regex Stock();
}
