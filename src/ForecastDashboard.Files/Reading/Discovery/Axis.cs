using ForecastDashboard.Files.Reading.Layouts;
using ForecastDashboard.Files.Reading.Lines;

namespace ForecastDashboard.Files.Reading.Discovery;

/// <summary>The key columns that are searched for totals together, and their labels as nodes.</summary>
/// <param name="Columns">Their places among the table's columns.</param>
/// <param name="Nodes">In the order of the file.</param>
/// <param name="IsParentAndChild">Whether a column names each label's parent, so that the tree is certain.</param>
internal sealed record Axis(int[] Columns, List<Node> Nodes, bool IsParentAndChild = false)
{
    /// <summary>
    /// The labels of columns that nest. A node stands for a whole path, and its section is the path above it.
    /// </summary>
    public static Axis Of(LineTable table, int[] columns)
    {
        var nodes = new List<Node>();
        foreach (
            var lines in table.Lines.GroupBy(line => string.Join('\n', columns.Select(column => line.Labels[column])))
        )
        {
            var path = lines.Key.Split('\n', StringSplitOptions.RemoveEmptyEntries);
            var section = string.Join(": ", path.SkipLast(1));
            nodes.Add(new(path.LastOrDefault(Series.Blank), lines.First().Cell, [.. lines]) { Section = section });
        }

        return new(columns, nodes);
    }

    /// <summary>The tree that a column of parents gives; null where the table has none.</summary>
    public static Axis? ParentAndChild(LineTable table, ReadContext context) =>
        table.Columns.Length < 2 ? null : new ParentColumn(table, context).Find();

    /// <summary>The labels that a line has outside this axis.</summary>
    public string Rest(Line line) =>
        Columns.Length == line.Labels.Length
            ? ""
            : string.Join('\n', line.Labels.Where((_, column) => !Columns.Contains(column)));
}
