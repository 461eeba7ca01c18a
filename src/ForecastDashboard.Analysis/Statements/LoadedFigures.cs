using System.Collections.Concurrent;
using ForecastDashboard.Analysis.Insights;
using ForecastDashboard.Analysis.Planning.Budgets;
using ForecastDashboard.Analysis.Review;
using ForecastDashboard.Engine.Hierarchies;

namespace ForecastDashboard.Analysis.Statements;

/// <summary>A total that a version states, and that its own parts do not come to.</summary>
/// <param name="Total">The total as stated.</param>
/// <param name="Parts">What its parts come to.</param>
/// <param name="HasRoom">Whether some of its parts have no value, so that the difference can be theirs.</param>
internal sealed record Disagreement(BudgetLine Total, double Parts, bool HasRoom);

/// <summary>
/// A budget, or a forecast made elsewhere. It may speak of any series and any mix of periods. What it leaves out within
/// its periods is 0, and what it gives only as part of a total or of a longer period has no figure.
/// </summary>
internal sealed class LoadedFigures : VersionFigures
{
    /// <summary>A total that misses its parts by less than this share was rounded, and hides no further line.</summary>
    private const double RoundedShare = 1e-3;

    private readonly Budget _budget;
    private readonly VersionFigures? _actuals;
    private readonly List<PeriodSpan> _years = [];
    private readonly CellClaims _claims;
    private readonly UnpostedValues _unposted;
    private readonly List<(Series, Period, double)> _facts = [];
    private readonly List<Disagreement> _disagreements = [];
    private readonly List<BudgetLine> _redundant = [];
    private readonly ConcurrentDictionary<(Series, PeriodSpan), double> _sumsOfParts = new();

    /// <summary>
    /// Totals that hold only for themselves: they cross other totals, or disagree with all their parts.
    /// </summary>
    private readonly Dictionary<Series, List<(PeriodSpan Span, double Value)>> _apart = [];

    /// <param name="budget">The values. Of two for one series and period, the later counts.</param>
    /// <param name="hierarchy">Today's series.</param>
    /// <param name="actuals">For a forecast, what stands in before its first period; null for a budget.</param>
    public LoadedFigures(Budget budget, Hierarchy hierarchy, VersionFigures? actuals = null)
        : base(hierarchy, budget.Name, actuals is null ? VersionKind.Budget : VersionKind.Forecast)
    {
        _budget = budget;
        _actuals = actuals;
        var latest = budget.Lines.Reverse().DistinctBy(line => (line.Series, line.Period));
        var usable = latest.Where(line => line.Period.Suits(hierarchy)).Reverse().ToList();
        var periods = usable.Select(line => line.Period).ToHashSet();
        Finest = periods.Select(period => period.Frequency).DefaultIfEmpty().MaxBy(frequency => frequency.PerYear());
        var spans = periods.ToDictionary(period => period, period => PeriodSpan.Of(period, hierarchy));
        foreach (var year in spans.Values.GroupBy(span => span.First.Within(Frequency.Year, hierarchy.Calendar)))
            _years.Add(Across(year));

        Reach = _years.Count == 0 ? null : Across(_years);
        _claims = new CellClaims(hierarchy, Reach ?? PeriodSpan.Only(hierarchy.Last));
        var bySeries = usable.ToLookup(line => hierarchy.Shape.Find(line.Series));
        _unposted = new UnpostedValues(hierarchy);
        _unposted.AddAll(bySeries[null]);

        var placed = bySeries.Where(group => group.Key is not null);
        var stated = placed.SelectMany(group => group, (group, line) => (Series: group.Key!, Line: line));
        long CellsOf(Series series, Period period) =>
            (long)hierarchy.Shape.Summing.Indices(series.Index).Length * spans[period].Length;
        var partsFirst = stated
            .OrderBy(entry => CellsOf(entry.Series, entry.Line.Period))
            .ThenByDescending(entry => entry.Series.Index);
        foreach (var (series, line) in partsFirst)
            Place(series, spans[line.Period], line);
    }

    /// <summary>Its shortest kind of period.</summary>
    public Frequency Finest { get; }

    /// <summary>From its first period to its last; null where none suits the data.</summary>
    public PeriodSpan? Reach { get; }

    public IReadOnlyList<Disagreement> Disagreements => _disagreements;

    /// <summary>The totals that say nothing that their parts do not.</summary>
    public IReadOnlyList<BudgetLine> Redundant => _redundant;

    /// <summary>The keys that have no place in today's statement.</summary>
    public IEnumerable<SeriesKey> Unused =>
        _budget
            .Lines.Select(line => line.Series)
            .Distinct()
            .Where(key => Hierarchy.Shape.Find(key) is null && !IsUnposted(key));

    internal override ExchangeRates? Rates => _budget.Rates;

