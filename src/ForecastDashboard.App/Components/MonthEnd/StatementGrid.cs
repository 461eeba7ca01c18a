using ForecastDashboard.Analysis.Review;
using ForecastDashboard.Analysis.Statements;
using ForecastDashboard.App.Components.Kit.Tables;
using ForecastDashboard.App.Components.Review;
using ForecastDashboard.Engine;

namespace ForecastDashboard.App.Components.MonthEnd;

/// <summary>A figure as it is written, with its number in full for the CSV.</summary>
internal sealed record GridCell(string Text, double Number)
{
    /// <summary>A class that colours or marks it.</summary>
    public string? Tone { get; init; }
}

/// <param name="Group">What stands above it and its neighbours.</param>
/// <param name="Heading">Its own heading.</param>
/// <param name="Span">What a click on one of its figures explains, as the URL names it.</param>
/// <param name="CellOf">Its figure in a row.</param>
internal sealed record GridColumn(string Group, string Heading, string Span, Func<StatementRow, GridCell> CellOf)
{
    public bool IsForecast { get; init; }

    /// <summary>The glossary's entry for the heading.</summary>
    public string? Term { get; init; }
}

internal sealed record GridRow(StatementRow Row, IReadOnlyList<GridCell> Cells)
{
    /// <summary>A sentence from the numbers, for one of the largest variances.</summary>
    public Phrase? Draft { get; init; }
}

/// <summary>Either layout of the statement, with the figures of its first rows written out.</summary>
internal sealed class StatementGrid
{
    private const string RangeHeading = "80% range";

    private readonly Desk _desk;
    private readonly StatementFormat _format;
    private readonly StatementSource _source;

    /// <param name="desk">The statement that is asked for.</param>
    /// <param name="table">Its rows.</param>
    /// <param name="most">How many of them to write out.</param>
    public StatementGrid(Desk desk, StatementTable table, int most)
    {
        _desk = desk;
        _source = desk.Source;
        Table = table;
        IsByPeriod = desk.View.State.Tab == Desk.YearTab;
        _format = new StatementFormat(desk.View.Numbers, table.Rows.Take(most), _source.Periods.Distinct[0]);
        Columns = IsByPeriod ? [.. ByPeriod()] : [.. _source.Periods.Distinct.SelectMany(ColumnsOf)];
        var largest = IsByPeriod || desk.IsFrozen ? [] : table.LargestVariances();
        GridRow Written(StatementRow row) =>
            new(row, [.. Columns.Select(column => column.CellOf(row))])
            {
                Draft = largest.Contains(row) ? row.Draft : null,
            };
        Rows = [.. table.Rows.Take(most).Select(Written)];
        Notes = [.. table.Notes.Append(table.UnbudgetedNote).OfType<string>()];
    }

    public StatementTable Table { get; }

    /// <summary>Whether it is the year by month, which has no comments.</summary>
    public bool IsByPeriod { get; }

    public IReadOnlyList<GridColumn> Columns { get; }

    public IReadOnlyList<GridRow> Rows { get; }

    public IReadOnlyList<string> Notes { get; }

    public string Title
    {
        get
        {
            var periods = _source.Periods;
            var split = $"{periods.ActualColumns}+{periods.Columns.Count - periods.ActualColumns}";
            var against = _source.Against.Kind == VersionKind.LastYear ? "last year" : _source.Against.Name;
            return IsByPeriod ? $"{periods.Year.Label()}: the {split}" : $"{periods.Period.Label()} against {against}";
        }
    }

    public string Caption
    {
        get
        {
            string?[] parts =
            [
                _format.Money.Units,
                "a variance is positive where it is favourable",
                ShowsLastForecast ? $"the last forecast is {_source.LastForecast!.Name}" : null,
            ];
            return string.Join(" · ", parts.Where(part => !string.IsNullOrEmpty(part)));
        }
    }

    private bool ShowsLastForecast => !IsByPeriod && _source.LastForecast is { } last && last != _source.Against;

