using ForecastDashboard.Files.Reading.Cells;
using ForecastDashboard.Files.Reading.Values;

namespace ForecastDashboard.Files.Reading.Layouts;

/// <summary>A column that states periods, or one part of them.</summary>
/// <param name="Column">Where it is.</param>
/// <param name="Start">The first row that states one.</param>
/// <param name="Heading">The text over it.</param>
/// <param name="Typical">A stamp of the kind it mostly holds.</param>
/// <param name="IsText">Whether its cells are unmistakably periods, and not numbers that could be.</param>
internal sealed record PeriodColumn(int Column, int Start, string Heading, Stamp Typical, bool IsText)
{
    private readonly string[] _words = Labels.Plain(Heading).Split(' ');

    public bool IsFiscal => _words.Any(CalendarWords.Fiscal.Contains);

    public bool IsNamed => PeriodColumns.IsPeriodHeading(Heading);

    /// <summary>Reads a cell. Under a heading such as Month, a small number is one.</summary>
    public Stamp? Read(string text, StampStyle style)
    {
        var plain = text.EndsWith(".0", StringComparison.Ordinal) ? text[..^2] : text;
        if (plain.Length is 0 or > 3 || !plain.All(char.IsAsciiDigit))
            return StampParser.Parse(text, style) ?? Annotated(text, style) ?? Packed(plain);

        var number = int.Parse(plain, System.Globalization.CultureInfo.InvariantCulture);
        if (_words.Any(CalendarWords.Quarter.Contains))
            return number is >= 1 and <= 4 ? new Stamp(Quarter: number) : null;
        if (_words.Any(CalendarWords.Week.Contains))
            return number is >= 1 and <= 53 ? new Stamp(Week: number) : null;
        if (_words.Any(CalendarWords.Day.Contains))
            return number is >= 1 and <= 31 ? new Stamp(Day: number) : null;
        if (_words.Any(CalendarWords.Month.Contains) || _words.Any(CalendarWords.Counted.Contains))
            return number is >= 1 and <= 12 || IsAdjustment(text)
                ? new Stamp(Month: Math.Min(number, 12))
                {
                    IsCounted = IsFiscal || !_words.Any(CalendarWords.Month.Contains),
                }
                : null;
        return IsFiscal || _words.Any(CalendarWords.Year.Contains) ? StampParser.Parse("cy" + plain, style) : null;
    }

    /// <summary>Ledgers post their closing entries to periods after the twelfth.</summary>
    public bool IsAdjustment(string text) =>
        text.TrimStart('0') is "13" or "14" or "15" or "16" && _words.Any(CalendarWords.Counted.Contains);

    /// <summary>Under a heading such as Week, 202405 is the fifth week and not May.</summary>
    public string Spell(string text) =>
        text.Length == 6 && text.All(char.IsAsciiDigit) && _words.Any(CalendarWords.Week.Contains)
            ? $"{text[..4]}-W{text[4..]}"
            : text;

    /// <summary>A period marked as provisional, revised or actual: "2024 Q1 (p)".</summary>
    private static Stamp? Annotated(string text, StampStyle style) =>
        StampParser.Parse(text, style, out var rest) is { Year: > 0 } stamp
        && rest is "p" or "r" or "a" or "prelim" or "preliminary" or "provisional" or "revised" or "restated"
            ? stamp
            : null;

    private Stamp? Packed(string text) =>
        Spell(text) is var spelled && spelled != text ? StampParser.Any(spelled) : null;
}

/// <summary>Finds the columns that hold a table's periods.</summary>
internal static class PeriodColumns
{
    private const int MostColumns = 60;
    private const int RowsSearched = 300;

    public static bool IsPeriodHeading(string heading) =>
        Labels
            .Plain(heading)
            .Split(' ')
            .Any(word =>
                CalendarWords.Date.Contains(word)
                || word is "fy"
                || (
                    word.Length > 2
                    && (
                        CalendarWords.Year.Contains(word)
                        || CalendarWords.Quarter.Contains(word)
                        || CalendarWords.Month.Contains(word)
                        || CalendarWords.Week.Contains(word)
                        || CalendarWords.Day.Contains(word)
                        || (word != "per" && CalendarWords.Counted.Contains(word))
                    )
                )
            );

