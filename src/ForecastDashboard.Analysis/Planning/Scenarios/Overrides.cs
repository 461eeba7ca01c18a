using ForecastDashboard.Analysis.Insights;
using ForecastDashboard.Analysis.Planning.Direct;
using ForecastDashboard.Analysis.Planning.Measures;
using ForecastDashboard.Analysis.Planning.Rules;
using ForecastDashboard.Analysis.Ties;
using ForecastDashboard.Engine.Temporal;

namespace ForecastDashboard.Analysis.Planning.Scenarios;

internal enum OverrideKind
{
    Set,
    Add,

    /// <summary>Adds a share of the forecast's size: 0.05 is 5% more, or a loss 5% smaller.</summary>
    Percent,

    /// <summary>Keeps the value that the series has before the overrides beside it.</summary>
    Lock,
}

/// <summary>How an override moves the rest of the forecast.</summary>
internal enum Spreading
{
    /// <summary>Every related line moves, by the method's weights.</summary>
    LeastChange,

    /// <summary>Only its parts, its totals and what follows it by rule move. Periods share it pro rata.</summary>
    Direct,

    /// <summary>As <see cref="Direct"/>, but periods share it so that the path makes no step.</summary>
    Tie,
}

/// <summary>What is typed into a cell: a period, or a whole quarter or year with its actuals so far.</summary>
internal abstract record CellEntry(Period Period, OverrideKind Kind, double Value) : Adjustment
{
    /// <summary>
    /// The first period that was forecast when it was made; null to take all of its period as ahead then.
    /// </summary>
    public Period? MadeFrom { get; init; }

    /// <summary>
    /// What its scenario's other overrides had added to the cell when it was typed. An addition, a share or a lock acts
    /// on the forecast without overrides plus this. It thus starts from the value on show and follows new forecasts,
    /// and no later edit of another override moves it. Null where it acts on the forecast without overrides alone.
    /// </summary>
    public double? Lift { get; init; }

    internal override bool Covers(Period period) => IsIn(period, Period);

    /// <summary>The value that it asks for, given the forecast without its scenario's overrides.</summary>
    /// <exception cref="InputException">It names a rate that the forecast does not have.</exception>
    internal double ValueOn(PlanState before, Func<Series, int> signOf)
    {
        if (Kind == OverrideKind.Set)
            return Value;

        var shareLeft = ShareLeft(before.Hierarchy);
        var now = CellIn(before) + ((Lift ?? 0) * shareLeft);
        return Kind switch
        {
            OverrideKind.Add => now + (Value * shareLeft),
            OverrideKind.Percent => now + (Value * shareLeft * SignOfMore(before, signOf) * Math.Abs(now)),
            _ => now,
        };
    }

    /// <summary>
    /// An entry takes the place of the cell's own, so a change to that one's value is kept as the value that results.
    /// </summary>
    protected CellEntry TypedInto(ScenarioForecast shown)
    {
        var typed = this with { MadeFrom = shown.Forecast.First };
        if (Kind == OverrideKind.Set)
            return typed;

        var before = shown.State with { Forecast = shown.BeforeOverrides };
        typed = typed with { Lift = CellIn(shown.State) - CellIn(before) };
        if (!shown.Adjustments.Any(other => other.Slot.Equals(Slot)))
            return typed;
        return typed with { Kind = OverrideKind.Set, Value = typed.ValueOn(before, shown.SignOf), Lift = null };
    }

    protected abstract double CellIn(PlanState state);

    /// <summary>-1 where more means further below zero, as with a cost that is kept negative.</summary>
    protected abstract int SignOfMore(PlanState state, Func<Series, int> signOf);

    /// <summary>How much of an addition or a share is still to come.</summary>
    protected virtual double ShareLeft(Hierarchy hierarchy) => 1;
}