    public override double In(Series series, PeriodSpan span)
    {
        // Heads or cash that a budget never speaks of are outside it, where a cost that it leaves out is 0.
        if (Hierarchy.IsMeasure(series) && !Mentions(Hierarchy.LineOf(series)))
            return double.NaN;

        var kind = Hierarchy.KindOf(series);
        if (_actuals is not null && Reach is not null && span.FirstCounted(kind) < Reach.First)
        {
            if (span.Last < Reach.First)
                return _actuals.In(series, span);
            var before = new PeriodSpan(span.First, Reach.First - 1, null);
            return _actuals.In(series, before) + In(series, new PeriodSpan(Reach.First, span.Last, null));
        }

        if (!Covers(span, kind))
            return double.NaN;
        return Apart(series, span) ?? (Posted(series, span) + _unposted.Sum(series, span));
    }

    /// <summary>Whether it has any value for a series or for anything in it.</summary>
    public bool Mentions(Series series) => _claims.Touches(series) || _unposted.Touch(series);

    /// <summary>Whether the span lies within its periods, and cuts none of them.</summary>
    public bool Covers(PeriodSpan span, SeriesKind kind = SeriesKind.Flow)
    {
        var counted = span with { First = span.FirstCounted(kind) };
        if (!_years.Exists(year => year.Contains(counted)))
            return false;
        PeriodSpan OwnAround(Period period) => PeriodSpan.Of(period.Within(Finest, Hierarchy.Calendar), Hierarchy);
        var startsWithOwn = kind == SeriesKind.Balance || OwnAround(span.First).First == span.First;
        return startsWithOwn && OwnAround(span.Last).Last == span.Last;
    }

    public override bool HasUnposted(Series line, SeriesKey slice) => _unposted.Touch(line, slice);

    public override IEnumerable<(Series Series, Period Period, double Value)> Facts() => _facts.Concat(_unposted.Facts);

    protected override double InUnposted(Series line, SeriesKey slice, PeriodSpan span) =>
        base.InUnposted(line, slice, span) + _unposted.Sum(line, slice, span);

    private static PeriodSpan Across(IEnumerable<PeriodSpan> spans)
    {
        var all = spans.ToList();
        return new(all.Min(span => span.First), all.Max(span => span.Last), null);
    }

    private bool IsUnposted(SeriesKey key) => UnpostedValues.LineUnder(Hierarchy, key) is not null;

    /// <summary>
    /// A value stands for those of its cells that smaller ones have left, with what they leave of it.
    /// </summary>
    private void Place(Series series, PeriodSpan span, BudgetLine line)
    {
        var unposted = _unposted.Sum(series, span);
        var parts = _claims.Sum(series, span) + unposted;
        if (double.IsNaN(parts))
        {
            SetApart(series, span, line.Value);
            return;
        }

        var rest = line.Value - parts;
        var size = Math.Max(Math.Abs(line.Value), Math.Abs(parts));
        if (_claims.Touches(series, span))
        {
            if (Math.Abs(rest) <= Rounding.Tolerance * Math.Max(size, 1))
            {
                _redundant.Add(line);
                _claims.Add(series, span, 0);
                return;
            }

            var hasRoom = Math.Abs(rest) > RoundedShare * size && _claims.HasRoom(series, span);
            _disagreements.Add(new(line, parts, hasRoom));
            if (!hasRoom)
            {
                SetApart(series, span, line.Value);
                return;
            }
        }

        _claims.Add(series, span, rest);
        _facts.Add((series, line.Period, rest));
    }

    private void SetApart(Series series, PeriodSpan span, double value)
    {
        if (!_apart.TryGetValue(series, out var values))
            values = _apart[series] = [];
        values.Add((span, value));
    }

    /// <summary>
    /// The series' longest value apart within the span, plus the periods on either side; null if none.
    /// </summary>
    private double? Apart(Series series, PeriodSpan span)
    {
        var isBalance = Hierarchy.KindOf(series) == SeriesKind.Balance;
        var own = _apart.GetValueOrDefault(series) ?? [];
        var at = own.FindLastIndex(one => isBalance ? one.Span.Last == span.Last : span.Contains(one.Span));
        if (at < 0)
            return null;

        var (inner, value) = own[at];
        double Between(Period first, Period last) => isBalance || first > last ? 0 : In(series, new(first, last, null));
        return Between(span.First, inner.First - 1) + value + Between(inner.Last + 1, span.Last);
    }

    private double Posted(Series series, PeriodSpan span)
    {
        var isSkipped = Hierarchy.KindOf(series) == SeriesKind.Balance && !_claims.Touches(series, span);
        if (isSkipped && _claims.Touches(series))
            return double.NaN;

        var ofCells = _claims.Sum(series, span);
        if (_apart.Count == 0 || series.IsLeaf)
            return ofCells;
        var ofParts = _sumsOfParts.GetOrAdd((series, span), _ => SumOfParts(series, span));
        return double.IsNaN(ofParts) ? ofCells : ofParts;
    }

    /// <summary>By the first split whose parts all have a figure.</summary>
    private double SumOfParts(Series series, PeriodSpan span)
    {
        double AmountOf(Part part) => part.Sign * (Apart(part.Series, span) ?? Posted(part.Series, span));
        return series.Splits.Select(split => split.Parts.Sum(AmountOf)).FirstOrDefault(double.IsFinite, double.NaN);
    }
}
