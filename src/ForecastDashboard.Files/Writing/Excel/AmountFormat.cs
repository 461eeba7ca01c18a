using System.Globalization;

namespace ForecastDashboard.Files.Writing.Excel;

/// <summary>How a workbook or a chart shows amounts. Cells always hold them in the data's own unit.</summary>
/// <param name="Units">What the amounts are shown in, such as "$ millions"; empty for plain ones.</param>
/// <param name="Thousands">How many times they are divided by 1,000 for show.</param>
internal sealed record AmountFormat(string Units = "", int Thousands = 0)
{
    /// <summary>A number format with brackets for negatives, and enough decimals for three digits of a typical amount.</summary>
    public string CodeFor(double typical)
    {
        var size = Math.Abs(typical) / Math.Pow(1000, Thousands);
        return Code(size > 0 && double.IsFinite(size) ? Math.Clamp(2 - (int)Math.Floor(Math.Log10(size)), 0, 8) : 0);
    }

    public string Code(int decimals)
    {
        var digits = 0.ToString($"F{decimals}", CultureInfo.InvariantCulture) + new string(',', Thousands);
        return $"#,##{digits}_);(#,##{digits})";
    }
}