    /// <summary>Every row, with numbers in full and as they are shown.</summary>
    public TableView ToTable()
    {
        var numeric = Columns.Where(column => column.Heading != RangeHeading).ToList();
        TableRow RowOf(StatementRow row) =>
            new([
                row.Label,
                .. numeric.Select(column => (TableCell)column.CellOf(row).Number),
                row.Comment?.Text ?? "",
            ]);
        return new(
            $"{_desk.View.Info.Name} {_desk.Slice.InWords()} {Title}",
            [
                new("Line"),
                .. numeric.Select(column => new TableColumn($"{column.Group}: {column.Heading}")),
                new("Comment"),
            ],
            [.. Table.Rows.Select(RowOf)]
        );
    }

    private IEnumerable<GridColumn> ColumnsOf(StatementSpan span)
    {
        var isOpen = !_source.Periods.IsActual(span);
        var isYear = span == StatementSpan.Year;
        GridColumn Column(string heading, Func<StatementRow, GridCell> cellOf) =>
            new(_desk.TitleOf(span), heading, Desk.WordFor(span), cellOf);
        GridColumn Amounts(string heading, Func<Figures, double> read) =>
            Column(heading, row => Amount(row, read(row[span])));

        yield return Amounts(isOpen ? "Outlook" : "Actual", figures => figures.Value) with
        {
            IsForecast = isOpen,
        };
        if (isYear && isOpen)
            yield return Column(RangeHeading, RangeOf) with
            {
                IsForecast = true,
            };
        var hasAgainst = _source.HasAgainst(span);
        if (hasAgainst)
        {
            yield return Amounts(_source.Against.Name, figures => figures.Against);
            yield return Column("Variance", row => Variance(row, row[span].Variance)) with
            {
                Term = "Variance",
            };
        }

        if (hasAgainst && isYear && isOpen && !_desk.IsFrozen)
            yield return Column("Chance", ChanceOf) with
            {
                Term = "Chance of meeting it",
            };
        if ((isYear || !hasAgainst) && ShowsLastForecast)
            yield return Amounts("Last forecast", figures => figures.LastForecast);
        if ((isYear || !hasAgainst) && _source.Against != _source.LastYear)
            yield return Amounts("Last year", figures => figures.LastYear);
    }

    private IEnumerable<GridColumn> ByPeriod()
    {
        var periods = _source.Periods;
        var typed = _desk.IsFrozen ? [] : _desk.View.Shown.Scenario.Result.Targets;
        var set = typed.Select(target => (target.Series, target.Period)).ToHashSet();
        foreach (var (k, span) in periods.Columns.Index())
        {
            var period = span.Whole!.Value;
            GridCell CellOf(StatementRow row) =>
                Amount(row, row.ByPeriod[k]) with
                {
                    Tone = set.Contains((row.Key, period)) ? "set" : null,
                };
            var isForecast = k >= periods.ActualColumns;
            yield return new(isForecast ? "Forecast" : "Actual", HeadingOf(span), period.ToString(), CellOf)
            {
                IsForecast = isForecast,
            };
        }

        var year = ColumnsOf(StatementSpan.Year)
            .Where(column => column.Heading is not (RangeHeading or "Chance" or "Last year"));
        foreach (var column in year)
            yield return column;
    }

    /// <summary>A month goes without its year, which the title gives.</summary>
    private static string HeadingOf(PeriodSpan span) =>
        span.Whole is { Frequency: Frequency.Month } month ? month.Label().Split(' ')[0] : span.Whole!.Value.Label();

    private GridCell Amount(StatementRow row, double value) => new(_format.Value(row, value), value);

    private GridCell Variance(StatementRow row, double variance) =>
        new(_format.Variance(row, variance), variance) { Tone = StatementFormat.ToneOf(variance) };

    private GridCell RangeOf(StatementRow row) =>
        row.Range is { } range
            ? new($"{_format.Value(row, range.Low)} to {_format.Value(row, range.High)}", double.NaN) { Tone = "range" }
            : new("", double.NaN);

    private GridCell ChanceOf(StatementRow row) =>
        row.Chance is { } chance ? new(_format.Money.Chance(chance), chance) : new("", double.NaN);
}
