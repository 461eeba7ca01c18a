using ForecastDashboard.Analysis.Planning.Scenarios;
using ForecastDashboard.Engine.Hierarchies;
using ForecastDashboard.Engine.Temporal;

namespace ForecastDashboard.Analysis.Review;

/// <summary>The stages of a published forecast, each of which builds on the one before.</summary>
internal enum Stage
{
    /// <summary>The statistical forecast.</summary>
    Untouched,

    /// <summary>After breaks and driver paths.</summary>
    Modelled,

    /// <summary>After overrides, impacts, run rates and ties.</summary>
    Planned,

    /// <summary>After damping.</summary>
    Published,
}

/// <summary>A part of a vintage's line: its place among the lines, its label there, and +1 or -1.</summary>
internal sealed record VintagePart(int Line, string Label, int Sign);

internal sealed record VintageSplit(string Name, IReadOnlyList<VintagePart> Parts);

/// <summary>
/// A series as it stood when a vintage was published. Totals come before their parts, and the cells are its labels in a
/// file.
/// </summary>
internal sealed record VintageLine(
    SeriesKey Key,
    IReadOnlyList<string> Cells,
    string Name,
    string Level,
    string Model,
    IReadOnlyList<VintageSplit> Splits
)
{
    /// <summary>Null where it is the vintage's own.</summary>
    public SeriesKind? Kind { get; init; }

    /// <summary>Each currency's share of a leaf; null where nothing was translated.</summary>
    public IReadOnlyDictionary<string, double>? Currencies { get; init; }
}

/// <summary>
/// What was published at one frequency. Each array runs line by line, with <paramref name="Count"/> periods to a line.
/// </summary>
internal sealed record VintageRanges(
    Period First,
    int Count,
    double[] Mean,
    double[] Low80,
    double[] High80,
    double[] Low95,
    double[] High95
)
{
    public IEnumerable<VintagePoint> Of(int line) => Enumerable.Range(0, Count).Select(k => PointAt(line, k));

    /// <summary>A line's forecast in the kth period.</summary>
    public VintagePoint PointAt(int line, int k)
    {
        var at = (line * Count) + k;
        return new(First + k, Mean[at], new Interval(Low80[at], High80[at]), new Interval(Low95[at], High95[at]));
    }
}

internal readonly record struct VintagePoint(Period Period, double Mean, Interval Range80, Interval Range95);

/// <summary>The settings and adjustments that made a vintage.</summary>
internal sealed record VintageRecipe(
    RunOptions Run,
    ReconcileOptions Reconcile,
    string Method,
    string Explanation,
    string Scenario,
    IReadOnlyList<PlanEntry> Adjustments
)
{
    /// <summary>The share of the way that the forecast was moved back toward <see cref="DampedToward"/>.</summary>
    public double Damping { get; init; }

    public string? DampedToward { get; init; }

    /// <summary>
    /// The breaks, where they leave every model fitted to earlier periods only. Who marked each, when and why is left
    /// out, so that two vintages' breaks are equal where they act alike.
    /// </summary>
    internal IReadOnlyList<(Period Period, int? FadeOver, int? LatestPeriods)> BreaksThatEndFitting
    {
        get
        {
            List<BreakMark> marks = [.. Adjustments.OfType<BreakMark>().OrderBy(mark => mark.Period)];
            return marks is [.., { TotalFromAllHistory: false }]
                ? marks.ConvertAll(mark => (mark.Period, mark.FadeOver, mark.LatestPeriods))
                : [];
        }
    }
}

/// <summary>
/// A published forecast as plain numbers, with its own copy of the actuals and the tree. Reading it needs no model, run
/// or file, so neither later data nor later code can change it. Arrays run line by line.
/// </summary>
internal sealed record Vintage
{
    public required string Name { get; init; }

    public required VintageRecipe Recipe { get; init; }

    public required SeriesKind Kind { get; init; }

    public required FiscalCalendar Calendar { get; init; }

    /// <summary>The first period forecast.</summary>
    public required Period First { get; init; }

    /// <summary>How many periods of actuals precede it.</summary>
    public required int Periods { get; init; }

    public required int Horizon { get; init; }

    /// <summary>The key columns.</summary>
    public required IReadOnlyList<string> Columns { get; init; }

    public required IReadOnlyList<VintageLine> Lines { get; init; }

    /// <summary>NaN where there was none.</summary>
    public required double[] Actuals { get; init; }

    /// <summary>The forecast at each <see cref="Stage"/>.</summary>
    public required IReadOnlyList<double[]> Stages { get; init; }

