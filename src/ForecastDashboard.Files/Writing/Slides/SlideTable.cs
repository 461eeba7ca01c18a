using static ForecastDashboard.Files.Writing.Slides.DrawingXml;

namespace ForecastDashboard.Files.Writing.Slides;

/// <summary>Lays a table out as native rows.</summary>
internal sealed class SlideTable(TableSlide slide, double width)
{
    private const double Padding = 5;
    private const int LongestCell = 1200;
    private const int Headings = -1;

    /// <summary>How many ems of 11-point type a column of relative width 1 holds, at its narrowest.</summary>
    private const double EmsAcross = 4;

    private readonly double[] _widths = WidthsOf(slide, width);

    private IEnumerable<int> Rows => Enumerable.Range(0, slide.Rows.Count);

    /// <summary>The table cut where a slide is full, with the headings repeated. A short one is in larger type.</summary>
    public List<(string Xml, double Height)> Pages()
    {
        var points = Fits(Rows, 14) ? 14 : 12;
        List<List<int>> pages =
        [
            [],
        ];
        foreach (var row in Rows)
        {
            if (pages[^1].Count > 0 && !Fits(pages[^1].Append(row), points))
                pages.Add([]);
            pages[^1].Add(row);
        }

        return pages.ConvertAll(rows => Table(rows, points));
    }

    /// <summary>The table in one piece, in the largest type that fits.</summary>
    public (string Xml, double Height) Whole() =>
        Table(Rows, Enumerable.Range(7, 5).LastOrDefault(points => Fits(Rows, points), 7));

    /// <summary>A number must not wrap, so a long one widens its column.</summary>
    private static double[] WidthsOf(TableSlide slide, double width)
    {
        double[] shares =
        [
            .. slide.Columns.Select(
                (column, i) =>
                    column.IsNumber
                        ? slide.Rows.Select(row => Box.Ems(row[i]) / EmsAcross).Append(column.Width).Max()
                        : column.Width
            ),
        ];
        return Array.ConvertAll(shares, share => width * share / shares.Sum());
    }

    private IEnumerable<string> CellsOf(int row) =>
        (row == Headings ? slide.Columns.Select(column => column.Heading) : slide.Rows[row]).Select(text =>
            text.Length > LongestCell ? text[..LongestCell] + "…" : text
        );

    private bool Fits(IEnumerable<int> rows, double points) =>
        rows.Append(Headings).Sum(row => HeightOf(row, points)) <= DeckTemplate.Body.Height;

    private double HeightOf(int row, double points) =>
        (
            CellsOf(row).Select((text, i) => new Box(0, 0, _widths[i] - (2 * Padding), 0).LinesOf(text, points)).Max()
            * points
            * 1.2
        )
        + (2 * Padding)
        + 2;

    private (string Xml, double Height) Table(IEnumerable<int> rows, double points)
    {
        var grid = string.Concat(_widths.Select(each => $"""<a:gridCol w="{Length(each)}"/>"""));
        var body = rows.Prepend(Headings)
            .Select(row =>
                $"""<a:tr h="{Length(HeightOf(row, points))}">{string.Concat(CellsOf(row).Select((text, i) => Cell(text, row, slide.Columns[i], points)))}</a:tr>"""
            );
        return (
            $"""<a:tbl><a:tblPr firstRow="1"/><a:tblGrid>{grid}</a:tblGrid>{string.Concat(body)}</a:tbl>""",
            rows.Append(Headings).Sum(row => HeightOf(row, points))
        );
    }

    private string Cell(string text, int row, SlideColumn column, double points)
    {
        var isHeading = row == Headings;
        var fill =
            isHeading ? Fill(column.IsForecast ? PrintColours.Accent : PrintColours.Ink)
            : column.IsForecast ? Fill(PrintColours.AccentSoft)
            : "<a:noFill/>";

        // A closing bracket hangs in the margin, so that digits line up.
        var (margin, right) = (
            Length(Padding),
            Length(column.IsNumber && !text.EndsWith(')') ? Padding + (points / 3) : Padding)
        );
        return $"""
            <a:tc><a:txBody><a:bodyPr/>{Paragraph(
                text,
                points,
                isHeading ? PrintColours.Paper : PrintColours.Ink,
                isHeading || slide.Strong.Contains(row),
                column.IsNumber ? "r" : "l"
            )}</a:txBody>
            <a:tcPr marL="{margin}" marR="{right}" marT="{margin}" marB="{margin}" anchor="ctr">
            <a:lnL><a:noFill/></a:lnL><a:lnR><a:noFill/></a:lnR><a:lnT><a:noFill/></a:lnT>{Stroke(
                PrintColours.Line,
                0.75,
                element: "lnB"
            )}{fill}</a:tcPr></a:tc>
            """;
    }
}
