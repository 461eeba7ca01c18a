using ForecastDashboard.Files.Writing.Packs;
using static ForecastDashboard.Files.Writing.Slides.DrawingXml;

namespace ForecastDashboard.Files.Writing.Slides;

/// <summary>As much of a table as one slide holds.</summary>
internal sealed record TablePart(string Xml, double Height);

/// <summary>Lays a table out as native rows, in the largest type at which it fits.</summary>
internal sealed class SlideTable
{
    // In points, on the usual slide.
    private const double MaxSize = 13;
    private const double MinSize = 6;
    private const double SizeStep = 0.5;
    private const double RuleWidth = 0.75;

    /// <summary>A table that would need smaller type than this to fit on one slide goes on over several.</summary>
    private const double MinSizeOnOneSlide = 8.5;

    /// <summary>The largest type of one that does.</summary>
    private const double MaxSizeOverSlides = 11;

    // In ems.
    private const double SidePadding = 0.4;
    private const double MinPadding = 0.16;
    private const double MaxPadding = 0.55;

    private const double IndentWidth = 0.9;
    private const double MaxLabelWidth = 20;
    private const double MinTextWidth = 28;

    private const int MaxCellLength = 1200;

    private readonly PackTable _table;
    private readonly Box _room;
    private readonly double _zoom;
    private readonly PackRow _headings;

    /// <summary>The least width of each column, in ems.</summary>
    private readonly double[] _needs;

    public SlideTable(PackTable table, Box room, double zoom)
    {
        _table = table;
        _room = room;
        _zoom = zoom;
        _headings = new([.. table.Columns.Select(column => new PackCell(column.Heading))], RowStyle.Heading);
        _needs = [.. table.Columns.Select(NeedOf)];
    }

    /// <summary>The table cut where a slide is full, with the headings repeated.</summary>
    public List<TablePart> Parts()
    {
        var widest = Math.Clamp(
            Math.Floor(_room.Width / _needs.Sum() / SizeStep) * SizeStep,
            MinSize * _zoom,
            MaxSize * _zoom
        );
        var smallest = Math.Min(widest, MinSizeOnOneSlide * _zoom);
        var sizes = Enumerable.Range(0, 1 + (int)((widest - smallest) / SizeStep)).Select(i => widest - (i * SizeStep));
        foreach (var whole in UncutLayouts())
        {
            var fitting = sizes.Where(points => whole.TrueForAll(rows => HeightOf(rows, points) <= _room.Height));
            if (fitting.FirstOrDefault() is > 0 and double largest)
                return Parts(whole, largest);
        }

        var size = Math.Min(widest, MaxSizeOverSlides * _zoom);
        return Parts(Cut(size), size);
    }

    private List<TablePart> Parts(List<List<PackRow>> slides, double points)
    {
        var padding = slides.Min(rows => PaddingOf(rows, points));
        return slides.ConvertAll(rows => Part(rows, points, padding));
    }

    /// <summary>
    /// All on one slide, or else with a second from its heading on, which keeps a P&amp;L in one piece.
    /// </summary>
    private IEnumerable<List<List<PackRow>>> UncutLayouts()
    {
        List<PackRow> rows = [.. _table.Rows];
        yield return [rows];

        var heading = rows.FindIndex(row => row.Style == RowStyle.Heading);
        if (heading > 0)
            yield return [rows[..heading], rows[heading..]];
    }

    private static string TextOf(PackCell cell) =>
        cell.Text.Length > MaxCellLength ? cell.Text[..MaxCellLength] + "…" : cell.Text;

    /// <summary>Shares the rows evenly among the fewest slides, so that none is left with a row or two.</summary>
    private List<List<PackRow>> Cut(double points)
    {
        var fewest = Cut(points, int.MaxValue);
        var even = Cut(points, (int)Math.Ceiling((double)_table.Rows.Count / fewest.Count));
        return even.Count == fewest.Count ? even : fewest;
    }

    private List<List<PackRow>> Cut(double points, int maxRows)
    {
        List<List<PackRow>> slides = [];
        foreach (var row in _table.Rows)
        {
            if (slides is [.., var last] && last.Count < maxRows && HeightOf([.. last, row], points) <= _room.Height)
                last.Add(row);
            else
                slides.Add([row]);
        }

        return slides;
    }

    /// <summary>A number must not wrap. A heading may, between its words, and so may a long label.</summary>
    private double NeedOf(PackColumn column, int index) =>
        _table.WidthOf(index, index == 0 ? MaxLabelWidth : MinTextWidth) + (2 * SidePadding);

    /// <summary>A total's comment is not.</summary>
    private bool IsBold(PackRow row, int column) =>
        row == _headings || (row.IsBold && (column == 0 || !_table.Columns[column].IsText));

    /// <summary>
    /// The indent of words. A number with no closing bracket leaves room for one, so that digits line up.
    /// </summary>
    private double InsetOf(PackRow row, int column)
    {
        if (_table.Columns[column].IsText)
            return IndentWidth * (column == 0 ? row.Indent : 1);
        return row.Cells[column].Text.EndsWith(')') ? 0 : TextWidth.Bracket;
    }

    /// <summary>The spare width goes to the words after the labels, or else to all columns alike.</summary>
    private double[] WidthsAt(double points)
    {
        var spare = _room.Width - (points * _needs.Sum());
        if (spare < 0)
            return Array.ConvertAll(_needs, need => _room.Width * need / _needs.Sum());

        var hasWords = _table.Columns.Skip(1).Any(column => column.IsText);
        bool[] grows = [.. _table.Columns.Select((column, i) => !hasWords || (i > 0 && column.IsText))];
        var share = spare / grows.Count(isGrowing => isGrowing);
        return [.. _needs.Select((need, i) => (need * points) + (grows[i] ? share : 0))];
    }

