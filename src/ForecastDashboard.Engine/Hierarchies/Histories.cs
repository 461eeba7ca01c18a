using ForecastDashboard.Engine.Numerics;

namespace ForecastDashboard.Engine.Hierarchies;

internal enum SeriesState
{
    Active,

    /// <summary>The same value in every period of its own, zero included.</summary>
    Constant,

    /// <summary>Stopped long ago, or has no actuals at all. Its forecast is 0.</summary>
    Closed,
}

/// <summary>One series from its own first period to the hierarchy's last, with no NaN.</summary>
/// <param name="Values">The values, with gaps filled in.</param>
/// <param name="First">The period of the first value.</param>
/// <param name="Gaps">The places in <paramref name="Values"/> that were filled in.</param>
internal sealed record SeriesHistory(double[] Values, Period First, IReadOnlyList<int> Gaps)
{
    public int Season => First.Frequency.Season();
}

/// <summary>
/// The actuals made ready for models. A leaf counts as 0 before it starts and after it closes, its gaps are filled, and
/// totals are summed from the filled leaves, so that a gap leaves no false dip above it.
/// </summary>
internal sealed class Histories
{
    /// <summary>A leaf with fewer periods than this is new.</summary>
    private const int SettlingPeriods = 6;

    private readonly Hierarchy _hierarchy;
    private readonly int[] _starts;

    public Histories(Hierarchy hierarchy)
    {
        _hierarchy = hierarchy;
        var shape = hierarchy.Shape;
        Filled = hierarchy.Values.Copy();
        _starts = new int[shape.Count];
        States = new SeriesState[shape.Count];
        foreach (var leaf in shape.Leaves)
        {
            var values = Filled.Row(leaf);
            var start = StartOf(values);
            _starts[leaf] = start;
            var quiet = QuietEnd(values[start..]);
            var closed = start == values.Length || IsClosed(values[start..], quiet, hierarchy.Frequency);
            values[..start].Clear();
            if (closed)
                values[^quiet..].Clear();
            GapFiller.Fill(closed ? values[start..^quiet] : values[start..], hierarchy.Frequency.Season());
            States[leaf] = closed ? SeriesState.Closed : StateOf(values[start..]);
        }

        shape.SumLeaves(Filled);
        foreach (var total in shape.Totals)
        {
            var start = hierarchy.Periods;
            var closed = true;
            foreach (var leaf in shape.Summing.Indices(total))
            {
                start = Math.Min(start, _starts[leaf]);
                closed = closed && States[leaf] == SeriesState.Closed;
            }
            _starts[total] = start;
            States[total] = closed ? SeriesState.Closed : StateOf(Filled.Row(total)[start..]);
        }
    }

    /// <summary>Series by periods, adding up and with no NaN.</summary>
    public Matrix Filled { get; }

    public SeriesState[] States { get; }

    /// <summary>The index of the series' own first period; the number of periods where it has none.</summary>
    public int Start(int series) => _starts[series];

    /// <summary>The size, in the last period, of a total's leaves that have only just joined it.</summary>
    public double NewLeavesIn(int total)
    {
        var sum = 0.0;
        foreach (var leaf in _hierarchy.Shape.Summing.Indices(total))
        {
            var isNew = _starts[leaf] > _starts[total] && Filled.Columns - _starts[leaf] < SettlingPeriods;
            if (isNew)
                sum += Math.Abs(Filled.Row(leaf)[^1]);
        }

        return sum;
    }

    public bool NeverNegative(int series)
    {
        foreach (var value in _hierarchy.Values.Row(series))
        {
            if (value < 0)
                return false;
        }

        return true;
    }

    public SeriesHistory Of(int series)
    {
        var start = _starts[series];
        var known = _hierarchy.Values.Row(series)[start..];
        var gaps = new List<int>();
        for (var t = 0; t < known.Length; t++)
        {
            if (double.IsNaN(known[t]))
                gaps.Add(t);
        }

        return new SeriesHistory(Filled.Row(series)[start..].ToArray(), _hierarchy.First + start, gaps);
    }

    private static bool IsQuiet(double value) => value == 0 || double.IsNaN(value);

    private static SeriesState StateOf(ReadOnlySpan<double> values) =>
        values.Length > 1 && !values.ContainsAnyExcept(values[0]) ? SeriesState.Constant : SeriesState.Active;

    /// <summary>
    /// Leading zeros are a late start only before an unbroken run; in an intermittent line they are data.
    /// </summary>
    private static int StartOf(ReadOnlySpan<double> values)
    {
        var known = 0;
        while (known < values.Length && double.IsNaN(values[known]))
            known++;
        var active = known;
        while (active < values.Length && IsQuiet(values[active]))
            active++;
        return active - known >= 2 && values.Length - active >= 3 && !values[active..].Contains(0) ? active : known;
    }

    private static int QuietEnd(ReadOnlySpan<double> values)
    {
        var quiet = 0;
        while (quiet < values.Length && IsQuiet(values[^(quiet + 1)]))
            quiet++;
        return quiet;
    }

    /// <summary>
    /// Closed means quiet for about half a year (a month, for daily data), and for over three times its longest earlier
    /// pause.
    /// </summary>
    private static bool IsClosed(ReadOnlySpan<double> values, int quiet, Frequency frequency)
    {
        if (quiet == values.Length)
            return false;
        var longest = 0;
        var run = 0;
        foreach (var value in values[..^quiet])
        {
            run = IsQuiet(value) ? run + 1 : 0;
            longest = Math.Max(longest, run);
        }

        var least = frequency switch
        {
            Frequency.Year or Frequency.HalfYear => 2,
            Frequency.Quarter => 3,
            Frequency.Month or Frequency.FourWeeks => 6,
            Frequency.Week => 26,
            _ => 31,
        };
        return quiet >= least && quiet > 3 * longest;
    }
}
