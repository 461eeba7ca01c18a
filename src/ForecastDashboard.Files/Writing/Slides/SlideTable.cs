using static ForecastDashboard.Files.DrawingXml;

namespace ForecastDashboard.Files;

/// <summary>Lays a table out as native rows, and cuts it where a slide is full.</summary>
internal sealed class SlideTable(TableSlide slide)
{
    private const double Points = 12;
    private const double Padding = 5;
    private const int LongestCell = 1200;

    private readonly double[] _widths = [.. slide.Columns.Select(column => DeckTemplate.Body.Width * column.Width / slide.Columns.Sum(each => each.Width))];

    private string[] Headings => [.. slide.Columns.Select(column => column.Heading)];

    /// <summary>Each slide's table, with the headings repeated, and its height.</summary>
    public List<(string Xml, double Height)> Pages()
    {
        List<List<string[]>> pages = [[]];
        foreach (var row in slide.Rows.Select(row => row.Select(text => text.Length > LongestCell ? text[..LongestCell] + "…" : text).ToArray()))
        {
            if (pages[^1].Count > 0 && pages[^1].Append(row).Append(Headings).Sum(HeightOf) > DeckTemplate.Body.Height) pages.Add([]);
            pages[^1].Add(row);
        }

        var grid = string.Concat(_widths.Select(width => $"""<a:gridCol w="{Length(width)}"/>"""));
        return pages.ConvertAll(rows => (
            $"""<a:tbl><a:tblPr firstRow="1"/><a:tblGrid>{grid}</a:tblGrid>{Row(Headings, isHeading: true)}{string.Concat(rows.Select(row => Row(row, isHeading: false)))}</a:tbl>""",
            rows.Append(Headings).Sum(HeightOf)));
    }

    private double HeightOf(string[] row) => (row.Select((text, i) => new Box(0, 0, _widths[i] - (2 * Padding), 0).LinesOf(text, Points)).Max() * Points * 1.2) + (2 * Padding) + 2;

    private string Row(string[] cells, bool isHeading)
    {
        var borders = $"<a:lnL><a:noFill/></a:lnL><a:lnR><a:noFill/></a:lnR><a:lnT><a:noFill/></a:lnT>{Stroke(PrintColours.Line, 0.75, element: "lnB")}";
        var margin = Length(Padding);
        return $"""<a:tr h="{Length(HeightOf(cells))}">""" + string.Concat(cells.Select((text, i) => $"""
            <a:tc><a:txBody><a:bodyPr/>{Paragraph(text, Points, isHeading ? PrintColours.Paper : PrintColours.Ink, isHeading, slide.Columns[i].IsNumber ? "r" : "l")}</a:txBody>
            <a:tcPr marL="{margin}" marR="{margin}" marT="{margin}" marB="{margin}" anchor="ctr">{borders}{(isHeading ? Fill(PrintColours.Ink) : "<a:noFill/>")}</a:tcPr></a:tc>
            """)) + "</a:tr>";
    }
}
