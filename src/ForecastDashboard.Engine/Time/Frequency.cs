namespace ForecastDashboard.Engine;

/// <summary>
/// How long a period lasts. Only the members from <see cref="Year"/> to <see cref="Day"/> stand in order of length, so
/// compare frequencies with <see cref="FrequencyExtensions.IsLongerThan"/>.
/// </summary>
public enum Frequency
{
    /// <summary>A calendar or fiscal year.</summary>
    Year,

    /// <summary>A calendar or fiscal quarter.</summary>
    Quarter,

    /// <summary>A calendar month.</summary>
    Month,

    /// <summary>An ISO week, Monday to Sunday.</summary>
    Week,

    /// <summary>A day.</summary>
    Day,

    /// <summary>Half of a calendar or fiscal year.</summary>
    HalfYear,

    /// <summary>One of a year's 13 periods. Each has 28 days, and the last also takes the year's odd days.</summary>
    FourWeeks,
}

/// <summary>How a series' periods combine into a longer one.</summary>
public enum SeriesKind
{
    /// <summary>Periods add up, as revenue does.</summary>
    Flow,

    /// <summary>The last period stands for the whole, as a loan balance does.</summary>
    Balance,
}

/// <summary>Facts about frequencies.</summary>
public static class FrequencyExtensions
{
    /// <summary>The periods in the main seasonal cycle: a year, or a week for daily data.</summary>
    public static int Season(this Frequency frequency) => frequency == Frequency.Day ? 7 : frequency.PerYear();

    /// <summary>How many periods a year has, leaving aside leap days and 53rd weeks.</summary>
    public static int PerYear(this Frequency frequency) =>
        frequency switch
        {
            Frequency.Year => 1,
            Frequency.HalfYear => 2,
            Frequency.Quarter => 4,
            Frequency.FourWeeks => 13,
            Frequency.Month => 12,
            Frequency.Week => 52,
            _ => 365,
        };

    /// <summary>The word used in messages and on the command line: "month".</summary>
    public static string Noun(this Frequency frequency) =>
        frequency switch
        {
            Frequency.HalfYear => "half year",
            Frequency.FourWeeks => "four-week period",
            _ => frequency.ToString().ToLowerInvariant(),
        };

    /// <summary>Whether its periods last longer than the other's.</summary>
    public static bool IsLongerThan(this Frequency frequency, Frequency other) => frequency.PerYear() < other.PerYear();

    /// <summary>
    /// Whether its periods are numbered within a year that may be fiscal. Months, weeks and days are not.
    /// </summary>
    internal static bool HasCalendar(this Frequency frequency) =>
        frequency is not (Frequency.Month or Frequency.Week or Frequency.Day);

    /// <summary>"1 month", "12 months".</summary>
    public static string Count(this Frequency frequency, int periods) =>
        FormattableString.Invariant($"{periods} {frequency.Noun()}{(periods == 1 ? "" : "s")}");
}
