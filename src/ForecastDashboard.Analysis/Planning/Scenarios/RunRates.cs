using ForecastDashboard.Analysis.Insights;
using ForecastDashboard.Engine.Hierarchies;
using ForecastDashboard.Engine.Temporal;

namespace ForecastDashboard.Analysis.Planning.Scenarios;

/// <summary>A rule of thumb in place of a series' model. A series has one at most.</summary>
internal abstract record RuleOfThumb(SeriesKey Series) : Shift(Series)
{
    internal override string Title => $"the run rate of {NameOf(Series)}";

    internal override object Slot => (nameof(RunRate), Scenario, Series);

    internal override string? WhyIdle(FittedRun run) => Missing(run, Series);
}

/// <summary>The mean of the latest actuals, held flat or carried along their trend.</summary>
/// <param name="Series">What it acts on.</param>
/// <param name="Window">How many actuals are averaged; 1 for the last value.</param>
/// <param name="ExtendsTrend">Whether the recent trend goes on.</param>
internal sealed record RunRate(SeriesKey Series, int Window, bool ExtendsTrend) : RuleOfThumb(Series)
{
    private const int MinChangesInTrend = 3;

    protected override IEnumerable<double> PathOf(ShiftBasis basis)
    {
        var horizon = basis.Forecast.Horizon;
        var history = basis.Hierarchy.Histories.Of(basis.Series.Index);
        if (history.Values.Length == 0)
            return new double[horizon];
        var window = Math.Clamp(Window, 1, history.Values.Length);
        var level = history.Values[^window..].Average();
        var slope = ExtendsTrend ? Slope(history) : 0;

        // An average stands for the middle of its window.
        var age = (window - 1) / 2.0;
        return Enumerable.Range(1, horizon).Select(h => level + (slope * (h + age)));
    }

    /// <summary>
    /// The last season's mean change on the season before, per period, so that the seasonal pattern cancels.
    /// </summary>
    private static double Slope(SeriesHistory history)
    {
        var values = history.Values;
        var lag = values.Length > history.Season ? history.Season : 1;
        var count = Math.Min(Math.Max(history.Season, MinChangesInTrend), values.Length - lag);
        if (count < 1)
            return 0;

        var meanChange = Enumerable.Range(values.Length - count, count).Average(t => values[t] - values[t - lag]);
        return meanChange / lag;
    }
}

/// <summary>Each period is the same period a year before, plus a share. It compounds in later years.</summary>
internal sealed record LastYearPlus : RuleOfThumb
{
    /// <param name="series">What it acts on.</param>
    /// <param name="growth">0.05 for 5%.</param>
    public LastYearPlus(SeriesKey series, double growth)
        : base(series)
    {
        Growth = growth;
        IsDirect = true;
    }

    public double Growth { get; init; }

    internal override string? WhyIdle(FittedRun run) =>
        run.Hierarchy.Periods < run.Hierarchy.Frequency.PerYear()
            ? "The actuals cover less than a year."
            : base.WhyIdle(run);

    protected override IEnumerable<double> PathOf(ShiftBasis basis)
    {
        var perYear = basis.Hierarchy.Frequency.PerYear();
        List<double> values = [.. basis.Hierarchy.Histories.Filled.Row(basis.Series.Index)[^perYear..]];
        for (var h = 0; h < basis.Forecast.Horizon; h++)
            values.Add(basis.Grown(values[h], Growth));
        return values[perYear..];
    }
}

/// <summary>A year's open periods share what its actuals leave of the budget, in the forecast's own pattern.</summary>
internal sealed record RestOfBudget : RuleOfThumb
{
    /// <param name="series">What it acts on.</param>
    /// <param name="year">The budget's year.</param>
    /// <param name="amount">The budget for all of that year.</param>
    public RestOfBudget(SeriesKey series, Period year, double amount)
        : base(series)
    {
        Year = year;
        Amount = amount;
        IsDirect = true;
    }

    public Period Year { get; init; }

    public double Amount { get; init; }

    internal override bool Covers(Period period) => IsIn(period, Year);

    internal override string? WhyIdle(FittedRun run) => base.WhyIdle(run) ?? NotAhead(run, Year);

    /// <summary>A balance goes to its budgeted close in equal steps.</summary>
    protected override IEnumerable<double> PathOf(ShiftBasis basis)
    {
        var hierarchy = basis.Hierarchy;
        var path = basis.Path();
        var (first, count) = hierarchy.Ahead(SeriesKind.Flow, hierarchy.BucketOf(Year)).GetOffsetAndLength(path.Length);
        var gap = Amount - basis.Forecast.ValueIn(basis.Series, Year);
        var size = path.Skip(first).Take(count).Sum(Math.Abs);
        for (var k = 0; k < count; k++)
        {
            var share = size == 0 ? 1.0 / count : Math.Abs(path[first + k]) / size;
            path[first + k] += gap * (hierarchy.KindOf(basis.Series) == SeriesKind.Flow ? share : (k + 1.0) / count);
        }

        return path;
    }
}
