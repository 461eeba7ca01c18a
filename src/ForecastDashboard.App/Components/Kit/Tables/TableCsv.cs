using System.Text;
using ForecastDashboard.Files.Writing;

namespace ForecastDashboard.App.Components.Kit.Tables;

internal static class TableCsv
{
    /// <summary>Saves every row, with numbers in full and in the data's own units, as the command line prints them.</summary>
    public static Task SaveAsync(this Downloads downloads, TableView table) =>
        downloads.SaveAsync(table.Title, "csv", table.ToCsv());

    public static byte[] ToCsv(this TableView table) =>
        ToCsv(
            new OutputTable(
                [.. table.Columns.Select(column => column.Stored ?? column.Heading)],
                table.Rows.Select(row =>
                    row.Cells.Select(cell => cell.Stored ?? cell.Text ?? (object)cell.Number).ToArray()
                )
            )
        );

    /// <summary>With the byte order mark that Excel needs to read UTF-8.</summary>
    public static byte[] ToCsv(this OutputTable table)
    {
        var bytes = new MemoryStream();
        using (var writer = new StreamWriter(bytes, Encoding.UTF8))
            CsvOutput.Write(writer, table);
        return bytes.ToArray();
    }
}
