using ForecastDashboard.Analysis.Planning.Direct;
using ForecastDashboard.Engine.Numerics;

namespace ForecastDashboard.Analysis.Planning.Scenarios;

/// <summary>What a shift starts from.</summary>
/// <param name="Forecast">The forecast so far.</param>
/// <param name="Series">The shift's series there.</param>
/// <param name="Sign">-1 where more means further below zero, as with a cost that is kept negative.</param>
internal sealed record ShiftBasis(Forecast Forecast, Series Series, int Sign)
{
    /// <summary>
    /// How much of an impact that has begun the forecast holds already, by period; null to take it as holding all that
    /// was in place at the last actual.
    /// </summary>
    public double[]? Absorbed { get; init; }

    public Hierarchy Hierarchy => Forecast.Hierarchy;

    public double[] Path() => Forecast.Mean.Row(Series.Index).ToArray();

    public double Grown(double value, double share) => value + (share * Sign * Math.Abs(value));
}

/// <summary>
/// An adjustment that gives one series another path. Its leaves share the change, the totals above follow, and every
/// other leaf stays where it is.
/// </summary>
internal abstract record Shift(SeriesKey Series) : Adjustment
{
    /// <summary>
    /// Whether it spreads as a direct override does. Otherwise its leaves share the change by size, and a share is of
    /// the stored value whatever its sense.
    /// </summary>
    public bool IsDirect { get; init; }

    /// <summary>The lines that take a direct change; none for all its parts.</summary>
    public IReadOnlyList<SeriesKey> GiveWay { get; init; } = [];

    private protected virtual OverRule OverRule => OverRule.Fix;

    /// <exception cref="InputException">The path cannot be met.</exception>
    internal PlanState On(PlanState state, ShiftBasis basis)
    {
        var forecast = state.Forecast;
        var index = basis.Series.Index;
        double[] path = [.. PathOf(basis).Select((value, h) => Math.Max(value, forecast.Floor(index, h)))];
        Target TargetAt(double value, int h) =>
            new(Series, forecast.First + h, value, $"{Title} in {forecast.First + h}");
        List<Target> targets = [.. path.Select(TargetAt)];
        if (!IsDirect && state.Rules.Count == 0)
            return state with { Forecast = BySize(forecast, index, path, targets) };

        Goal GoalFor(Target target)
        {
            var pin = Goal.For(forecast, target);
            return new Goal(pin.Series, pin.First, pin.Last, pin.Name)
            {
                Wanted = pin.Wanted,
                OverRule = OverRule,
                GiveWay = GiveWay,
            };
        }

        var wanted = targets.Where((target, h) => Covers(target.Period) || target.Value != forecast.Mean[index, h]);
        var moved = DirectSolver.Meet(state, wanted.Select(GoalFor));
        return moved.Problems.Count > state.Problems.Count
            ? throw new InputException(moved.Problems[state.Problems.Count])
            : moved;
    }

    protected abstract IEnumerable<double> PathOf(ShiftBasis basis);

    private static Forecast BySize(Forecast forecast, int series, double[] path, List<Target> targets)
    {
        if (!forecast.AddsUp)
            return forecast.Meeting(targets);

        var mean = SpreadOverLeaves(forecast, series, path);
        var moved = forecast.MovedTo(mean);

        // Bounds, or a total's second definition, can pull the series off its path again.
        var isOnPath = moved.Mean.Row(series).SequenceEqual(mean.Row(series));
        return isOnPath ? moved : moved.Meeting(targets);
    }

    /// <summary>
    /// Every series' forecast once one is on its path. Leaves that are all 0 share the change equally.
    /// </summary>
    private static Matrix SpreadOverLeaves(Forecast forecast, int series, double[] path)
    {
        var mean = forecast.Mean.Copy();
        var leaves = forecast.Shape.Summing.Indices(series).ToArray();
        var weights = forecast.Shape.Summing.Values(series).ToArray();
        for (var h = 0; h < path.Length; h++)
        {
            var sizes = Array.ConvertAll(leaves, leaf => Math.Abs(mean[leaf, h]));
            if (!sizes.AsSpan().ContainsAnyExcept(0))
                Array.Fill(sizes, 1);

            var totalSize = sizes.Select((size, p) => size * Math.Abs(weights[p])).Sum();
            var changePerUnit = (path[h] - mean[series, h]) / totalSize;
            for (var p = 0; p < leaves.Length; p++)
                mean[leaves[p], h] += Math.Sign(weights[p]) * sizes[p] * changePerUnit;
        }

        forecast.Shape.SumLeaves(mean);
        return mean;
    }
}

/// <summary>
/// An event such as a price rise: an amount a period, or a share of the forecast, that builds up in equal steps.
/// </summary>
/// <param name="Series">What it acts on.</param>
/// <param name="From">Its first period.</param>
/// <param name="Size">Its full size.</param>
/// <param name="IsShare">Whether the size is a share of the forecast: 0.05 for 5%.</param>
/// <param name="PhaseIn">The number of periods after which it is at full size.</param>
/// <param name="Until">Its last period; null if it lasts.</param>
internal sealed record Impact(
    SeriesKey Series,
    Period From,
    double Size,
    bool IsShare,
    int PhaseIn = 1,
    Period? Until = null
) : Shift(Series)
{
    /// <summary>
    /// After this many years at full size, the models have learnt an impact as well as they ever will.
    /// </summary>
    private const int YearsToLearn = 2;

    internal override string Title => $"the impact on {NameOf(Series)} from {From}";

    internal override object Slot => Id;

    private protected override OverRule OverRule => IsShare ? OverRule.Scale : OverRule.Add;

    internal override bool Covers(Period period) => period.Frequency == From.Frequency && ShareInPlace(period) > 0;

    internal override string? WhyIdle(FittedRun run)
    {
        if ((Missing(run, Series) ?? Foreign(run, From)) is { } reason)
            return reason;

        var lastActual = run.Hierarchy.Last;
        if (From.Frequency != run.Hierarchy.Frequency)
            return "The data now has another frequency.";
        if (From > lastActual + run.Options.Horizon)
            return "It starts after the forecast ends.";

        var learntBy = lastActual + 1 - (YearsToLearn * From.Frequency.PerYear());
        var isPast = Until is null ? ShareInPlace(learntBy) == 1 : Until <= lastActual;
        return isPast ? "The actuals now hold all of it." : null;
    }

    /// <summary>What a value that includes the impact, as it stood in a period, would be without it.</summary>
    internal double Without(double value, Period period, int sign)
    {
        var size = Size * ShareInPlace(period);
        if (!IsShare)
            return value - size;
        var factor = 1 + (size * sign * Math.Sign(value));
        return factor > 0 ? value / factor : value;
    }

    /// <summary>
    /// What the models have learnt of it from the actuals is taken out first, so that it counts once.
    /// </summary>
    protected override IEnumerable<double> PathOf(ShiftBasis basis)
    {
        double Shifted(double value, int h)
        {
            var without = basis.Absorbed is { } absorbed
                ? value - absorbed[h]
                : Without(value, basis.Hierarchy.Last, basis.Sign);
            var size = Size * ShareInPlace(basis.Forecast.First + h);
            return IsShare ? basis.Grown(without, size) : without + size;
        }

        return basis.Path().Select(Shifted);
    }

    /// <summary>How much of its full size it has in a period, from 0 to 1.</summary>
    private double ShareInPlace(Period period) =>
        period > Until ? 0 : Math.Clamp((period - From + 1.0) / Math.Max(PhaseIn, 1), 0, 1);
}
