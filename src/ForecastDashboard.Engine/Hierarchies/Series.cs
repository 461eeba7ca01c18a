namespace ForecastDashboard.Engine;

/// <summary>One series of a hierarchy: a leaf or a total.</summary>
public sealed class Series
{
    /// <summary>What a key column shows where a series is summed over it.</summary>
    internal const string All = "(All)";

    /// <summary>The label of a line that has none, beside siblings that do.</summary>
    internal const string Blank = "(blank)";

    internal Series(int index, IReadOnlyList<string> columns, string?[] cells, string level, bool isLeaf)
    {
        Index = index;
        Cells = [.. cells.Select(cell => cell ?? All)];
        var labelled = columns.Zip(Cells).Where((_, k) => !string.IsNullOrEmpty(cells[k]));
        Key = SeriesKey.Of([.. labelled]);
        Level = level;
        IsLeaf = isLeaf;
    }

    /// <summary>Its place in <see cref="Hierarchy.Series"/>.</summary>
    public int Index { get; }

    /// <summary>What identifies it.</summary>
    public SeriesKey Key { get; }

    /// <summary>Its level: <c>Total</c>, <c>State/Region</c>, or <c>Level 2</c> under formulas alone.</summary>
    public string Level { get; }

    /// <summary>Whether it has no parts.</summary>
    public bool IsLeaf { get; }

    /// <summary>Its labels in one line: "Victoria / Holiday".</summary>
    public string Name => Key.Parts.Count == 0 ? "Total" : string.Join(" / ", Key.Parts.Select(part => part.Label));

    /// <summary>
    /// What each key column shows: a label, <see cref="All"/>, or nothing where the branch ended higher up.
    /// </summary>
    internal IReadOnlyList<string> Cells { get; }

    /// <summary>The ways it divides: by each of its formulas, then by each dimension that goes deeper.</summary>
    public IReadOnlyList<Split> Splits { get; internal set; } = [];

    /// <summary>The total it belongs to when the dimensions are followed in order; null at the top.</summary>
    public Series? Parent { get; internal set; }

    /// <inheritdoc />
    public override string ToString() => Name;
}

/// <summary>A series as part of a total.</summary>
/// <param name="Series">The series.</param>
/// <param name="Label">Its label within that total.</param>
/// <param name="Sign">+1 where it is added, and -1 where it is taken away.</param>
public readonly record struct Part(Series Series, string Label, int Sign);

/// <summary>Parts that add up to a series.</summary>
/// <param name="Name">The key column that divides the series, or its formula.</param>
/// <param name="Parts">The parts, in order.</param>
public sealed record Split(string Name, IReadOnlyList<Part> Parts);
