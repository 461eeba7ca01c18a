using System.Text.RegularExpressions;

namespace ForecastDashboard.Files.Reading.Values;

/// <summary>What the words of headings and labels suggest. Wherever the numbers can check a suggestion, they do.</summary>
internal static partial class Lexicon
{
    private const string Total =
        "(grand |sub ?)?totals?|totale|totaal|totais|sous total|gesamt|insgesamt|gesamtergebnis|summe|zwischensumme|gesamtsumme|total general|total geral|ogołem|итого";

    /// <summary>"Total", "Grand total", "(All)": a total and nothing else.</summary>
    public static bool IsBareTotal(string label) => BareTotal().IsMatch(Labels.Plain(label));

    /// <summary>"Total revenue", "North subtotal", "all_taxes".</summary>
    public static bool IsTotal(string label) => TotalWord().IsMatch(Labels.Plain(label));

    /// <summary>The plain words of a label without those that make it a total: "north" for "North Total".</summary>
    public static string WithoutTotal(string label) => TotalWord().Replace(Labels.Plain(label), "").Trim();

    /// <summary>A heading over figures that are derived from the periods beside them.</summary>
    public static bool IsDerived(string heading) => IsTotal(heading) || Derived().IsMatch(Labels.Plain(heading));

    public static bool IsYearToDate(string text) => YearToDate().IsMatch(Labels.Plain(text));

    public static bool IsRatio(string label) => Ratio().IsMatch(Labels.Plain(label));

    public static bool IsMemo(string label) => Memo().IsMatch(Labels.Plain(label));

    public static bool IsOther(string label) => Other().IsMatch(Labels.Plain(label));

    public static bool IsCode(string heading) => Code().IsMatch(Labels.Plain(heading));

    public static bool IsNote(string heading) => Note().IsMatch(Labels.Plain(heading));

    public static bool IsUsualKey(string heading) => UsualKey().IsMatch(Labels.Plain(heading));

    public static bool IsParent(string heading) => Parent().IsMatch(Labels.Plain(heading));

    public static bool IsDepth(string heading) =>
        Labels.Plain(heading) is "level" or "lvl" or "depth" or "indent" or "ebene" or "niveau" or "nivel" or "livello";

    public static bool IsDebit(string heading) =>
        Labels
            .Plain(heading)
            .Split(' ')
            .Any(word => word is "debit" or "debits" or "dr" or "soll" or "debe" or "debet" or "debito" or "dare");

    public static bool IsCredit(string heading) =>
        Labels
            .Plain(heading)
            .Split(' ')
            .Any(word =>
                word is "credit" or "credits" or "cr" or "haben" or "haber" or "kredit" or "credito" or "avere"
            );

    /// <summary>The label that marks a credit, in a column that only says debit or credit; null for any other column.</summary>
    public static string? CreditMark(string heading, IReadOnlyList<string> labels) =>
        labels.Count == 2
        && SideHeading().IsMatch(Labels.Plain(heading))
        && labels.Any(label => label is "D" or "S" || IsDebit(label))
            ? labels.FirstOrDefault(label => label is "C" or "H" || IsCredit(label))
            : null;

    /// <summary>A row of a model's timeline, which counts days or periods.</summary>
    public static bool IsTimeline(string label) => Timeline().IsMatch(Labels.Plain(label));

    public static bool IsScenario(string label) => Scenario().IsMatch(Labels.Plain(label));

    public static bool IsActual(string label) => Actual().IsMatch(Labels.Plain(label));

    public static bool IsMeasureHeading(string heading) => MeasureHeading().IsMatch(Labels.Plain(heading));

    public static bool IsCount(string label) => Count().IsMatch(Labels.Plain(label));

    public static bool SuggestsBalance(string text) => Balance().IsMatch(Labels.Plain(text));

    /// <summary>How likely a heading is to be over the values: 0 for no sign, below 0 for a count or a rate.</summary>
    public static int ValueRank(string heading) =>
        Labels.Plain(heading) switch
        {
            "actual" or "actuals" or "value" or "amount" or "y" or "obs value" => 4,
            "forecast" or "residual" or "total" => 3,
            _ when IsRatio(heading) => -2,
            _ when IsCount(heading)
                    || IsDerived(heading) && !IsTotal(heading)
                    || IsScenario(heading) && !IsActual(heading) => -1,
            var plain => Amount().IsMatch(plain) ? 2 : 0,
        };

    /// <summary>Whether labels name different measures, such as dollars and recipients, or actual and budget.</summary>
    public static bool AreMeasures(IReadOnlyList<string> labels) =>
        labels.Count is > 1 and <= 12
        && (
            (labels.Count(IsScenario) * 2 > labels.Count && labels.Any(label => label.Length > 2))
            || HaveDifferentUnits(labels)
            || IsSalesAndProfit(labels)
        );

    /// <summary>"Revenue, Units, Headcount": one amount of money, and nothing that could be added to it.</summary>
    public static bool IsAmountAndCounts(IReadOnlyList<string> labels) =>
        labels.Any(IsCount)
        && labels.Where(label => !IsCount(label) && !IsRatio(label)).ToList() is [var only]
        && ValueRank(only) > 1;

