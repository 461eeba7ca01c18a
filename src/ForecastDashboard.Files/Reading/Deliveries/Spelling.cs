using ForecastDashboard.Files.Reading.Lines;
using ForecastDashboard.Files.Reading.Values;

namespace ForecastDashboard.Files.Reading.Deliveries;

/// <summary>How labels are compared between one month's file and the next.</summary>
internal static class Spelling
{
    /// <summary>Differences this small come from saving a number with 15 digits, as spreadsheets do.</summary>
    private const double Noise = 1e-13;

    /// <summary>The label without its case, its spaces or a closing colon.</summary>
    public static string Of(string label) =>
        string.Concat(Labels.Tidy(label).TrimEnd(':').Where(letter => letter != ' ')).ToUpperInvariant();

    public static bool Same(string one, string other) => Of(one) == Of(other);

    /// <summary>What tells a row from every other.</summary>
    public static string RowKey(IEnumerable<string> labels) => string.Join('\n', labels);

    /// <summary>Whether two cells hold one amount. An empty cell counts as 0.</summary>
    public static bool SameAmount(double one, double other) =>
        Math.Abs(Sums.OrZero(one) - Sums.OrZero(other)) <= Noise * Math.Abs(Sums.OrZero(one));
}