    /// <summary>Every column that could state periods, from a row on.</summary>
    public static List<PeriodColumn> Candidates(Grid grid, int top)
    {
        var rows = Enumerable
            .Range(top, Math.Max(0, grid.Rows - top))
            .Where(row => grid.Width(row) > 0)
            .Take(RowsSearched)
            .ToList();
        var columns = Enumerable
            .Range(0, grid.Columns)
            .Where(column => column < MostColumns || column >= grid.Columns - 3)
            .ToList();
        var found = columns.Select(column => Examine(grid, rows, column)).OfType<PeriodColumn>().ToList();
        if (found.Find(column => column.Typical is { Year: > 0, Grain: Frequency.Year }) is not { } year)
            return found;

        foreach (var column in columns.Where(column => !found.Exists(known => known.Column == column)))
        {
            var part = new PeriodColumn(
                column,
                year.Start,
                HeadingOver(grid, year.Start, column, top),
                default,
                IsText: false
            );
            if (!part.IsNamed)
                continue;
            var stamps = rows.Where(row => row >= year.Start && !grid.IsEmpty(row, column))
                .Select(row => part.Read(grid[row, column].ToString(), default))
                .ToList();
            if (stamps.Count(stamp => stamp is not null) > 0.7 * stamps.Count)
                found.Add(part with { Typical = stamps.Find(stamp => stamp is not null)!.Value });
        }

        return [.. found.OrderBy(column => column.Column)];
    }

    /// <summary>One column of whole periods, or else a column of years with those that divide them.</summary>
    public static List<PeriodColumn> Choose(List<PeriodColumn> candidates)
    {
        var whole = candidates
            .Where(column => column.Typical is { Year: > 0, Grain: > Frequency.Year })
            .OrderByDescending(column =>
                (
                    column.IsText || column.IsNamed,
                    Labels.Plain(column.Heading) == "period",
                    column.IsNamed,
                    column.Typical.Grain
                )
            )
            .FirstOrDefault();
        var year = candidates
            .Where(column => column.Typical is { Year: > 0, Grain: Frequency.Year })
            .OrderByDescending(column => (column.IsNamed, !column.IsFiscal))
            .FirstOrDefault();
        if (whole is not null && (whole.IsText || whole.IsNamed || year is null))
            return [whole];

        var parts = candidates
            .Where(column => column.Typical.Year == 0)
            .OrderByDescending(column => (column.IsFiscal == (year?.IsFiscal ?? false), column.IsNamed))
            .ToList();
        PeriodColumn? Part(Frequency grain) => parts.Find(column => column.Typical.Grain == grain);
        PeriodColumn?[] chosen =
            Part(Frequency.Month) is { } month && Part(Frequency.Day) is { } day
                ? [year, month, day]
                : [year, Part(Frequency.Week) ?? Part(Frequency.Month) ?? Part(Frequency.Quarter)];
        return [.. chosen.OfType<PeriodColumn>()];
    }

    /// <summary>The columns that the user named.</summary>
    public static List<PeriodColumn> Named(Grid grid, List<PeriodColumn> candidates, string wanted, int top)
    {
        PeriodColumn? Find(string name)
        {
            if (candidates.Find(column => Labels.Same(NameOf(column), name)) is { } known)
                return known;
            for (var row = top; row < Math.Min(grid.Rows - 1, top + RowsSearched); row++)
            {
                for (var column = 0; column < grid.Width(row); column++)
                {
                    if (Labels.Same(grid[row, column].ToString(), name))
                        return new(
                            column,
                            row + 1,
                            Labels.Tidy(name),
                            StampParser.Any(grid[row + 1, column]) ?? default,
                            IsText: true
                        );
                }
            }

            return null;
        }

        return Find(wanted) is { } one
            ? [one]
            :
            [
                .. wanted
                    .Split('+', ',')
                    .Select(name =>
                        Find(name)
                        ?? throw new ReadException(
                            $"There is no column {Words.Quote(name)} to take the periods from."
                                + (
                                    candidates.Count > 0
                                        ? $" These hold periods: {Words.List(candidates.Select(NameOf))}."
                                        : ""
                                )
                        )
                    ),
            ];
    }

    public static string NameOf(PeriodColumn column) =>
        column.Heading == "" ? $"Column {CellAddress.Letters(column.Column)}" : column.Heading;

