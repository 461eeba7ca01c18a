namespace ForecastDashboard.Analysis.Planning.Rules;

/// <summary>
/// The past as a lag reads it. Balances often arrive after the ledger, so a line with no actual in a recent period has
/// the value that its formula gives there, or else the one with which the models fill that gap.
/// </summary>
internal sealed class RuledPast
{
    private readonly Hierarchy _hierarchy;
    private readonly Dictionary<(Series Line, int Period), double> _rolled = [];

    public RuledPast(RuleSet rules, Hierarchy hierarchy)
    {
        _hierarchy = hierarchy;
        var formulas = rules.InForce.Where(rule => rule.Driver is null).ToList();
        for (var t = Math.Max(hierarchy.Periods - hierarchy.Frequency.PerYear(), 0); t < hierarchy.Periods; t++)
        {
            foreach (var rule in formulas)
                RollForward(rule, t);
        }
    }

    /// <summary>A series in a period counted from the first actual. NaN before the series starts.</summary>
    public double Read(Series series, int t)
    {
        if (t < 0)
            return double.NaN;
        var actual = _hierarchy.Values[series.Index, t];
        if (!double.IsNaN(actual))
            return actual;
        if (_rolled.TryGetValue((series, t), out var rolled))
            return rolled;
        var histories = _hierarchy.Histories;
        return t < histories.Start(series.Index) ? double.NaN : histories.Filled[series.Index, t];
    }

    private void RollForward(BoundRule rule, int t)
    {
        foreach (var slice in rule.Slices.Where(slice => double.IsNaN(_hierarchy.Values[slice.Line.Index, t])))
        {
            var value = rule.Formula.Expression.ValueIn(new PastAmounts(this, slice, t));
            if (double.IsFinite(value))
                _rolled[(slice.Line, t)] = value;
        }
    }

    private sealed class PastAmounts(RuledPast past, RuleSlice slice, int t) : IAmounts
    {
        public double Of(Reference line, int lag) =>
            slice.Inputs[line.Place] is { } series ? past.Read(series, t - lag) : 0;
    }
}
