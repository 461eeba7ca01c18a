using ForecastDashboard.Files.Reading.Values;

namespace ForecastDashboard.Files.Reading.Layouts;

/// <summary>How the dates of a calendar of whole weeks, such as 4-4-5, stand for their periods.</summary>
internal sealed record WeekDates(Rhythm Rhythm, DayOfWeek Weekday);

/// <summary>What a data set's history shows and one month's few rows may not.</summary>
/// <param name="HasPostings">Whether it was read from transactions.</param>
/// <param name="Dates">Its dates, if they keep whole weeks. Asking may read its first file again.</param>
internal sealed record SavedHabits(bool HasPostings, Func<WeekDates?> Dates);
