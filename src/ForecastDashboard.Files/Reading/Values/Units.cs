using System.Text.RegularExpressions;
using ForecastDashboard.Files.Reading.Layouts;

namespace ForecastDashboard.Files.Reading.Values;

/// <summary>The currency and scale that a file states for its amounts.</summary>
/// <param name="Currency">A sign or a code; empty where none is stated.</param>
/// <param name="Scale">What 1 stands for: 1,000,000 under "(In millions)".</param>
internal sealed partial record Units(string Currency = "", double Scale = 1)
{
    private const int CellsSearched = 5;

    /// <summary>
    /// The first of each that the titles and headings state. A sign beside the numbers gives the currency too.
    /// </summary>
    public static Units Of(Layout layout)
    {
        var grid = layout.Grid;
        var firstValue = layout.Values[0].Column;
        var isValueNamed = layout.Kind == TableLayout.Long || layout.ChosenValue is not null;
        var heading = layout.HeaderRows.Where(_ => isValueNamed).Select(row => grid.Label(row, firstValue));
        var cornerWidth = layout.Kind == TableLayout.Across ? firstValue : 1;
        var corner = layout.HeaderRows.SelectMany(row => grid.LabelsIn(row, cornerWidth));
        List<string> texts = [layout.ValueName ?? "", .. heading, .. layout.Captions, .. layout.Titles, .. corner];
        var cells = layout.Rows.Take(CellsSearched).Select(row => grid.Label(row, firstValue));
        return new(CurrencyIn(texts.Concat(cells)), ScaleIn(texts));
    }

    private static Match? FirstMatch(Regex pattern, IEnumerable<string> texts) =>
        texts.Select(text => pattern.Match(text)).FirstOrDefault(match => match.Success);

    private static string CurrencyIn(IEnumerable<string> texts) =>
        FirstMatch(CurrencyWords(), texts)?.Value.ToUpperInvariant() switch
        {
            null => "",
            "DOLLARS" or "US$" => "$",
            "EUROS" or "EURO" => "€",
            var other => other,
        };

    private static double ScaleIn(IEnumerable<string> texts) =>
        FirstMatch(ScaleWords(), texts) switch
        {
            null => 1,
            var match when match.Groups["thousands"].Success => 1e3,
            var match when match.Groups["millions"].Success => 1e6,
            _ => 1e9,
        };

    [GeneratedRegex(
        @"(\b(R|US|A|C|NZ|HK))?\$|[€£¥₹]|\b(USD|EUR|GBP|CHF|JPY|CAD|AUD|SEK|NOK|DKK|PLN|INR|BRL|ZAR"
            + @"|[Dd]ollars|[Ee]uros|euro$)\b"
    )]
    private static partial Regex CurrencyWords();

    [GeneratedRegex(
        @"(?<![0-9] ?)\b((?<thousands>thousands?|milliers|tsd|teur|k(eur|usd))"
            + @"|(?<millions>millions?|milhões|millones|mio|m(eur|usd))|billions?|mrd|milliards?)\b"
            + @"|([$€£]|\b(usd|eur|gbp|chf)) ?((?<thousands>['’]?000s?|k)|(?<millions>mm?|mn)|bn)\b"
            + @"|(?<thousands>\(['’]?000s?\)|\bk€)|(?<millions>\bm€)",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    )]
    private static partial Regex ScaleWords();
}
