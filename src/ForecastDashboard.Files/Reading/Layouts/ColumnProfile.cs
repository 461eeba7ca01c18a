using ForecastDashboard.Files.Reading.Cells;
using ForecastDashboard.Files.Reading.Values;

namespace ForecastDashboard.Files.Reading.Layouts;

/// <summary>What a sample of a column's cells holds.</summary>
internal sealed record ColumnProfile(int Column, string Name, int Numbers, int Texts, int Fractions)
{
    public bool IsNumeric => Numbers > 0 && Numbers >= Texts;

    public bool IsText => Texts > Numbers;

    public bool IsWhole => IsNumeric && Fractions == 0;

    public static ColumnProfile Of(Grid grid, int column, string name, IReadOnlyList<int> rows)
    {
        int numbers = 0,
            texts = 0,
            fractions = 0;
        void Count(IEnumerable<int> chosen)
        {
            foreach (var row in chosen)
            {
                var kind = NumberText.Classify(grid[row, column]);
                if (kind == NumberKind.None)
                    texts++;
                if (kind.IsNumber())
                    numbers++;
                if (kind.IsNumber() && grid[row, column].ContainsAnyExceptInRange('0', '9'))
                    fractions++;
            }
        }

        Count(Sample(rows, 2000));
        if (numbers + texts < 20 && rows.Count > 2000)
        {
            (numbers, texts, fractions) = (0, 0, 0);
            Count(rows.Where(row => !grid.IsEmpty(row, column)).Take(2000));
        }

        return new ColumnProfile(column, name, numbers, texts, fractions);
    }

    /// <summary>Rows from all over the table. The step is irregular, so that it cannot fall in with a repeating pattern.</summary>
    public static IEnumerable<int> Sample(IReadOnlyList<int> rows, int size) =>
        rows.Count <= size
            ? rows
            : Enumerable.Range(0, size).Select(i => rows[(int)((i + (i * 0.6180339887 % 1)) * rows.Count / size)]);

    /// <summary>The one among the names that the user means: the same in any case, or the only one that starts with or holds it.</summary>
    public static int Find(IReadOnlyList<string> names, string wanted)
    {
        var tidy = Labels.Tidy(wanted);
        Func<string, bool>[] tests =
        [
            name => name == tidy,
            name => Labels.Same(name, tidy),
            name => name.StartsWith(tidy + " ", StringComparison.OrdinalIgnoreCase),
            name => $" {Labels.Plain(name)} ".Contains($" {Labels.Plain(tidy)} ", StringComparison.Ordinal),
        ];
        return tests
            .Select(test => Enumerable.Range(0, names.Count).Where(i => test(names[i])).ToList())
            .FirstOrDefault(found => found.Count == 1)
            ?[0]
            ?? -1;
    }
}
