using System.Globalization;
using ForecastDashboard.Files.Writing.Excel;

namespace ForecastDashboard.Files.Writing;

/// <summary>
/// Writes any table as a sheet that has the same cells as its CSV: numbers in full precision, and labels and periods as
/// text.
/// </summary>
internal static class ExcelOutput
{
    private const int RowsToMeasure = 500;
    private const string WidestNumber = "-0.000000000";
    private const string RoomForFilterButton = "  ";

    public static void Write(Stream stream, OutputTable table) =>
        WorkbookWriter.Write(stream, workbook => Add(workbook, "Table", table));

    public static void Add(
        WorkbookWriter workbook,
        string name,
        OutputTable table,
        int maxRows = SpreadsheetXml.MaxRows
    )
    {
        using var rows = table.Rows.GetEnumerator();
        IEnumerable<IReadOnlyList<object?>> Remaining()
        {
            while (rows.MoveNext())
                yield return rows.Current;
        }

        // The rows are made only once, so those that are measured are kept to be written.
        var firstRows = Remaining().Take(RowsToMeasure).ToList();
        var widths = table.Header.Select((heading, column) => WidthOf(heading, column, firstRows));
        var layout = new SheetLayout(name, [.. widths]) { FrozenRows = 1, Filtered = true };
        workbook.AddList(layout, WriteHeader, firstRows.Concat(Remaining()), WriteRow, maxRows);

        void WriteHeader(SheetWriter sheet)
        {
            sheet.Row();
            foreach (var heading in table.Header)
                sheet.Text(heading, CellStyle.Heading);
        }
    }

    private static void WriteRow(SheetWriter sheet, IReadOnlyList<object?> row)
    {
        foreach (var cell in row)
        {
            if (cell is double or float or int or long or decimal)
                sheet.Number(Convert.ToDouble(cell, CultureInfo.InvariantCulture));
            else
                sheet.Text(Protected(TextOf(cell)));
        }
    }

    private static double WidthOf(string heading, int column, List<IReadOnlyList<object?>> rows)
    {
        var cells = rows.Select(row => row.ElementAtOrDefault(column));
        var texts = cells.Select(cell => cell is double ? WidestNumber : TextOf(cell));
        return SheetLayout.WidthOf(texts.Append(heading + RoomForFilterButton));
    }

    /// <summary>
    /// A cell needs no apostrophe to stay text, but the reader takes one off a label that looks protected, so such a
    /// label gets another.
    /// </summary>
    private static string Protected(string label) => label is ['\'', ..] ? CsvOutput.Protect(label) : label;

    private static string TextOf(object? cell) => Convert.ToString(cell, CultureInfo.InvariantCulture) ?? "";
}
