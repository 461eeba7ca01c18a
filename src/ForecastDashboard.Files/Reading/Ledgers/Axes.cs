namespace ForecastDashboard.Files.Reading.Ledgers;

/// <summary>Which key columns are on show, and how they nest and cross.</summary>
/// <param name="Dimensions">Each lists its columns from the outermost in.</param>
/// <param name="HasLines">Whether the first holds lines, which have no grand total.</param>
internal sealed record Axes(IReadOnlyList<IReadOnlyList<string>> Dimensions, bool HasLines)
{
    /// <summary>The key that tells the measures apart, in data with no column of lines.</summary>
    public const string Measure = nameof(Measure);

    public IReadOnlyList<string> Lines => Dimensions[0];

    public IEnumerable<IReadOnlyList<string>> Slices => Dimensions.Skip(1);

    public IReadOnlyList<string> Columns { get; } = [.. Dimensions.SelectMany(dimension => dimension)];

    /// <summary>Whether the rows are unrelated series, which are not summed over any column.</summary>
    public bool AreUnrelated { get; init; }

    public Structure With(IReadOnlyList<Formula> formulas)
    {
        if (AreUnrelated)
            return Structure.None;
        return HasLines ? Structure.OfLines(Lines, formulas, [.. Slices]) : Structure.Of(Dimensions);
    }
}
