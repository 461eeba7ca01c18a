using System.Globalization;
using ForecastDashboard.Files.Writing.Excel;

namespace ForecastDashboard.Files.Writing;

/// <summary>Writes any table as a sheet that has the same cells as its CSV: numbers in full precision, and labels and periods as text.</summary>
internal static class ExcelOutput
{
    private const int RowsToMeasure = 500;
    private const string WidestNumber = "-0.000000000";

    public static void Write(Stream stream, OutputTable table) =>
        WorkbookWriter.Write(stream, workbook => Add(workbook, "Table", table));

    public static void Add(
        WorkbookWriter workbook,
        string name,
        OutputTable table,
        int mostRows = SpreadsheetXml.MostRows
    )
    {
        using var rows = table.Rows.GetEnumerator();
        IEnumerable<IReadOnlyList<object?>> Remaining()
        {
            while (rows.MoveNext())
                yield return rows.Current;
        }

        var opening = Remaining().Take(RowsToMeasure).ToList();
        var widths = table.Header.Select(
            (heading, i) =>
                SheetLayout.WidthOf(
                    opening
                        .Select(row =>
                            row.ElementAtOrDefault(i) is double ? WidestNumber : TextOf(row.ElementAtOrDefault(i))
                        )
                        .Append($"{heading}  ")
                )
        );
        workbook.AddList(
            new SheetLayout(name, [.. widths]) { FrozenRows = 1, Filtered = true },
            WriteHeader,
            opening.Concat(Remaining()),
            WriteRow,
            mostRows
        );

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

    /// <summary>A cell needs no apostrophe to stay text, but the reader takes one off a label that looks protected, so such a label gets another.</summary>
    private static string Protected(string label) => label is ['\'', ..] ? CsvOutput.Protect(label) : label;

    private static string TextOf(object? cell) => Convert.ToString(cell, CultureInfo.InvariantCulture) ?? "";
}
