using System.Globalization;
using ClosedXML.Excel;
using CsvHelper;
using CsvHelper.Configuration;

namespace ForecastDashboard.Testing;

/// <summary>Types separated text into a workbook, as a person would.</summary>
internal static class Spreadsheet
{
    /// <summary>
    /// Numbers and ISO dates get their types, leading spaces become indents, and &lt; or ^ merges a cell with the one
    /// left of or above it.
    /// </summary>
    public static byte[] From(params (string Name, string Text)[] sheets)
    {
        using var book = new XLWorkbook();
        foreach (var (name, text) in sheets)
        {
            var sheet = book.AddWorksheet(name);
            using var parser = new CsvParser(
                new StringReader(text),
                new CsvConfiguration(CultureInfo.InvariantCulture) { IgnoreBlankLines = false, BadDataFound = null }
            );
            while (parser.Read())
            {
                foreach (var (column, field) in parser.Record.Index().Where(entry => entry.Item != ""))
                    Type(sheet.Cell(parser.Row, column + 1), field);
            }
        }

        using var stream = new MemoryStream();
        book.SaveAs(stream, new SaveOptions { EvaluateFormulasBeforeSaving = true });
        return stream.ToArray();
    }

    private static void Type(IXLCell cell, string text)
    {
        if (text is "<" or "^")
        {
            var beside = text == "<" ? cell.CellLeft() : cell.CellAbove();
            cell.Worksheet.Range(beside.MergedRange()?.FirstCell() ?? beside, cell).Merge();
        }
        else if (text.StartsWith('='))
            cell.FormulaR1C1 = text[1..];
        else if (
            double.TryParse(
                text,
                NumberStyles.AllowLeadingSign | NumberStyles.AllowDecimalPoint,
                CultureInfo.InvariantCulture,
                out var number
            )
        )
            cell.Value = number;
        else if (
            DateTime.TryParseExact(text, "yyyy-MM-dd", CultureInfo.InvariantCulture, DateTimeStyles.None, out var date)
        )
            cell.Value = date;
        else
            cell.SetValue(text.TrimStart()).Style.Alignment.Indent = (text.Length - text.TrimStart().Length) / 2;
    }
}
