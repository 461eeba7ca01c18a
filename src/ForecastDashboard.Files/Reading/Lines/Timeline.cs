using ForecastDashboard.Files.Reading.Layouts;
using ForecastDashboard.Files.Reading.Values;

namespace ForecastDashboard.Files.Reading.Lines;

/// <summary>
/// Places every stamp of a table on one run of periods, at the frequency asked for or the one the stamps keep.
/// </summary>
internal sealed class Timeline
{
    /// <summary>Room in a moment's number for the adjustment periods that follow a month.</summary>
    private const int MomentsInAPeriod = 8;

    private static readonly SharedCause Totals = new("A longer period sums the others", "period");
    private static readonly SharedCause Strays = new("A longer period stands alone", "period");

    private readonly Dictionary<Stamp, Period> _periods = [];

    public Timeline(Layout layout, ReadContext context)
    {
        ThirteenthPeriod.Resolve(layout, context);
        var stamps = StampsOf(layout);
        var (stated, calendar) = FiscalMonths.Resolve(stamps, layout, context);
        var grain = stated.Distinct().Select(period => period.Frequency).Commonest();
        var usual = stated.Where(period => period.Frequency == grain).Distinct().ToList();
        var rhythm = RhythmOf(usual, calendar, layout, context);
        Dates = grain == Frequency.Day && rhythm.Shift != 0 ? new(rhythm, usual[0].Start.DayOfWeek) : null;
        Native = rhythm.Frequency;
        Calendar = rhythm.Calendar;
        Frequency = context.Options.Frequency
            ?? (layout.IsTransactions && Native == Frequency.Day ? ForTransactions(usual) : Native);
        Accumulates = Frequency != Native || stamps.Exists(stamp => stamp.IsAdjustment);
        if (!Native.NestsIn(Frequency))
            throw new ReadException(
                $"The file has a value for each {Native.Noun()}, which cannot be turned into {Frequency.Noun()}s.",
                remedy: Advice.ToSet($"Choose {Native.Noun()} or a longer period", nameof(ReadOptions.Frequency))
            );
        if (Calendar != calendar && grain.IsShorterThan(Frequency.Quarter))
            context.Findings.Warn(
                FindingKind.Assumption,
                CellOf(layout, stamps[0]),
                $"the dates do not end calendar {Native.Noun()}s, "
                    + $"so a fiscal year was taken that ends with month {Words.Number(Calendar.YearEndMonth)}.",
                Advice.ToSet("If it ends with another, say so", nameof(ReadOptions.FiscalYearEnd))
            );

        var (from, until) = (
            Bound(context.Options.From)?.Start ?? DateOnly.MinValue,
            Bound(context.Options.Until)?.End ?? DateOnly.MaxValue
        );
        foreach (var (stamp, period) in stamps.Zip(stated))
        {
            if (period.Frequency != grain)
                SetAside(layout, stamp, period, usual, context.Findings);
            if (period.Frequency.IsLongerThan(grain))
                continue;
            var placed =
                period.Frequency == grain ? rhythm.Place(period) : Period.Containing(period.Start, Native, Calendar);
            var middle = placed.Start.AddDays((placed.End.DayNumber - placed.Start.DayNumber) / 2);
            if (middle >= from && middle <= until)
                _periods[stamp] = placed;
        }

        if (_periods.Count == 0)
            throw new ReadException(
                $"No period of the file lies between the limits given. "
                    + $"It runs from {rhythm.Place(usual.Min())} to {rhythm.Place(usual.Max())}.",
                remedy: new(
                    "Change the limits",
                    new Setting(nameof(ReadOptions.From)),
                    new Setting(nameof(ReadOptions.Until))
                )
            );
        (Earliest, Latest) = (_periods.Values.Min(), _periods.Values.Max());
        First = Earliest.Within(Frequency, Calendar);
        Count = Latest.Within(Frequency, Calendar) - First + 1;
    }

    /// <summary>The frequency of the file's own periods.</summary>
    public Frequency Native { get; }

    public Frequency Frequency { get; }

    /// <summary>Whether several of the file's own periods make up one of those that are read.</summary>
    public bool Accumulates { get; }

    /// <summary>Null unless the dates keep whole weeks.</summary>
    public WeekDates? Dates { get; }

    public FiscalCalendar Calendar { get; }

    public Period First { get; }

    public int Count { get; }

    /// <summary>The first and last of the file's own periods.</summary>
    public Period Earliest { get; }

    public Period Latest { get; }

    public static List<Stamp> StampsOf(Layout layout) =>
        [
            .. layout
                .Stamps.Stamps.SelectMany(row =>
                    layout.Values.Select(column => column.Stamp).Distinct().Select(row.With)
                )
                .Distinct(),
        ];

