using System.Text.RegularExpressions;
using ForecastDashboard.Files.Reading.Layouts;
using ForecastDashboard.Files.Reading.Lines;
using ForecastDashboard.Files.Reading.Values;

namespace ForecastDashboard.Files.Reading.Discovery;

/// <summary>Reads the label columns of a statement or outline into nodes, with their indents and headings.</summary>
internal static partial class Outline
{
    private const int WidthOfAColumn = 1000;

    public static List<Node> Nodes(LineTable table, Layout layout)
    {
        var grid = layout.Grid;
        var lines = table.Lines.ToDictionary(line => layout.Rows[line.Source]);
        var marks = FootnoteMarks(layout);
        var rows = layout.HeadingRows.Where(row => row < layout.Rows[^1]).Concat(lines.Keys).Order().ToList();
        var stripsMarks =
            rows.Count(row => Bullet().IsMatch(grid[row, layout.OutlineColumns[^1]])) is var marked
            && marked > 1
            && marked < rows.Count;
        var nodes = new List<Node>();
        foreach (var row in rows)
        {
            var columns = layout.OutlineColumns.FindAll(column => !grid.IsEmpty(row, column));
            var line = lines.GetValueOrDefault(row);
            if (line is null && columns.Count == 0)
                continue;

            var column = columns.LastOrDefault(layout.OutlineColumns[^1]);
            var text = grid.Raw(row, column).ToString();
            var indent = text.TakeWhile(char.IsWhiteSpace).Sum(c => c == '\t' ? 4 : 1);
            if (stripsMarks && Bullet().Match(text.TrimStart()) is { Success: true } bullet)
                (indent, text) = (indent + bullet.Length, text.TrimStart()[bullet.Length..]);
            if (columns.Count > 1)
                text = $"{grid[row, columns[0]]} {text}";
            else if (
                layout.Keys[0].Name == "Series"
                || layout.OutlineColumns.Count > 2
                || !grid[layout.Rows[0], layout.OutlineColumns[0]].ContainsAnyInRange('0', '9')
            )
                indent += layout.OutlineColumns.IndexOf(column) * WidthOfAColumn;

            if (layout.DepthColumn is { } depths && grid[row, depths] is [var depth])
                indent = depth - '0';

            var label = WithoutMarks(Labels.Tidy(Leader().Replace(text, "")), marks).TrimEnd(':', ' ');
            nodes.Add(
                new Node(
                    label == "" && line is not null ? FormattableString.Invariant($"Row {row + 1}") : label,
                    grid.At(row, column),
                    line is null ? [] : [line]
                )
                {
                    Indent = indent,
                    IsUnlabelled = label == "" && line is not null,
                }
            );
        }

        Link(nodes);
        return nodes;
    }

    /// <summary>The number that starts a label, with the zeros that pad it taken off: "1.1.1" for "1.1.01 Import tax".</summary>
    public static string? CodeOf(string label) =>
        Code().Match(label) is { Success: true } match
            ? string.Join(
                '.',
                match
                    .Groups[1]
                    .Value.Split('.', '-')
                    .Select((part, i) => i == 0 ? part : part.TrimStart('0'))
                    .Reverse()
                    .SkipWhile(part => part == "")
                    .Reverse()
            )
            : null;

    /// <summary>The marks that footnotes under the table start with, such as * or 1/.</summary>
    public static HashSet<string> FootnoteMarks(Layout layout) =>
        [
            .. Enumerable
                .Range(layout.Rows[^1] + 1, Math.Min(200, layout.Grid.Rows - layout.Rows[^1] - 1))
                .SelectMany(row =>
                    Enumerable
                        .Range(0, Math.Min(3, layout.Grid.Width(row)))
                        .Select(column => LeadingMark().Match(layout.Grid[row, column].ToString()))
                )
                .Where(match => match.Success)
                .Select(match => match.Value),
        ];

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

    /// <summary>A row stands under the nearest one above with less indent. With no indent to go by, it stands under the last heading, until a total closes that.</summary>
    private static void Link(List<Node> nodes)
    {
        var above = new List<Node>();
        foreach (var (i, node) in nodes.Index())
        {
            bool Holds(Node outer) =>
                outer.Indent < node.Indent
                || (
                    outer.IsHeading
                    && outer.Indent == node.Indent
                    && (!node.IsHeading || nodes[i - 1] == outer)
                    && outer.Label != ""
                    && IsFlat(outer)
                );
            bool IsFlat(Node heading) =>
                nodes[nodes.IndexOf(heading, Math.Max(0, i - 5000)) is >= 0 and var at ? at + 1 : i].Indent
                == heading.Indent;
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
