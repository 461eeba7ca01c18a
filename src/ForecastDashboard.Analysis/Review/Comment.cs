using ForecastDashboard.Analysis.Insights;

namespace ForecastDashboard.Analysis.Review;

/// <summary>The analyst's words on one row of the statement, in one slice and period.</summary>
internal sealed record Comment(SeriesKey Series, Period Period, string Text)
{
    /// <summary>A comment never changes: an edit replaces it by one with a new id.</summary>
    public Guid Id { get; init; } = Guid.NewGuid();

    public Guid AuthorId { get; init; }

    /// <summary>The name that its author had then.</summary>
    public string Author { get; init; } = "";

    public DateTimeOffset At { get; init; }

    /// <summary>The numbers that it was written about.</summary>
    public CommentBasis? Basis { get; init; }
}

/// <summary>A row's numbers at one moment: for the period, the year to date and the full year.</summary>
/// <param name="LastActual">The last period that had actuals.</param>
/// <param name="Values">The actuals or the outlook.</param>
/// <param name="Against">The version that they were compared with.</param>
/// <param name="Compared">That version's numbers.</param>
internal sealed record CommentBasis(Period LastActual, double[] Values, string Against, double[] Compared)
{
    /// <summary>
    /// Whether a number has moved since. The full year is expected to once more actuals have come, and another version
    /// on show is no move.
    /// </summary>
    public bool DiffersFrom(CommentBasis now)
    {
        var spans = LastActual == now.LastActual ? Values.Length : Values.Length - 1;
        bool Differ(double[] before, double[] after) => before.Zip(after).Take(spans).Any(HasMoved);
        return Differ(Values, now.Values) || (Against == now.Against && Differ(Compared, now.Compared));
    }

    private static bool HasMoved((double Before, double After) pair) =>
        double.IsNaN(pair.Before) != double.IsNaN(pair.After)
        || Math.Abs(pair.After - pair.Before) > Rounding.Tolerance * Math.Abs(pair.Before);
}
