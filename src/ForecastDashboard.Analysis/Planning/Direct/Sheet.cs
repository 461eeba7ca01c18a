using ForecastDashboard.Analysis.Planning.Rules;

namespace ForecastDashboard.Analysis.Planning.Direct;

/// <summary>
/// A working copy of a forecast in which rules recalculate, as in a spreadsheet. A change marks the rules that read it
/// as stale from that period on, and they run only when something that they set is read.
/// </summary>
internal sealed class Sheet
{
    private readonly PlanState _start;
    private readonly LeafTable _cells;
    private readonly Dictionary<Cell, RuleMark> _marks;

    /// <summary>For each rule, the first period in which it must run again; the horizon if there is none.</summary>
    private readonly int[] _staleFrom;

    /// <param name="start">The forecast to copy.</param>
    /// <param name="isRuled">Whether its rules have been run.</param>
    public Sheet(PlanState start, bool isRuled)
    {
        _start = start;
        _cells = new LeafTable(start.Forecast);
        _marks = new(start.Marks);
        _staleFrom = [.. Enumerable.Repeat(isRuled ? Horizon : 0, Rules.Count)];
    }

    /// <summary>The forecast before any change.</summary>
    public Forecast Start => _start.Forecast;

    public Hierarchy Hierarchy => _start.Hierarchy;

    public RuleSet Rules => _start.Rules;

    public int Horizon => _cells.Horizon;

    /// <summary>A series in a forecast period, or in the actuals where h is negative.</summary>
    public double Read(Series series, int h)
    {
        foreach (var rule in Rules.Under(series.Index))
        {
            if (_staleFrom[rule] <= h)
                RunRulesThrough(h);
        }

        return _cells.Read(series, h);
    }

    /// <summary>A leaf of a series that has just been read in this period.</summary>
    public double Leaf(int leaf, int h) => _cells[leaf, h];

    public bool IsRuled(int leaf) => Rules.RuleOf(leaf) != RuleSet.NoRule;

    public RuleMark MarkOf(int leaf, int h) => _marks.GetValueOrDefault(new Cell(leaf, h), RuleMark.None);

    /// <summary>Says how a ruled cell, at the value that it has, answers to its rule from here on.</summary>
    public void Mark(int leaf, int h, RuleMark mark)
    {
        if (mark == RuleMark.None)
            _marks.Remove(new Cell(leaf, h));
        else
            _marks[new Cell(leaf, h)] = mark;
    }

    /// <summary>Sets a leaf. If it has a rule, the value wins.</summary>
    public void Set(int leaf, int h, double value)
    {
        if (IsRuled(leaf))
            Mark(leaf, h, RuleMark.FixedAt(value));
        if (_cells[leaf, h] == value)
            return;
        _cells[leaf, h] = value;
        foreach (var reader in Rules.ReadersOf(leaf))
            MarkStale(reader, h);
    }

    public PlanState ToState()
    {
        RunRulesThrough(Horizon - 1);
        return _start with { Forecast = Start.At(_cells.Over(Start)), Marks = _marks };
    }

    private void MarkStale(int rule, int h)
    {
        if (_staleFrom[rule] <= h)
            return;
        _staleFrom[rule] = h;
        foreach (var follower in Rules.NextAfter[rule])
            MarkStale(follower, h);
    }

    private void RunRulesThrough(int last)
    {
        for (var h = _staleFrom.DefaultIfEmpty(Horizon).Min(); h <= last; h++)
        {
            var period = h;
            LeafResult take = (leaf, result, driver) =>
                _cells[leaf, period] = MarkOf(leaf, period).ValueFrom(result, driver);
            for (var rule = 0; rule < _staleFrom.Length; rule++)
            {
                if (_staleFrom[rule] > h)
                    continue;
                _start.Runner.Run(rule, h, _cells, _start.Runner.Untouched, take);
                _staleFrom[rule] = h + 1;
            }
        }
    }
}
