using System.Globalization;
using System.Text;
using CsvHelper;
using CsvHelper.Configuration;

namespace ForecastDashboard.App.Components.Kit;

internal static class TableCsv
{
    /// <summary>Saves every row, with numbers in full and in the data's own units, as the command line prints them.</summary>
    public static Task SaveAsync(this Downloads downloads, TableView table) => downloads.SaveAsync(table.Title, "csv", table.ToCsv());

    public static byte[] ToCsv(this TableView table)
    {
        var text = new StringWriter();
        using (var csv = new CsvWriter(text, new CsvConfiguration(CultureInfo.InvariantCulture) { NewLine = "\n" }))
        {
            foreach (var cells in table.Rows.Select(row => row.Cells).Prepend([.. table.Columns.Select(column => column.Heading)]))
            {
                foreach (var cell in cells) csv.WriteField((cell.Stored ?? cell.Text) is { } label ? Protect(label) : double.IsFinite(cell.Number) ? cell.Number.ToString("R", CultureInfo.InvariantCulture) : "");
                csv.NextRecord();
            }
        }

        // Excel reads UTF-8 only after a byte order mark.
        return [.. Encoding.UTF8.Preamble, .. Encoding.UTF8.GetBytes(text.ToString())];
    }

    private static string Protect(string label) => label.TrimStart('\'') is ['=' or '+' or '-' or '@' or '\t' or '\r', ..] ? $"'{label}" : label;
}
