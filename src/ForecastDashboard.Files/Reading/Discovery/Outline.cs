using System.Text.RegularExpressions;
using ForecastDashboard.Files.Reading.Layouts;
using ForecastDashboard.Files.Reading.Lines;
using ForecastDashboard.Files.Reading.Values;

namespace ForecastDashboard.Files.Reading.Discovery;

/// <summary>Reads the label columns of a statement or outline into nodes, with their indents and headings.</summary>
internal static partial class Outline
{
    private const int WidthOfAColumn = 1000;

    public static List<Node> Nodes(LineTable table, Layout layout) => Nodes(table.JoinedOutline ?? Rows(table, layout));

    /// <summary>The outline alone, with no values in its lines.</summary>
    public static List<Node> Nodes(Layout layout)
    {
        var lines = layout.Rows.Select((row, place) => new Line([], [], layout.Grid.At(row, 0)) { Source = place });
        return Nodes(Rows(lines, layout));
    }

    /// <summary>The headings and lines of one sheet, in order.</summary>
    public static List<OutlineRow> Rows(LineTable table, Layout layout) => Rows(table.Lines, layout);

    private static List<Node> Nodes(List<OutlineRow> rows)
    {
        static Node NodeOf(OutlineRow row)
        {
            var isUnlabelled = row.Label == "" && row.Lines.Count > 0;
            var label = isUnlabelled ? FormattableString.Invariant($"Row {row.Cell.Row + 1}") : row.Label;
            return new(label, row.Cell, row.Lines) { Indent = row.Indent, IsUnlabelled = isUnlabelled };
        }

        var nodes = rows.ConvertAll(NodeOf);
        Link(nodes);
        return nodes;
    }

    private static List<OutlineRow> Rows(IEnumerable<Line> stated, Layout layout)
    {
        var grid = layout.Grid;
        var columns = layout.OutlineColumns;
        var lines = stated.ToLookup(line => layout.Rows[line.Source]);
        var footnoteMarks = FootnoteMarks(layout);
        List<int> rows = [.. layout.HeadingRows.Where(row => row < layout.Rows[^1]), .. lines.Select(line => line.Key)];
        rows.Sort();

        // Marks before some labels show their depth. Before one or before all, they are part of the labels.
        var bulleted = rows.Count(row => Bullet().IsMatch(grid[row, columns[^1]]));
        var hasBullets = bulleted > 1 && bulleted < rows.Count;
        var startsWithCodes = grid[layout.Rows[0], columns[0]].ContainsAnyInRange('0', '9');
        var areColumnsDepths = layout.Keys[0].Name == "Series" || columns.Count > 2 || !startsWithCodes;
        var outline = new List<OutlineRow>();
        foreach (var row in rows)
        {
            var filled = columns.FindAll(column => !grid.IsEmpty(row, column));
            if (!lines.Contains(row) && filled.Count == 0)
                continue;
            var column = filled.LastOrDefault(columns[^1]);
            var raw = grid.Raw(row, column).ToString();
            var bullet = hasBullets ? Bullet().Match(raw.TrimStart()).Length : 0;
            var indent = bullet + raw.TakeWhile(char.IsWhiteSpace).Sum(space => space == '\t' ? 4 : 1);
            var text = raw.TrimStart()[bullet..];
            if (filled.Count > 1)
                text = $"{grid[row, filled[0]]} {text}";
            else if (areColumnsDepths)
                indent += columns.IndexOf(column) * WidthOfAColumn;
            if (layout.DepthColumn is { } depths && grid[row, depths] is [var depth])
                indent = depth - '0';

            var label = WithoutMarks(Labels.Tidy(Leader().Replace(text, "")), footnoteMarks).TrimEnd(':', ' ');
            outline.Add(new(label, indent, grid.At(row, column), [.. lines[row]]));
        }

        return outline;
    }

    /// <summary>
    /// The number that starts a label, with the zeros that pad it taken off: "1.1.1" for "1.1.01 Import tax".
    /// </summary>
    public static string? CodeOf(string label)
    {
        if (Code().Match(label) is not { Success: true } match)
            return null;
        var parts = match.Groups[1].Value.Split('.', '-').Select((part, i) => i == 0 ? part : part.TrimStart('0'));
        return string.Join('.', parts).TrimEnd('.');
    }

    /// <summary>The marks that footnotes under the table start with, such as * or 1/.</summary>
    public static HashSet<string> FootnoteMarks(Layout layout)
    {
        var below = layout.Grid.FilledRows(layout.Rows[^1] + 1).Take(200);
        var marks = below
            .SelectMany(row => layout.Grid.LabelsIn(row, end: 3))
            .Select(text => LeadingMark().Match(text).Value);
        return [.. marks.Where(mark => mark != "")];
    }

    public static string WithoutMarks(string label, HashSet<string> marks)
    {
        while (
            marks.Count > 0
            && TrailingMark().Match(label) is { Success: true, Index: > 0 } mark
            && marks.Contains(mark.Value)
        )
            label = label[..mark.Index].TrimEnd();
        return label;
    }

    /// <summary>
    /// A row stands under the nearest one above with less indent. With no indent to go by, it stands under the last
    /// heading, until a total closes that.
    /// </summary>
    private static void Link(List<Node> nodes)
    {
        // A heading is flat if the row after it is not indented further.
        var flatHeadings = nodes
            .Zip(nodes.Skip(1))
            .Where(pair => pair.First is { IsHeading: true, Label: not "" } && pair.Second.Indent == pair.First.Indent);
        var flat = flatHeadings.Select(pair => pair.First).ToHashSet();
        var above = new List<Node>();
        foreach (var (i, node) in nodes.Index())
        {
            bool Holds(Node outer) =>
                outer.Indent < node.Indent
                || (flat.Contains(outer) && outer.Indent == node.Indent && (!node.IsHeading || nodes[i - 1] == outer));
            while (above.Count > 0 && !Holds(above[^1]))
                above.RemoveAt(above.Count - 1);

            node.Under = above.LastOrDefault();
            node.Section = (above.FindLast(outer => outer.IsHeading) ?? node.Under)?.Label ?? "";
            if (node.SaysTotal && node.Under is { IsHeading: true } closed && closed.Indent == node.Indent)
                above.RemoveAt(above.Count - 1);
            above.Add(node);
        }
    }

    [GeneratedRegex(@"^(?:[-–—•·*>+=_|│├└─]+\s*|\.{2,}\s*|(?:\. )+)+(?=[\p{L}\p{N}(])")]
    private static partial Regex Bullet();

    [GeneratedRegex(@"(?<=[^.\s…])\s*(\.{3,}|…{2,})$")]
    private static partial Regex Leader();

    [GeneratedRegex(@"^([0-9]{1,12}(?:[.-][0-9]{1,6})*)(?=\.?(?:[\s):]|$)|\.\p{L})")]
    private static partial Regex Code();

    [GeneratedRegex(@"^(?:\*+|†|‡|[0-9]{1,2}/|\([0-9a-z]\)|\[[0-9a-z]\]|[¹²³⁴⁵⁶⁷⁸⁹]+)")]
    private static partial Regex LeadingMark();

    [GeneratedRegex(@"(?:\*+|†|‡|[0-9]{1,2}/|\([0-9a-z]\)|\[[0-9a-z]\]|[¹²³⁴⁵⁶⁷⁸⁹]+)$")]
    private static partial Regex TrailingMark();
}