    public static CellAddress CellOf(Layout layout, Stamp stamp)
    {
        var row = layout.Stamps.Stamps.FindIndex(part =>
            layout.Values.Exists(value => part.With(value.Stamp) == stamp)
        );
        return layout.Kind == TableLayout.Across
            ? layout.Grid.At(
                layout.HeaderRows[^1],
                layout.Values.First(value => layout.Stamps.Stamps[row].With(value.Stamp) == stamp).Column
            )
            : layout.Grid.At(layout.Rows[Array.IndexOf(layout.Stamps.OfRow, row)], layout.Stamps.Columns[^1].Column);
    }

    /// <summary>
    /// The offset of the period that holds a stamp, or -1; and a number that orders the stamps within it.
    /// </summary>
    public (int Offset, int Moment) Place(Stamp stamp) =>
        _periods.TryGetValue(stamp, out var period)
            ? (
                period.Within(Frequency, Calendar) - First,
                (period.Ordinal * MomentsInAPeriod) + (stamp.IsAdjustment ? stamp.Month - 12 : 0)
            )
            : (-1, 0);

    private static Rhythm RhythmOf(List<Period> usual, FiscalCalendar calendar, Layout layout, ReadContext context)
    {
        var grain = usual[0].Frequency;
        var asked = context.Options.Frequency;
        if (grain == Frequency.Day && !layout.IsTransactions && SavedRhythmOf(usual, context) is { } habit)
            return habit;

        var corner = layout.HeaderRows.Select(row => layout.Grid.Label(row, 0));
        var headings =
            layout.Kind == TableLayout.Across ? corner : layout.Stamps.Columns.Select(column => column.Heading);
        var isAsStated = asked == grain || (context.IsLiteral && grain != Frequency.Day);
        var kept =
            isAsStated && grain is Frequency.Day or Frequency.Month
                ? new Rhythm(grain, calendar)
                : Rhythm.Of(usual, calendar, Lexicon.SaysStart(string.Join(' ', headings)));

        // Transactions may by chance fall a month apart.
        if (grain == Frequency.Day && layout.IsTransactions && asked?.IsShorterThan(kept.Frequency) == true)
            return new(Frequency.Day, calendar);
        if (
            context.Saved is not null
            && !layout.IsTransactions
            && asked is { } known
            && known != kept.Frequency
            && grain.NestsIn(known)
        )
        {
            var saved = new Rhythm(known, calendar, known == Frequency.FourWeeks ? -14 : kept.Shift);
            if (usual.DistinctBy(saved.Place).Count() == usual.Count)
                return saved;
        }

        // A filing has the same quarter of two years, or a single date.
        var hasEnds = grain is Frequency.Day or Frequency.Month && !context.IsFirstEdition;
        if (hasEnds && layout.PeriodLength is { } length && (kept.Frequency.IsLongerThan(length) || usual.Count == 1))
            return Rhythm.OfEnds(usual, length, calendar);
        return kept;
    }

    /// <summary>
    /// One date cannot show whether 29 December starts January or ends December, but the history can.
    /// </summary>
    private static Rhythm? SavedRhythmOf(List<Period> days, ReadContext context)
    {
        var weekday = days[0].Start.DayOfWeek;
        if (
            context.Options.Frequency is Frequency.Day or Frequency.Week
            || days.Exists(day => day.Start.DayOfWeek != weekday)
        )
            return null;
        if (context.Saved?.Dates() is not { } saved || saved.Weekday != weekday)
            return null;
        var hasOneEach = days.DistinctBy(saved.Rhythm.Place).Count() == days.Count;
        return saved.Rhythm.Frequency == context.Options.Frequency && hasOneEach ? saved.Rhythm : null;
    }

    /// <summary>Months, if the rows cover enough of them to forecast from.</summary>
    private static Frequency ForTransactions(List<Period> days) =>
        (days.Max() - days.Min()) switch
        {
            >= 150 => Frequency.Month,
            >= 56 => Frequency.Week,
            _ => Frequency.Day,
        };

    /// <summary>
    /// A longer period among the others is their total. Alone in its stretch of time, it is a mistake.
    /// </summary>
    private static void SetAside(Layout layout, Stamp stamp, Period period, List<Period> usual, FindingList findings)
    {
        var (cell, noun) = (CellOf(layout, stamp), usual[0].Frequency.Noun());
        if (period.Frequency.IsLongerThan(usual[0].Frequency))
        {
            var isTotal = usual.Count(other => other.Start >= period.Start && other.Start <= period.End) > 1;
            Phrase cause = $"{period} is a {period.Frequency.Noun()} among {noun}s, and was set aside.";
            findings.Add(isTotal ? Totals : Strays, $"{period}", isTotal ? 0 : Finding.WholeTable, () =>
                new(FindingKind.SetAside, cause, cell, IsWarning: !isTotal)
            );
        }
        else if (period.Frequency != Frequency.Day || (period.Start.Day != 1 && period.Start.AddDays(1).Day != 1))
        {
            throw new ReadException(
                $"{period} is a {period.Frequency.Noun()}, and the other periods are {noun}s. Write them all one way.",
                cell
            );
        }
    }

    private Period? Bound(string? text) => string.IsNullOrWhiteSpace(text) ? null : Typed.Period(text, Calendar);
}