    private int LinesOf(PackRow row, double points)
    {
        var widths = WidthsAt(points);
        int LinesIn(PackCell cell, int column)
        {
            var room = (widths[column] / points) - (2 * SidePadding) - InsetOf(row, column);
            return TextWidth.LinesOf(
                TextOf(cell),
                Math.Max(1, room / (IsBold(row, column) ? TextWidth.Bolder : 1)) + 1e-6
            );
        }

        return row.Cells.Select(LinesIn).Max();
    }

    private int RowsWithHeadings(IReadOnlyList<PackRow> rows) => rows.Count + (_table.HasGroups ? 2 : 1);

    private double HeightOf(IReadOnlyList<PackRow> rows, double points, double padding = MinPadding)
    {
        var lines = rows.Append(_headings).Sum(row => LinesOf(row, points)) + (_table.HasGroups ? 1 : 0);
        return points * ((lines * Box.LineSpacing) + (2 * padding * RowsWithHeadings(rows)));
    }

    /// <summary>The padding above and below each row that fills the room, within reason.</summary>
    private double PaddingOf(IReadOnlyList<PackRow> rows, double points)
    {
        var spare = _room.Height - HeightOf(rows, points, padding: 0);
        return Math.Clamp(spare / (2 * points * RowsWithHeadings(rows)), MinPadding, MaxPadding);
    }

    private TablePart Part(IReadOnlyList<PackRow> rows, double points, double padding)
    {
        string Row(int lines, IEnumerable<string> cells)
        {
            var height = points * ((lines * Box.LineSpacing) + (2 * padding));
            return $"""<a:tr h="{Length(height)}">{string.Concat(cells)}</a:tr>""";
        }

        List<PackRow> all = [_headings, .. rows];
        var grid = string.Concat(WidthsAt(points).Select(width => $"""<a:gridCol w="{Length(width)}"/>"""));
        var groups = _table.HasGroups ? Row(1, _table.Groups().SelectMany(group => GroupCells(group, points))) : "";
        var body = all.Select(
            (row, r) => Row(LinesOf(row, points), row.Cells.Select((_, c) => Cell(all, r, c, points)))
        );
        var xml =
            $"""<a:tbl><a:tblPr firstRow="1"/><a:tblGrid>{grid}</a:tblGrid>{groups}{string.Concat(body)}</a:tbl>""";
        return new(xml, HeightOf(rows, points, padding));
    }

    private IEnumerable<string> GroupCells(ColumnGroup group, double points)
    {
        var width = WidthsAt(points).Skip(group.First).Take(group.Count).Sum();
        var size = new Box(0, 0, width / TextWidth.Bolder, points * Box.LineSpacing).FontSizeFor(group.Heading, points);
        var text =
            $"<a:txBody><a:bodyPr/>{Paragraph(group.Heading, size, Tone.Accent, isBold: true, "ctr")}</a:txBody>";
        var lines = Borders(group.First, above: null, below: null);
        var style = $"""<a:tcPr marL="0" marR="0" marT="0" marB="0" anchor="ctr">{lines}{NoFill}</a:tcPr>""";
        yield return $"""<a:tc gridSpan="{group.Count}">{text}{style}</a:tc>""";

        var blank = $"<a:txBody><a:bodyPr/>{Paragraph("", size, Tone.Text)}</a:txBody>";
        for (var i = 1; i < group.Count; i++)
            yield return $"""<a:tc hMerge="1">{blank}{style}</a:tc>""";
    }

    /// <summary>The first of the rows holds the headings.</summary>
    private string Cell(List<PackRow> rows, int r, int c, double points)
    {
        var row = rows[r];
        var column = _table.Columns[c];
        var tone = r == 0 ? Tone.Muted : row.ToneOf(row.Cells[c]);
        var paragraph = Paragraph(TextOf(row.Cells[c]), points, tone, IsBold(row, c), column.IsText ? "l" : "r");

        var inset = InsetOf(row, c);
        var left = Length(points * (column.IsText ? SidePadding + inset : 0));
        var right = Length(points * (SidePadding + (column.IsText ? 0 : inset)));
        var lines = Borders(c, above: r == 0 ? null : RuleUnder(rows, r - 1), below: RuleUnder(rows, r));
        var fill = column.IsForecast && (r == 0 || row.Style != RowStyle.Heading) ? Fill(Tone.Tint) : NoFill;
        return $"""
            <a:tc><a:txBody><a:bodyPr/>{paragraph}</a:txBody>
            <a:tcPr marL="{left}" marR="{right}" marT="0" marB="0" anchor="ctr">{lines}{fill}</a:tcPr></a:tc>
            """;
    }

    private static Tone RuleUnder(List<PackRow> rows, int r)
    {
        if (r == 0)
            return Tone.Text;
        return rows.ElementAtOrDefault(r + 1)?.Style == RowStyle.Total ? Tone.Grey : Tone.Gridline;
    }

    private string Borders(int column, Tone? above, Tone? below)
    {
        // LibreOffice draws a faint border at full strength, so that takes its colour on paper.
        static string Side(string element, Tone? tone) =>
            tone switch
            {
                null => $"<a:{element}>{NoFill}</a:{element}>",
                { Opacity: < 1 } => Stroke(new Tone(tone.Hex), RuleWidth, element: element),
                _ => Stroke(tone, RuleWidth, element: element),
            };

        var left = _table.StartsGroup(column) ? Tone.Grey : null;
        var right = column + 1 < _table.Columns.Count && _table.StartsGroup(column + 1) ? Tone.Grey : null;
        return Side("lnL", left) + Side("lnR", right) + Side("lnT", above) + Side("lnB", below);
    }
}
