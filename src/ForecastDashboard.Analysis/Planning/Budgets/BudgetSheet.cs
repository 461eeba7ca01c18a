using ForecastDashboard.Analysis.Insights;
using ForecastDashboard.Engine.Hierarchies;
using ForecastDashboard.Engine.Temporal;

namespace ForecastDashboard.Analysis.Planning.Budgets;

/// <summary>
/// A budget read against a hierarchy. A figure that it does not give is summed from shorter periods, or else from a
/// full set of parts.
/// </summary>
internal sealed class BudgetSheet
{
    /// <summary>Keeps the slack above zero for a budget of 0.</summary>
    private const double MinSlack = 1e-300;

    private readonly Hierarchy _hierarchy;
    private readonly Dictionary<(int Series, Period Period), double> _given = [];
    private readonly Dictionary<(int Series, Period Period), double?> _known = [];
    private readonly Frequency[] _frequencies;

    public BudgetSheet(Budget budget, Hierarchy hierarchy)
    {
        _hierarchy = hierarchy;
        foreach (var line in budget.Lines)
        {
            if (line.Period.Suits(hierarchy) && hierarchy.Shape.Find(line.Series) is { } series)
                _given[(series.Index, line.Period)] = line.Value;
            else
                Unused++;
        }

        var frequencies = _given.Keys.Select(key => key.Period.Frequency).Distinct();
        _frequencies = [.. frequencies.OrderBy(frequency => frequency.PerYear())];
    }

    /// <summary>How many lines name a series or a kind of period that the data does not have.</summary>
    public int Unused { get; }

    /// <summary>The roll-up asked for, or the budget's own shortest period where that is longer.</summary>
    public Frequency FrequencyFor(Frequency rollUp) =>
        _frequencies is [.., var finest] && finest.IsLongerThan(rollUp) ? finest : rollUp;

    /// <summary>The periods that the budget touches and that the actuals or the forecast complete.</summary>
    public List<Period> Periods(Forecast forecast, Frequency rollUp)
    {
        var budgeted = _given.Keys.Select(key => key.Period).Distinct();
        var spans = budgeted.Select(_hierarchy.BucketOf).ToList();
        var complete = _hierarchy.Buckets(FrequencyFor(rollUp), 0, _hierarchy.Periods + forecast.Horizon);
        var touched = complete.FindAll(bucket => spans.Exists(span => span.Overlaps(bucket)));
        return touched.ConvertAll(bucket => bucket.Period);
    }

    /// <summary>Null where the budget does not cover the whole of the series and the period.</summary>
    public double? Of(Series series, Period period)
    {
        if (_given.TryGetValue((series.Index, period), out var given))
            return given;
        lock (_known)
        {
            if (_known.TryGetValue((series.Index, period), out var known))
                return known;

            var sum = SumOverTime(series, period) ?? SumOverParts(series, period);
            _known[(series.Index, period)] = sum;
            return sum;
        }
    }

    /// <summary>Null where there is no budget, or a past period has no actual.</summary>
    public BudgetVariance? Compare(Forecast forecast, Series series, Period period, bool isCost)
    {
        var bucket = _hierarchy.BucketOf(period);
        if (Of(series, bucket.Period) is not { } budget)
            return null;
        var outlook = forecast.ValueIn(series, bucket);
        if (double.IsNaN(outlook))
            return null;
        if (bucket.Last < _hierarchy.Periods)
            return new BudgetVariance(series, bucket.Period, budget, outlook, isCost, Chance: null);

        // Landing on the budget meets it, which matters for a line that cannot vary.
        var slack = Math.Max(Rounding.Tolerance * Math.Abs(budget), MinSlack);
        var range = forecast.DistributionIn(series.Index, bucket);
        var chance = isCost ? 1 - range.ChanceAbove(budget + slack) : range.ChanceAbove(budget - slack);
        return new BudgetVariance(series, bucket.Period, budget, outlook, isCost, chance);
    }

    /// <summary>Null if any value is.</summary>
    private static double? Sum(IEnumerable<double?> values)
    {
        var sum = 0.0;
        foreach (var value in values)
        {
            if (value is null)
                return null;
            sum += value.Value;
        }

        return sum;
    }

    private double? SumOverTime(Series series, Period period)
    {
        foreach (var finer in _frequencies.Where(own => own != period.Frequency && own.NestsIn(period.Frequency)))
        {
            var first = period.FirstPart(finer, _hierarchy.Calendar);
            var next = (period + 1).FirstPart(finer, _hierarchy.Calendar);
            var amounts = Enumerable.Range(0, next - first).Select(k => Of(series, first + k));
            var whole = _hierarchy.Kind == SeriesKind.Balance ? Of(series, next - 1) : Sum(amounts);
            if (whole is not null)
                return whole;
        }

        return null;
    }

    private double? SumOverParts(Series series, Period period)
    {
        foreach (var split in series.Splits)
        {
            var hasAnyBudget = split.Parts.Any(part => Of(part.Series, period) is not null);
            if (hasAnyBudget && Sum(split.Parts.Select(part => AmountOf(part, period))) is { } whole)
                return whole;
        }

        return null;
    }

    /// <summary>What a part adds to its total's budget. A closed line needs no budget of its own.</summary>
    private double? AmountOf(Part part, Period period)
    {
        var isClosed = _hierarchy.Histories.States[part.Series.Index] == SeriesState.Closed;
        var amount = Of(part.Series, period) ?? (isClosed ? 0 : null);
        return part.Sign * amount;
    }
}
