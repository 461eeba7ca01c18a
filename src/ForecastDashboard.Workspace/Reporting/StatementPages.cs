using ForecastDashboard.Analysis.Insights;
using ForecastDashboard.Analysis.Review;
using ForecastDashboard.Analysis.Statements;
using ForecastDashboard.Files.Writing.Packs;
using ForecastDashboard.Workspace.Wording;

namespace ForecastDashboard.Workspace.Reporting;

/// <summary>The pages that have the statement's lines down their side.</summary>
internal sealed class StatementPages(PackFacts facts)
{
    private const int PastYears = 4;
    private const int MaxYears = 9;

    private StatementSource Source => facts.Source;

    private StatementPeriods Periods => Source.Periods;

    /// <summary>The period, the year to date and the full year, each against the budget.</summary>
    public PackPage Statement() =>
        PageOf("Statement", $"Statement for {Periods.Period.Label()}", facts.Statement, facts.Lines);

    /// <summary>The same for one slice, with its accounts.</summary>
    public PackPage StatementOf(string label, SeriesKey slice)
    {
        var statement = Source.Table(slice, isOpen: _ => true);
        return PageOf(
            label,
            $"{label}: statement for {Periods.Period.Label()}",
            statement,
            new(statement, facts.Numbers, open: [])
        );
    }

    /// <summary>The 9+3, or as much of it as the forecast reaches; null for yearly data.</summary>
    public PackPage? YearByPeriod()
    {
        var periods = Periods.Columns.Where(period => period.Last <= Source.Current.LastForecast).ToList();
        if (Periods.Columns.Count < 2 || periods.Count == 0)
            return null;

        var columns = new LineColumns(facts);
        foreach (var (i, period) in periods.Index())
        {
            var isActual = i < Periods.ActualColumns;
            var column = new PackColumn(period.Whole!.Value.ShortLabel())
            {
                Group = isActual ? "Actual" : "Forecast",
                IsForecast = !isActual,
            };
            columns.AddAmounts(column, row => row.ByPeriod[i]);
        }

        var year = Periods.Year.Label();
        var isWholeYear = periods.Count == Periods.Columns.Count;
        if (isWholeYear)
        {
            var heading =
                facts.Hierarchy.KindOf(facts.KeyLines.BottomLine) == SeriesKind.Balance ? "Year end" : "Total";
            var total = new PackColumn(heading) { Group = year, IsForecast = !Periods.IsActual(StatementSpan.Year) };
            var totalAt = columns.Add(total, cells => cells.Year(periods.Count));
            columns.AddAgainst(StatementSpan.Year, year, new(totalAt, row => row[StatementSpan.Year].Value));
        }

        var frequency = periods[0].Whole!.Value.Frequency;
        var ahead = periods.Count - Periods.ActualColumns;
        var title =
            $"{year} by {frequency.Noun()}" + (isWholeYear && ahead > 0 ? $": {Periods.ActualColumns}+{ahead}" : "");
        var table = columns.Of(facts.Lines.All);
        return new($"Year by {frequency.Noun()}", title, StillToCome())
        {
            Table = table,
            Notes = Notes(
                table,
                facts.Lines,
                isWholeYear ? null : $"The forecast ends with {Source.Current.LastForecast.Label()}."
            ),
        };
    }

    /// <summary>The latest years and those that the forecast finishes; null where that makes fewer than two.</summary>
    public PackPage? YearByYear()
    {
        var grid = new PeriodGrid(facts.Forecast, Frequency.Year, PastYears);
        var years = Enumerable
            .Range(0, Math.Min(grid.Count, MaxYears))
            .Select(i => PeriodSpan.Of(grid[i], facts.Hierarchy))
            .ToList();
        if (years.Count < 2)
            return null;

        var columns = new LineColumns(facts);
        foreach (var (i, year) in years.Index())
        {
            var column = new PackColumn(grid[i].Label())
            {
                Group = i < grid.Past ? "Actual" : "Outlook",
                IsForecast = i >= grid.Past,
            };
            columns.AddAmounts(column, row => row.In(Source.Current, year));
        }

        string Course(Series line)
        {
            string In(PeriodSpan year) => $"{facts.Say(facts.Read(line, year))} in {year.Whole!.Value.Label()}";
            return $"{line.Subject()} goes from {In(years[0])} to {In(years[^1])}.";
        }

        var table = columns.Of(facts.Lines.All);
        return new("Year by year", "Year by year", string.Join(' ', facts.KeyLines.Headlines.Select(Course)))
        {
            Table = table,
            Notes = Notes(table, facts.Lines),
        };
    }

