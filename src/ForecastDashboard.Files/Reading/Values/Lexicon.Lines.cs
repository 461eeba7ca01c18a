using System.Text.RegularExpressions;

namespace ForecastDashboard.Files.Reading.Values;

/// <summary>Which side of a statement a line is on. Lines on different sides do not add up.</summary>
internal enum Side
{
    Unknown,
    Cost,
    Assets,
    Liabilities,
    Income,
    Result,
}

/// <summary>How far down a statement a result stands. Each is worked out from those before it.</summary>
internal enum ResultRank
{
    None,
    NetRevenue,
    GrossProfit,
    Contribution,
    Ebitda,
    OperatingProfit,
    PretaxProfit,
    NetProfit,
    CashFromActivities,
    ChangeInCash,
}

/// <remarks>This part is about the labels of lines and of ledger entries.</remarks>
internal static partial class Lexicon
{
    private const string TotalWords =
        "(grand |sub ?)?totals?|totale|totaal|totais|sous total|gesamt|insgesamt|gesamtergebnis|summe|zwischensumme"
        + "|gesamtsumme|total general|total geral|ogołem|итого";

    private static readonly ResultRank[] Ranks = Enum.GetValues<ResultRank>()[1..];
    private static readonly Side[] Sides = [Side.Cost, Side.Assets, Side.Liabilities, Side.Income];

    /// <summary>"Total", "Grand total", "(All)": a total and nothing else.</summary>
    public static bool IsBareTotal(string label) => Matches(BareTotal(), label);

    /// <summary>"Total revenue", "North subtotal", "all_taxes".</summary>
    public static bool IsTotal(string label) => Matches(TotalWord(), label);

    /// <summary>The plain words of a label without those that make it a total: "north" for "North Total".</summary>
    public static string WithoutTotal(string label) => TotalWord().Replace(Labels.Plain(label), "").Trim();

    /// <summary>A group of countries, which statistics list among its members.</summary>
    public static bool IsCountryGroup(string label) => Matches(CountryGroup(), label);

    public static bool IsMemo(string label) => Matches(Memo(), label);

    public static bool IsOther(string label) => Matches(Other(), label);

    /// <summary>A row of a model's timeline, which counts days or periods.</summary>
    public static bool IsTimeline(string label) => Matches(Timeline(), label);

    public static bool IsOpeningBalance(string label) => Matches(OpeningBalance(), label);

    public static bool IsClosingBalance(string label) => Matches(ClosingBalance(), label);

    /// <summary>The text of an entry that empties an account at the end of a year.</summary>
    public static bool IsClosingEntry(string text) => Matches(ClosingEntry(), text);

    /// <summary>A quick test that spares most texts the three above.</summary>
    public static bool MayOpenOrClose(string text) => OpeningOrClosingWord().IsMatch(text);

    /// <summary>The top line of a statement, which nothing below it defines.</summary>
    public static bool IsRevenue(string label) => SideOf(label) == Side.Income && Matches(Revenue(), label);

    /// <summary>A label for all of the income, such as Sales.</summary>
    public static bool IsAllIncome(string label) => Matches(AllIncome(), label);

    /// <summary>A label for a whole class of costs, such as Expenses.</summary>
    public static bool IsAllCosts(string label) => Matches(AllCosts(), label);

    public static ResultRank RankOf(string label)
    {
        var match = Result().Match(Labels.Plain(label));
        return match.Success ? Array.Find(Ranks, rank => match.Groups[rank.ToString()].Success) : ResultRank.None;
    }

    public static bool IsResult(string label) => RankOf(label) != ResultRank.None;

    public static Side SideOf(string label)
    {
        if (IsResult(label))
            return Side.Result;
        var match = SideWord().Match(Labels.Plain(label));
        return match.Success ? Array.Find(Sides, side => match.Groups[side.ToString()].Success) : Side.Unknown;
    }

    [GeneratedRegex($"^({TotalWords}|all|sum|overall)$")]
    private static partial Regex BareTotal();

    [GeneratedRegex($@"\b({TotalWords})\b|^(all(?! other)|sum of|sum$|overall)\b")]
    private static partial Regex TotalWord();

    [GeneratedRegex(@"^(world$|european union\b|euro ?(area|zone)\b|(eu|ea) ?[0-9]{2}\b|oecd\b|g ?(7|20)$)")]
    private static partial Regex CountryGroup();

    [GeneratedRegex(
        "^(of which|o w|thereof|davon|darunter|dont|memo|memorand(um|a|o)|itens de memorando|addend(um|a)"
            + @"|nachrichtlich|pour memoire|d q|dos quais|di cui|waarvan)\b"
    )]
    private static partial Regex Memo();

    [GeneratedRegex(
        "^(all )?(others?|misc|miscellaneous|unknown|unallocated|unassigned|general|none|n a|blank|rest|sonstiges?"
            + "|autres?|otros|outros|altro|overige)$"
    )]
    private static partial Regex Other();

    [GeneratedRegex(
        "^((financial|fiscal|calendar) (year|quarter|month)|(period|month|quarter) (no|number|counter|index)"
            + @"|(number of |working |trading )?days in \w+|(number of|working|trading) days"
            + "|(actuals?|forecast)( period)? flag)$"
    )]
    private static partial Regex Timeline();

