using ForecastDashboard.Files.Writing;

namespace ForecastDashboard.App.Components.Kit.Tables;

internal static class TableCsv
{
    /// <summary>
    /// Saves every row, with numbers in full and in the data's own units, as the command line prints them.
    /// </summary>
    public static Task SaveAsync(this Downloads downloads, TableView table) =>
        downloads.SaveAsync(table.Title, "csv", table.ToCsv());

    public static byte[] ToCsv(this TableView table) =>
        CsvBytes.ToCsv(
            new OutputTable(
                [.. table.Columns.Select(column => column.Stored ?? column.Heading)],
                table.Rows.Select(row =>
                    row.Cells.Select(cell => cell.Stored ?? cell.Text ?? (object)(cell.StoredNumber ?? cell.Number))
                        .ToArray()
                )
            )
        );
}
