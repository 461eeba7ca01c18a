using ForecastDashboard.Analysis.Insights;
using ForecastDashboard.Engine.Hierarchies;
using ForecastDashboard.Engine.Temporal;

namespace ForecastDashboard.Analysis.Planning.Budgets;

/// <summary>A budgeted amount for a series, in a period of any length.</summary>
internal sealed record BudgetLine(SeriesKey Series, Period Period, double Value);

/// <summary>A budget as uploaded. It may speak of any series and any mix of periods.</summary>
internal sealed record Budget(string Name, IReadOnlyList<BudgetLine> Lines);

/// <summary>A series against its budget in one period.</summary>
/// <param name="Series">The series.</param>
/// <param name="Period">The period.</param>
/// <param name="Budget">What was budgeted.</param>
/// <param name="Outlook">The actual, or the actuals so far plus the forecast.</param>
/// <param name="IsCost">Whether more is worse.</param>
/// <param name="Chance">The chance of doing at least as well as the budget; null once the period is past.</param>
internal sealed record BudgetVariance(
    Series Series,
    Period Period,
    double Budget,
    double Outlook,
    bool IsCost,
    double? Chance
)
{
    /// <summary>Above zero where favourable, and below where adverse. A difference within rounding is 0.</summary>
    public double Variance =>
        Math.Abs(Outlook - Budget) <= 1e-9 * Math.Abs(Budget) ? 0
        : IsCost ? Budget - Outlook
        : Outlook - Budget;

    /// <summary>The variance as a share of the budget's size; null where that is 0.</summary>
    public double? Relative => Budget == 0 ? null : Variance / Math.Abs(Budget);
}

/// <summary>A budget read against a hierarchy. A figure that it does not give is summed from shorter periods, or else from a full set of parts.</summary>
internal sealed class BudgetSheet
{
    private readonly Hierarchy _hierarchy;
    private readonly Dictionary<(int Series, Period Period), double> _given = [];
    private readonly Dictionary<(int Series, Period Period), double?> _known = [];
    private readonly Frequency[] _frequencies;

    public BudgetSheet(Budget budget, Hierarchy hierarchy)
    {
        _hierarchy = hierarchy;
        foreach (var line in budget.Lines)
        {
            var fits =
                hierarchy.Frequency.NestsIn(line.Period.Frequency)
                && (!line.Period.Frequency.HasCalendar() || line.Period.Calendar == hierarchy.Calendar);
            if (fits && hierarchy.Shape.Find(line.Series) is { } series)
                _given[(series.Index, line.Period)] = line.Value;
            else
                Unused++;
        }

        _frequencies =
        [
            .. _given.Keys.Select(key => key.Period.Frequency).Distinct().OrderBy(frequency => frequency.PerYear()),
        ];
    }

    /// <summary>How many lines name a series or a kind of period that the data does not have.</summary>
    public int Unused { get; }

    /// <summary>The roll-up asked for, or the budget's own shortest period where that is longer.</summary>
    public Frequency FrequencyFor(Frequency rollUp) =>
        _frequencies is [.., var finest] && finest.IsLongerThan(rollUp) ? finest : rollUp;

    /// <summary>The periods that the budget touches and that the actuals or the forecast complete.</summary>
    public List<Period> Periods(Forecast forecast, Frequency rollUp)
    {
        var spans = _given.Keys.Select(key => key.Period).Distinct().Select(_hierarchy.BucketOf).ToList();
        return _hierarchy
            .Buckets(FrequencyFor(rollUp), 0, _hierarchy.Periods + forecast.Horizon)
            .FindAll(bucket => spans.Exists(span => span.First <= bucket.Last && bucket.First <= span.Last))
            .ConvertAll(bucket => bucket.Period);
    }

    /// <summary>Null where the budget does not cover the whole of the series and the period.</summary>
    public double? Of(Series series, Period period)
    {
        if (_given.TryGetValue((series.Index, period), out var given))
            return given;
        lock (_known)
        {
            return _known.TryGetValue((series.Index, period), out var known)
                ? known
                : _known[(series.Index, period)] = OverTime(series, period) ?? OverParts(series, period);
        }
    }

    /// <summary>Null where there is no budget, or a past period has no actual.</summary>
    public BudgetVariance? Compare(Forecast forecast, Series series, Period period, bool isCost)
    {
        var bucket = _hierarchy.BucketOf(period);
        if (
            Of(series, bucket.Period) is not { } budget
            || (forecast.ValueIn(series, bucket) is var outlook && double.IsNaN(outlook))
        )
            return null;
        if (bucket.Last < _hierarchy.Periods)
            return new BudgetVariance(series, bucket.Period, budget, outlook, isCost, null);

        // Landing on the budget meets it, which matters for a line that cannot vary.
        var (range, slack) = (forecast.DistributionIn(series.Index, bucket), Math.Max(1e-9 * Math.Abs(budget), 1e-300));
        return new BudgetVariance(
            series,
            bucket.Period,
            budget,
            outlook,
            isCost,
            isCost ? 1 - range.ChanceAbove(budget + slack) : range.ChanceAbove(budget - slack)
        );
    }

    private static double? Sum(IEnumerable<double?> values)
    {
        double? sum = 0;
        foreach (var value in values)
        {
            if ((sum += value) is null)
                break;
        }

        return sum;
    }

    private double? OverTime(Series series, Period period) =>
        _frequencies
            .Where(finer => finer != period.Frequency && finer.NestsIn(period.Frequency))
            .Select(finer =>
            {
                var (first, next) = (
                    period.FirstPart(finer, _hierarchy.Calendar),
                    (period + 1).FirstPart(finer, _hierarchy.Calendar)
                );
                return _hierarchy.Kind == SeriesKind.Balance
                    ? Of(series, next - 1)
                    : Sum(Enumerable.Range(0, next - first).Select(k => Of(series, first + k)));
            })
            .FirstOrDefault(sum => sum is not null);

    /// <summary>A closed line needs no budget of its own.</summary>
    private double? OverParts(Series series, Period period) =>
        series
            .Splits.Where(split => split.Parts.Any(part => Of(part.Series, period) is not null))
            .Select(split =>
                Sum(
                    split.Parts.Select(part =>
                        part.Sign
                        * (
                            Of(part.Series, period)
                            ?? (_hierarchy.Histories.States[part.Series.Index] == SeriesState.Closed ? 0 : null)
                        )
                    )
                )
            )
            .FirstOrDefault(sum => sum is not null);
}