/// <summary>A value that a series must hit.</summary>
internal sealed record Override(SeriesKey Series, Period Period, OverrideKind Kind, double Value = 0)
    : CellEntry(Period, Kind, Value)
{
    /// <summary>In proportion, and as smoothly as can be.</summary>
    private static readonly DentonSettings SmoothestTie = new(1, 1, BiasCorrection.None);

    public Spreading Spread { get; init; }

    /// <summary>The lines that take a direct change; none for all its parts.</summary>
    public IReadOnlyList<SeriesKey> GiveWay { get; init; } = [];

    /// <summary>The rho and lambda of <see cref="Spreading.Tie"/>; null for the smoothest path.</summary>
    public DentonSettings? TieSettings { get; init; }

    /// <summary>The row of a file that sets it, by which refusals then name it. It is never stored.</summary>
    internal Target? GivenAs { get; init; }

    /// <summary>Whether a percentage above zero raises the stored value, even that of a cost kept negative.</summary>
    internal bool IsOfStoredValue => Lift is null && Spread == Spreading.LeastChange;

    internal override string Title =>
        $"the {(Kind == OverrideKind.Lock ? "lock on" : "override of")} {NameOf(Series)} in {Period}";

    internal override object Slot => (nameof(Override), Scenario, Series, Period);

    /// <summary>The override that an analyst means by typing into a cell of the forecast on show.</summary>
    public static Override Typed(
        ScenarioForecast planned,
        string scenario,
        SeriesKey series,
        Period period,
        OverrideKind kind,
        double value,
        Spreading spread = Spreading.Direct
    ) =>
        (Override)new Override(series, period, kind, value) { Scenario = scenario, Spread = spread }.TypedInto(planned);

    internal override string? WhyIdle(FittedRun run) => Missing(run, Series) ?? NotAhead(run, Period);

    /// <summary>
    /// The override that sets what a file's row sets. With a fiscal calendar, a plain year or quarter is fiscal.
    /// </summary>
    internal static Override From(Target target, Hierarchy hierarchy) =>
        new(target.Series, target.Period.In(hierarchy.Calendar), OverrideKind.Set, target.Value) { GivenAs = target };

    internal Target TargetAt(double value)
    {
        var verb = Kind == OverrideKind.Lock ? "locked at" : "set to";
        return GivenAs
            ?? new Target(Series, Period, value)
            {
                Description = $"{NameOf(Series)} in {Period}, {verb} {Phrase.Amount(value)}",
            };
    }

    internal Goal GoalAt(Forecast forecast, double value)
    {
        var tie = Spread == Spreading.Tie ? TieSettings ?? SmoothestTie : null;
        return Goal.For(forecast, TargetAt(value), GiveWay, tie, movesByAmount: Kind == OverrideKind.Add);
    }

    protected override double CellIn(PlanState state) => state.Forecast.ValueIn(Series, Period);

    protected override int SignOfMore(PlanState state, Func<Series, int> signOf) =>
        IsOfStoredValue ? 1 : signOf(state.Hierarchy[Series]);

    /// <summary>
    /// An addition to a year shrinks as its months become actuals, which hold their part of it. Otherwise December
    /// would have to find it all.
    /// </summary>
    protected override double ShareLeft(Hierarchy hierarchy)
    {
        if (hierarchy.KindOf(hierarchy[Series]) == SeriesKind.Balance)
            return 1;

        var bucket = hierarchy.BucketOf(Period);
        var firstCovered = bucket.First;
        if (MadeFrom is { } made && made.Frequency == hierarchy.Frequency && made.Calendar == hierarchy.First.Calendar)
            firstCovered = Math.Max(bucket.First, made - hierarchy.First);
        if (firstCovered >= hierarchy.Periods)
            return 1;

        var periodsCovered = bucket.Last + 1 - firstCovered;
        var periodsLeft = bucket.Last + 1 - hierarchy.Periods;
        return (double)periodsLeft / periodsCovered;
    }
}

