using ForecastDashboard.Analysis.Insights;
using ForecastDashboard.Analysis.Planning.Direct;
using ForecastDashboard.Analysis.Planning.Measures;
using ForecastDashboard.Analysis.Planning.Rules;
using ForecastDashboard.Analysis.Planning.Scenarios;
using ForecastDashboard.Engine.Temporal;

namespace ForecastDashboard.Analysis.Planning.WhatIf;

/// <summary>One bar of a tornado chart.</summary>
/// <param name="Driver">What is varied.</param>
/// <param name="DriverLow">The low end of its own 80% range.</param>
/// <param name="DriverHigh">The high end.</param>
/// <param name="AtLow">The chosen line with the driver at its low end.</param>
/// <param name="AtHigh">The same at its high end.</param>
internal sealed record Swing(string Driver, double DriverLow, double DriverHigh, double AtLow, double AtHigh)
{
    /// <summary>The driver, where it is a line; null where it is a named rate.</summary>
    public Series? Account { get; init; }

    public double Width => Math.Abs(AtHigh - AtLow);
}

/// <summary>
/// How far each driver could move a line. The drivers are the accounts without a rule that reach it, by adding up or
/// through rules, and the named rates that do. Each is moved alone, directly, on top of the whole scenario.
/// </summary>
internal sealed class Sensitivity
{
    private const double Level = 0.8;

    /// <summary>
    /// Each bar takes two solves, so only the accounts with the widest ranges are tried beyond this many.
    /// </summary>
    private const int MaxAccounts = 40;

    private readonly ScenarioForecast _planned;
    private readonly Series _line;
    private readonly Period _year;
    private readonly Bucket _bucket;
    private readonly SeriesKey _slice;

    private Sensitivity(ScenarioForecast planned, Series line, Period year)
    {
        _planned = planned;
        _line = line;
        _bucket = planned.Forecast.BucketAhead(year, line.Name);
        _year = _bucket.Period;
        _slice = Hierarchy.SliceOf(line);
    }

    private Hierarchy Hierarchy => _planned.Forecast.Hierarchy;

    /// <summary>The widest first.</summary>
    /// <exception cref="InputException">The period does not end within the forecast.</exception>
    public static IReadOnlyList<Swing> Of(ScenarioForecast planned, Series line, Period year) =>
        new Sensitivity(planned, line, year).Swings();

    private List<Swing> Swings()
    {
        var rules = _planned.Rules;
        var own = Hierarchy.LeavesOf(_line).Select(leaf => leaf.Index).ToHashSet();
        bool Reaches(Series series)
        {
            var leaves = Hierarchy.Shape.Summing.Indices(series.Index).ToArray();
            var readers = leaves.SelectMany(leaf => rules.ReadersOf(leaf).ToArray());
            return own.Overlaps(leaves) || rules.WithFollowers(readers).Overlaps(rules.Under(_line.Index));
        }

        var driving = rules.InForce.SelectMany(rule => rule.Formula.Lines).SelectMany(Hierarchy.LeavesOf).ToHashSet();
        var accounts = Accounts().Where(account => rules.RuleOn(account) is null && Reaches(account));
        var tried = accounts
            .OrderByDescending(account => driving.Overlaps(Hierarchy.LeavesOf(account)))
            .ThenByDescending(WidthOf)
            .Take(MaxAccounts);
        var memos = new MemoLines(_planned);
        var rates = memos.All.Where(memo => memo.Line is { } line && Reaches(line));

        var swings = tried.Select(SwingOf).Concat(rates.Select(rate => SwingOf(memos, rate)));
        var moving = swings.OfType<Swing>().Where(swing => LayerNotes.Differ(swing.AtLow, swing.AtHigh));
        return [.. moving.OrderByDescending(swing => swing.Width)];
    }

    /// <summary>The lowest lines in the chosen line's slice, or company-wide where they have no such slice.</summary>
    private IEnumerable<Series> Accounts()
    {
        var lowest = LineNames
            .InReadingOrder(Hierarchy)
            .Where(line => Hierarchy.FormulasOf(line).Count == 0 && Hierarchy.AccountsOf(line).Count == 0);
        return lowest.Select(line => Hierarchy.Within(line, _slice) ?? line);
    }

    private Interval RangeOf(Series series) => _planned.Forecast.DistributionIn(series.Index, _bucket).Interval(Level);

    private double WidthOf(Series series) => RangeOf(series).High - RangeOf(series).Low;

    private Swing? SwingOf(Series account)
    {
        var forecast = _planned.Forecast;
        var (first, count) = Hierarchy.Ahead(SeriesKind.Flow, _bucket).GetOffsetAndLength(forecast.Horizon);

        // A balance drives every period, so each is put at the end of its own range.
        IEnumerable<Goal> GoalsAt(Func<Interval, double> end)
        {
            Target InPeriod(int h) =>
                new(account.Key, forecast.First + h, end(forecast.DistributionOf(account.Index, h).Interval(Level)));
            var targets =
                Hierarchy.KindOf(account) == SeriesKind.Flow
                    ? [new Target(account.Key, _year, end(RangeOf(account)))]
                    : Enumerable.Range(first, count).Select(InPeriod);
            return targets.Select(target => Goal.For(forecast, target));
        }

        var name = LineNames.Of(Hierarchy).NameOf(Hierarchy.LineOf(account));
        var swing = SwingOf(name, RangeOf(account), GoalsAt(range => range.Low), GoalsAt(range => range.High));
        return swing is null ? null : swing with { Account = account };
    }

    private Swing? SwingOf(MemoLines memos, MemoLine rate)
    {
        var slice = memos.SlicesOf(rate).Contains(_slice) ? _slice : SeriesKey.Total;
        var point = memos.Outlook(rate, slice, _year.Frequency).FirstOrDefault(own => own.Period == _year);
        if (point?.Interval(Level) is not { } range)
            return null;
        var typed = new RateOverride(rate.Name, slice, _year, OverrideKind.Set);
        return SwingOf(
            rate.Name,
            range,
            [typed.GoalAt(_planned.State, range.Low)],
            [typed.GoalAt(_planned.State, range.High)]
        );
    }

    private Swing? SwingOf(string name, Interval range, IEnumerable<Goal> low, IEnumerable<Goal> high)
    {
        double? LineAt(IEnumerable<Goal> goals)
        {
            var moved = DirectSolver.Meet(_planned.State, goals);
            return moved.Problems.Count > _planned.Problems.Count ? null : moved.Forecast.ValueIn(_line, _bucket);
        }

        return LineAt(low) is { } atLow && LineAt(high) is { } atHigh
            ? new Swing(name, range.Low, range.High, atLow, atHigh)
            : null;
    }
}