    /// <summary>Whether some lines are income and others are costs.</summary>
    public static bool AreOpposed(IReadOnlyList<string> labels) =>
        labels.Any(label => WholeSide().Match(Labels.Plain(label)).Groups[1].Success)
        && labels.Any(label => WholeSide().Match(Labels.Plain(label)).Groups[2].Success);

    /// <summary>A heading over another version of the same lines.</summary>
    public static bool IsVersion(string heading) =>
        IsScenario(heading) || IsCount(heading) || Version().IsMatch(Labels.Plain(heading));

    /// <summary>The label of a row that describes the columns.</summary>
    public static bool IsMetadata(string label) => Metadata().IsMatch(Labels.Plain(label));

    public static bool HaveDifferentUnits(IReadOnlyList<string> labels) =>
        labels
            .Select(label =>
                IsCount(label) ? "count"
                : IsRatio(label) ? "ratio"
                : ""
            )
            .Distinct()
            .Count() > 1
        || labels.Select(Unit).OfType<string>().Distinct().Count() > 1;

    /// <summary>The unit that a title or heading states: "millions" for "(In millions, except per share amounts)".</summary>
    public static string? Unit(string text) =>
        UnitWords().Match(text) is { Success: true } match ? Labels.Tidy(match.Value) : null;

    /// <summary>How far down an income statement a result stands, from 1 for the gross margin; 0 for any other line.</summary>
    public static int ResultRank(string label) =>
        Result().Match(Labels.Plain(label)) is { Success: true } match
            ? Enumerable.Range(1, match.Groups.Count - 1).First(group => match.Groups[group].Success)
            : 0;

    /// <summary>Which side of a statement a line is on, from 1; 0 where its label does not say. Lines on different sides do not add up.</summary>
    public static int Side(string label) =>
        ResultRank(label) > 0 ? 9
        : Sides().Match(Labels.Plain(label)) is { Success: true } match
            ? Enumerable.Range(1, match.Groups.Count - 1).First(group => match.Groups[group].Success)
        : 0;

    private static bool IsSalesAndProfit(IReadOnlyList<string> labels) =>
        labels.Count == 2 && labels.Select(Side).Order().SequenceEqual([4, 9]);

    [GeneratedRegex(
        "^(?:total )?(?:(revenues?|sales|income|receipts|turnover)|(costs?|cogs|cost of (?:sales|revenue|goods sold)|(?:operating )?expenses?|expenditures?|opex|outlays))$"
    )]
    private static partial Regex WholeSide();

    [GeneratedRegex(
        @"^((not |un)?(seasonally )?adjusted|(current|constant) (prices|currency)|as reported|restated|pro forma)( [0-9])?$"
    )]
    private static partial Regex Version();

    [GeneratedRegex("^(d ?c|dr ?cr|s ?h|debit (or )?credit|soll haben|side)( ind(icator)?| flag)?$")]
    private static partial Regex SideHeading();

    [GeneratedRegex(
        @"^((financial|fiscal|calendar) (year|quarter|month)|(period|month|quarter) (no|number|counter|index)|(number of |working |trading )?days in \w+|(number of|working|trading) days|(actuals?|forecast)( period)? flag)$"
    )]
    private static partial Regex Timeline();

    [GeneratedRegex(
        "^(units?|frequency|source|description|title|type|series( id| type| start| end| code| key)?|data type|no obs|(publication|release) date|last updated?|multiplier|scale|cdid|mnemonic)$"
    )]
    private static partial Regex Metadata();

    [GeneratedRegex($"^({Total}|all|sum|overall)$")]
    private static partial Regex BareTotal();

    [GeneratedRegex($@"\b({Total})\b|^(all(?! other)|sum of|sum$|overall)\b")]
    private static partial Regex TotalWord();

    [GeneratedRegex(
        @"\b(ytd|qtd|mtd|ttm|ltm|l12m|to date|trailing|cumulative|acumulado|cumul|kumuliert|full year|annual|yearly|average|avg|mean|variance|var|change|growth|yoy|vs|diff|difference|cagr|m13|h[12]?|half|(six|nine|twelve|6|9|12) months)\b|%"
    )]
    private static partial Regex Derived();

    [GeneratedRegex(@"\b(ytd|year to date|acumulado no ano|kumuliert)\b")]
    private static partial Regex YearToDate();

    [GeneratedRegex(
        @"%|\b(per (\w+ )?(share|unit|head|employee|customer|capita)|eps|ratios?|percent(age)?|pct|shares outstanding|weighted average|(tax|growth|interest|exchange|unemployment|conversion|churn) rate(?! (swap|change|diff|gain|loss|effect|deriv|hedg|contract|adj|mov))|yoy|je aktie|par action|por (accion|acao))\b|^(rate|price|unit price|discount)$"
    )]
    private static partial Regex Ratio();

    [GeneratedRegex(
        @"^(of which|o w|thereof|davon|darunter|dont|memo|memorand(um|a|o)|itens de memorando|addend(um|a)|nachrichtlich|pour memoire|d q|dos quais|di cui|waarvan)\b"
    )]
    private static partial Regex Memo();

