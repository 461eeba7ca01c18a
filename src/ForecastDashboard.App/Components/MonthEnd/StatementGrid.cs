using ForecastDashboard.Analysis.Planning.Scenarios;
using ForecastDashboard.Analysis.Review;
using ForecastDashboard.Analysis.Statements;
using ForecastDashboard.App.Components.Kit.Tables;
using ForecastDashboard.Engine;

namespace ForecastDashboard.App.Components.MonthEnd;

/// <summary>A figure as it is written, with its number in full for the CSV.</summary>
/// <param name="Text">What is shown.</param>
/// <param name="Number">What is saved.</param>
/// <param name="Tone">A class that colours or marks it.</param>
internal sealed record GridCell(string Text, double Number = double.NaN, string? Tone = null);

/// <param name="Group">What stands above it and its neighbours.</param>
/// <param name="Heading">Its own heading.</param>
/// <param name="Span">What a click on one of its figures explains, as the URL names it.</param>
/// <param name="CellOf">Its figure in a row.</param>
/// <param name="IsForecast">Whether it holds forecasts.</param>
/// <param name="Term">The glossary's entry for the heading.</param>
internal sealed record GridColumn(
    string Group,
    string Heading,
    string Span,
    Func<StatementRow, GridCell> CellOf,
    bool IsForecast = false,
    string? Term = null
);

/// <param name="Row">The row.</param>
/// <param name="Cells">Its figure in each column.</param>
/// <param name="Draft">A sentence from the numbers, for one of the largest variances.</param>
internal sealed record GridRow(StatementRow Row, IReadOnlyList<GridCell> Cells, string? Draft);

/// <summary>Either layout of the statement, with the figures of its first rows written out.</summary>
internal sealed class StatementGrid
{
    private const string RangeHeading = "80% range";

    private readonly Desk _desk;
    private readonly StatementFormat _format;
    private readonly StatementSource _source;
    private readonly bool _hasRanges;

    /// <param name="desk">The statement that is asked for.</param>
    /// <param name="table">Its rows.</param>
    /// <param name="most">How many of them to write out.</param>
    public StatementGrid(Desk desk, StatementTable table, int most)
    {
        _desk = desk;
        _source = desk.Source;
        _hasRanges = desk.IsFrozen || desk.View.Shown.AreRangesReady;
        Table = table;
        IsByPeriod = desk.View.State.Tab == Desk.YearTab;
        _format = new StatementFormat(desk.View.Numbers, table.Rows.Take(most), _source.Periods.Distinct[0]);
        Columns = IsByPeriod ? [.. ByPeriod()] : [.. _source.Periods.Distinct.SelectMany(ColumnsOf)];
        var largest = IsByPeriod || desk.IsFrozen ? [] : table.LargestVariances();
        GridRow Written(StatementRow row) =>
            new(row, [.. Columns.Select(column => column.CellOf(row))], largest.Contains(row) ? DraftFor(row) : null);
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
                IsByPeriod && _source.Against.Kind == VersionKind.Budget
                    ? $"the budget is {_source.Against.Name}"
                    : null,
                IsByPeriod && _desk.CanChange ? "click a forecast to type over it" : null,
                ShowsLastForecast ? $"the last forecast is {_source.LastForecast!.Name}" : null,
            ];
            return string.Join(" · ", parts.Where(part => !string.IsNullOrEmpty(part)));
        }
    }

    private bool ShowsLastForecast => !IsByPeriod && _source.LastForecast is { } last && last != _source.Against;

    /// <summary>A sentence on a row's variance; null where it has none.</summary>
    public string? DraftFor(StatementRow row) => row.Draft is { } sentence ? _format.Sentence(sentence) : null;

    public string? UnitOf(StatementRow row) => _format.UnitOf(row);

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

    /// <summary>The other versions stand beside the full year, and beside any span that has no variance.</summary>
    private IEnumerable<GridColumn> ColumnsOf(StatementSpan span)
    {
        var group = _desk.TitleOf(span);
        var word = Desk.WordFor(span);
        var isOpen = !_source.Periods.IsActual(span);
        var showsOdds = span == StatementSpan.Year && isOpen && !IsByPeriod;
        var hasAgainst = _source.HasAgainst(span);
        GridColumn Amounts(string heading, Func<Figures, double> read, bool isForecast = false) =>
            new(group, heading, word, row => Amount(row, read(row[span])), isForecast);

        yield return Amounts(isOpen ? "Outlook" : "Actual", figures => figures.Value, isOpen);
        if (showsOdds)
            yield return new(group, RangeHeading, word, RangeOf, IsForecast: true);
        if (hasAgainst)
        {
            var heading = _source.Against.Kind == VersionKind.Budget ? "Budget" : _source.Against.Name;
            yield return Amounts(heading, figures => figures.Against);
            yield return new(group, "Variance", word, row => Variance(row, row[span].Variance), Term: "Variance");
        }

        if (hasAgainst && showsOdds && !_desk.IsFrozen)
            yield return new(group, "Chance", word, ChanceOf, Term: "Chance of meeting it");
        if (IsByPeriod || (span != StatementSpan.Year && hasAgainst))
            yield break;
        if (ShowsLastForecast)
            yield return Amounts("Last forecast", figures => figures.LastForecast);
        if (_source.Against != _source.LastYear)
            yield return Amounts("Last year", figures => figures.LastYear);
    }

    private IEnumerable<GridColumn> ByPeriod()
    {
        var periods = _source.Periods;
        var typed = _desk.IsFrozen ? [] : _desk.View.Shown.Scenario.Result.Adjustments.OfType<Override>();
        var set = typed.Select(entry => (entry.Series, entry.Period)).ToHashSet();
        foreach (var (k, span) in periods.Columns.Index())
        {
            var period = span.Whole!.Value;
            GridCell CellOf(StatementRow row) =>
                Amount(row, row.ByPeriod[k], set.Contains((row.Key, period)) ? "set" : null);
            var isForecast = k >= periods.ActualColumns;
            yield return new(
                isForecast ? "Forecast" : "Actual",
                HeadingOf(span),
                period.ToString(),
                CellOf,
                isForecast
            );
        }

        foreach (var column in ColumnsOf(StatementSpan.Year))
            yield return column;
    }

    /// <summary>A month goes without its year, which the title gives.</summary>
    private static string HeadingOf(PeriodSpan span) =>
        span.Whole is { Frequency: Frequency.Month } month ? month.Label().Split(' ')[0] : span.Whole!.Value.Label();

    private GridCell Amount(StatementRow row, double value, string? tone = null) =>
        new(_format.Value(row, value), value, tone);

    private GridCell Variance(StatementRow row, double variance) =>
        new(_format.Variance(row, variance), variance, StatementFormat.ToneOf(variance));

    private GridCell RangeOf(StatementRow row) =>
        _hasRanges && row.Range is { } range
            ? new($"{_format.Value(row, range.Low)} to {_format.Value(row, range.High)}", Tone: "range")
            : new("");

    /// <summary>A range cannot vouch for its far tails, so nothing is shown as certain.</summary>
    private GridCell ChanceOf(StatementRow row) =>
        (_hasRanges ? row.Chance : null) switch
        {
            null => new(""),
            < 0.01 and var chance => new("<1%", chance),
            > 0.99 and var chance => new(">99%", chance),
            { } chance => new(_format.Money.Percent(chance, 0), chance),
        };
}
