using ForecastDashboard.Analysis.Insights;
using ForecastDashboard.Engine;
using ForecastDashboard.Files.Reading;
using ForecastDashboard.Files.Reading.Values;

namespace ForecastDashboard.App.Components.Plan.Editing;

/// <summary>Reads the headings of a pasted range as periods, in any of the ways that a file may write them.</summary>
/// <param name="forecast">What is being typed over.</param>
/// <param name="rollUp">The grid's frequency, whose periods a day stands for.</param>
internal sealed class PastedPeriods(Forecast forecast, Frequency rollUp)
{
    /// <summary>A bare number is taken for a year only this close to the forecast.</summary>
    private const int MaxYearsAway = 10;

    private static readonly DateOrder[] Orders = [DateOrder.DayFirst, DateOrder.MonthFirst, DateOrder.YearFirst];

    /// <summary>Whether these cells name periods, and are not amounts.</summary>
    public bool AreHeadings(IReadOnlyList<string> cells)
    {
        if (cells.Any(text => !IsAmount(text) && StampParser.Any(text) is not null))
            return true;

        // A row of bare numbers must be one year, or one month such as 202701, after another.
        var periods = Reading(cells, DateOrder.YearFirst);
        var isBare = cells.All(text => text.Length is 4 or 6 && text.All(char.IsAsciiDigit));
        return isBare
            && periods is [var first, ..]
            && Math.Abs(first.Start.Year - forecast.First.Start.Year) <= MaxYearsAway
            && periods.Index().All(period => period.Item == first + period.Index);
    }

    /// <exception cref="InputException">A heading is no period of the forecast, or has two readings.</exception>
    public List<Period> Read(IReadOnlyList<string> headings)
    {
        if (headings.FirstOrDefault(text => StampParser.Any(text) is null) is { } stranger)
            throw new InputException($"The heading \"{stranger}\" is not a period. Copy the range without it.");

        var readings = Orders.Select(order => Reading(headings, order)).OfType<List<Period>>().ToList();
        readings.RemoveAll(periods => periods.Distinct().Count() < periods.Count);
        if (readings.Count == 0)
        {
            throw new InputException(
                $"The headings do not each name a {rollUp.Noun()} of their own. Copy one column for each period."
            );
        }

        var fitting = readings.FindAll(periods => periods.TrueForAll(IsAhead));
        if (fitting.Count == 0)
        {
            var outside = readings[0].Find(period => !IsAhead(period));
            throw new InputException(
                $"{outside.Label()} is not a period that the forecast completes. "
                    + "Copy the range without it, or forecast further in Run settings."
            );
        }

        if (fitting.Exists(other => !other.SequenceEqual(fitting[0])))
        {
            throw new InputException(
                $"The heading \"{headings[0]}\" could have the day or the month first. Write the month as a word."
            );
        }

        return fitting[0];
    }

    private static bool IsAmount(string text) => NumberText.Classify(text).IsNumber();

    private bool IsAhead(Period period)
    {
        var own = forecast.Hierarchy.Frequency;
        var nests = period.Frequency == own || own.Coarser().Contains(period.Frequency);
        return nests && forecast.PeriodsAhead(period.Frequency).Contains(period);
    }

    /// <summary>Null where a heading cannot be read with its day and month in this order.</summary>
    private List<Period>? Reading(IReadOnlyList<string> headings, DateOrder order)
    {
        List<Period> periods = [];
        foreach (var text in headings)
        {
            if (StampParser.Parse(text, new StampStyle(order)) is not { } stamp)
                return null;
            var earliest = periods.Count == 0 ? forecast.First.Start : periods[^1].End.AddDays(1);
            if (PeriodOf(stamp, earliest) is not { } period)
                return null;
            periods.Add(period);
        }

        return periods;
    }

    /// <summary>A heading with no year, such as "Mar", is the next such period.</summary>
    private Period? PeriodOf(Stamp stamp, DateOnly earliest)
    {
        var calendar = forecast.Hierarchy.Calendar;
        int[] years =
            stamp.Year > 0 ? [stamp.Year] : [earliest.Year - 1, earliest.Year, earliest.Year + 1, earliest.Year + 2];
        foreach (var dated in years.Select(year => stamp with { Year = year }).Where(dated => dated.IsComplete))
        {
            var period = dated.ToPeriod(calendar);
            if (period.Frequency == Frequency.Day)
                period = Period.Containing(period.Start, rollUp, calendar);
            if (stamp.Year > 0 || period.End >= earliest)
                return period;
        }

        return null;
    }
}
