using System.Globalization;
using System.IO.Compression;
using System.Text.RegularExpressions;
using System.Xml;
using System.Xml.Linq;

namespace ForecastDashboard.Files.Reading.Cells;

/// <summary>What an xlsx sheet says that ExcelDataReader does not pass on: indents, errors, and formulas that add and subtract cells.</summary>
internal sealed partial class SheetMarkup
{
    private const int MostRows = 50_000;
    private const int MostTerms = 2_000_000;
    private int _terms;

    public Dictionary<(int Row, int Column), int> Indents { get; } = [];

    public Dictionary<(int Row, int Column), string> Errors { get; } = [];

    /// <summary>For a cell whose formula only adds and subtracts other cells: those cells and their signs.</summary>
    public Dictionary<(int Row, int Column), (int Row, int Column, int Sign)[]> Sums { get; } = [];

    /// <summary>Cells whose formula was saved without its result.</summary>
    public HashSet<(int Row, int Column)> Uncalculated { get; } = [];

    public static SheetMarkup Load(Stream stream, string sheet, CancellationToken cancellation)
    {
        var markup = new SheetMarkup();
        using var zip = new ZipArchive(stream, ZipArchiveMode.Read, leaveOpen: true);
        if (FindSheet(zip, sheet) is not { } entry)
            return markup;

        var indents = Elements(zip, "xl/styles.xml")
            .Where(element => element.Parent?.Name.LocalName == "cellXfs")
            .Select(style =>
                (int?)
                    style
                        .Elements()
                        .FirstOrDefault(element =>
                            element.Name.LocalName == "alignment" && (string?)element.Attribute("horizontal") != "right"
                        )
                        ?.Attribute("indent")
                ?? 0
            )
            .ToList();
        using var xml = XmlReader.Create(entry.Open(), new XmlReaderSettings { CloseInput = true });
        var (at, type) = ((Row: -1, Column: -1), (string?)null);
        while (xml.Read() && at.Row < MostRows)
        {
            if (xml.NodeType != XmlNodeType.Element)
                continue;
            if (xml.LocalName == "row")
            {
                cancellation.ThrowIfCancellationRequested();
                at = (
                    int.TryParse(xml.GetAttribute("r"), CultureInfo.InvariantCulture, out var row)
                        ? row - 1
                        : at.Row + 1,
                    -1
                );
            }
            else if (xml.LocalName == "c")
            {
                (at, type) = (Address(xml.GetAttribute("r")) ?? (at.Row, at.Column + 1), xml.GetAttribute("t"));
                if (
                    int.TryParse(xml.GetAttribute("s"), CultureInfo.InvariantCulture, out var style)
                    && indents.ElementAtOrDefault(style) > 0
                    && at.Column < 20
                )
                    markup.Indents[at] = indents[style];
            }
            else if (xml.LocalName is "f" or "v")
            {
                markup.Take(at, type, xml.LocalName == "f", !xml.IsEmptyElement && xml.Read() ? xml.Value : "");
            }
        }

        return markup;
    }

    /// <summary>The cells of a formula such as <c>B5-SUM(B6:B9)</c>; null for a formula that does anything else.</summary>
    internal static (int Row, int Column, int Sign)[]? Parse(string formula)
    {
        var terms = new List<(int, int, int)>();
        var brackets = new Stack<int>([1]);
        int sign = 1,
            length = 0;
        formula = formula.Replace("$", "").Replace(" ", "");
        foreach (Match token in Token().Matches(formula))
        {
            length += token.Length;
            if (token.Value is "-")
                sign = -sign;
            if (token.Value is "+" or "-" or ",")
                continue;
            if (token.Value.EndsWith('('))
                brackets.Push(sign * brackets.Peek());
            else if (token.Value is ")" && brackets.Count > 1)
                brackets.Pop();
            else if (
                Address(token.Value.Split(':')[0]) is { } from
                && Address(token.Value.Split(':')[^1]) is { } to
                && (from.Row == to.Row || from.Column == to.Column)
                && to.Row - from.Row < MostRows
            )
            {
                for (var row = from.Row; row <= to.Row; row++)
                {
                    for (var column = from.Column; column <= to.Column; column++)
                        terms.Add((row, column, sign * brackets.Peek()));
                }
            }
            else
                return null;
            sign = 1;
        }

        return length == formula.Length && terms.Count > 0 ? [.. terms] : null;
    }

    private static (int Row, int Column)? Address(string? name)
    {
        var letters = name.AsSpan().IndexOfAnyExceptInRange('A', 'Z');
        if (
            letters is < 1 or > 3
            || !int.TryParse(name.AsSpan(letters), NumberStyles.None, CultureInfo.InvariantCulture, out var row)
            || row < 1
        )
            return null;
        return (row - 1, name![..letters].Aggregate(0, (column, letter) => (column * 26) + letter - 'A' + 1) - 1);
    }

    private void Take((int Row, int Column) cell, string? type, bool isFormula, string text)
    {
        if (isFormula && type != "str")
            Uncalculated.Add(cell);
        if (!isFormula && text != "")
            Uncalculated.Remove(cell);
        if (!isFormula && type == "e")
            Errors[cell] = text;
        if (!isFormula || _terms > MostTerms || Parse(text) is not { } sum)
            return;
        Sums[cell] = sum;
        _terms += sum.Length;
    }

    private static IEnumerable<XElement> Elements(ZipArchive zip, string part)
    {
        if (zip.GetEntry(part) is not { Length: < 1 << 25 } entry)
            return [];
        using var xml = XmlReader.Create(entry.Open(), new XmlReaderSettings { CloseInput = true });
        return XDocument.Load(xml).Descendants();
    }

    private static ZipArchiveEntry? FindSheet(ZipArchive zip, string name)
    {
        var id = Elements(zip, "xl/workbook.xml")
            .FirstOrDefault(element => element.Name.LocalName == "sheet" && (string?)element.Attribute("name") == name)
            ?.Attributes()
            .FirstOrDefault(attribute => attribute.Name.LocalName == "id")
            ?.Value;
        var target = (string?)
            Elements(zip, "xl/_rels/workbook.xml.rels")
                .FirstOrDefault(element => (string?)element.Attribute("Id") == id)
                ?.Attribute("Target");
        return target is null ? null : zip.GetEntry(target.StartsWith('/') ? target[1..] : "xl/" + target);
    }

    [GeneratedRegex(@"SUM\(|[A-Z]{1,3}[0-9]+(:[A-Z]{1,3}[0-9]+)?|[-+(),]")]
    private static partial Regex Token();
}
