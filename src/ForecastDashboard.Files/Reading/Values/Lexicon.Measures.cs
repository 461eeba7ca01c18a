using System.Text.RegularExpressions;

namespace ForecastDashboard.Files.Reading.Values;

/// <remarks>
/// This part is about what is measured: amounts, counts and rates, actuals and plans, flows and balances.
/// </remarks>
internal static partial class Lexicon
{
    private const int MaxMeasures = 12;

    private const string PlanWords =
        "budget(ed)?|bud|plan|forecast|fcst|fc|estimated?|est|target|projected|projection|outlook|appropriations?"
        + "|adopted|proposed|prior year|last year|py|ly";

    private const string ActualWords = "actuals?|act|ist|reel|realizado|outturn";

    /// <summary>A label such as Actual, Budget 2024 or Variance %.</summary>
    public static bool IsScenario(string label) => Matches(Scenario(), label);

    public static bool IsActual(string label) => Matches(Actual(), label);

    /// <summary>Whether a name has a word such as budget or forecast anywhere in it.</summary>
    public static bool MentionsPlan(string name) => Matches(Plan(), name);

    /// <summary>
    /// 2 for a name of the amounts of the kind of plan that is preferred, 1 for those of the other, and 0 for any other
    /// name, such as that of last year or of a variance.
    /// </summary>
    public static int PlanRank(string name, bool prefersForecast)
    {
        if (!MentionsPlan(name) || Matches(NoPlanAmount(), name) || IsCount(name) || IsRatio(name))
            return 0;
        return Matches(Budget(), name) == prefersForecast ? 1 : 2;
    }

    public static bool MentionsActual(string name) => Matches(AnyActual(), name);

    /// <summary>
    /// The plain words of a label without those that name a scenario or a version: "sales" for "Sales budget".
    /// </summary>
    public static string WithoutScenario(string label) =>
        Labels.Plain(ScenarioWord().Replace(Labels.Plain(label), " "));

    /// <summary>A label for one version of the same figures, such as Restated or Seasonally adjusted.</summary>
    public static bool IsVersion(string label) => Matches(Version(), label);

    public static bool IsMeasureHeading(string heading) => Matches(MeasureHeading(), heading);

    public static bool IsCurrencyHeading(string heading) => Matches(CurrencyHeading(), heading);

    /// <summary>A heading over amounts that are all in one currency, whichever each was posted in.</summary>
    public static bool IsInOneCurrency(string heading) => Matches(OneCurrency(), heading);

    public static bool IsCount(string label) => Matches(Count(), label);

    public static bool IsShareCount(string label) => Matches(ShareCount(), label);

    /// <summary>A ratio, a rate, or a figure per unit.</summary>
    public static bool IsRatio(string label) => IsPerUnit(label) || Matches(Percentage(), label);

    /// <summary>
    /// A figure per share or per head, or a number of shares for working one out. It may be of any size.
    /// </summary>
    public static bool IsPerUnit(string label) => Matches(PerUnit(), label);

    /// <summary>A title, heading or unit for figures that add up neither over lines nor over time.</summary>
    public static bool SuggestsRate(string text) => Matches(Rate(), text);

    public static bool SuggestsBalance(string text) => Matches(Balance(), text);

    /// <summary>Whether a text says what its figures are measured in.</summary>
    public static bool NamesUnit(string text) => Unit(text) is not null || Matches(OtherUnit(), text);

    /// <summary>
    /// The unit that a title or heading states: "millions" for "(In millions, except per share amounts)".
    /// </summary>
    public static string? Unit(string text) =>
        UnitWords().Match(text) is { Success: true } match ? Labels.Tidy(match.Value) : null;

    /// <summary>How likely a heading is to be over the values: 0 for no sign, below 0 for a count or a rate.</summary>
    public static int ValueRank(string heading)
    {
        var plain = Labels.Plain(heading);
        if (plain is "actual" or "actuals" or "value" or "amount" or "y" or "obs value")
            return 4;
        if (plain is "forecast" or "residual" or "total")
            return 3;
        if (IsRatio(heading))
            return -2;
        var isComparison = (IsDerived(heading) && !IsTotal(heading)) || (IsScenario(heading) && !IsActual(heading));
        if (IsCount(heading) || isComparison)
            return -1;
        return Amount().IsMatch(plain) ? 2 : 0;
    }

    /// <summary>
    /// Orders the measures of one table, highest for the one to read: actual money, as it was first stated.
    /// </summary>
    public static (bool IsActual, bool IsNoPlan, bool IsMoney, bool IsUnadjusted) Preference(string measure)
    {
        var isMoney = ValueRank(measure) >= 0 && !Matches(OtherUnit(), measure);
        return (
            measure == "" || MentionsActual(measure),
            !MentionsPlan(measure),
            isMoney,
            !Matches(Adjusted(), measure)
        );
    }

    /// <summary>Whether labels name different measures, such as dollars and recipients, or actual and budget.</summary>
    public static bool AreMeasures(IReadOnlyList<string> labels)
    {
        if (labels.Count is < 2 or > MaxMeasures)
            return false;
        var areScenarios = labels.Count(IsScenario) * 2 > labels.Count && labels.Any(label => label.Length > 2);
        var hasPlan = labels.Count == 2 && labels.Any(label => label.Length > 3 && IsScenario(label));
        var areSalesAndProfit = labels.Select(SideOf).Order().SequenceEqual([Side.Income, Side.Result]);
        return areScenarios || hasPlan || labels.All(IsVersion) || HaveDifferentUnits(labels) || areSalesAndProfit;
    }

