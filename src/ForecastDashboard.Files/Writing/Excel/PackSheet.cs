using System.Globalization;
using System.Text;
using ForecastDashboard.Files.Writing.Packs;

namespace ForecastDashboard.Files.Writing.Excel;

/// <summary>
/// A page of a pack as a sheet. Its subtotals, margins and variances are formulas, with their results.
/// </summary>
internal sealed class PackSheet(PackPage page, PackTable table, string source)
{
    // In characters.
    private const double MinNumberWidth = 11;
    private const double MinSheetWidth = 90;
    private const double MaxParagraphWidth = 160;
    private const double WordsWidth = 60;

    /// <summary>The share of a line that wrapped text fills, since it breaks between words.</summary>
    private const double LineFill = 0.95;

    private const double TitleLines = 1.5;

    private readonly double[] _widths = WidthsOf(table);

    /// <summary>The title, the lead, an empty row and the headings.</summary>
    private int RowsAbove => table.HasGroups ? 5 : 4;

    /// <summary>A sheet for each page, with its table or else the numbers of its charts.</summary>
    public static byte[] WorkbookOf(Pack pack)
    {
        using var stream = new MemoryStream();
        WorkbookWriter.Write(stream, workbook =>
        {
            var names = new SheetNames();
            foreach (var page in pack.Pages)
            {
                if ((page.Table ?? page.Data) is { } table)
                    new PackSheet(page, table, pack.Source).AddTo(workbook, names.Take(page.Name));
            }
        });
        return stream.ToArray();
    }

    private static double[] WidthsOf(PackTable table)
    {
        double WidthOf(PackColumn column, int index)
        {
            if (column.IsText && index > 0 && table.Rows.Any(row => row.Cells[index].Text != ""))
                return WordsWidth;
            var texts = table.Rows.Select(row =>
                new string(' ', index == 0 ? 2 * row.Indent : 0) + row.Cells[index].Text
            );
            string[] unbroken = index == 0 ? [column.Heading] : column.Heading.Split(' ');
            return Math.Max(MinNumberWidth, SheetLayout.WidthOf(texts.Concat(unbroken)));
        }

        double[] widths = [.. table.Columns.Select(WidthOf)];
        widths[0] += Math.Max(0, MinSheetWidth - widths.Sum()) / 2;
        return widths;
    }

    private static int LinesOf(string text, double width) => 1 + (int)(text.Length / (LineFill * width));

    private void AddTo(WorkbookWriter workbook, string name)
    {
        var layout = new SheetLayout(name, _widths)
        {
            FrozenRows = RowsAbove,
            FrozenColumns = 1,
            OutlineDepth = Math.Min(
                table.Rows.Select(OutlineLevelOf).DefaultIfEmpty().Max(),
                SpreadsheetXml.MaxOutlineDepth
            ),
            IsPage = true,
        };
        using var sheet = workbook.Add(layout);
        sheet.Row(lines: TitleLines).TextAcross(_widths.Length, page.Title, CellStyle.Title);
        WriteParagraph(sheet, page.Lead, default);
        sheet.Row();
        WriteHeadings(sheet);
        foreach (var row in table.Rows)
            WriteRow(sheet, row);

        sheet.Row();

        // The notes of a page that has no table are about its charts.
        foreach (var note in (page.Table is null ? [] : page.Notes).Append(source))
            WriteParagraph(sheet, note, CellStyle.Note);
    }

    private static int OutlineLevelOf(PackRow row) => row.IsDetail ? row.Indent : 0;

    /// <summary>Across as many columns as a screen shows.</summary>
    private void WriteParagraph(SheetWriter sheet, string text, CellStyle style)
    {
        var columns = _widths.Length;
        while (columns > 1 && _widths.Take(columns).Sum() > MaxParagraphWidth)
            columns--;
        sheet
            .Row(lines: LinesOf(text, _widths.Take(columns).Sum()))
            .TextAcross(columns, text, style with { Wrap = true });
    }

