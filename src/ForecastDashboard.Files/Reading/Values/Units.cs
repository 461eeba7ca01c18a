using System.Text.RegularExpressions;
using ForecastDashboard.Files.Reading.Layouts;

namespace ForecastDashboard.Files.Reading.Values;

/// <summary>The currency and scale that a file states for its amounts.</summary>
/// <param name="Currency">A sign or a code; empty where none is stated.</param>
/// <param name="Scale">What 1 stands for: 1,000,000 under "(In millions)".</param>
internal sealed partial record Units(string Currency = "", double Scale = 1)
{
    /// <summary>The first of each that the titles and headings state. A sign beside the numbers gives the currency too.</summary>
    public static Units Of(Layout layout)
    {
        var grid = layout.Grid;
        var corner = layout.HeaderRows.SelectMany(row =>
            Enumerable
                .Range(0, layout.Kind == TableLayout.Across ? layout.Values[0].Column : 1)
                .Select(column => grid[row, column].ToString())
        );
        var heading =
            layout.Kind == TableLayout.Long || layout.ChosenValue is not null
                ? layout.HeaderRows.Select(row => grid[row, layout.Values[0].Column].ToString())
                : [];
        List<string> texts = [layout.ValueName ?? "", .. heading, .. layout.Titles, .. corner];
        var cells = layout.Rows.Take(5).Select(row => grid[row, layout.Values[0].Column].ToString());
        var currency = texts
            .Concat(cells)
            .Select(text => CurrencyWords().Match(text))
            .FirstOrDefault(match => match.Success)
            ?.Value
            ?? "";
        var scale = texts.Select(text => ScaleWords().Match(text)).FirstOrDefault(match => match.Success);
        return new(
            currency.ToUpperInvariant() switch
            {
                "DOLLARS" or "US$" => "$",
                "EUROS" => "€",
                var other => other,
            },
            scale is null ? 1
                : scale.Groups["thousands"].Success ? 1e3
                : scale.Groups["millions"].Success ? 1e6
                : 1e9
        );
    }

    [GeneratedRegex(
        @"(\b(R|US|A|C|NZ|HK))?\$|[€£¥₹]|\b(USD|EUR|GBP|CHF|JPY|CAD|AUD|SEK|NOK|DKK|PLN|INR|BRL|ZAR|[Dd]ollars|[Ee]uros)\b"
    )]
    private static partial Regex CurrencyWords();

    [GeneratedRegex(
        @"(?<![0-9] ?)\b((?<thousands>thousands?|milliers|tsd|teur|k(eur|usd))|(?<millions>millions?|milhões|millones|mio|m(eur|usd))|billions?|mrd|milliards?)\b"
            + @"|([$€£]|\b(usd|eur|gbp|chf)) ?((?<thousands>['’]?000s?|k)|(?<millions>mm?|mn)|bn)\b|(?<thousands>\(['’]?000s?\)|\bk€)|(?<millions>\bm€)",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    )]
    private static partial Regex ScaleWords();
}
