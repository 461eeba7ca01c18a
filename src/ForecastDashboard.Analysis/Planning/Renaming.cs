namespace ForecastDashboard.Analysis.Planning;

/// <summary>A label that took another name. Where a line of that name was there already, the two became one.</summary>
/// <param name="Column">The key column that holds it.</param>
/// <param name="From">The old label.</param>
/// <param name="To">The new one.</param>
internal sealed record Renaming(string Column, string From, string To)
{
    /// <summary>
    /// The other labels that a line must have to be renamed. The total's key has none, and so names every line.
    /// </summary>
    public SeriesKey Within { get; init; } = SeriesKey.Total;

    /// <summary>Whether the new label was a saved line of its own.</summary>
    public bool IsMerge { get; init; }

    public SeriesKey Apply(SeriesKey key) =>
        Covers(key.LabelIn)
            ? SeriesKey.Of([.. key.Parts.Select(part => part.Column == Column ? (Column, To) : part)])
            : key;

    /// <summary>Whether it renames a line, given the line's label in each column.</summary>
    public bool Covers(Func<string, string?> labelIn) =>
        labelIn(Column) == From && Within.Parts.All(part => labelIn(part.Column) == part.Label);

    public Renaming Reversed() => this with { From = To, To = From };

    /// <summary>The line's old name: "South / Services".</summary>
    public string OldName() => string.Join(" / ", Within.Parts.Select(part => part.Label).Append(From));
}
