using System.Globalization;
using ForecastDashboard.Files.Reading;

namespace ForecastDashboard.Benchmarks;

/// <summary>One of the real data sets that ../shared/reference/suite.csv lists.</summary>
/// <param name="File">Its file.</param>
/// <param name="Hierarchy">Its actuals.</param>
/// <param name="IsDesign">
/// Whether constants were chosen on it: every other hierarchy, and every other statement.
/// </param>
internal sealed record SuiteSet(string File, Hierarchy Hierarchy, bool IsDesign)
{
    public bool IsStatement => Hierarchy.HasTotals && !Hierarchy.Structure.HasTotal;

    public int Year => Hierarchy.Frequency.PerYear();

    public static List<SuiteSet> ReadAll()
    {
        var sets = new List<SuiteSet>();
        foreach (var cells in Rows("suite.csv"))
        {
            var isStatement = cells[3] != "";
            var options = new ReadOptions
            {
                Structure = isStatement ? null : cells[2],
                Formulas = isStatement
                    ? System.IO.File.ReadAllText(Path.Combine(Repository.Shared, "data", cells[3]))
                    : null,
                Kind = Enum.Parse<SeriesKind>(cells[5], ignoreCase: true),
            };
            var isDesign = sets.Count(set => set.IsStatement == isStatement) % 2 == 0;
            sets.Add(new SuiteSet(cells[1], RealCases.Read($"data/{cells[1]}", options), isDesign));
        }

        return sets;
    }

    /// <summary>The rows of a table in ../shared/reference that has no quotes.</summary>
    public static IEnumerable<string[]> Rows(string name) =>
        System
            .IO.File.ReadLines(Path.Combine(Repository.Shared, "reference", name))
            .Skip(1)
            .Select(line => line.Split(','));

    public static double Number(string cell) => double.Parse(cell, CultureInfo.InvariantCulture);

    /// <summary>What scores are averaged within: a level, or one line of a statement.</summary>
    public string GroupOf(Series series) => IsStatement ? series.Name : series.Level;

    public bool IsTop(Series series) => GroupOf(series) is "Total" or "Revenue" or "Net income";
}
