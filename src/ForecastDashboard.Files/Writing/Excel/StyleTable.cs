using System.Xml.Linq;
using static ForecastDashboard.Files.Writing.Excel.SpreadsheetXml;

namespace ForecastDashboard.Files.Writing.Excel;

/// <summary>Numbers the styles that a workbook uses, and writes them as its styles part.</summary>
internal sealed class StyleTable
{
    private const int FirstCustomFormat = 164;
    private const int BodySize = 10;

    /// <summary>The format requires these two fills before any other.</summary>
    private static readonly string[] ReservedFills = ["none", "gray125"];

    private readonly OrderedDictionary<CellStyle, int> _styles = new() { [default] = 0 };

    public int IndexOf(CellStyle style)
    {
        _styles.TryAdd(style, _styles.Count, out var index);
        return index;
    }

    public XElement ToXml()
    {
        var formats = InUse(style => style.Format);
        var fonts = InUse(FontOf);
        var fills = InUse(style => style.Fill);
        XElement CellFormat(CellStyle style) =>
            Element(
                "xf",
                Attribute("numFmtId", style.Format is null ? 0 : FirstCustomFormat + formats.IndexOf(style.Format)),
                Attribute("fontId", fonts.IndexOf(FontOf(style))),
                Attribute("fillId", style.Fill is null ? 0 : ReservedFills.Length + fills.IndexOf(style.Fill)),
                Attribute("borderId", 0),
                Attribute("xfId", 0),
                Flag("quotePrefix", style.Quoted),
                Flag("applyNumberFormat", true),
                Flag("applyFont", true),
                Flag("applyFill", true),
                Flag("applyAlignment", true),
                Alignment(style)
            );

        var reservedFills = ReservedFills.Select(pattern => Fill(pattern, null));
        var solidFills = fills.Select(colour => Fill("solid", colour));
        string[] parts = ["numFmtId", "fontId", "fillId", "borderId"];
        var plainFormat = Element("xf", parts.Select(part => Attribute(part, 0)));
        var plainStyle = Element(
            "cellStyle",
            Attribute("name", "Normal"),
            Attribute("xfId", 0),
            Attribute("builtinId", 0)
        );
        return Element(
            "styleSheet",
            formats.Count == 0 ? null : Counted("numFmts", formats.Select(NumberFormat)),
            Counted("fonts", fonts.Select(FontElement)),
            Counted("fills", reservedFills.Concat(solidFills)),
            Counted("borders", [Element("border")]),
            Counted("cellStyleXfs", [plainFormat]),
            Counted("cellXfs", _styles.Keys.Select(CellFormat)),
            Counted("cellStyles", [plainStyle])
        );
    }

    /// <summary>The distinct values that the styles have for one of their parts.</summary>
    private List<T> InUse<T>(Func<CellStyle, T?> part)
        where T : class
    {
        var values = _styles.Keys.Select(part).OfType<T>();
        return [.. values.Distinct()];
    }

    private static Font FontOf(CellStyle style) => new(style.Bold, style.Size ?? BodySize, style.Colour);

    private static XElement NumberFormat(string code, int index) =>
        Element("numFmt", Attribute("numFmtId", FirstCustomFormat + index), Attribute("formatCode", code));

    private static XElement FontElement(Font font) =>
        Element(
            "font",
            font.Bold ? Element("b") : null,
            Element("sz", Attribute("val", font.Size)),
            Colour("color", font.Colour),
            Element("name", Attribute("val", "Arial"))
        );

    private static XElement? Alignment(CellStyle style)
    {
        if (!style.AlignRight && !style.Centred && !style.Wrap && style.Indent == 0)
            return null;

        var side = style.AlignRight ? "right" : "left";

        return Element(
            "alignment",
            Attribute("horizontal", style.Centred ? "center" : side),
            Attribute("vertical", style.Wrap ? "top" : null),
            Flag("wrapText", style.Wrap),
            Attribute("indent", style.Indent > 0 ? style.Indent : null)
        );
    }

    private static XElement Fill(string pattern, string? colour) =>
        Element("fill", Element("patternFill", Attribute("patternType", pattern), Colour("fgColor", colour)));

    private static XElement? Colour(string name, string? colour) =>
        colour is null ? null : Element(name, Attribute("rgb", $"FF{colour}"));

    private static XElement Counted(string name, IEnumerable<XElement> items) =>
        Element(name, Attribute("count", items.Count()), items);

    private sealed record Font(bool Bold, int Size, string? Colour);
}
