using ForecastDashboard.Analysis.Planning.Rules;
using ForecastDashboard.Files.Reading;

namespace ForecastDashboard.Workspace.UseCases;

/// <summary>A file of rules, one a line: text in any encoding, or the rows of a sheet.</summary>
internal static class RulesFile
{
    public const int MaxMegabytes = 1;
    public const long MaxBytes = MaxMegabytes << 20;

    /// <exception cref="InputException">The file or one of its rules cannot be used.</exception>
    public static IReadOnlyList<Rule> Read(DataFile file, Hierarchy hierarchy, string? sheet = null) =>
        Rule.ReadAll(file.TextOf(sheet).Split('\n'), hierarchy);
}
