namespace ForecastDashboard.Analysis.Statements;

/// <summary>How any structure reads as lines: a statement, a tree or unrelated series.</summary>
internal static class StatementLines
{
    /// <summary>Whether it is made of other lines, by a formula or as a tree's total.</summary>
    public static bool IsSubtotal(this Hierarchy hierarchy, Series line) =>
        hierarchy.FormulasOf(line).Count > 0 || (line.Key.Parts.Count == 0 && !line.IsLeaf);

    /// <summary>What a company-wide line is made of: its first formula's terms, or its accounts.</summary>
    public static IReadOnlyList<Part> PartsOfLine(this Hierarchy hierarchy, Series line)
    {
        if (hierarchy.FormulasOf(line) is [var formula, ..])
            return formula.Parts;
        return line.Key.Parts.Count == 0 && line.Splits is [var top, ..] ? top.Parts : hierarchy.AccountsOf(line);
    }

    /// <summary>Its own label, or all its labels where nothing above it says the rest.</summary>
    public static string RowLabelOf(this Hierarchy hierarchy, Series line) =>
        hierarchy.Structure is { HasLines: false, HasTotal: false } ? line.Name : hierarchy.LabelOf(line);

    /// <summary>The row that an account stands under, in the same slice. Any other series is its own.</summary>
    public static Series TopLineOf(this Hierarchy hierarchy, Series series)
    {
        var line = hierarchy.LineOf(series);
        while (line.Parent is { } above && !hierarchy.IsSubtotal(above))
            line = above;
        return hierarchy.Find(line, hierarchy.SliceOf(series)) ?? series;
    }

    public static SeriesKey Within(this SeriesKey line, SeriesKey slice) =>
        SeriesKey.Of([.. line.Parts, .. slice.Parts]);

    /// <summary>"Britain, Sales"; empty for the whole.</summary>
    public static string InWords(this SeriesKey slice) => string.Join(", ", slice.Parts.Select(part => part.Label));
}
