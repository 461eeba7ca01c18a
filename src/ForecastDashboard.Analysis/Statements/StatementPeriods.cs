using ForecastDashboard.Analysis.Insights;
using ForecastDashboard.Analysis.Review;

namespace ForecastDashboard.Analysis.Statements;

internal enum StatementSpan
{
    Period,
    YearToDate,
    Year,
}

/// <summary>
/// The periods of one statement: the one that it reports, its fiscal year so far, and all of that year.
/// </summary>
internal sealed class StatementPeriods
{
    /// <summary>The year is laid out by month where the data's own periods would make more columns than this.</summary>
    private const int MostColumns = 13;

    private readonly PeriodSpan[] _spans;

    /// <exception cref="InputException">The data's periods do not make up this one.</exception>
    public StatementPeriods(Hierarchy hierarchy, Period period, Period lastActual)
    {
        if (!period.Suits(hierarchy))
            throw new InputException(
                $"The data is by {hierarchy.Frequency.Noun()}, so it has no statement for {period}. "
                    + $"Choose a period such as {hierarchy.Last}."
            );

        Period = period;
        LastActual = lastActual;
        var own = PeriodSpan.Of(period, hierarchy);
        Year = own.Last.Within(Frequency.Year, hierarchy.Calendar);
        var year = PeriodSpan.Of(Year, hierarchy);
        _spans = [own, new(year.First, own.Last, null), year];

        var frequency = hierarchy.Frequency.PerYear() > MostColumns ? Frequency.Month : hierarchy.Frequency;
        if (period.Frequency != Frequency.Year && period.Frequency.IsLongerThan(frequency))
            frequency = period.Frequency;
        Columns = [.. PeriodSpan.Between(year.First, year.Last, frequency, hierarchy.Calendar, SeriesKind.Flow)];
        if (own.First == year.First || own.Last == year.Last)
            Distinct = own.Contains(year) ? [StatementSpan.Year] : [StatementSpan.Period, StatementSpan.Year];
        else
            Distinct = Enum.GetValues<StatementSpan>();
    }

    public Period Period { get; }

    public Period Year { get; }

    public Period LastActual { get; }

    /// <summary>The spans that say something of their own. A year's first period is also its year to date.</summary>
    public IReadOnlyList<StatementSpan> Distinct { get; }

    /// <summary>The year by month, or by the reported period where that is a longer part of it.</summary>
    public IReadOnlyList<PeriodSpan> Columns { get; }

    /// <summary>How many of the <see cref="Columns"/> hold only actuals: the 9 of a 9+3.</summary>
    public int ActualColumns => Columns.Count(column => column.Last <= LastActual);

    public PeriodSpan this[StatementSpan span] => _spans[(int)span];

    public bool IsActual(StatementSpan span) => this[span].Last <= LastActual;
}
