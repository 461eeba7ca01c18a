namespace ForecastDashboard.Engine.Hierarchies;

/// <summary>The labels of the rows that a shape is built over.</summary>
/// <param name="Columns">The names of the key columns.</param>
/// <param name="Labels">Each row's label in each of them.</param>
/// <param name="KeepOrder">Whether the order of the rows means something.</param>
internal sealed record LabelledRows(
    IReadOnlyList<string> Columns,
    IReadOnlyList<IReadOnlyList<string>> Labels,
    bool KeepOrder
)
{
    /// <summary>The same rows before they were sorted; null where they were not.</summary>
    public IEnumerable<IReadOnlyList<string>>? Unsorted { get; init; }

    public int Count => Labels.Count;

    public IReadOnlyList<string> this[int row] => Labels[row];

    public LabelledRows Only(IEnumerable<int> rows) => this with { Labels = [.. rows.Select(row => Labels[row])] };

    /// <summary>Where some columns stand. Case is forgiven where no column has the very name.</summary>
    /// <exception cref="InputException">One of them is not a key column.</exception>
    public int[] PlacesOf(IReadOnlyList<string> names) => [.. names.Select(PlaceOf)];

    /// <summary>How many of some nested columns a row reaches.</summary>
    public int DepthOf(int row, int[] places)
    {
        var depth = places.Length;
        while (depth > 0 && Labels[row][places[depth - 1]] == "")
            depth--;
        return depth;
    }

    private int PlaceOf(string name)
    {
        var places = Enumerable.Range(0, Columns.Count);
        var matches = places.Where(i => Columns[i].Equals(name, StringComparison.OrdinalIgnoreCase)).ToList();
        return matches.Count > 0
            ? matches.FirstOrDefault(i => Columns[i] == name, matches[0])
            : throw new InputException(
                $"The structure names the column \"{name}\", which is not a key column. "
                    + $"The key columns are: {string.Join(", ", Columns.DefaultIfEmpty("none"))}."
            );
    }
}
