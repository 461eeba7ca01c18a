namespace ForecastDashboard.Engine.Hierarchies;

/// <summary>Names levels in the analyst's own labels.</summary>
internal static class LevelNames
{
    private const int MaxLinesNamed = 2;

    /// <summary>A plain statement's level, as the output's column has it.</summary>
    public static string Numbered(int level) => FormattableString.Invariant($"Level {level}");

    /// <summary>
    /// "Line by Entity" for a level of key columns, and its first lines for one of a plain statement.
    /// </summary>
    public static string Of(Shape shape, string level)
    {
        if (shape.Structure.IsPlainStatement)
            return ByLines([.. shape.Lines.Where(line => line.Level == level).Select(line => line.Name)]) ?? level;

        var example = shape.Series.FirstOrDefault(series => series.Level == level);
        if (example is null || !shape.Structure.HasLines)
            return level;

        string? Innermost(IReadOnlyList<string> columns) =>
            columns.LastOrDefault(column => example.Key.LabelIn(column) is not null);
        var lineColumns = shape.Structure.LineColumns;
        var isAccount = Innermost(lineColumns) != lineColumns[0];
        var line = isAccount ? Innermost(lineColumns) : shape.Require(shape.LineKeyOf(example)).Level;
        List<string> slices = [.. shape.Structure.Slices.Select(Innermost).OfType<string>()];
        return slices.Count == 0 ? line! : $"{line} by {string.Join(" and ", slices)}";
    }

    private static string? ByLines(List<string> lines) =>
        lines.Count switch
        {
            0 => null,
            <= MaxLinesNamed => string.Join(" and ", lines),
            _ => FormattableString.Invariant($"{lines[0]} and {lines.Count - 1} more lines"),
        };
}