    private PackPage PageOf(string name, string title, StatementTable statement, PackLines lines)
    {
        var columns = new LineColumns(facts);
        columns.AddSpans(inFull: true);
        columns.Add(new("Comment") { IsText = true, IsDetail = true }, cells =>
            new(cells.Line.Own?.Comment?.Text ?? "")
        );
        var table = columns.Of(lines.All);
        return new(name, title, Lead(statement))
        {
            Table = table,
            Notes = Notes(table, lines, [.. statement.Notes, Unbudgeted(statement)]),
        };
    }

    /// <summary>The title names the period, so only a longer span is named here.</summary>
    private string Lead(StatementTable statement)
    {
        var span = statement.LeadSpan;
        var over = Periods[span] == Periods[StatementSpan.Period] ? "" : $" for {facts.Over(span)}";
        string? Sentence(Series line)
        {
            var series = facts.Hierarchy.Find(line, statement.Slice);
            var row = statement.Rows.FirstOrDefault(own => series is not null && own.Series == series);
            if (row?[span] is not { Value: not double.NaN } figures)
                return null;
            var comparison = double.IsNaN(figures.Against)
                ? ""
                : $", which is {facts.Compared(figures.Value, figures.Against, Source.Against)}";
            return $"{line.Subject()}{over} {facts.VerbFor(span)} {facts.Say(figures.Value)}{comparison}.";
        }

        return string.Join(' ', facts.KeyLines.Headlines.Select(Sentence).OfType<string>());
    }

    /// <summary>How much of the year is actual; empty where that cannot be said.</summary>
    private string StillToCome()
    {
        var year = Periods[StatementSpan.Year];
        if (Periods.IsActual(StatementSpan.Year) || Periods.LastActual < year.First)
            return "";

        string? Split(Series line)
        {
            var booked = facts.Read(line, new PeriodSpan(year.First, Periods.LastActual, null));
            var rest = facts.Read(line, year) - booked;
            if (double.IsNaN(rest) || facts.Hierarchy.KindOf(line) == SeriesKind.Balance)
                return null;
            return $"{line.Subject()} is {facts.Say(booked)} so far, with {facts.Say(rest)} forecast to come.";
        }

        return string.Join(' ', facts.KeyLines.Headlines.Select(Split).OfType<string>());
    }

    private static string? Unbudgeted(StatementTable table)
    {
        List<string> lines = [.. table.Unbudgeted.Select(row => row.Label)];
        return lines.Count == 0 ? null : $"{table.Source.Against.Name} has nothing for {StatementNotes.Listed(lines)}.";
    }

    /// <summary>One paragraph on how to read the table, and one on what it lacks.</summary>
    private List<string> Notes(PackTable table, PackLines lines, params IEnumerable<string?> gaps)
    {
        string? If(string heading, string note) => table.Columns.Any(column => column.Heading == heading) ? note : null;
        string?[] reading =
        [
            If("Variance", LineColumns.VarianceKey),
            If("Low", "The year should end between Low and High 8 times in 10."),
            If("Low", "Ranges do not add up, nor may a rounded last digit.") ?? LineColumns.RoundingNote,
        ];
        var apart = facts.Forecast.AddsUp
            ? null
            : "Totals are forecast on their own, and differ from the sum of their lines.";
        string?[][] paragraphs = [reading, [apart, lines.Omission, .. gaps]];
        return
        [
            .. paragraphs.Select(sentences => string.Join(' ', sentences.OfType<string>())).Where(text => text != ""),
        ];
    }
}
