using System.Diagnostics.CodeAnalysis;
using System.Text.Json.Serialization;
using ForecastDashboard.Engine.Models.Options;

namespace ForecastDashboard.Engine;

/// <summary>How each series is to be modelled. It is plain data that survives a round trip through JSON.</summary>
public sealed record FitOptions
{
    /// <summary>The model of every series that has no pin.</summary>
    public Model Model { get; init; } = Model.Auto;

    /// <summary>
    /// The scale on which models are fitted. Null lets <c>auto</c> choose, and leaves a named model plain.
    /// </summary>
    public Transform? Transform { get; init; }

    /// <summary>
    /// What to do with unusual actuals. Null means that <c>auto</c> discounts them, and a named model keeps them.
    /// </summary>
    public OutlierHandling? Outliers { get; init; }

    /// <summary>Stretches of history that models are not to learn from. The actuals do not change.</summary>
    public IReadOnlyList<Stretch> Excluded { get; init; } = [];

    /// <summary>
    /// Models chosen for single series or whole branches. The narrowest pin wins, and of two equals the later.
    /// </summary>
    public IReadOnlyList<ModelPin> Pins { get; init; } = [];

    /// <summary>Outside series that help to explain the actuals.</summary>
    public IReadOnlyList<Driver> Drivers { get; init; } = [];

    /// <summary>
    /// Whether a driver that stops short of the horizon is itself forecast. Otherwise the run is refused.
    /// </summary>
    public bool ForecastMissingDrivers { get; init; }

    /// <summary>Things that happen on known days, such as promotions. Each name gets one effect.</summary>
    public IReadOnlyList<CalendarEvent> Events { get; init; } = [];

    /// <summary>
    /// Days off. They reduce the working days where <see cref="WorkingDays"/> is set, and otherwise get an effect of
    /// their own.
    /// </summary>
    public IReadOnlyList<DateOnly> Holidays { get; init; } = [];

    /// <summary>Whether to allow for the number of working days, Monday to Friday, in each period.</summary>
    public bool WorkingDays { get; init; }

    /// <summary>Whether to allow for the period in which Easter falls.</summary>
    public bool Easter { get; init; }

    /// <summary>It is never written with these options, so a run that copies an older one's takes the latest.</summary>
    internal Edition Edition { get; init; } = Edition.Second;
}

/// <summary>
/// The scale on which a model is fitted. Forecasts come back as means in the data's units, so they add up.
/// </summary>
[JsonConverter(typeof(JsonStringEnumConverter<Transform>))]
public enum Transform
{
    /// <summary>The data's own.</summary>
    None,

    /// <summary>Logarithms.</summary>
    Log,

    /// <summary>The power between a logarithm and none that makes the spread most even.</summary>
    BoxCox,
}

/// <summary>What a model does with unusual actuals. They are found and marked either way.</summary>
[JsonConverter(typeof(JsonStringEnumConverter<OutlierHandling>))]
public enum OutlierHandling
{
    /// <summary>It learns from them like any other.</summary>
    Keep,

    /// <summary>It sees the series without their effect.</summary>
    Discount,
}

/// <summary>A run of days, both ends included. It applies at any frequency.</summary>
/// <param name="First">The first day.</param>
/// <param name="Last">The last day.</param>
public sealed record Stretch(DateOnly First, DateOnly Last)
{
    /// <summary>The days from the start of one period to the end of another.</summary>
    public static Stretch Of(Period first, Period last) => new(first.Start, last.End);

    /// <summary>Reads one period, as in <c>2020</c>, or a first and a last, as in <c>2020-03..2021-Q2</c>.</summary>
    public static bool TryParse(string text, FiscalCalendar calendar, [NotNullWhen(true)] out Stretch? stretch)
    {
        var ends = text.Split("..", 2);
        stretch =
            Period.TryParse(ends[0], calendar, out var first)
            && Period.TryParse(ends[^1], calendar, out var last)
            && first.Start <= last.End
                ? Of(first, last)
                : null;
        return stretch is not null;
    }

    /// <summary>How many of its days fall in a period.</summary>
    public int DaysIn(Period period) =>
        Math.Max(
            0,
            Math.Min(Last.DayNumber, period.End.DayNumber) - Math.Max(First.DayNumber, period.Start.DayNumber) + 1
        );
}

/// <summary>A model chosen by the analyst.</summary>
/// <param name="Series">The series. A pin on a series that the data no longer has is passed over.</param>
/// <param name="Model">Its model.</param>
/// <param name="Branch">Whether everything beneath the series takes the model too.</param>
public sealed record ModelPin(
    [property: JsonConverter(typeof(PinnedKeyConverter))] SeriesKey Series,
    Model Model,
    bool Branch = false
);

/// <summary>
/// Something that happens on known days, past or future. Events of one name share one effect for each day.
/// </summary>
/// <param name="Name">What it is called.</param>
/// <param name="When">Its days.</param>
public sealed record CalendarEvent(string Name, Stretch When)
{
    /// <summary>
    /// Reads days, one at the start of each line, as in <c>2024-12-25</c>. A heading and any words after a day are
    /// passed over.
    /// </summary>
    /// <exception cref="InputException">A line does not start with a day.</exception>
    public static IReadOnlyList<DateOnly> ParseDays(string text)
    {
        var days = new SortedSet<DateOnly>();
        foreach (var (index, line) in text.Split('\n', StringSplitOptions.TrimEntries).Index())
        {
            var word = line.Split([',', ';', '\t', ' '])[0].Trim('"');
            if (Period.TryParse(word, default, out var day) && day.Frequency == Frequency.Day)
                days.Add(day.Start);
            else if (line.Length > 0 && (index > 0 || line.Any(char.IsDigit)))
                throw new InputException(
                    FormattableString.Invariant(
                        $"Holidays, line {index + 1}: \"{word}\" is not a day. Write one day a line, as in 2024-12-25."
                    )
                );
        }

        return [.. days];
    }
}
