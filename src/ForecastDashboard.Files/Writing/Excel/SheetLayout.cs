using System.Xml.Linq;
using static ForecastDashboard.Files.Writing.Excel.SpreadsheetXml;

namespace ForecastDashboard.Files.Writing.Excel;

/// <summary>What must be known of a sheet before its first row.</summary>
/// <param name="Name">Its tab. A name from the user's data must come through <see cref="SheetNames"/>.</param>
/// <param name="Widths">Each column's width, in characters.</param>
internal sealed record SheetLayout(string Name, IReadOnlyList<double> Widths)
{
    public const double RowHeight = 13.5;

    /// <summary>The most characters across a page that can still be read.</summary>
    private const double MaxPageWidth = 230;

    private const int ColumnPadding = 3;
    private const int MinColumnWidth = 9;
    private const int MaxColumnWidth = 48;

    /// <summary>The sheet's name on the left, and "1 of 3" on the right.</summary>
    private const string PageFooter = "&L&A&R&P of &N";

    private static readonly (string Name, double Inches)[] Margins =
    [
        ("left", 0.5),
        ("right", 0.5),
        ("top", 0.6),
        ("bottom", 0.7),
        ("header", 0.3),
        ("footer", 0.3),
    ];

    /// <summary>The rows that stay in view, and that repeat on each printed page.</summary>
    public int FrozenRows { get; init; }

    public int FrozenColumns { get; init; }

    /// <summary>The first column beside the frozen ones, in view and on paper.</summary>
    public int ScrolledTo { get; init; }

    /// <summary>The deepest outline level of any row.</summary>
    public int OutlineDepth { get; init; }

    /// <summary>Whether the last frozen row has filter buttons.</summary>
    public bool Filtered { get; init; }

    /// <summary>Whether the workbook opens here, rather than on its first sheet.</summary>
    public bool OpensFirst { get; init; }

    /// <summary>Whether it is laid out as a page: with no gridlines, and printed one page wide.</summary>
    public bool IsPage { get; init; }

    /// <summary>How many rows it has, once it has been written.</summary>
    public int Rows { get; init; }

    /// <summary>A width that shows these texts, within reason.</summary>
    public static double WidthOf(IEnumerable<string> texts)
    {
        var longest = texts.Max(text => (int?)text.Length) ?? 0;
        return Math.Clamp(longest + ColumnPadding, MinColumnWidth, MaxColumnWidth);
    }

    /// <summary>The elements that precede the rows.</summary>
    public IEnumerable<XElement> Opening()
    {
        var totalsAboveParts = Element("outlinePr", Attribute("summaryBelow", 0));
        yield return Element("sheetPr", totalsAboveParts, Element("pageSetUpPr", Flag("fitToPage", true)));

        var view = Element(
            "sheetView",
            Attribute("showGridLines", IsPage ? 0 : null),
            Flag("tabSelected", OpensFirst),
            Attribute("workbookViewId", 0),
            Pane()
        );
        yield return Element("sheetViews", view);

        var depth = Attribute("outlineLevelRow", OutlineDepth > 0 ? OutlineDepth : null);
        yield return Element("sheetFormatPr", Attribute("defaultRowHeight", RowHeight), depth);
        yield return Element("cols", Widths.Select(Column));
    }

    /// <summary>The elements that follow the rows.</summary>
    public IEnumerable<XElement> Closing(int rows, IReadOnlyList<string> merged)
    {
        if (Filtered)
        {
            var range = FormattableString.Invariant($"A{FrozenRows}:{ColumnName(Widths.Count - 1)}{rows}");
            yield return Element("autoFilter", Attribute("ref", range));
        }
        if (merged.Count > 0)
            yield return Element("mergeCells", merged.Select(range => Element("mergeCell", Attribute("ref", range))));
        yield return Element("pageMargins", Margins.Select(side => Attribute(side.Name, side.Inches)));

        var printed = Widths.Where((_, i) => i < FrozenColumns || i >= ScrolledTo).Sum();
        yield return Element(
            "pageSetup",
            Attribute("fitToWidth", IsPage ? 1 : Math.Ceiling(printed / MaxPageWidth)),
            Attribute("fitToHeight", 0),
            Attribute("orientation", "landscape")
        );
        yield return Element("headerFooter", Element("oddFooter", PageFooter));
    }

    private static XElement Column(double width, int index) =>
        Element(
            "col",
            Attribute("min", index + 1),
            Attribute("max", index + 1),
            Attribute("width", width),
            Flag("customWidth", true)
        );

    private XElement? Pane()
    {
        if (FrozenRows == 0)
            return null;

        var firstColumn = ColumnName(Math.Max(FrozenColumns, ScrolledTo));
        return Element(
            "pane",
            Attribute("xSplit", FrozenColumns > 0 ? FrozenColumns : null),
            Attribute("ySplit", FrozenRows),
            Attribute("topLeftCell", FormattableString.Invariant($"{firstColumn}{FrozenRows + 1}")),
            Attribute("activePane", FrozenColumns > 0 ? "bottomRight" : "bottomLeft"),
            Attribute("state", "frozen")
        );
    }
}
