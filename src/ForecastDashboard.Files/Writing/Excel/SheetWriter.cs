using System.Globalization;
using System.Xml;

namespace ForecastDashboard.Files.Writing.Excel;

/// <summary>Streams one sheet's rows, left to right and top to bottom.</summary>
internal sealed class SheetWriter : IDisposable
{
    /// <summary>Excel's rows are at most 409 points high.</summary>
    private const int MostLines = 30;

    /// <summary>Before this day, spreadsheets disagree on what a date's number means.</summary>
    private static readonly DateOnly FirstDate = new(1900, 3, 1);

    private readonly XmlWriter _xml;
    private readonly SheetLayout _layout;
    private readonly WorkbookWriter _workbook;
    private readonly string[] _columns;
    private string _row = "";
    private int _column;

    public SheetWriter(XmlWriter xml, SheetLayout layout, WorkbookWriter workbook)
    {
        (_xml, _layout, _workbook) = (xml, layout, workbook);
        _columns = [.. Enumerable.Range(0, layout.Widths.Count).Select(SpreadsheetXml.ColumnName)];
        xml.WriteStartElement("worksheet", SpreadsheetXml.Namespace);
        foreach (var element in layout.Opening())
            element.WriteTo(xml);
        xml.WriteStartElement("sheetData");
    }

    /// <summary>How many rows have been begun.</summary>
    public int Rows { get; private set; }

    /// <summary>Begins the next row, high enough for so many lines of wrapped text.</summary>
    public SheetWriter Row(int outlineLevel = 0, int lines = 1)
    {
        if (Rows > 0)
            _xml.WriteEndElement();
        (_row, _column) = (XmlConvert.ToString(++Rows), 0);
        _xml.WriteStartElement("row");
        _xml.WriteAttributeString("r", _row);
        if (lines > 1)
        {
            _xml.WriteAttributeString("ht", XmlConvert.ToString(Math.Min(lines, MostLines) * SheetLayout.RowHeight));
            _xml.WriteAttributeString("customHeight", "1");
        }

        if (outlineLevel > 0)
            _xml.WriteAttributeString(
                "outlineLevel",
                XmlConvert.ToString(Math.Min(outlineLevel, SpreadsheetXml.DeepestOutline))
            );
        return this;
    }

    /// <summary>Text, which no spreadsheet will take for a formula.</summary>
    public SheetWriter Text(string? text, CellStyle style = default) =>
        string.IsNullOrEmpty(text)
            ? Blank(style)
            : Cell(
                style with
                {
                    Quoted = text[0] is '=' or '+' or '-' or '@' or '\'',
                },
                "s",
                null,
                XmlConvert.ToString(_workbook.IndexOf(text))
            );

    /// <summary>A number in full precision; NaN leaves the cell empty. With a formula, the number is its result, for readers that do not calculate.</summary>
    public SheetWriter Number(double number, CellStyle style = default, string? formula = null) =>
        double.IsNaN(number) ? Blank(style)
        : double.IsInfinity(number) ? Cell(style, "e", null, "#NUM!")
        : Cell(style, null, formula, number == 0 ? "0" : number.ToString("R", CultureInfo.InvariantCulture));

    public SheetWriter Date(DateOnly date, CellStyle style = default) =>
        date < FirstDate
            ? Text(date.ToString("O", CultureInfo.InvariantCulture), style with { Format = null })
            : Number(date.ToDateTime(default).ToOADate(), style with { Format = style.Format ?? CellStyle.DateFormat });

    /// <summary>A month or a day as a date. Excel has no format for the other periods, so they are their labels.</summary>
    public SheetWriter Period(Period period, CellStyle style = default) =>
        period.Frequency is Frequency.Month or Frequency.Day && period.Start >= FirstDate
            ? Date(
                period.Start,
                style with
                {
                    Format = period.Frequency == Frequency.Month ? "mmm yyyy" : CellStyle.DateFormat,
                }
            )
            : Text(period.ToString(), style);

    public SheetWriter Blank(CellStyle style = default)
    {
        if (style != default)
            return Cell(style, null, null, null);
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
            foreach (var element in _layout.Closing(Rows))
                element.WriteTo(_xml);
        }

        _xml.Dispose();
    }

    private SheetWriter Cell(CellStyle style, string? type, string? formula, string? value)
    {
        _xml.WriteStartElement("c");
        _xml.WriteAttributeString("r", _columns[_column++] + _row);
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
