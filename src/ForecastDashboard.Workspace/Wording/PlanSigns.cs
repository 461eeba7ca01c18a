using ForecastDashboard.Analysis.Planning.Budgets;
using ForecastDashboard.Analysis.Planning.Scenarios;

namespace ForecastDashboard.Workspace.Wording;

/// <summary>
/// Turns the numbers of a plan between the file's signs, in which they are stored, and the way that people read and
/// type them: a cost is positive, and more of it spends more. Each sign is 1 or -1, and turns a number either way.
/// </summary>
/// <param name="planned">The scenario, whose rules name the rates.</param>
/// <param name="sense">Which lines are read as costs.</param>
internal sealed class PlanSigns(ScenarioForecast planned, CostSense sense)
{
    /// <summary>A zero stays a plain zero, which is written with no minus.</summary>
    public static double Turn(double value, int sign) => value == 0 ? 0 : sign * value;

    /// <summary>The sign of an amount of a series; 1 for one that the data no longer has.</summary>
    public int OfAmount(SeriesKey key) => planned.Forecast.Hierarchy.Find(key) is { } series ? sense.SignOf(series) : 1;

    /// <summary>
    /// The sign of a percentage of a series. A plan takes a percentage of a cost as more spending already, unless only
    /// the data set's name says that it is a cost.
    /// </summary>
    public int OfShare(SeriesKey key) =>
        planned.Forecast.Hierarchy.Find(key) is { } series ? sense.SignOf(series) * planned.SignOf(series) : 1;

    /// <summary>The sign of a named rate, which is its line over its driver; 1 for any other name.</summary>
    public int OfRate(string name) => planned.SignOfRate(name);

    /// <summary>The sign of what is typed over a series or, where one is named, over a rate.</summary>
    public int OfTyped(OverrideKind kind, SeriesKey key, string? rate = null) =>
        (kind, rate) switch
        {
            (OverrideKind.Percent, null) => OfShare(key),
            (OverrideKind.Percent, _) => 1,
            (_, null) => OfAmount(key),
            _ => OfRate(rate),
        };

    /// <summary>A copy whose numbers are as they are read. It is for putting into words, and is never saved.</summary>
    public T AsRead<T>(T entry)
        where T : PlanEntry => (T)Read(entry);

    private PlanEntry Read(PlanEntry entry) =>
        entry switch
        {
            Override one => one with { Value = Turn(one.Value, SignOf(one)) },
            RateOverride rate => rate with { Value = Turn(rate.Value, OfTyped(rate.Kind, rate.Slice, rate.Rate)) },
            Impact { IsShare: true } impact => impact with { Size = Turn(impact.Size, OfShareIn(impact)) },
            Impact impact => impact with { Size = Turn(impact.Size, OfAmount(impact.Series)) },
            LastYearPlus rate => rate with { Growth = Turn(rate.Growth, OfShareIn(rate)) },
            RestOfBudget rate => rate with { Amount = Turn(rate.Amount, OfAmount(rate.Series)) },
            TimeTie tie => tie with { Tie = tie.Tie with { Totals = [.. tie.Tie.Totals.Select(Read)] } },
            _ => entry,
        };

    private Target Read(Target total) => total with { Value = Turn(total.Value, OfAmount(total.Series)) };

    private int SignOf(Override one) => one.IsOfStoredValue ? OfAmount(one.Series) : OfTyped(one.Kind, one.Series);

    /// <summary>A shift that is not direct takes its percentage of the stored value, whatever its sense.</summary>
    private int OfShareIn(Shift shift) => shift.IsDirect ? OfShare(shift.Series) : OfAmount(shift.Series);
}
