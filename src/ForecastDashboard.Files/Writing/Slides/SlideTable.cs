using static ForecastDashboard.Files.Writing.Slides.DrawingXml;

namespace ForecastDashboard.Files.Writing.Slides;

/// <summary>Lays a table out as native rows.</summary>
internal sealed class SlideTable(TableSlide slide, double width)
{
    // In points.
    private const double Padding = 5;
    private const double RowSlack = 2;
    private const double RuleWidth = 0.75;
    private const int ShortTableSize = 14;
    private const int LongTableSize = 12;
    private const int MaxPanelSize = 11;
    private const int MinPanelSize = 7;

    private const int MaxCellLength = 1200;

    /// <summary>The number that stands for the row of headings.</summary>
    private const int Headings = -1;

    /// <summary>How many ems of 11-point type a column of relative width 1 holds, at its narrowest.</summary>
    private const double EmsAcross = 4;

    private readonly double[] _widths = WidthsOf(slide, width);

    private IEnumerable<int> Rows => Enumerable.Range(0, slide.Rows.Count);

    /// <summary>
    /// The table cut where a slide is full, with the headings repeated. A short one is in larger type.
    /// </summary>
    public List<(string Xml, double Height)> Pages()
    {
        var points = Fits(Rows, ShortTableSize) ? ShortTableSize : LongTableSize;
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
    public (string Xml, double Height) Whole()
    {
        var points = MaxPanelSize;
        while (points > MinPanelSize && !Fits(Rows, points))
            points--;
        return Table(Rows, points);
    }

    /// <summary>A number must not wrap, so a long one widens its column.</summary>
    private static double[] WidthsOf(TableSlide slide, double width)
    {
        double ShareOf(SlideColumn column, int index)
        {
            if (!column.IsNumber)
                return column.Width;
            var needed = slide.Rows.Select(row => Box.Ems(row[index]) / EmsAcross);
            return needed.Append(column.Width).Max();
        }

        double[] shares = [.. slide.Columns.Select(ShareOf)];
        return Array.ConvertAll(shares, share => width * share / shares.Sum());
    }

    private static string FillOf(SlideColumn column, bool isHeading)
    {
        if (isHeading)
            return Fill(column.IsForecast ? PrintColours.Accent : PrintColours.Ink);
        return column.IsForecast ? Fill(PrintColours.AccentSoft) : "<a:noFill/>";
    }

    private IEnumerable<string> CellsOf(int row)
    {
        var texts = row == Headings ? slide.Columns.Select(column => column.Heading) : slide.Rows[row];
        return texts.Select(text => text.Length > MaxCellLength ? text[..MaxCellLength] + "…" : text);
    }

    private bool Fits(IEnumerable<int> rows, double points) => HeightOf(rows, points) <= DeckTemplate.Body.Height;

    /// <summary>With the headings.</summary>
    private double HeightOf(IEnumerable<int> rows, double points) =>
        rows.Append(Headings).Sum(row => HeightOf(row, points));

    private double HeightOf(int row, double points)
    {
        int LinesOf(string text, int column) => new Box(0, 0, _widths[column] - (2 * Padding), 0).LinesOf(text, points);

        var lines = CellsOf(row).Select(LinesOf).Max();
        return (lines * points * Box.LineSpacing) + (2 * Padding) + RowSlack;
    }

    private (string Xml, double Height) Table(IEnumerable<int> rows, double points)
    {
        var grid = string.Concat(_widths.Select(each => $"""<a:gridCol w="{Length(each)}"/>"""));
        var body = string.Concat(rows.Prepend(Headings).Select(row => Row(row, points)));
        var xml = $"""<a:tbl><a:tblPr firstRow="1"/><a:tblGrid>{grid}</a:tblGrid>{body}</a:tbl>""";
        return (xml, HeightOf(rows, points));
    }

    private string Row(int row, double points)
    {
        var cells = CellsOf(row).Select((text, i) => Cell(text, row, slide.Columns[i], points));
        return $"""<a:tr h="{Length(HeightOf(row, points))}">{string.Concat(cells)}</a:tr>""";
    }

    private string Cell(string text, int row, SlideColumn column, double points)
    {
        var isHeading = row == Headings;
        var colour = isHeading ? PrintColours.Paper : PrintColours.Ink;
        var isBold = isHeading || slide.Strong.Contains(row);
        var paragraph = Paragraph(text, points, colour, isBold, align: column.IsNumber ? "r" : "l");

        // A number with no closing bracket leaves room for one, so that digits line up.
        var bracketRoom = column.IsNumber && !text.EndsWith(')') ? points / 3 : 0;
        var margin = Length(Padding);
        var rightMargin = Length(Padding + bracketRoom);
        var rule = Stroke(PrintColours.Line, RuleWidth, element: "lnB");
        return $"""
            <a:tc><a:txBody><a:bodyPr/>{paragraph}</a:txBody>
            <a:tcPr marL="{margin}" marR="{rightMargin}" marT="{margin}" marB="{margin}" anchor="ctr">
            <a:lnL><a:noFill/></a:lnL><a:lnR><a:noFill/></a:lnR><a:lnT><a:noFill/></a:lnT>{rule}
            {FillOf(column, isHeading)}</a:tcPr></a:tc>
            """;
    }
}
