using System.Globalization;
using System.Xml;

namespace ForecastDashboard.Files.Writing.Excel;

/// <summary>Streams one sheet's rows, left to right and top to bottom.</summary>
internal sealed class SheetWriter : IDisposable
{
    /// <summary>Excel's rows are at most 409 points high.</summary>
    private const int MaxLines = 30;

    private const string SharedTextCell = "s";
    private const string ErrorCell = "e";

    /// <summary>Before this day, spreadsheets disagree on what a date's number means.</summary>
    private static readonly DateOnly FirstDate = new(1900, 3, 1);

    private readonly XmlWriter _xml;
    private readonly SheetLayout _layout;
    private readonly WorkbookWriter _workbook;
    private readonly string[] _columns;
    private readonly List<string> _merged = [];
    private string _row = "";
    private int _column;

    public SheetWriter(XmlWriter xml, SheetLayout layout, WorkbookWriter workbook)
    {
        _xml = xml;
        _layout = layout;
        _workbook = workbook;
        _columns = [.. Enumerable.Range(0, layout.Widths.Count).Select(SpreadsheetXml.ColumnName)];
        xml.WriteStartElement("worksheet", SpreadsheetXml.Namespace);
        foreach (var element in layout.Opening())
            element.WriteTo(xml);
        xml.WriteStartElement("sheetData");
    }

    /// <summary>How many rows have been begun.</summary>
    public int Rows { get; private set; }

    /// <summary>Begins the next row, high enough for so many lines of wrapped text.</summary>
    public SheetWriter Row(int outlineLevel = 0, double lines = 1)
    {
        if (Rows > 0)
            _xml.WriteEndElement();
        Rows++;
        _row = XmlConvert.ToString(Rows);
        _column = 0;
        _xml.WriteStartElement("row");
        _xml.WriteAttributeString("r", _row);
        if (lines > 1)
        {
            _xml.WriteAttributeString("ht", XmlConvert.ToString(Math.Min(lines, MaxLines) * SheetLayout.RowHeight));
            _xml.WriteAttributeString("customHeight", "1");
        }

        var level = Math.Min(outlineLevel, SpreadsheetXml.MaxOutlineDepth);
        if (level > 0)
            _xml.WriteAttributeString("outlineLevel", XmlConvert.ToString(level));
        return this;
    }

    /// <summary>Text, which no spreadsheet will take for a formula.</summary>
    public SheetWriter Text(string? text, CellStyle style = default)
    {
        if (string.IsNullOrEmpty(text))
            return Blank(style);

        var needsQuote = text[0] is '=' or '+' or '-' or '@' or '\'';
        var index = XmlConvert.ToString(_workbook.IndexOf(text));
        return Cell(style with { Quoted = needsQuote }, index, SharedTextCell);
    }

    /// <summary>Text in one cell that is so many columns wide.</summary>
    public SheetWriter TextAcross(int columns, string text, CellStyle style)
    {
        if (columns > 1)
            _merged.Add($"{_columns[_column]}{_row}:{_columns[_column + columns - 1]}{_row}");
        Text(text, style);
        for (var i = 1; i < columns; i++)
            Blank(style);
        return this;
    }

    /// <summary>
    /// A number in full precision; NaN leaves the cell empty. With a formula, the number is its result, for readers
    /// that do not calculate.
    /// </summary>
    public SheetWriter Number(double number, CellStyle style = default, string? formula = null)
    {
        if (double.IsNaN(number))
            return Blank(style);
        if (double.IsInfinity(number))
            return Cell(style, "#NUM!", ErrorCell);

        // Negative zero would be written as "-0".
        var digits = number == 0 ? "0" : number.ToString("R", CultureInfo.InvariantCulture);
        return Cell(style, digits, formula: formula);
    }

    public SheetWriter Date(DateOnly date, CellStyle style = default) =>
        date < FirstDate
            ? Text(date.ToString("O", CultureInfo.InvariantCulture), style with { Format = null })
            : Number(date.ToDateTime(default).ToOADate(), style with { Format = style.Format ?? CellStyle.DateFormat });

    /// <summary>
    /// A month or a day as a date. Excel has no format for the other periods, so they are their labels.
    /// </summary>
    public SheetWriter Period(Period period, CellStyle style = default)
    {
        if (period.Frequency is not (Frequency.Month or Frequency.Day) || period.Start < FirstDate)
            return Text(period.ToString(), style);

        var format = period.Frequency == Frequency.Month ? "mmm yyyy" : CellStyle.DateFormat;
        return Date(period.Start, style with { Format = format });
    }

    public SheetWriter Blank(CellStyle style = default)
    {
        if (style != default)
            return Cell(style, value: null);
        _column++;
        return this;
    }

    public void Dispose()
    {
        if (_xml.WriteState is not (WriteState.Error or WriteState.Closed))
        {
            if (Rows > 0)
                _xml.WriteEndElement();
            _xml.WriteEndElement();
            foreach (var element in _layout.Closing(Rows, _merged))
                element.WriteTo(_xml);
            _workbook.Finish(Rows);
        }

        _xml.Dispose();
    }

    private SheetWriter Cell(CellStyle style, string? value, string? type = null, string? formula = null)
    {
        _xml.WriteStartElement("c");
        _xml.WriteAttributeString("r", _columns[_column] + _row);
        _column++;
        if (style != default)
            _xml.WriteAttributeString("s", XmlConvert.ToString(_workbook.Styles.IndexOf(style)));
        if (type is not null)
            _xml.WriteAttributeString("t", type);
        if (formula is not null)
            _xml.WriteElementString("f", formula);
        if (value is not null)
            _xml.WriteElementString("v", value);
        _xml.WriteEndElement();
        return this;
    }
}
