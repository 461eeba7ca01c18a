using System.Xml.Linq;
using static ForecastDashboard.Files.Writing.Excel.SpreadsheetXml;

namespace ForecastDashboard.Files.Writing.Excel;

/// <summary>Numbers the styles that a workbook uses, and writes them as its styles part.</summary>
internal sealed class StyleTable
{
    private const int FirstCustomFormat = 164;
    private const int BodySize = 10;

    private readonly OrderedDictionary<CellStyle, int> _styles = new() { [default] = 0 };

    public int IndexOf(CellStyle style) =>
        _styles.TryGetValue(style, out var index) ? index : _styles[style] = _styles.Count;

    public XElement ToXml()
    {
        var formats = _styles.Keys.Select(style => style.Format).OfType<string>().Distinct().ToList();
        var fonts = _styles.Keys.Select(FontOf).Distinct().ToList();
        var fills = _styles.Keys.Select(style => style.Fill).OfType<string>().Distinct().ToList();
        return Element(
            "styleSheet",
            formats.Count == 0
                ? null
                : Counted(
                    "numFmts",
                    formats.Select(
                        (code, i) =>
                            Element(
                                "numFmt",
                                Attribute("numFmtId", FirstCustomFormat + i),
                                Attribute("formatCode", code)
                            )
                    )
                ),
            Counted(
                "fonts",
                fonts.Select(font =>
                    Element(
                        "font",
                        font.Bold ? Element("b") : null,
                        Element("sz", Attribute("val", font.Size)),
                        Colour("color", font.Colour),
                        Element("name", Attribute("val", "Arial"))
                    )
                )
            ),
            // The first two fills are reserved by the format.
            Counted("fills", [Fill("none", null), Fill("gray125", null), .. fills.Select(fill => Fill("solid", fill))]),
            Counted("borders", [Element("border")]),
            Counted(
                "cellStyleXfs",
                [
                    Element(
                        "xf",
                        Attribute("numFmtId", 0),
                        Attribute("fontId", 0),
                        Attribute("fillId", 0),
                        Attribute("borderId", 0)
                    ),
                ]
            ),
            Counted(
                "cellXfs",
                _styles.Keys.Select(style =>
                    Element(
                        "xf",
                        Attribute(
                            "numFmtId",
                            style.Format is null ? 0 : FirstCustomFormat + formats.IndexOf(style.Format)
                        ),
                        Attribute("fontId", fonts.IndexOf(FontOf(style))),
                        Attribute("fillId", style.Fill is null ? 0 : 2 + fills.IndexOf(style.Fill)),
                        Attribute("borderId", 0),
                        Attribute("xfId", 0),
                        Flag("quotePrefix", style.Quoted),
                        Flag("applyNumberFormat", true),
                        Flag("applyFont", true),
                        Flag("applyFill", true),
                        Flag("applyAlignment", true),
                        Alignment(style)
                    )
                )
            ),
            Counted(
                "cellStyles",
                [Element("cellStyle", Attribute("name", "Normal"), Attribute("xfId", 0), Attribute("builtinId", 0))]
            )
        );
    }

    private static (bool Bold, int Size, string? Colour) FontOf(CellStyle style) =>
        (style.Bold, style.Size ?? BodySize, style.Colour);

    private static XElement? Alignment(CellStyle style) =>
        !style.AlignRight && !style.Wrap && style.Indent == 0
            ? null
            : Element(
                "alignment",
                Attribute("horizontal", style.AlignRight ? "right" : "left"),
                Attribute("vertical", style.Wrap ? "top" : null),
                Flag("wrapText", style.Wrap),
                Attribute("indent", style.Indent > 0 ? style.Indent : null)
            );

    private static XElement Fill(string pattern, string? colour) =>
        Element("fill", Element("patternFill", Attribute("patternType", pattern), Colour("fgColor", colour)));

    private static XElement? Colour(string name, string? colour) =>
        colour is null ? null : Element(name, Attribute("rgb", $"FF{colour}"));

    private static XElement Counted(string name, IEnumerable<XElement> items) =>
        Element(name, Attribute("count", items.Count()), items);
}