    [GeneratedRegex(
        @"^((opening|beginning|starting|begin|previous) (\w+ )?(balances?|cash|position|arr|mrr|headcount)|opening"
            + "|(balance )?(brought (forward|fwd)|b f(wd)?)|balance forward|saldovortrag|anfangs(bestand|saldo)"
            + "|eb wert|beginsaldo|solde initial|saldo inicial|(report )?a nouveau)$"
            + @"|\b(at|as of) (the )?(beginning|start) of\b|\bbeginning of (the )?(period|year)$"
    )]
    private static partial Regex OpeningBalance();

    [GeneratedRegex(
        @"^((closing|ending|end) (\w+ )?(balances?|cash|position|arr|mrr|headcount)|closing"
            + "|(balance )?(carried (forward|fwd)|c f(wd)?)|end(bestand|saldo)|eindsaldo|solde final|saldo final)$"
            + @"|\b(at|as of) (the )?end of\b|\bend of (the )?(period|year)$"
    )]
    private static partial Regex ClosingBalance();

    [GeneratedRegex(
        @"\b(closing (entry|entries|journal)|year ?end clos(e|ing)$|clos(e|ed|ing)( \w+){0,3} to retained earnings"
            + @"|close income statement|abschlussbuchung\w*|ecritures? de cloture|asiento de cierre)\b"
    )]
    private static partial Regex ClosingEntry();

    [GeneratedRegex(
        "open|clos|balance|forward|fwd|b/f|c/f|sald|bestand|abschluss|solde|nouveau|ture|cierre",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex OpeningOrClosingWord();

    [GeneratedRegex(@"\b(revenues?|sales|turnover|umsatz\w*|receitas?|ingresos)\b")]
    private static partial Regex Revenue();

    [GeneratedRegex("^(total )?(revenues?|sales|income|receipts|turnover)$")]
    private static partial Regex AllIncome();

    [GeneratedRegex(
        "^(total )?(costs?|cogs|cost of (sales|revenue|goods sold)|(operating )?expenses?|expenditures?|opex|outlays)$"
    )]
    private static partial Regex AllCosts();

    /// <summary>Each group is named after a <see cref="ResultRank"/>.</summary>
    [GeneratedRegex(
        """
            ^([0-9]+\ )*(total\ )?(
                (?<NetRevenue>net\ (revenues?|sales)|receita\ liquida)
              | (?<GrossProfit>gross\ (margin|profit|income)|rohertrag|bruttoergebnis|marge\ brute|margen\ bruto
                  |lucro\ bruto|margine\ lordo|brutowinst|brutomarge|bruttoresultat|bruttovinst)
              | (?<Contribution>contribution(\ margin)?|deckungsbeitrag)
              | (?<Ebitda>(adjusted\ |normali[sz]ed\ )?ebitda)
              | (?<OperatingProfit>ebit|net\ (other|ordinary)\ income|bedrijfsresultaat|rorelseresultat|driftsresultat
                  |risultato\ operativo|(net\ )?operating\ (income|profit|result|loss|margin)
                  |(income|profit|loss)(\ loss)?\ from\ operations|betriebsergebnis|resultat\ d\ exploitation)
              | (?<PretaxProfit>ebt|pbt|pre\ ?tax\ \w+|ergebnis\ vor\ steuern
                  |(net\ )?(income|profit|earnings|loss|result)(\ loss)?(\ from\ continuing\ operations)?\ before\ .*)
              | (?<CashFromActivities>net\ cash\ (from|used|provided|generated|flows?|inflow|outflow)\ (?!for\ the).*
                  |(operating|investing|financing)\ cash\ flow|cash\ flows?\ from\ (operations|\w+\ activities))
              | (?<ChangeInCash>net\ cash\ flow|free\ cash\ flow|changes?\ in\ cash|net\ cash\ (increase|decrease).*
                  |net\ (change|increase|decrease|movement)\ .*\bcash\b.*)
              | (?<NetProfit>net\ (income|profit|earnings|loss|result|surplus)|profit|margin|surplus(\ deficit)?|deficit
                  |(profit|income)(\ loss)?\ (after\ .*|for\ the\ \w+|from\ continuing\ operations)|result|net
                  |net\ (income|profit|earnings)(\ loss)?\ (common|attributable\ to\ (?!non|minor)|continuous).*
                  |jahresuberschuss|ergebnis|gewinn|resultat\ net|resultado(\ .*)?|lucro\ liquido|utile\ netto|nettowinst
                  |arets\ resultat|comprehensive\ income)
            )(\ loss)?$
            """,
        RegexOptions.IgnorePatternWhitespace | RegexOptions.ExplicitCapture
    )]
    private static partial Regex Result();

    /// <summary>Each group is named after a <see cref="Side"/>.</summary>
    [GeneratedRegex(
        @"\b((?<Cost>costs?|cogs|expenses?|expenditures?|opex|payments|outflows?|despesas?|gastos|charges|aufwand|kosten)"
            + "|(?<Assets>assets)|(?<Liabilities>liabilities|equity)"
            + @"|(?<Income>revenues?|sales|income|receipts|inflows?|receitas?|ingresos|umsatz)(?!.*\b(costs?|expenses?)\b))\b"
    )]
    private static partial Regex SideWord();
}