    /// <summary>
    /// The psi weights: how much of a one-step error each line's model carries 0, 1, 2 ... periods on.
    /// </summary>
    public required double[] Persistence { get; init; }

    /// <summary>
    /// One for the data's own frequency, and one for each longer period that ends within the horizon.
    /// </summary>
    public required IReadOnlyList<VintageRanges> Ranges { get; init; }

    /// <summary>The data set's exchange rates; null where it had none.</summary>
    public ExchangeRates? Rates { get; init; }

    /// <summary>The rates of its scenario, where that changed them.</summary>
    public ExchangeRates? ScenarioRates { get; init; }

    /// <summary>What the scenario's exchange rates added to the modelled forecast; null for nothing.</summary>
    public double[]? CurrencyEffects { get; init; }

    /// <summary>What rules added to the modelled forecast; null for nothing.</summary>
    public double[]? RuleEffects { get; init; }

    /// <summary>The commentary as it stood.</summary>
    public IReadOnlyList<Comment> Comments { get; init; } = [];

    internal Period Last => First + (Horizon - 1);

    private Dictionary<SeriesKey, int> Places =>
        field ??= Lines.Index().ToDictionary(line => line.Item.Key, line => line.Index);

    /// <summary>The line with this key, or null.</summary>
    public int? Find(SeriesKey key) => Places.TryGetValue(key, out var line) ? line : null;

    public SeriesKind KindOf(int? line) => (line is { } i ? Lines[i].Kind : null) ?? Kind;

    /// <summary>One of the effects on a line in a forecast period; 0 where it has none.</summary>
    public double EffectOn(int? line, Period period, double[]? effects) =>
        line is { } i && effects is not null ? effects[(i * Horizon) + (period - First)] : 0;

    /// <summary>Whether its periods and amounts mean the same as these.</summary>
    public bool Matches(Frequency frequency, FiscalCalendar calendar, SeriesKind kind) =>
        (First.Frequency, Calendar, Kind) == (frequency, calendar, kind);

    public bool Matches(Hierarchy hierarchy) => Matches(hierarchy.Frequency, hierarchy.Calendar, hierarchy.Kind);

    public VintageRanges? RangesBy(Frequency frequency) =>
        Ranges.FirstOrDefault(ranges => ranges.First.Frequency == frequency);

    /// <summary>The actual or the forecast in one of its own periods; 0 where it has no such line or value.</summary>
    public double At(int? line, Period period, Stage stage = Stage.Published)
    {
        var h = period - First;
        if (line is not { } i || h < -Periods || h >= Horizon)
            return 0;
        var value = h >= 0 ? Stages[(int)stage][(i * Horizon) + h] : ActualsOf(i)[Periods + h];
        return double.IsNaN(value) ? 0 : value;
    }

    public double In(int? line, PeriodSpan span, Stage stage = Stage.Published) =>
        span.Counted(KindOf(line)).Sum(period => At(line, period, stage));

    /// <summary>Whether a line had an actual in one of its own past periods.</summary>
    public bool HasActual(int line, Period period)
    {
        var t = period - (First - Periods);
        return t >= 0 && t < Periods && !double.IsNaN(ActualsOf(line)[t]);
    }

    /// <summary>A line's actuals in the complete periods of a frequency, NaN where it had none.</summary>
    public IEnumerable<(Period Period, double Actual)> Past(int line, Frequency frequency)
    {
        var start = First - Periods;
        foreach (var span in PeriodSpan.Between(start, First - 1, frequency, Calendar, KindOf(line)))
        {
            var from = Math.Max(span.First - start, 0);
            var to = span.Last - start + 1;
            yield return (span.Whole!.Value, KindOf(line).Combine(ActualsOf(line)[from..to]));
        }
    }

    /// <summary>The leaves that make a line by its first definition, each with the sum of its signs.</summary>
    public IReadOnlyDictionary<int, double> LeavesOf(int line)
    {
        // Totals come before their parts, so the first waiting line has all of its weight already.
        var waiting = new SortedDictionary<int, double> { [line] = 1 };
        var leaves = new Dictionary<int, double>();
        while (waiting.Count > 0)
        {
            var (next, weight) = waiting.First();
            waiting.Remove(next);
            if (Lines[next].Splits is not [var split, ..])
            {
                leaves[next] = leaves.GetValueOrDefault(next) + weight;
                continue;
            }

            foreach (var part in split.Parts)
                waiting[part.Line] = waiting.GetValueOrDefault(part.Line) + (weight * part.Sign);
        }

        return leaves;
    }

    private ReadOnlySpan<double> ActualsOf(int line) => Actuals.AsSpan(line * Periods, Periods);
}
