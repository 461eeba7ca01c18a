using ForecastDashboard.Analysis.Insights;
using ForecastDashboard.Analysis.Review;

namespace ForecastDashboard.Analysis.Statements;

internal enum RowKind
{
    Line,
    Account,
    Subtotal,

    /// <summary>A share of 1, whose variance is in points.</summary>
    Margin,

    /// <summary>A rate or other number that a rule works out.</summary>
    Memo,

    /// <summary>A further measure, which may not be money.</summary>
    Measure,
}

/// <summary>A row's numbers over one span, as shown. The variance is above zero where it is favourable.</summary>
internal sealed record Figures(double Value, double Against, double Variance, double LastForecast, double LastYear)
{
    /// <summary>The variance as a share of the size of what it is measured against; NaN where that is 0.</summary>
    public double Relative => Against == 0 ? double.NaN : Variance / Math.Abs(Against);
}

/// <summary>One row of a statement. Its numbers are worked out when they are first asked for.</summary>
/// <param name="source">The versions and the periods.</param>
/// <param name="read">Gives its value as shown, in any version and span.</param>
internal sealed class StatementRow(StatementSource source, Func<VersionFigures, PeriodSpan, double> read)
{
    /// <summary>Keeps the slack of a chance above zero for a budget of 0.</summary>
    private const double MinSlack = 1e-300;

    private readonly Figures?[] _figures = new Figures?[Enum.GetValues<StatementSpan>().Length];

    public required SeriesKey Key { get; init; }

    public required string Label { get; init; }

    public required RowKind Kind { get; init; }

    /// <summary>0 for a line, and 1 or more for its accounts.</summary>
    public int Depth { get; init; }

    /// <summary>Null for a margin, a memo line, and a line that only the compared version has.</summary>
    public Series? Series { get; init; }

    public bool IsCost { get; init; }

    /// <summary>What its stored values are multiplied by to be shown.</summary>
    public int Sign { get; init; } = 1;

    /// <summary>+1 where a higher value, as shown, is favourable.</summary>
    public int Favour { get; init; } = 1;

    public bool IsBalance { get; init; }

    public bool HasAccounts { get; init; }

    /// <summary>The rows of the table whose signed sum, as shown, it is.</summary>
    public IReadOnlyList<(SeriesKey Key, int Sign)> Terms { get; internal set; } = [];

    /// <summary>The rows whose ratio a usual margin is.</summary>
    public (SeriesKey Top, SeriesKey Bottom)? Ratio { get; init; }

    /// <summary>The full year's 80% range; null once the year is over.</summary>
    public Interval? Range
    {
        get
        {
            if (Series is null || source.Current.RangeOf(Series, source.Periods.Year) is not { } stored)
                return null;
            return Sign < 0 ? new Interval(-stored.High, -stored.Low) : stored;
        }
    }

    /// <summary>The chance that the full year is at least as good as the compared version's.</summary>
    public double? Chance
    {
        get
        {
            var target = Sign * this[StatementSpan.Year].Against;
            if (Series is null || double.IsNaN(target))
                return null;

            // Landing on the target meets it, which matters for a line that cannot vary.
            var direction = Sign * Favour;
            var slack = Math.Max(Rounding.Tolerance * Math.Abs(target), MinSlack);
            var above = source.Current.ChanceAbove(Series, source.Periods.Year, target - (direction * slack));
            return direction > 0 ? above : 1 - above;
        }
    }

    /// <summary>Its value in each of <see cref="StatementPeriods.Columns"/>.</summary>
    public IReadOnlyList<double> ByPeriod =>
        field ??= [.. source.Periods.Columns.Select(column => read(source.Current, column))];

    public Comment? Comment => source.CommentOn(Key);

    /// <summary>Whether the numbers have moved since its comment was written.</summary>
    public bool HasMoved => Comment?.Basis?.DiffersFrom(Basis) ?? false;

    /// <summary>A comment on its variance; null where there is none, or it is not money.</summary>
    public Phrase? Draft => Sentences?.Whole;

    /// <summary>The same for a table that has the variance beside it, so without its size.</summary>
    public Phrase? Explanation => Sentences?.Explanation;

    private VarianceSentences? Sentences => field ??= VarianceSentences.Of(source, this);

    /// <summary>What a comment written now would be about.</summary>
    public CommentBasis Basis
    {
        get
        {
            var spans = Array.ConvertAll(Enum.GetValues<StatementSpan>(), span => this[span]);
            return new(
                source.Periods.LastActual,
                Array.ConvertAll(spans, figures => figures.Value),
                source.Against.Name,
                Array.ConvertAll(spans, figures => figures.Against)
            );
        }
    }

    public Figures this[StatementSpan span] => _figures[(int)span] ??= In(source.Periods[span]);

    /// <summary>Its value as shown, in any version and span.</summary>
    public double In(VersionFigures version, PeriodSpan span) => read(version, span);

    /// <summary>Above zero where the value is the better of the two. A difference within rounding is 0.</summary>
    public double VarianceOf(double value, double against) =>
        Math.Abs(value - against) <= Rounding.Tolerance * Math.Abs(against) ? 0 : Favour * (value - against);

    private Figures In(PeriodSpan span)
    {
        var value = read(source.Current, span);
        var against = read(source.Against, span);
        var lastForecast = source.LastForecast is { } earlier ? read(earlier, span) : double.NaN;
        return new(value, against, VarianceOf(value, against), lastForecast, read(source.LastYear, span));
    }
}
