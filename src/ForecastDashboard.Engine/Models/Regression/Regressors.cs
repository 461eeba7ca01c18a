using ForecastDashboard.Engine.Hierarchies;
using ForecastDashboard.Engine.Models.Decomposition;
using ForecastDashboard.Engine.Models.Estimation;

namespace ForecastDashboard.Engine.Models.Regression;

/// <summary>
/// A driver, an event or a calendar effect: a value for each period of the hierarchy and the horizon.
/// </summary>
/// <param name="Name">What it is called on screen.</param>
/// <param name="Values">NaN only before a driver starts.</param>
/// <param name="Note">What was done to complete it, if anything.</param>
internal sealed record Regressor(string Name, double[] Values, string? Note = null)
{
    /// <summary>Whether its past is a series' own actuals, as where one file holds both.</summary>
    public bool Repeats(SeriesHistory history, int horizon)
    {
        var past = Values.AsSpan(^(history.Values.Length + horizon));
        for (var t = 0; t < history.Values.Length; t++)
        {
            if (
                !(Math.Abs(past[t] - history.Values[t]) <= 1e-9 * Math.Abs(history.Values[t]))
                && !history.Gaps.Contains(t)
            )
                return false;
        }

        return true;
    }
}

/// <summary>Lays the options' drivers, events and calendar on a hierarchy's periods.</summary>
internal static class Regressors
{
    private const int MaxRegressors = 60;
    private const int MaxNamed = 12;

    /// <exception cref="InputException">A driver stops short of the horizon, or there are too many.</exception>
    public static Regressor[] From(FitOptions options, Period first, int periods, int horizon)
    {
        Regressor Count(string name, Func<Period, double> days) =>
            new(name, Statistics.Tabulate(periods + horizon, t => days(first + t)));

        if (!options.ForecastMissingDrivers)
            RequireFuture(options.Drivers, first + periods, horizon);
        List<Regressor> all = [.. options.Drivers.Select(driver => Complete(driver, first, periods + horizon))];
        all.AddRange(
            options
                .Events.GroupBy(happening => happening.Name)
                .Select(group => Count(group.Key, period => group.Sum(happening => happening.When.DaysIn(period))))
        );

        var holidays = options.Holidays.ToHashSet();
        if (options.WorkingDays)
        {
            // Counted from the usual number, so that the effect is what an unusual period adds.
            var working = Count("Working days", period =>
                Days(period)
                    .Count(day =>
                        day.DayOfWeek is not (DayOfWeek.Saturday or DayOfWeek.Sunday) && !holidays.Contains(day)
                    )
            );
            var usual = first.Frequency == Frequency.Day ? 1 : Statistics.Median(working.Values.AsSpan(0, periods));
            all.Add(working with { Values = Array.ConvertAll(working.Values, days => days - usual) });
        }
        else if (holidays.Count > 0)
        {
            all.Add(Count("Holidays", period => Days(period).Count(holidays.Contains)));
        }

        if (options.Easter)
            all.Add(
                Count("Easter", period =>
                    (
                        Easter(period.Start.Year).DaysIn(period)
                        + (period.End.Year > period.Start.Year ? Easter(period.End.Year).DaysIn(period) : 0)
                    ) / 4.0
                )
            );
        EngineLimits.Require(
            all.Count,
            MaxRegressors,
            "drivers and events",
            "Use fewer, or give events of one kind the same name."
        );
        return [.. all];
    }

    /// <summary>Good Friday to Easter Monday, by Gauss's rule for the Gregorian calendar.</summary>
    public static Stretch Easter(int year)
    {
        var golden = year % 19;
        var century = year / 100;
        var moon = ((19 * golden) + 15 + century - (century / 4) - (((8 * century) + 13) / 25)) % 30;
        var fullMoon = new DateOnly(year, 3, 21).AddDays(moon == 29 || (moon == 28 && golden > 10) ? moon - 1 : moon);
        var sunday = fullMoon.AddDays(7 - (int)fullMoon.DayOfWeek);
        return new(sunday.AddDays(-2), sunday.AddDays(1));
    }

    private static IEnumerable<DateOnly> Days(Period period) =>
        Enumerable
            .Range(period.Start.DayNumber, period.End.DayNumber - period.Start.DayNumber + 1)
            .Select(DateOnly.FromDayNumber);

    /// <summary>Whether its first value comes too late to cover all of a period.</summary>
    private static bool StartsAfter(Driver driver, Period period)
    {
        var blanks = driver.Values.TakeWhile(value => value is null).Count();
        return blanks < driver.Values.Count && (driver.FirstPeriod(period.Calendar) + blanks).Start > period.Start;
    }

    private static void RequireFuture(IReadOnlyList<Driver> drivers, Period first, int horizon)
    {
        var lacks = new List<string>();
        foreach (var driver in drivers)
        {
            // A driver that has not started by the end of the history, as at an early origin of the backtest, has no
            // effect to estimate. It is left out, and so needs no future.
            if (StartsAfter(driver, first - 1))
                continue;
            var values = driver.Over(first, horizon);
            Period[] missing =
            [
                .. Enumerable.Range(0, horizon).Where(h => double.IsNaN(values[h])).Select(h => first + h),
            ];
            if (missing.Length == 0)
                continue;
            var isUnbroken = missing.Length > 2 && missing[^1] - missing[0] == missing.Length - 1;
            var periods = isUnbroken ? $"{missing[0]} to {missing[^1]}" : string.Join(", ", missing.Take(MaxNamed));
            lacks.Add($"The driver \"{driver.Name}\" has no value for {periods}.");
        }

        if (lacks.Count == 0)
            return;
        var remedy = new Remedy(
            "Add the missing values, shorten the horizon, or have the drivers forecast",
            new Setting(nameof(FitOptions.ForecastMissingDrivers))
        );
        throw new InputException(new Problem(string.Join(' ', lacks), remedy));
    }

    /// <summary>Fills a driver's gaps from its neighbours, and forecasts whatever follows its last value.</summary>
    public static Regressor Complete(Driver driver, Period first, int length)
    {
        var values = driver.Over(first, length);
        var start = Array.FindIndex(values, double.IsFinite);
        var end = Array.FindLastIndex(values, double.IsFinite) + 1;
        if (start < 0 && StartsAfter(driver, first + (length - 1)))
            return new(driver.Name, values);
        if (start < 0)
            throw new InputException(
                $"The driver \"{driver.Name}\" has no value from {first} to {first + (length - 1)}. "
                    + "Check its periods, or leave it out."
            );

        var note = values.AsSpan(start..end).Contains(double.NaN)
            ? $"The driver \"{driver.Name}\" has gaps, which are filled from their neighbours."
            : null;
        GapFiller.Fill(values.AsSpan(start..end), first.Frequency.Season());
        if (end == length)
            return new(driver.Name, values, note);

        LongSeasons
            .Fit(new FitInput(values[start..end], first + start, length - end), new Ets().Fit)
            .Mean.CopyTo(values, end);
        return new(
            driver.Name,
            values,
            $"The driver \"{driver.Name}\" is itself forecast from {first + end} on. "
                + "The ranges do not allow for its error."
        );
    }
}
