using ForecastDashboard.Analysis.Planning.Rules;
using ForecastDashboard.Analysis.Planning.Scenarios;
using ForecastDashboard.Engine.Numerics;
using ForecastDashboard.Engine.Reconciliation.Ranges;
using ForecastDashboard.Engine.Temporal;

namespace ForecastDashboard.Analysis.Planning.Measures;

/// <summary>
/// A figure that is worked out from lines and belongs to no total: a memo line, or a rule's named rate.
/// </summary>
/// <param name="Name">What it is called.</param>
/// <param name="Entry">The rule or the derived measure that defines it.</param>
internal sealed record MemoLine(string Name, PlanEntry Entry)
{
    /// <summary>Whether it is a named rate, which can be typed over.</summary>
    public bool IsRate => Line is not null;

    /// <summary>Whether to show it in percent.</summary>
    public bool IsShare { get; init; }

    /// <summary>A rate's line.</summary>
    public Series? Line { get; init; }

    /// <summary>Null for a derived measure.</summary>
    internal BoundFormula? Formula { get; init; }
}

/// <summary>
/// A scenario's memo lines and named rates, past and future. Each is worked out from the totals of the slice and the
/// span that is asked for, so a year's margin is the year's profit over the year's revenue.
/// </summary>
internal sealed class MemoLines
{
    private readonly Forecast _forecast;
    private readonly Hierarchy _hierarchy;

    /// <param name="planned">The scenario.</param>
    /// <param name="measures">Derived measures. One that names a series which the data lacks has no values.</param>
    public MemoLines(ScenarioForecast planned, IEnumerable<DerivedMeasure>? measures = null)
    {
        _forecast = planned.Forecast;
        _hierarchy = _forecast.Hierarchy;
        var ruled = planned.Rules.Memos.Select(memo => new MemoLine(memo.Name, memo.Entry)
        {
            Formula = memo.Formula,
            Line = memo.RateOf?.Line,
            IsShare = IsShare(memo),
        });
        var derived = (measures ?? []).Select(measure => new MemoLine(measure.Name, measure)
        {
            IsShare = measure.IsShare,
        });
        All = [.. ruled.Concat(derived).DistinctBy(memo => memo.Name, StringComparer.OrdinalIgnoreCase)];
    }

    public IReadOnlyList<MemoLine> All { get; }

    /// <summary>The slices in which all its lines exist, the whole company first.</summary>
    public IReadOnlyList<SeriesKey> SlicesOf(MemoLine memo)
    {
        var lines = LinesOf(memo);
        if (lines.Count == 0 || lines.Contains(null))
            return lines.Count == 0 ? [SeriesKey.Total] : [];

        var columns = Slicing.FreeDimensions(_hierarchy, lines!).SelectMany(dimension => dimension).ToList();
        var first = lines[0]!.Key;
        bool IsFirstLine(Series series) =>
            first.Parts.All(series.Key.Parts.Contains)
            && series.Key.Parts.All(part => columns.Contains(part.Column) || first.Parts.Contains(part));
        var slices = _hierarchy.Series.Where(IsFirstLine).Select(series => Slicing.Keeping(series.Key, columns));
        return [.. slices.Where(slice => !LinesIn(memo, slice).Contains(null))];
    }

    /// <summary>Each slice and period ahead in which it has no value, as where it divides by zero.</summary>
    public IEnumerable<(SeriesKey Slice, Period Period)> Gaps(MemoLine memo, Frequency frequency) =>
        from slice in SlicesOf(memo)
        from bucket in Engine.Outlook.Periods(_forecast, frequency)
        where double.IsNaN(ValueIn(memo, slice, bucket.Period))
        select (slice, bucket.Period);

    /// <summary>Its value in a period of any length; NaN where it has none.</summary>
    public double ValueIn(MemoLine memo, SeriesKey slice, Period period) =>
        ValueIn(memo, LinesIn(memo, slice), _hierarchy.BucketOf(period), Point);

    /// <summary>The same in another forecast of these series, such as the untouched one.</summary>
    public double ValueIn(MemoLine memo, SeriesKey slice, Period period, Forecast other) =>
        ValueIn(memo, LinesIn(memo, slice), _hierarchy.BucketOf(period), (series, t) =>
            SpanAmounts.At(other, series, t)
        );

    /// <summary>Its value from the start of one period to the end of another.</summary>
    public double ValueIn(MemoLine memo, SeriesKey slice, Period first, Period last) =>
        ValueIn(memo, LinesIn(memo, slice), SpanOf(first, last), Point);

    /// <summary>The same from other figures, such as a budget's, given for each of the data's own periods.</summary>
    public double ValueFrom(
        MemoLine memo,
        SeriesKey slice,
        Period first,
        Period last,
        Func<Series, Period, double> amountOf
    ) =>
        ValueIn(memo, LinesIn(memo, slice), SpanOf(first, last), (series, t) => amountOf(series, _hierarchy.First + t));