    /// <summary>"Revenue, Units, Headcount": one amount of money, and nothing that could be added to it.</summary>
    public static bool IsAmountAndCounts(IReadOnlyList<string> labels)
    {
        var amounts = labels.Where(label => !IsCount(label) && !IsRatio(label)).ToList();
        return labels.Any(IsCount) && amounts is [var only] && ValueRank(only) > 1;
    }

    public static bool HaveDifferentUnits(IReadOnlyList<string> labels)
    {
        var kinds = labels.Select(label => (IsCount(label), !IsCount(label) && IsRatio(label))).ToHashSet();
        var units = labels.Select(Unit).OfType<string>().ToHashSet();
        return kinds.Count > 1 || units.Count > 1;
    }

    [GeneratedRegex($@"^({ActualWords}|{PlanWords}|variance|var)\b( (\w{{1,3}}|[0-9]+|%))*( %)?$")]
    private static partial Regex Scenario();

    [GeneratedRegex($@"^({ActualWords})\b")]
    private static partial Regex Actual();

    [GeneratedRegex($@"\b({ActualWords})\b")]
    private static partial Regex AnyActual();

    [GeneratedRegex($@"\b({PlanWords})\b")]
    private static partial Regex Plan();

    [GeneratedRegex(@"\b(budget(ed)?|bud|plan|target|appropriations?|adopted|proposed)\b")]
    private static partial Regex Budget();

    [GeneratedRegex(@"\b(prior|previous|last year|py|ly|variance|var|vs|diff|difference|ytd|to date)\b")]
    private static partial Regex NoPlanAmount();

    [GeneratedRegex($@"\b({ActualWords}|{PlanWords}|(seasonally )?adjusted|restated|as reported|pro forma)\b")]
    private static partial Regex ScenarioWord();

    [GeneratedRegex(
        "^((not |un)?(seasonally )?adjusted|original|revised|trend|n?sa|nominal|real|(as )?reported|restated|pro forma"
            + "|(current|constant) (prices|currency))( [0-9])?$"
    )]
    private static partial Regex Version();

    [GeneratedRegex(@"(?<!not (seasonally )?)\badjusted\b|\b(trend|sa|real|constant|chain|volumes?|pro forma)\b")]
    private static partial Regex Adjusted();

    [GeneratedRegex(
        "^(measures?( names?)?|metrics?|scenario|version|indicator( name)?|kpi|unit of measure|uom|series type"
            + "|(seasonal )?adjustment|s adj)$"
    )]
    private static partial Regex MeasureHeading();

    [GeneratedRegex(
        "^((transaction|document|local|original) )?(currency|ccy|curr|wahrung|devise|moneda|valuta)( code)?$"
    )]
    private static partial Regex CurrencyHeading();

    [GeneratedRegex(
        @"\b(usd|eur|gbp|chf|jpy|cad|aud|nzd|sek|nok|dkk|pln|czk|inr|cny|zar|brl|mxn|sgd|hkd"
            + @"|home|base|group|reporting|functional|converted|lcy)\b"
    )]
    private static partial Regex OneCurrency();

    [GeneratedRegex(
        "^(units( sold)?|volume|orders|customers|transactions|hours|menge|anzahl|employees|heads|persons)$|^#"
            + @"|\b(qty|quantity|count|headcount|ftes?|recipients|borrowers|number of|no of)\b"
    )]
    private static partial Regex Count();

    [GeneratedRegex(
        @"\b(average shares|shares (outstanding|number|in issue)|shares? issued$|share count|number of shares)"
    )]
    private static partial Regex ShareCount();

    [GeneratedRegex(
        @"\b(per (\w+ )?(share|unit|head|employee|customer|capita)|eps|shares outstanding|weighted average|je aktie"
            + @"|par action|por (accion|acao))\b|^(price|unit price)$"
    )]
    private static partial Regex PerUnit();

    [GeneratedRegex(
        @"%|\b(ratios?|percent(age)?|pct|yoy|(tax|growth|interest|exchange|unemployment|conversion|churn) rate"
            + @"(?! (swap|change|diff|gain|loss|effect|deriv|hedg|contract|adj|mov)))\b|^(rate|discount)$"
    )]
    private static partial Regex Percentage();

    [GeneratedRegex(
        @"\b(yields?|percent|per cent|(interest|exchange|market|fx|spot|unemployment) rates?|index numbers?|price index)\b"
            + "|^(rates?|(unit |closing )?prices?|index|average|%)$"
    )]
    private static partial Regex Rate();

    [GeneratedRegex(
        @"\b(balances?|outstanding|portfolio|headcount|inventory|loans|loan book|total assets|total liabilities|aum"
            + @"|saldo|bestand|encours)\b(?! of (trade|payments))(?<!(trial|trade|budget|shares) \w+)"
    )]
    private static partial Regex Balance();

    [GeneratedRegex(
        @"\b(value|amount|actuals?|total|sales|revenues?|turnover|dollars|balance|net|betrag|wert|umsatz|montant"
            + @"|valeur|importe|valor|importo|valore|bedrag|usd|eur|gbp)\b"
    )]
    private static partial Regex Amount();

    /// <summary>Units that are not money.</summary>
    [GeneratedRegex(
        @"%|\b(index|percent\w*|per cent|per capita|persons?|people|heads|hours|tonnes|number|units|ths per|pc)\b"
    )]
    private static partial Regex OtherUnit();

    [GeneratedRegex(
        @"((R?\$|€|£|\b(USD|EUR|GBP|CHF)) ?(in )?)?\b(thousands?|millions?|billions?|milhões|millones|milliers|Mio|Mrd|Tsd)\b"
            + @"|(\$|€|£) ?('?000s?|[km]|bn|mm)\b|\b(USD|EUR|GBP|CHF|JPY|CAD|AUD|SEK|NOK|DKK)\b",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    )]
    private static partial Regex UnitWords();
}
