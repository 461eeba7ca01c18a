using ForecastDashboard.Analysis.Planning.Scenarios;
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

/// <summary>A series as it stood when a vintage was published. Totals come before their parts, and the cells are its labels in a file.</summary>
internal sealed record VintageLine(
    SeriesKey Key,
    IReadOnlyList<string> Cells,
    string Name,
    string Level,
    string Model,
    IReadOnlyList<VintageSplit> Splits
);

/// <summary>What was published at one frequency. Each array runs line by line, with <paramref name="Count"/> periods to a line.</summary>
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
    public IEnumerable<VintagePoint> Of(int line) =>
        Enumerable
            .Range(line * Count, Count)
            .Select(
                (at, k) =>
                    new VintagePoint(
                        First + k,
                        Mean[at],
                        new Interval(Low80[at], High80[at]),
                        new Interval(Low95[at], High95[at])
                    )
            );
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

    /// <summary>The breaks, where they leave every model fitted to earlier periods only.</summary>
    internal IReadOnlyList<BreakMark> BreaksThatEndFitting =>
        Adjustments.OfType<BreakMark>().OrderBy(mark => mark.Period).ToList()
            is [.., { TotalFromAllHistory: false }] marks
            ? marks
            : [];
}

/// <summary>
/// A published forecast as plain numbers, with its own copy of the actuals and the tree. Reading it needs no model, run or
/// file, so neither later data nor later code can change it. Arrays run line by line.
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

    /// <summary>How much of a one-step error each line's model carries 0, 1, 2 ... periods on.</summary>
    public required double[] Persistence { get; init; }

    /// <summary>One for the data's own frequency, and one for each longer period that ends within the horizon.</summary>
    public required IReadOnlyList<VintageRanges> Ranges { get; init; }

    internal Period Last => First + (Horizon - 1);

    private Dictionary<SeriesKey, int> Places =>
        field ??= Lines.Index().ToDictionary(line => line.Item.Key, line => line.Index);

    /// <summary>The line with this key, or null.</summary>
    public int? Find(SeriesKey key) => Places.TryGetValue(key, out var line) ? line : null;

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
        var value = h >= 0 ? Stages[(int)stage][(i * Horizon) + h] : Actuals[((i + 1) * Periods) + h];
        return double.IsNaN(value) ? 0 : value;
    }

    public double In(int? line, PeriodSpan span, Stage stage = Stage.Published) =>
        span.Counted(Kind).Sum(period => At(line, period, stage));

    /// <summary>A line's actuals in the complete periods of a frequency, NaN where it had none.</summary>
    public IEnumerable<(Period Period, double Actual)> Past(int line, Frequency frequency)
    {
        var start = First - Periods;
        for (
            var period = start.Within(frequency, Calendar);
            PeriodSpan.Of(period, First.Frequency, Calendar) is var span && span.Last < First;
            period += 1
        )
        {
            if (span.First < start && Kind == SeriesKind.Flow)
                continue;
            var from = Math.Max(span.First - start, 0);
            yield return (period, Kind.Combine(Actuals.AsSpan((line * Periods) + from, span.Last - start - from + 1)));
        }
    }

    /// <summary>The leaves that make a line by its first definition, each with the sum of its signs.</summary>
    public IReadOnlyDictionary<int, double> LeavesOf(int line)
    {
        var (open, leaves) = (new SortedDictionary<int, double> { [line] = 1 }, new Dictionary<int, double>());
        while (open.Count > 0)
        {
            var (next, weight) = open.First();
            open.Remove(next);
            if (Lines[next].Splits is not [var split, ..])
                leaves[next] = leaves.GetValueOrDefault(next) + weight;
            else
                foreach (var part in split.Parts)
                    open[part.Line] = open.GetValueOrDefault(part.Line) + (weight * part.Sign);
        }

        return leaves;
    }
}

/// <summary>A run of the data's own periods, and the longer period that it makes up, if it is one.</summary>
internal sealed record PeriodSpan(Period First, Period Last, Period? Whole)
{
    public static PeriodSpan Of(Period period, Frequency fine, FiscalCalendar calendar) =>
        new(period.FirstPart(fine, calendar), (period + 1).FirstPart(fine, calendar) - 1, period);

    /// <summary>The periods whose values add up to the span's: all of them for a flow, and the last for a balance.</summary>
    public IEnumerable<Period> Counted(SeriesKind kind) =>
        kind == SeriesKind.Balance ? [Last] : Enumerable.Range(0, Last - First + 1).Select(k => First + k);
}