    [GeneratedRegex(
        @"^(all )?(others?|misc|miscellaneous|unknown|unallocated|unassigned|general|none|n a|blank|rest|sonstiges?|autres?|otros|outros|altro|overige)$"
    )]
    private static partial Regex Other();

    [GeneratedRegex(
        @"(\b|^)(id|code|codes|key|no|nr|num|number|#|sku|zip|index|ref|account|acct|gl|konto|store|branch|dept|department|cent(er|re)|entity|item|product|customer|invoice|unnamed 0|row|line)$"
    )]
    private static partial Regex Code();

    [GeneratedRegex(
        @"^(notes?|comments?|remarks?|memo|footnotes?|flags?|obs status|source|kommentar|bemerkung|commentaire)$"
    )]
    private static partial Regex Note();

    [GeneratedRegex(
        @"\b(category|region|account|department|division|product|entity|business|cost cent(er|re)|channel|country)\b"
    )]
    private static partial Regex UsualKey();

    [GeneratedRegex(@"parent|rolls? ?up|reports to|belongs to|\b(padre|pai|ubergeordnet\w*)\b")]
    private static partial Regex Parent();

    [GeneratedRegex(
        @"^(actuals?|act|ist|reel|realizado|budget|bud|plan|forecast|fcst|fc|estimate|est|target|projected|projection|outlook|prior year|last year|py|ly|variance|var)\b( (\w{1,3}|[0-9]+|%))*( %)?$"
    )]
    private static partial Regex Scenario();

    [GeneratedRegex(@"^(actuals?|act|ist|reel|realizado)\b")]
    private static partial Regex Actual();

    [GeneratedRegex(
        "^(measures?( names?)?|metrics?|scenario|version|indicator( name)?|kpi|unit of measure|uom|currency)$"
    )]
    private static partial Regex MeasureHeading();

    [GeneratedRegex(
        @"^(units( sold)?|volume|orders|customers|transactions|hours|menge|anzahl)$|\b(qty|quantity|count|headcount|fte|recipients|borrowers|number of|no of)\b|^#"
    )]
    private static partial Regex Count();

    [GeneratedRegex(
        @"\b(value|amount|actuals?|total|sales|revenues?|turnover|dollars|balance|net|betrag|wert|umsatz|montant|valeur|importe|valor|importo|valore|bedrag|usd|eur|gbp)\b"
    )]
    private static partial Regex Amount();

    [GeneratedRegex(
        @"\b(balances?|outstanding|portfolio|headcount|inventory|loans|loan book|total assets|total liabilities|aum|saldo|bestand|encours)\b(?! of (trade|payments))(?<!(trial|trade|budget|shares) \w+)"
    )]
    private static partial Regex Balance();

    [GeneratedRegex(
        @"((R?\$|€|£|\b(USD|EUR|GBP|CHF)) ?(in )?)?\b(thousands?|millions?|billions?|milhões|millones|milliers|Mio|Mrd|Tsd)\b|(\$|€|£) ?('?000s?|[km]|bn|mm)\b|\b(USD|EUR|GBP|CHF|JPY|CAD|AUD)\b",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    )]
    private static partial Regex UnitWords();

    [GeneratedRegex(
        @"^(?:[0-9]+ )*(?:total )?(?:(net (?:revenues?|sales)|receita liquida)|(gross (?:margin|profit|income)|rohertrag|bruttoergebnis|marge brute|margen bruto|lucro bruto|margine lordo|brutowinst|brutomarge|bruttoresultat|bruttovinst)|(contribution(?: margin)?|deckungsbeitrag)|((?:adjusted )?ebitda)|(ebit|net (?:other|ordinary) income|bedrijfsresultaat|rorelseresultat|driftsresultat|risultato operativo|(?:net )?operating (?:income|profit|result|loss|margin)|(?:income|profit|loss)(?: loss)? from operations|betriebsergebnis|resultat d exploitation)|(ebt|pbt|pre ?tax \w+|(?:net )?(?:income|profit|earnings|loss|result)(?: loss)? before .*|ergebnis vor steuern|net cash (?:from|used|provided|generated|flows?|inflow|outflow) .*)|(net (?:income|profit|earnings|loss|result|surplus|cash flow)|(?:profit|income)(?: loss)? (?:after .*|for the \w+)|profit|margin|surplus(?: deficit)?|deficit|result|net|jahresuberschuss|ergebnis|gewinn|resultat net|resultado(?: .*)?|lucro liquido|utile netto|nettowinst|arets resultat|net (?:change|increase|decrease|movement) .*\bcash\b.*|free cash flow|comprehensive income))(?: loss)?$"
    )]
    private static partial Regex Result();

    [GeneratedRegex(
        @"\b(?:(costs?|cogs|expenses?|expenditures?|opex|payments|outflows?|despesas?|gastos|charges|aufwand|kosten)|(assets)|(liabilities|equity)|(revenues?|sales|income|receipts|inflows?|receitas?|ingresos|umsatz)(?!.*\b(?:costs?|expenses?)\b))\b"
    )]
    private static partial Regex Sides();
}
