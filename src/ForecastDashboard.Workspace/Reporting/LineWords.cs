namespace ForecastDashboard.Workspace.Reporting;

/// <summary>A line's name in a sentence. A label stays as she wrote it, but a tree's top is "the total".</summary>
internal static class LineWords
{
    /// <summary>At the start of a sentence.</summary>
    public static string Subject(this Series line) => IsTop(line) ? "The total" : line.Name;

    /// <summary>Within one.</summary>
    public static string Mention(this Series line) => IsTop(line) ? "the total" : line.Name;

    private static bool IsTop(Series line) => line.Key.Parts.Count == 0;
}
