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
    public PackPage Statement()
    {
        var spans = Periods.Distinct.Where(span => Has(Source.Current, span)).ToList();
        var columns = new Columns(facts.Money);
        foreach (var span in spans)
            AddSpan(columns, span);
        columns.Add(new("Comment") { IsText = true, IsDetail = true }, (cells, _) =>
            new(cells.Line.Own?.Comment?.Text ?? "")
        );

        var hasRange = spans.Contains(StatementSpan.Year) && !Periods.IsActual(StatementSpan.Year);
        var ranges = hasRange
            ? "The year should end between its low and its high 8 times in 10. Ranges do not add up."
            : null;
        return new("Statement", $"Statement for {Periods.Period.Label()}", Lead(Source.LeadSpan))
        {
            Table = columns.Of(facts.Lines),
            Notes = Notes(spans.Exists(Source.HasAgainst), ranges, [.. facts.Statement.Notes, Unbudgeted()]),
        };
    }

    /// <summary>The 9+3; null for yearly data.</summary>
    public PackPage? YearByPeriod()
    {
        var periods = Periods.Columns;
        if (periods.Count < 2)
            return null;

        var columns = new Columns(facts.Money);
        foreach (var (i, period) in periods.Index())
        {
            var isActual = i < Periods.ActualColumns;
            var column = new PackColumn(period.Whole!.Value.ShortLabel())
            {
                Group = isActual ? "Actual" : "Forecast",
                IsForecast = !isActual,
            };
            columns.Add(column, (cells, at) => cells.Value(at, row => row.ByPeriod[i]));
        }

        var year = Periods.Year.Label();
        var total = new PackColumn("Total") { Group = year, IsForecast = !Periods.IsActual(StatementSpan.Year) };
        var totalAt = columns.Add(total, (cells, _) => cells.Year(periods.Count));
        AddAgainst(columns, StatementSpan.Year, year, totalAt);

        var frequency = periods[0].Whole!.Value.Frequency;
        var ahead = periods.Count - Periods.ActualColumns;
        var title = $"{year} by {frequency.Noun()}" + (ahead == 0 ? "" : $": {Periods.ActualColumns}+{ahead}");
        return new($"Year by {frequency.Noun()}", title, StillToCome())
        {
            Table = columns.Of(facts.Lines),
            Notes = Notes(Source.HasAgainst(StatementSpan.Year), null, []),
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

        var columns = new Columns(facts.Money);
        foreach (var (i, year) in years.Index())
        {
            var column = new PackColumn(grid[i].Label())
            {
                Group = i < grid.Past ? "Actual" : "Outlook",
                IsForecast = i >= grid.Past,
            };
            columns.Add(column, (cells, at) => cells.Value(at, row => row.In(Source.Current, year)));
        }

        string Course(Series line)
        {
            string In(PeriodSpan year) => $"{facts.Say(Read(line, year))} in {year.Whole!.Value.Label()}";
            return $"{line.Name} goes from {In(years[0])} to {In(years[^1])}.";
        }

        return new("Year by year", "Year by year", string.Join(' ', facts.KeyLines.Headlines.Select(Course)))
        {
            Table = columns.Of(facts.Lines),
            Notes = Notes(hasVariances: false, null, []),
        };
    }

    private double Read(Series line, PeriodSpan span, VersionFigures? version = null) =>
        Source.Sense.SignOf(line) * (version ?? Source.Current).In(line, span);

    private bool Has(VersionFigures? version, StatementSpan span) =>
        version is not null && facts.Hierarchy.Lines.Any(line => !double.IsNaN(version.In(line, Periods[span])));

    private void AddSpan(Columns columns, StatementSpan span)
    {
        var isActual = Periods.IsActual(span);
        var group =
            span == StatementSpan.Year && Periods.Distinct.Count > 1
                ? $"Full year {facts.NameOf(span)}"
                : facts.NameOf(span);
        var value = new PackColumn(isActual ? "Actual" : "Outlook") { Group = group, IsForecast = !isActual };
        var valueAt = columns.Add(value, (cells, at) => cells.Value(at, row => row[span].Value));
        var isOpenYear = span == StatementSpan.Year && !isActual;
        if (isOpenYear)
        {
            columns.Add(value with { Heading = "Low" }, (cells, _) => cells.Plain(cells.Line.Own?.Range?.Low));
            columns.Add(value with { Heading = "High" }, (cells, _) => cells.Plain(cells.Line.Own?.Range?.High));
        }

        AddAgainst(columns, span, group, valueAt);
        if (span != StatementSpan.Year)
            return;

        if (isOpenYear && Source.HasAgainst(span))
            columns.Add(new("Chance of meeting it") { Group = group, IsDetail = true }, (cells, _) => ChanceOf(cells));
        if (Source.LastForecast != Source.Against && Has(Source.LastForecast, span))
            columns.Add(new("Last forecast") { Group = group }, (cells, at) =>
                cells.Value(at, row => row[span].LastForecast)
            );
        if (Source.Against.Kind != VersionKind.LastYear && Has(Source.LastYear, span))
            columns.Add(new("Last year") { Group = group }, (cells, at) => cells.Value(at, row => row[span].LastYear));
    }

    private static PackCell ChanceOf(LineCells cells) =>
        cells.Line.Own?.Chance is { } chance ? cells.Amounts.Share(chance, decimals: 0) : PackCell.Empty;

    private void AddAgainst(Columns columns, StatementSpan span, string group, int valueAt)
    {
        if (!Source.HasAgainst(span))
            return;

        var against = new PackColumn(facts.HeadingOfAgainst) { Group = group };
        var againstAt = columns.Add(against, (cells, at) => cells.Value(at, row => row[span].Against));
        columns.Add(new("Variance") { Group = group }, (cells, _) => cells.Variance(span, valueAt, againstAt));
    }

    private string Lead(StatementSpan span)
    {
        string? Clause(Series line)
        {
            var value = Read(line, Periods[span]);
            if (double.IsNaN(value))
                return null;
            var against = Read(line, Periods[span], Source.Against);
            var comparison = double.IsNaN(against)
                ? ""
                : $", which is {facts.Compared(value, against, Source.Against)}";
            return $"{line.Name} {facts.VerbFor(span)} {facts.Say(value)}{comparison}.";
        }

        var clauses = facts.KeyLines.Headlines.Select(Clause).OfType<string>().ToList();
        return clauses.Count == 0 ? "" : $"For {facts.Over(span)}, {string.Join(' ', clauses)}";
    }

    /// <summary>How much of the year is actual; empty where that cannot be said.</summary>
    private string StillToCome()
    {
        var year = Periods[StatementSpan.Year];
        if (Periods.IsActual(StatementSpan.Year) || Periods.LastActual < year.First)
            return "";

        string? Split(Series line)
        {
            var booked = Read(line, new PeriodSpan(year.First, Periods.LastActual, null));
            var rest = Read(line, year) - booked;
            if (double.IsNaN(rest) || facts.Hierarchy.KindOf(line) == SeriesKind.Balance)
                return null;
            return $"{line.Name} is {facts.Say(booked)} so far, "
                + $"with {facts.Say(rest)} forecast for the rest of the year.";
        }

        return string.Join(' ', facts.KeyLines.Headlines.Select(Split).OfType<string>());
    }

    private string? Unbudgeted()
    {
        List<string> lines = [.. facts.Statement.Unbudgeted.Select(row => row.Label)];
        return lines.Count == 0 ? null : $"{Source.Against.Name} has nothing for: {StatementNotes.Listed(lines)}.";
    }

    /// <summary>One paragraph on how to read the table, and one on what it lacks.</summary>
    private List<string> Notes(bool hasVariances, string? ranges, IEnumerable<string?> gaps)
    {
        var variances = hasVariances
            ? "A favourable variance is green, and an adverse one is red and in brackets."
            : null;
        var apart = facts.Forecast.AddsUp
            ? null
            : "Totals are forecast on their own, and differ from the sum of their lines.";
        string?[] reading = [variances, ranges, "Figures are rounded, so a last digit may not add up."];
        string?[][] paragraphs = [reading, [apart, facts.Lines.Omission, .. gaps]];
        return
        [
            .. paragraphs.Select(sentences => string.Join(' ', sentences.OfType<string>())).Where(text => text != ""),
        ];
    }

    /// <summary>A table's columns, each with what makes its cell from a line and the column's own place.</summary>
    private sealed class Columns(PackAmounts money)
    {
        private readonly List<PackColumn> _columns = [new(money.Units.Capitalised()) { IsText = true }];
        private readonly List<Func<LineCells, int, PackCell>> _fills = [];

        /// <summary>Returns the column's place.</summary>
        public int Add(PackColumn column, Func<LineCells, int, PackCell> fill)
        {
            _columns.Add(column);
            _fills.Add(fill);
            return _fills.Count;
        }

        public PackTable Of(PackLines lines) =>
            new(_columns, lines.Rows(_columns.Count, money, cells => _fills.Select((fill, i) => fill(cells, i + 1))));
    }
}
