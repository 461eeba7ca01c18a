using ForecastDashboard.Analysis.Insights;

namespace ForecastDashboard.App.Components.Plan;

/// <summary>Writes differences so that a small one is never shown as none, nor rounding noise as one.</summary>
internal static class Differences
{
    /// <summary>The smallest share that one decimal of a percentage can show.</summary>
    private const double SmallestShown = 0.0005;

    /// <summary>In a table's units, anything smaller is rounding noise.</summary>
    private const double SmallestAmount = 1e-6;

    private const int SmallShareDecimals = 3;

    public static double Between(double before, double after) =>
        Math.Abs(after - before) <= Rounding.Tolerance * Math.Abs(before) ? 0 : after - before;

    /// <summary>
    /// An amount in the table's units, with more decimals where it would otherwise keep under two digits.
    /// </summary>
    public static string Visible(this Numbers scale, double amount)
    {
        var text = scale.Cell(amount);
        var digits = text.Where(char.IsAsciiDigit).SkipWhile(digit => digit == '0').Count();
        var isWhole = Math.Abs(scale.Scaled(amount) - Math.Round(scale.Scaled(amount))) < SmallestAmount;
        return digits >= 2 || isWhole ? text : scale.For([amount * 10]).Cell(amount);
    }

    public static string VisibleGrowth(this Numbers numbers, double share)
    {
        if (share == 0 || Math.Abs(share) >= SmallestShown)
            return numbers.Growth(share);
        return (share > 0 ? "+" : "") + numbers.Percent(share, SmallShareDecimals);
    }
}
