using System.Diagnostics.CodeAnalysis;
using ForecastDashboard.Analysis.Planning.Budgets;
using ForecastDashboard.Analysis.Review;

namespace ForecastDashboard.Analysis.Statements;

/// <summary>All that the statements of one period are made from, whichever slice they show.</summary>
internal sealed class StatementSource
{
    private readonly Dictionary<SeriesKey, Comment> _comments = [];

    /// <param name="forecast">The forecast on show.</param>
    /// <param name="sense">Which lines are costs.</param>
    /// <param name="current">What the statement reports: the outlook, or a vintage.</param>
    /// <param name="period">The period to report; by default the last with actuals.</param>
    /// <param name="comments">Those of any period.</param>
    /// <exception cref="InputException">The data's periods do not make up this one.</exception>
    public StatementSource(
        Forecast forecast,
        CostSense sense,
        ForecastFigures current,
        Period? period = null,
        IEnumerable<Comment>? comments = null
    )
    {
        Forecast = forecast;
        Sense = sense;
        Current = current;
        LastYear = new LastYearFigures(Hierarchy, current);
        Periods = new StatementPeriods(Hierarchy, period ?? current.LastActual, current.LastActual);
        foreach (var comment in (comments ?? []).Where(comment => comment.Period == Periods.Period))
            _comments[comment.Series] = comment;
    }

    public Forecast Forecast { get; }

    public Hierarchy Hierarchy => Forecast.Hierarchy;

    public CostSense Sense { get; }

    public ForecastFigures Current { get; }

    /// <summary>
    /// What variances are measured against. Unless one is given, the last forecast, or else last year.
    /// </summary>
    [AllowNull]
    public VersionFigures Against
    {
        get => field ?? (IsAgainstLastYear ? null : LastForecast) ?? LastYear;
        init;
    }

    /// <summary>Passes over the last forecast where no version is given to measure against.</summary>
    public bool IsAgainstLastYear { private get; init; }

    public VersionFigures? LastForecast { get; init; }

    public VersionFigures LastYear { get; }

    public StatementPeriods Periods { get; }

    /// <summary>The ratios and rates that rules and measures add to the lines.</summary>
    public IReadOnlyList<MemoRow> Memos { get; init; } = [];

    /// <summary>The series that a series follows by a rule; null where it follows none.</summary>
    public Func<Series, Series?> DriverOf { get; init; } = _ => null;

    /// <summary>The shortest span for which <see cref="Against"/> has a figure.</summary>
    public StatementSpan LeadSpan => Periods.Distinct.FirstOrDefault(HasAgainst, Periods.Distinct[0]);

    /// <param name="slice">Labels of slice columns; the whole by default.</param>
    /// <param name="isOpen">Which company-wide lines show their accounts; none by default.</param>
    public StatementTable Table(SeriesKey? slice = null, Func<Series, bool>? isOpen = null) =>
        new(this, slice ?? SeriesKey.Total, isOpen ?? (_ => false));

    /// <summary>Every line, account and memo line of one slice, or of each in turn.</summary>
    public IEnumerable<StatementRow> EveryRow(SeriesKey? slice = null)
    {
        var slices = slice is null ? Hierarchy.Series.Select(Hierarchy.SliceOf).Distinct() : [slice];
        var rows = slices.OrderBy(one => one.Parts.Count).SelectMany(one => Table(one, isOpen: _ => true).Rows);
        return rows.Where(row => row.Ratio is null);
    }

    /// <summary>The line that holds most others: net income, a tree's total, or the first unrelated series.</summary>
    public Series? BottomLine(SeriesKey? slice = null)
    {
        var lines = Hierarchy.Lines.Where(line => !Hierarchy.IsMeasure(line) && line.Parent is null);
        var inSlice = lines.Select(line => Hierarchy.Find(line, slice ?? SeriesKey.Total)).OfType<Series>();
        return inSlice.MaxBy(series => Hierarchy.LeavesOf(series).Count);
    }

    /// <summary><see cref="Statements.Waterfall.ByLine"/> where it has parts, and then its slice columns.</summary>
    public IReadOnlyList<string> WaysToSplit(Series series)
    {
        var sliceColumns = Hierarchy.Structure.Slices.SelectMany(columns => columns);
        var bySlice = series.Splits.Select(split => split.Name).Intersect(sliceColumns);
        var hasLines = Hierarchy.PartsOfLine(Hierarchy.LineOf(series)).Count > 0;
        return hasLines ? [Statements.Waterfall.ByLine, .. bySlice] : [.. bySlice];
    }

    /// <summary>Null where either version has no figure. An unknown way to split gives the first.</summary>
    public Waterfall? Waterfall(
        VersionFigures from,
        VersionFigures to,
        Series series,
        PeriodSpan span,
        string? by = null
    )
    {
        if (double.IsNaN(from.In(series, span)) || double.IsNaN(to.In(series, span)))
            return null;
        var ways = WaysToSplit(series);
        var way = by is not null && ways.Contains(by) ? by : ways.ElementAtOrDefault(0);
        return new Waterfall(this, new Variances(this, from, to, span), series, way ?? Statements.Waterfall.ByLine);
    }

    /// <summary>The labels of the lines that a series, or anything in it, follows by a rule.</summary>
    public IReadOnlyList<string> DriversUnder(Series series)
    {
        var drivers = Hierarchy.LeavesOf(series).Select(DriverOf).OfType<Series>();
        return [.. drivers.Select(Hierarchy.LabelOf).Distinct()];
    }

    /// <summary>Whether <see cref="Against"/> has a figure for any line.</summary>
    public bool HasAgainst(StatementSpan span) =>
        Hierarchy.Lines.Any(line => !double.IsNaN(Against.In(line, Periods[span])));

    /// <summary>Whether it is a tree's revenue, which comes first though its parts may be sorted by label.</summary>
    internal bool LeadsTree(Series line) => Hierarchy.Structure.HasTotal && line == Sense.Revenue;

    internal Comment? CommentOn(SeriesKey row) => _comments.GetValueOrDefault(row);
}

/// <summary>A ratio or a rate that stands among the lines.</summary>
/// <param name="Name">Its label.</param>
/// <param name="IsShare">Whether it is shown in percent.</param>
/// <param name="Under">
/// The company-wide line or account that it stands under; null for the foot of the statement.
/// </param>
/// <param name="ValueIn">Its value in a version, a slice and a span.</param>
internal sealed record MemoRow(
    string Name,
    bool IsShare,
    Series? Under,
    Func<VersionFigures, SeriesKey, PeriodSpan, double> ValueIn
)
{
    /// <summary>What its stored value has been multiplied by, to be shown.</summary>
    public int Sign { get; init; } = 1;
}