/// <summary>A value for a rule's named rate in one slice. The rule's line is then that rate times its driver.</summary>
internal sealed record RateOverride(string Rate, SeriesKey Slice, Period Period, OverrideKind Kind, double Value = 0)
    : CellEntry(Period, Kind, Value)
{
    /// <summary>Whether the rate is shown in percent.</summary>
    public bool IsShare { get; init; }

    internal override string Title => $"the override of {Subject} in {Period}";

    internal override object Slot => (nameof(RateOverride), Scenario, Rate.ToUpperInvariant(), Slice, Period);

    /// <summary>The rate with its slice: "Salary per head / Britain".</summary>
    internal string Subject => Slice.Parts.Count == 0 ? Rate : $"{Rate} / {NameOf(Slice)}";

    /// <summary>The override that an analyst means by typing into a rate's cell of the forecast on show.</summary>
    /// <exception cref="InputException">The forecast has no such rate.</exception>
    public static RateOverride Typed(
        ScenarioForecast planned,
        string scenario,
        string rate,
        SeriesKey slice,
        Period period,
        OverrideKind kind,
        double value
    )
    {
        var isShare = new MemoLines(planned).All.Any(memo => memo.Name == rate && memo.IsShare);
        var typed = new RateOverride(rate, slice, period, kind, value) { Scenario = scenario, IsShare = isShare };
        return (RateOverride)typed.TypedInto(planned);
    }

    internal override string? WhyIdle(FittedRun run) => NotAhead(run, Period);

    /// <exception cref="InputException">The forecast has no such rate, or the value is not a usable number.</exception>
    internal Goal GoalAt(PlanState state, double rate)
    {
        var (line, driver) = PairIn(state);
        var hierarchy = state.Hierarchy;
        var span = Goal.For(state.Forecast, new Target(line.Key, Period, rate));
        var booked = hierarchy.Booked(line.Index, hierarchy.BucketOf(Period));
        return new Goal(line, span.First, span.Last, $"{Subject} in {Period}, set to {Phrase.Amount(rate)}")
        {
            Wanted = sheet => (rate * DriverIn(hierarchy, line, driver, sheet.Read)) - booked,
            OverRule = OverRule.Rate,
        };
    }

    protected override double CellIn(PlanState state)
    {
        var (line, driver) = PairIn(state);
        double AmountIn(Series series, int h) => SpanAmounts.At(state.Forecast, series, state.Hierarchy.Periods + h);
        return state.Forecast.ValueIn(line, Period) / DriverIn(state.Hierarchy, line, driver, AmountIn);
    }

    /// <summary>A rate between amounts of opposite signs is negative, and more of it is further below zero.</summary>
    protected override int SignOfMore(PlanState state, Func<Series, int> signOf) => CellIn(state) < 0 ? -1 : 1;

    private double DriverIn(Hierarchy hierarchy, Series line, Series driver, Func<Series, int, double> read)
    {
        var bucket = hierarchy.BucketOf(Period);
        var isAveraged = hierarchy.AveragesDriver(line, driver);
        return SpanAmounts.Over(hierarchy, driver, bucket.First, bucket.Last, isAveraged, t =>
            read(driver, t - hierarchy.Periods)
        );
    }

    private (Series Line, Series Driver) PairIn(PlanState state)
    {
        var hierarchy = state.Hierarchy;
        var rule = state.Rules.RateNamed(Rate)?.RateOf
            ?? throw new InputException(
                $"No rule has a rate \"{Rate}\", so {Title} cannot be applied. Remove it, or restore the rule."
            );
        if (hierarchy.Within(rule.Line, Slice) is { } line && hierarchy.Within(rule.Driver!, Slice) is { } driver)
            return (line, driver);
        throw new InputException(
            $"{NameOf(Slice)} lacks {rule.Line.Name} or {rule.Driver!.Name}, so it has no {Rate}. Remove {Title}."
        );
    }
}
