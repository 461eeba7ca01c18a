using ForecastDashboard.Engine.Models.Estimation;

namespace ForecastDashboard.Engine;

/// <summary>An outside series, such as a price or a headcount, that runs through the history and the horizon.</summary>
/// <param name="Name">What it is called.</param>
/// <param name="Frequency">How long each value lasts. A driver finer than the actuals is averaged.</param>
/// <param name="Start">The first day of its first period.</param>
/// <param name="Values">Its value in each period, or null where there is none.</param>
public sealed record Driver(string Name, Frequency Frequency, DateOnly Start, IReadOnlyList<double?> Values)
{
    /// <summary>A driver from values in which NaN marks a gap.</summary>
    public static Driver Of(string name, Period first, IEnumerable<double> values) =>
        new(
            name,
            first.Frequency,
            first.Start,
            [.. values.Select(value => double.IsFinite(value) ? value : (double?)null)]
        );

    /// <summary>
    /// The drivers in a table that has one in each column. A lone column with no label takes
    /// <paramref name="valueName"/>.
    /// </summary>
    public static IReadOnlyList<Driver> From(Actuals table, string valueName) =>
        [
            .. table.Rows.Select(row =>
                Of(
                    row.Labels.Any(label => label.Length > 0)
                        ? string.Join(" / ", row.Labels.Where(label => label.Length > 0))
                        : valueName,
                    table.First,
                    row.Values
                )
            ),
        ];

    /// <summary>
    /// Its value in each of so many periods of any frequency: the mean over their days. NaN where it does not cover
    /// every day.
    /// </summary>
    public double[] Over(Period first, int periods)
    {
        // Fiscal quarters and years start on other days than calendar ones.
        var own = FirstPeriod(CalendarOfStart());
        return Statistics.Tabulate(periods, t =>
        {
            var days = Stretch.Of(first + t, first + t);
            var from = Period.Containing(days.First, Frequency, own.Calendar) - own;
            var to = Period.Containing(days.Last, Frequency, own.Calendar) - own;
            if (from < 0 || to >= Values.Count)
                return double.NaN;
            if (from == to)
                return Values[from] ?? double.NaN;

            var sum = 0.0;
            for (var k = from; k <= to; k++)
                sum += (Values[k] ?? double.NaN) * days.DaysIn(own + k);
            return sum / days.DaysIn(first + t);
        });
    }

    /// <summary>
    /// The same driver with other values from a period on, as in a scenario. NaN keeps the value that it has.
    /// </summary>
    /// <exception cref="InputException">The periods are not of the driver's frequency.</exception>
    public Driver With(Period from, IReadOnlyList<double> values)
    {
        if (from.Frequency != Frequency)
            throw new InputException(
                $"The driver \"{Name}\" has a value for each {Frequency.Noun()}. "
                    + $"Give its new values by {Frequency.Noun()} too."
            );

        var own = FirstPeriod(from.Calendar);
        var first = from < own ? from : own;
        var merged = new double?[Math.Max(own + Values.Count - first, from + values.Count - first)];
        for (var t = 0; t < Values.Count; t++)
            merged[own - first + t] = Values[t];
        for (var t = 0; t < values.Count; t++)
        {
            if (double.IsFinite(values[t]))
                merged[from - first + t] = values[t];
        }

        return this with
        {
            Start = first.Start,
            Values = merged,
        };
    }

    internal Period FirstPeriod(FiscalCalendar calendar) => Period.Containing(Start, Frequency, calendar);

    /// <summary>A calendar in which one of the driver's periods starts on <see cref="Start"/>.</summary>
    private FiscalCalendar CalendarOfStart() =>
        Enumerable
            .Range(1, 11)
            .Select(FiscalCalendar.EndingIn)
            .Prepend(default)
            .FirstOrDefault(calendar => Period.Containing(Start, Frequency, calendar).Start == Start);
}
