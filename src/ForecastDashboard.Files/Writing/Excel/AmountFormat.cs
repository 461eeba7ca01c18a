using System.Globalization;

namespace ForecastDashboard.Files.Writing.Excel;

/// <summary>How a workbook or a chart shows amounts. Cells always hold them in the data's own unit.</summary>
/// <param name="Units">What the amounts are shown in, such as "$ millions"; empty for plain ones.</param>
/// <param name="Thousands">How many times they are divided by 1,000 for show.</param>
internal sealed record AmountFormat(string Units = "", int Thousands = 0)
{
    private const int SignificantDigits = 3;
    private const int MaxDecimals = 8;

    /// <summary>
    /// A number format with brackets for negatives, and enough decimals for three digits of a typical amount.
    /// </summary>
    public string CodeFor(double typical)
    {
        var size = Scaled(Math.Abs(typical));
        if (size == 0 || !double.IsFinite(size))
            return Code(0);

        var wholeDigits = (int)Math.Floor(Math.Log10(size)) + 1;
        return Code(Math.Clamp(SignificantDigits - wholeDigits, 0, MaxDecimals));
    }

    /// <summary>An amount as it is shown.</summary>
    public double Scaled(double amount) => amount / Math.Pow(1000, Thousands);

    public string Code(int decimals)
    {
        var digits = 0.ToString($"F{decimals}", CultureInfo.InvariantCulture) + new string(',', Thousands);
        return $"#,##{digits}_);(#,##{digits})";
    }
}
