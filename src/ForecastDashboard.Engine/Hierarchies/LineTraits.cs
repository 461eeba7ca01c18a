namespace ForecastDashboard.Engine.Hierarchies;

/// <summary>What a map or the analyst says of a line, an account or any other label.</summary>
/// <param name="Line">The labels that it is about. It covers every series that has them all.</param>
internal sealed record LineTraits(SeriesKey Line)
{
    /// <summary>Null where it is that of the whole data set.</summary>
    public SeriesKind? Kind { get; init; }

    /// <summary>Null where it is left to be guessed.</summary>
    public Sense? Sense { get; init; }

    /// <summary>Whether it is a further measure, such as heads, which stands outside the statement.</summary>
    public bool IsMeasure { get; init; }
}
