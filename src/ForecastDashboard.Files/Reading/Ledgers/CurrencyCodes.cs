using System.Text.RegularExpressions;
using ForecastDashboard.Files.Reading.Values;

namespace ForecastDashboard.Files.Reading.Ledgers;

/// <summary>How files write currencies.</summary>
internal static partial class CurrencyCodes
{
    private const string Common =
        "AED ARS AUD BDT BGN BHD BRL CAD CHF CLP CNH CNY COP CZK DKK EGP EUR GBP GHS HKD HUF IDR ILS INR ISK JOD JPY "
        + "KES KRW KWD KZT LKR MAD MXN MYR NGN NOK NZD OMR PEN PHP PKR PLN QAR RON RSD RUB SAR SEK SGD THB TND TRY "
        + "TWD UAH USD UYU VND XAF XOF ZAR";

    /// <summary>The form in which two spellings of one currency are equal.</summary>
    public static string Of(string label) =>
        Labels.Tidy(label).ToUpperInvariant() switch
        {
            "€" => "EUR",
            "£" => "GBP",
            "US$" => "USD",
            var other => other,
        };

    public static bool IsCode(string currency) => currency.Length == 3 && currency.All(char.IsAsciiLetterUpper);

    /// <summary>Whether it is surely a currency, and not some other three letters such as FTE.</summary>
    public static bool IsCommon(string currency) =>
        IsCode(currency) && Common.Contains(currency, StringComparison.Ordinal);

    /// <summary>
    /// The currency whose worth a heading gives, and the one that it is given in if it says: USD and EUR for "USD/EUR",
    /// "USDEUR", "USD to EUR" and "EUR per USD".
    /// </summary>
    public static (string Currency, string? In) PairIn(string heading)
    {
        var text = RateWord().Replace(Of(heading), "").Trim(' ', '(', ')', '_', '-');
        if (Pair().Match(text) is not { Success: true } pair)
            return (text, null);
        var (first, second) = (pair.Groups["first"].Value, pair.Groups["second"].Value);
        return pair.Groups["per"].Success ? (second, first) : (first, second);
    }

    [GeneratedRegex(@"(?<![A-Z])(RATES?|FX|EXCHANGE|AVERAGE|AVG)(?![A-Z])")]
    private static partial Regex RateWord();

    [GeneratedRegex("^(?<first>[A-Z]{3})( ?[/_-] ?| TO | IN |(?<per> PER ))?(?<second>[A-Z]{3})$")]
    private static partial Regex Pair();
}