    /// <summary>Its value from each line's total over some span; NaN if it has a lag.</summary>
    public double ValueFrom(MemoLine memo, SeriesKey slice, Func<Series, double> totalOf) =>
        ValueIn(memo, LinesIn(memo, slice), new Bucket(_hierarchy.First, 0, 0), (series, t) =>
            t == 0 ? totalOf(series) : double.NaN
        );

    /// <summary>Its value in every period, with the range of its formula over the joint paths in those ahead.</summary>
    public IReadOnlyList<MeasurePoint> Outlook(MemoLine memo, SeriesKey slice, Frequency frequency) =>
        Outlooks(memo, [slice], frequency).Single();

    /// <summary>The same for several slices, from one draw of the paths.</summary>
    public IEnumerable<IReadOnlyList<MeasurePoint>> Outlooks(
        MemoLine memo,
        IReadOnlyList<SeriesKey> slices,
        Frequency frequency
    )
    {
        List<Series?[]> lines = [.. slices.Select(slice => LinesIn(memo, slice))];
        List<Series> drawn = [.. lines.SelectMany(own => own).OfType<Series>().Distinct()];
        var paths = drawn.Zip(_forecast.Paths.Joint(drawn.ConvertAll(series => series.Index))).ToDictionary();
        var buckets = _hierarchy.Buckets(frequency, 0, _hierarchy.Periods + _forecast.Horizon);
        return lines.Select(own => buckets.ConvertAll(bucket => PointIn(memo, own, bucket, paths)));
    }

    /// <summary>
    /// A ratio within a statement is a share, as is a part over its total, and whatever is named as one.
    /// </summary>
    private bool IsShare(BoundMemo memo)
    {
        var isMargin = memo.RateOf is not null && memo.Name.Contains("margin", StringComparison.OrdinalIgnoreCase);
        if (isMargin || memo.Name.Contains('%'))
            return true;
        if (memo.Formula.Expression is not Operation { Operator: Operator.Divide, Right: Reference divisor })
            return false;

        var lines = memo.Formula.Lines;
        var whole = _hierarchy.LeavesOf(divisor.Line).ToHashSet();
        var isInStatement = _hierarchy.Structure.Formulas.Count > 0 && !lines.Any(_hierarchy.IsMeasure);
        return isInStatement || lines.All(line => whole.IsSupersetOf(_hierarchy.LeavesOf(line)));
    }

    private double Point(Series series, int t) => SpanAmounts.At(_forecast, series, t);

    private Bucket SpanOf(Period first, Period last) =>
        new(last, _hierarchy.BucketOf(first).First, _hierarchy.BucketOf(last).Last);

    private List<Series?> LinesOf(MemoLine memo) =>
        memo.Formula is { } formula
            ? [.. formula.Lines]
            : [.. MeasureValues.KeysOf((DerivedMeasure)memo.Entry).Select(_hierarchy.Find)];

    private Series?[] LinesIn(MemoLine memo, SeriesKey slice) =>
        [.. LinesOf(memo).Select(line => line is null ? null : _hierarchy.Within(line, slice))];

    private double ValueIn(MemoLine memo, Series?[] lines, Bucket span, Func<Series, int, double> read)
    {
        var isPosted = lines.Length == 0 || Array.Exists(lines, line => line is not null);
        if (!isPosted || span.Last >= _hierarchy.Periods + _forecast.Horizon)
            return double.NaN;
        if (memo.Formula is { } formula)
            return formula.Expression.ValueIn(new SpanAmounts(_hierarchy, lines, span, read));
        return lines.Contains(null)
            ? double.NaN
            : MeasureValues.In((DerivedMeasure)memo.Entry, _hierarchy, lines!, span, read);
    }

    private MeasurePoint PointIn(MemoLine memo, Series?[] lines, Bucket bucket, Dictionary<Series, Matrix> paths)
    {
        // With fewer of the paths than this, a range would describe the lucky ones only.
        const double MinDefinedShare = 0.95;
        var value = ValueIn(memo, lines, bucket, Point);
        if (bucket.Last < _hierarchy.Periods)
            return new MeasurePoint(bucket.Period, value, IsForecast: false);

        double OnPath(int path) =>
            ValueIn(memo, lines, bucket, (series, t) =>
                t < _hierarchy.Periods ? Point(series, t) : paths[series][t - _hierarchy.Periods, path]
            );

        var count = _forecast.Paths.Count;
        double[] samples = double.IsFinite(value)
            ? [.. Enumerable.Range(0, count).Select(OnPath).Where(double.IsFinite)]
            : [];
        var range = samples.Length >= MinDefinedShare * count ? new SampledDistribution(value, samples) : null;
        return new MeasurePoint(bucket.Period, value, IsForecast: true, range);
    }
}
