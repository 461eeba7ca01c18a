using ForecastDashboard.Files.Reading.Cells;
using ForecastDashboard.Files.Reading.Values;

namespace ForecastDashboard.Files.Reading.Layouts;

/// <summary>What a sample of a column's cells holds.</summary>
/// <param name="Column">Where it is.</param>
/// <param name="Name">Its heading.</param>
/// <param name="Numbers">How many are numbers.</param>
/// <param name="Texts">How many are words.</param>
/// <param name="Fractions">How many of the numbers have anything but digits in them.</param>
internal sealed record ColumnProfile(int Column, string Name, int Numbers, int Texts, int Fractions)
{
    private const int SampleSize = 2000;
    private const int MinFilledInSample = 20;
    private const double GoldenRatio = 0.6180339887;

    public bool IsNumeric => Numbers > 0 && Numbers >= Texts;

    public bool IsText => Texts > Numbers;

    public bool IsWhole => IsNumeric && Fractions == 0;

    public static ColumnProfile Of(Grid grid, int column, string name, IReadOnlyList<int> rows)
    {
        var profile = Count(grid, column, name, Sample(rows, SampleSize));
        var isSparse = profile.Numbers + profile.Texts < MinFilledInSample && rows.Count > SampleSize;
        return isSparse
            ? Count(grid, column, name, rows.Where(row => !grid.IsEmpty(row, column)).Take(SampleSize))
            : profile;
    }

    /// <summary>
    /// Rows from all over the table. The step is irregular, so that it cannot fall in with a repeating pattern.
    /// </summary>
    public static IEnumerable<int> Sample(IReadOnlyList<int> rows, int size) =>
        rows.Count <= size
            ? rows
            : Enumerable.Range(0, size).Select(i => rows[(int)((i + (i * GoldenRatio % 1)) * rows.Count / size)]);

    private static ColumnProfile Count(Grid grid, int column, string name, IEnumerable<int> rows)
    {
        var numbers = 0;
        var texts = 0;
        var fractions = 0;
        foreach (var row in rows)
        {
            var kind = grid.Classify(row, column);
            texts += kind == NumberKind.None ? 1 : 0;
            numbers += kind.IsNumber() ? 1 : 0;
            fractions += kind.IsNumber() && grid[row, column].ContainsAnyExceptInRange('0', '9') ? 1 : 0;
        }

        return new ColumnProfile(column, name, numbers, texts, fractions);
    }
}