    private static PeriodColumn? Examine(Grid grid, List<int> rows, int column)
    {
        var cells = rows.Where(row => !grid.IsEmpty(row, column))
            .Select(row =>
                (Row: row, Stamp: StampParser.Any(grid[row, column]), HasValue: HasNumber(grid, row, column))
            )
            .ToList();
        bool Starts(int i) =>
            cells[i].Stamp is not null
            && (
                cells[i].HasValue
                || (
                    i + 1 < cells.Count
                    && cells[i + 1].Stamp is not null
                    && cells.Skip(i).Take(3).Any(cell => cell.HasValue)
                )
            );
        var first = Enumerable.Range(0, cells.Count).FirstOrDefault(Starts, -1);
        if (first < 0)
            first =
                cells.Count(cell => cell.Stamp is not null) > 1 ? cells.FindIndex(cell => cell.Stamp is not null) : -1;
        if (first < 0)
            return null;

        var stamped = cells.Skip(first).Where(cell => cell.Stamp is not null).ToList();
        if (
            !stamped.Exists(cell => cell.HasValue)
            && cells.Skip(first).Any(cell => cell.HasValue && !Lexicon.IsTotal(grid[cell.Row, column].ToString()))
        )
            return null;
        if (
            stamped.Count * 2
                < cells.Skip(first).Count(cell => cell.HasValue && !Lexicon.IsTotal(grid[cell.Row, column].ToString()))
            || first > stamped.Count + 20
        )
            return null;

        var usual = stamped
            .Select(cell => cell.Stamp!.Value)
            .GroupBy(stamp => stamp.Grain)
            .MaxBy(group => (group.Count(), group.Key))!
            .ToList();
        var typical = usual[0].With(new Stamp(stamped.Max(cell => cell.Stamp!.Value.Year)));
        var isText = stamped.Count(cell => !NumberText.Classify(grid[cell.Row, column]).IsNumber()) * 2 > stamped.Count;
        var found = new PeriodColumn(
            column,
            cells[first].Row,
            HeadingOver(grid, cells[first].Row, column, rows[0]),
            typical,
            isText
        );
        if (found.IsNamed)
            return found;
        if (isText)
            return typical.Year > 0 || !typical.IsCounted ? found : null;
        return
            !Lexicon.IsCode(found.Heading)
            && Lexicon.ValueRank(found.Heading) <= 0
            && IsRegular(usual)
            && usual.Count > 0.8 * stamped.Count
            && !IsRowNumber(usual, found)
            ? found
            : null;
    }

    /// <summary>Amounts in the range of a spreadsheet's day numbers pass for dates when they step evenly, so these must come first in the row.</summary>
    private static bool IsRowNumber(List<Stamp> stamps, PeriodColumn column) =>
        stamps[0].Grain == Frequency.Day
        && column.Column > 0
        && Rhythm.Of(Periods(stamps), default).Frequency > Frequency.Month;

    /// <summary>Whether the stamps fill most of the time they span, as periods do and as amounts that look like dates do not.</summary>
    public static bool IsRegular(List<Stamp> stamps)
    {
        var periods = Periods(stamps);
        if (periods.Count < 2 || periods.Exists(period => period.Frequency != periods[0].Frequency))
            return false;
        var placed = periods.ConvertAll(Rhythm.Of(periods, default).Place);
        return periods.Count >= 0.7 * (placed.Max() - placed.Min() + 1);
    }

    private static List<Period> Periods(List<Stamp> stamps) =>
        [.. stamps.Where(stamp => stamp.IsComplete).Select(stamp => stamp.ToPeriod(default)).Distinct()];

    private static bool HasNumber(Grid grid, int row, int except)
    {
        for (var column = grid.Width(row) - 1; column >= 0; column--)
        {
            if (column != except && NumberText.Classify(grid[row, column]) >= NumberKind.Placeholder)
                return true;
        }

        return false;
    }

    /// <summary>The nearest text above. A title is alone in its row, and is no heading.</summary>
    private static string HeadingOver(Grid grid, int start, int column, int top)
    {
        for (var row = start - 1; row >= Math.Max(top, start - 3); row--)
        {
            if (grid.IsEmpty(row, column))
                continue;
            return Enumerable.Range(0, grid.Width(row)).Count(other => !grid.IsEmpty(row, other)) > 1
                ? Labels.Tidy(grid[row, column])
                : "";
        }

        return "";
    }
}