    private void WriteHeadings(SheetWriter sheet)
    {
        if (table.HasGroups)
        {
            sheet.Row();
            foreach (var group in table.Groups())
                sheet.TextAcross(group.Count, group.Heading, CellStyle.Heading with { Centred = true });
        }

        sheet.Row(lines: table.Columns.Select((column, i) => LinesOf(column.Heading, _widths[i])).Max());
        foreach (var column in table.Columns)
        {
            var fill = column.IsForecast ? PrintColours.Accent : PrintColours.Ink;
            sheet.Text(
                column.Heading,
                CellStyle.Heading with
                {
                    AlignRight = !column.IsText,
                    Wrap = true,
                    Fill = fill,
                    Indent = column.IsText && column != table.Columns[0] ? 1 : 0,
                }
            );
        }
    }

    private void WriteRow(SheetWriter sheet, PackRow row)
    {
        var lines = row.Cells.Select((cell, i) => table.Columns[i].IsText ? LinesOf(cell.Text, _widths[i]) : 1);
        sheet.Row(OutlineLevelOf(row), lines.Max());
        foreach (var (i, cell) in row.Cells.Index())
        {
            var column = table.Columns[i];
            var tint = column.IsForecast && row.Style != RowStyle.Heading ? PrintColours.AccentSoft : null;
            var style = new CellStyle
            {
                Bold = row.IsBold && (i == 0 || !column.IsText),
                Colour = row.IsDetail || row.Style == RowStyle.Aside ? PrintColours.Muted : null,
                Fill = row.Style == RowStyle.Total ? PrintColours.Line : tint,
                AlignRight = !column.IsText,
                Wrap = true,
            };
            if (column.IsText)
                sheet.Text(cell.Text, style with { Indent = i == 0 ? row.Indent : 1 });
            else
                sheet.Number(cell.Value, NumberStyle(cell, style), FormulaOf(cell));
        }
    }

    /// <summary>
    /// A variance is green, and its format turns it red below zero, so that the colour follows an edit.
    /// </summary>
    private static CellStyle NumberStyle(PackCell cell, CellStyle style)
    {
        if (!cell.IsVariance || cell.Format?.Split(';') is not [var positive, var negative])
            return style with { Format = cell.Format };
        return style with
        {
            Colour = PrintColours.Favourable,
            Format = $"{positive};[Red]{negative};[Black]{positive}",
        };
    }

    /// <summary>Null where it would not give the cell's value, so that recalculating changes nothing.</summary>
    private string? FormulaOf(PackCell cell)
    {
        if (!table.Holds(cell))
            return null;

        var (terms, divisor) = cell.Formula!;
        var formula = SumOf(terms);
        if (divisor is { } over)
        {
            var numerator = terms.Count > 1 ? $"({formula})" : formula;
            formula = $"{numerator}/{SumOf([over])}";
        }

        return formula.Length <= SpreadsheetXml.MaxFormulaLength ? formula : null;
    }

    /// <summary>Such as "B7-B8", with three or more neighbours of one sign as "SUM(B9:B12)".</summary>
    private string SumOf(IReadOnlyList<CellTerm> terms)
    {
        const int ShortestRange = 3;
        var text = new StringBuilder();
        var first = 0;
        while (first < terms.Count)
        {
            var count = RunAt(terms, first);
            if (count < ShortestRange)
                count = 1;

            if (terms[first].Sign < 0)
                text.Append('-');
            else if (first > 0)
                text.Append('+');
            var start = AddressOf(terms[first]);
            text.Append(count == 1 ? start : $"SUM({start}:{AddressOf(terms[first + count - 1])})");
            first += count;
        }

        return text.ToString();
    }

    /// <summary>
    /// How many terms from this one on have its sign, and follow it down its column or along its row.
    /// </summary>
    private static int RunAt(IReadOnlyList<CellTerm> terms, int first)
    {
        var start = terms[first];
        var rest = terms.Skip(first);
        var down = rest.TakeWhile((term, i) => term == start with { Row = start.Row + i }).Count();
        var along = rest.TakeWhile((term, i) => term == start with { Column = start.Column + i }).Count();
        return Math.Max(down, along);
    }

    private string AddressOf(CellTerm term) =>
        SpreadsheetXml.ColumnName(term.Column) + (RowsAbove + term.Row + 1).ToString(CultureInfo.InvariantCulture);
}
