using System.Globalization;
using System.Text.RegularExpressions;
using System.Xml;

namespace ForecastDashboard.Files.Reading.Cells;

/// <summary>Loads the XML of one sheet into a grid, in one pass.</summary>
internal sealed partial class XlsxSheet(XlsxWorkbook book, XmlReader xml, Grid grid)
{
    private const int SpacesInAnIndent = 2;
    private const int MaxIndent = 250;

    private readonly SheetFormulas _formulas = new(grid);
    private int _statedRows = 1;
    private int _nextRow;
    private int _nextColumn;

    /// <summary>
    /// The text of the element that the reader is on, joined from its runs and without their phonetic guides.
    /// </summary>
    public static string ReadRichText(XmlReader xml)
    {
        var text = "";
        var isPhonetic = false;
        foreach (var name in ElementsWithin(xml))
        {
            isPhonetic = name == "rPh" || (isPhonetic && name != "r");
            if (name == "t" && !isPhonetic)
                text += ReadText(xml);
        }

        return text.Contains("_x", StringComparison.Ordinal) ? EscapedCharacter().Replace(text, Unescape) : text;
    }

    public void Load(Func<double, bool> wantsMore)
    {
        while (xml.Read())
        {
            if (xml.NodeType != XmlNodeType.Element)
                continue;
            if (xml.LocalName == "dimension")
                _statedRows = (Corners(xml.GetAttribute("ref"))?.Last.Row ?? 0) + 1;
            else if (xml.LocalName == "mergeCell" && Corners(xml.GetAttribute("ref")) is var (first, last))
                grid.RepeatDown(first.Row, last.Row, first.Column);
            else if (xml.LocalName == "row" && !LoadRow(wantsMore))
                break;
        }

        _formulas.SupplyResults();
    }

    /// <summary>Moves to each element inside the current one, at any depth, and gives its name.</summary>
    private static IEnumerable<string> ElementsWithin(XmlReader xml)
    {
        if (xml.IsEmptyElement)
            yield break;
        var depth = xml.Depth;
        while (xml.Read() && xml.Depth > depth)
        {
            if (xml.NodeType == XmlNodeType.Element)
                yield return xml.LocalName;
        }
    }

    private static string ReadText(XmlReader xml)
    {
        var text = "";
        if (xml.IsEmptyElement)
            return text;
        while (xml.Read() && xml.NodeType != XmlNodeType.EndElement)
            text += xml.Value;
        return text;
    }

    private static string Unescape(Match match) =>
        $"{(char)int.Parse(match.Groups[1].ValueSpan, NumberStyles.HexNumber, CultureInfo.InvariantCulture)}";

    private static ((int Row, int Column) First, (int Row, int Column) Last)? Corners(string? range)
    {
        var names = (range ?? "").Split(':');
        return CellAddress.Parse(names[0]) is { } first && CellAddress.Parse(names[^1]) is { } last
            ? (first, last)
            : null;
    }

    private int? WholeAttribute(string name) =>
        int.TryParse(xml.GetAttribute(name), CultureInfo.InvariantCulture, out var number) ? number : null;

    /// <returns>Whether more rows are wanted.</returns>
    private bool LoadRow(Func<double, bool> wantsMore)
    {
        var row = WholeAttribute("r") - 1 ?? _nextRow;
        _nextRow = row + 1;
        _nextColumn = 0;
        var isHidden = xml.GetAttribute("hidden") is "1" or "true";
        var filled = 0;
        foreach (var name in ElementsWithin(xml))
        {
            if (name != "c" || ReadCell() is not { IsBlank: false } cell)
                continue;
            if (row < grid.Rows || cell.Column < filled)
                throw new InvalidDataException();

            // Rows and cells that only carry formats are never added, so a vast used range costs nothing.
            while (grid.Rows < row)
            {
                grid.EndRow();
                if (!wantsMore((double)grid.Rows / Math.Max(row, _statedRows)))
                    return false;
            }

            grid.AddBlanks(cell.Column - filled);
            Add(cell, row);
            filled = cell.Column + 1;
        }

        if (filled == 0)
            return true;
        if (isHidden)
            grid.Markup.HiddenRows.Add(row);
        grid.EndRow();
        return wantsMore((double)grid.Rows / Math.Max(grid.Rows, _statedRows));
    }

    private Cell ReadCell()
    {
        var column = CellAddress.Parse(xml.GetAttribute("r"))?.Column ?? _nextColumn;
        _nextColumn = column + 1;
        var format = book.Formats.ElementAtOrDefault(WholeAttribute("s") ?? 0);
        var cell = new Cell(column, xml.GetAttribute("t") ?? "n", format);
        foreach (var name in ElementsWithin(xml))
        {
            if (name == "v")
                cell = cell with { Value = ReadText(xml) };
            else if (name == "is")
                cell = cell with { Value = ReadRichText(xml), Type = "inlineStr" };
            else if (name == "f")
                cell = cell with { SharedFormula = WholeAttribute("si"), Formula = ReadText(xml) };
        }

        return cell;
    }

    private void Add(Cell cell, int row)
    {
        var number = 0.0;
        var isNumeric = cell.Type == "n";
        var hasNumber = isNumeric && double.TryParse(cell.Value, CultureInfo.InvariantCulture, out number);
        var lacksResult = isNumeric && cell.Value == "";
        if (cell.Formula is not null)
            _formulas.Add((row, cell.Column), cell.Formula, cell.SharedFormula, hasNumber ? number : null, isNumeric);

        if (hasNumber)
            grid.AddNumber(number, cell.Format.Meaning, book.CountsFrom1904);
        else if (lacksResult)
            grid.AddNumber(0, cell.Format.Meaning == NumberMeaning.Percent ? NumberMeaning.Percent : default);
        else if (cell.Type == "b")
            grid.Add(cell.Value is "1" or "true" ? "TRUE" : "FALSE");
        else if (
            cell.Type == "d"
            && DateTime.TryParse(cell.Value.Split('T')[0], CultureInfo.InvariantCulture, out var date)
        )
            grid.AddDate(date);
        else
            grid.Add(new string(' ', Math.Clamp(cell.Format.Indent, 0, MaxIndent) * SpacesInAnIndent) + TextOf(cell));
    }

    private string TextOf(Cell cell) =>
        cell is { Type: "s", Value: not "" }
            ? book.SharedStrings[int.Parse(cell.Value, CultureInfo.InvariantCulture)]
            : cell.Value;

    [GeneratedRegex("_x([0-9A-F]{4})_")]
    private static partial Regex EscapedCharacter();

    private readonly record struct Cell(int Column, string Type, CellFormat Format)
    {
        public string Value { get; init; } = "";

        public string? Formula { get; init; }

        /// <summary>
        /// The number of the formula that it shares with other cells. Only the first of them states it.
        /// </summary>
        public int? SharedFormula { get; init; }

        public bool IsBlank => Value == "" && Formula is null;
    }
}
