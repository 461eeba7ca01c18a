using System.Globalization;
using CsvHelper;
using CsvHelper.Configuration;

namespace ForecastDashboard.Files.Writing;

/// <summary>
/// Writes CSV that is the same in every locale, with numbers in full precision and labels that stay text in a
/// spreadsheet.
/// </summary>
internal static class CsvOutput
{
    public static void Write(TextWriter writer, OutputTable table)
    {
        var configuration = new CsvConfiguration(CultureInfo.InvariantCulture) { NewLine = "\n" };
        using var csv = new CsvWriter(writer, configuration, leaveOpen: true);
        foreach (var row in table.Rows.Prepend(table.Header))
        {
            foreach (var cell in row)
            {
                if (cell is string label)
                    csv.WriteField(Protect(label), NeedsQuotes(label));
                else
                    csv.WriteField(Format(cell), shouldQuote: false);
            }

            csv.NextRecord();
        }
    }

    public static string ToText(OutputTable table)
    {
        using var writer = new StringWriter(CultureInfo.InvariantCulture);
        Write(writer, table);
        return writer.ToString();
    }

    /// <summary>
    /// Puts an apostrophe before a label that a spreadsheet would run as a formula. A label that looks protected
    /// already gets one too, so that the reader can always take exactly one off.
    /// </summary>
    public static string Protect(string label) =>
        label.AsSpan().TrimStart('\'') is ['=' or '+' or '-' or '@' or '\t' or '\r', ..] ? $"'{label}" : label;

    private static bool NeedsQuotes(string label) =>
        label.AsSpan().ContainsAny(",\"\r\n") || label.StartsWith(' ') || label.EndsWith(' ');

    private static string Format(object? cell) =>
        cell switch
        {
            null or double.NaN => "",
            0.0 => "0",
            _ => Convert.ToString(cell, CultureInfo.InvariantCulture) ?? "",
        };
}
