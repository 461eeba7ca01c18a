using ForecastDashboard.Analysis.Insights;
using ForecastDashboard.Analysis.Planning.Scenarios;
using ForecastDashboard.App.Components.Frame;
using ForecastDashboard.App.Components.Kit;
using ForecastDashboard.App.Components.Models;
using ForecastDashboard.Engine;

namespace ForecastDashboard.App.Components.Plan.Editing;

/// <summary>
/// The grid of overrides as data: a series and its parts down, and the forecast's periods across, with a flow's years
/// last.
/// </summary>
internal sealed class OverrideSheet
{
    private readonly ScenarioForecast _result;
    private readonly Dictionary<(SeriesKey, Period), Override> _own;
    private readonly Dictionary<(SeriesKey, Period), Override> _inherited;

    public OverrideSheet(DataSetView view)
    {
        var plan = view.Plan();
        _result = plan.Result;
        _own = OverridesOf(plan.Book, plan.Scenario);
        _inherited = plan.Scenario == PlanBook.Untouched ? [] : OverridesOf(plan.Book, PlanBook.Baseline);
        Rows = [new Part(view.Series, view.Trail.Label, 1), .. view.Split?.Parts ?? []];
        var periods = view.Forecast.PeriodsAhead(view.RollUp);
        Columns =
            view.RollUp == Frequency.Year || view.Hierarchy.Kind == SeriesKind.Balance
                ? periods
                : [.. periods, .. view.Forecast.PeriodsAhead(Frequency.Year)];
        Periods = periods.Count;
        Scale = PlanWords
            .AsTyped(view.Numbers)
            .For(Rows.Take(2).SelectMany(row => periods.Select(period => view.Forecast.ValueIn(row.Series, period))));
    }

    public IReadOnlyList<Part> Rows { get; }

    public IReadOnlyList<Period> Columns { get; }

    /// <summary>How many columns come before the years.</summary>
    public int Periods { get; }

    /// <summary>The file's own unit, so that what is shown can be typed or pasted back.</summary>
    public Numbers Scale { get; }

    public static Dictionary<(SeriesKey, Period), Override> OverridesOf(PlanBook book, string scenario) =>
        book.Of(scenario).OfType<Override>().ToDictionary(entry => (entry.Series, entry.Period));

    /// <summary>The cell before and after the scenario's own overrides.</summary>
    public Move At(int row, int column) =>
        _result.BeforeOverrides.MoveTo(_result.Forecast, Rows[row].Series, Columns[column]);

    public Override? Own(SeriesKey series, Period period) => _own.GetValueOrDefault((series, period));

    public Override? InForce(SeriesKey series, Period period) =>
        Own(series, period) ?? _inherited.GetValueOrDefault((series, period));

    /// <summary>
    /// Places a range copied from a spreadsheet. Rows that start with a line's name go to that line, and columns under
    /// a period's name to that period. Otherwise the range starts at the given cell. Empty cells change nothing.
    /// </summary>
    /// <exception cref="InputException">The range does not fit, and none of it is taken.</exception>
    public List<(int Row, int Column, string Text)> Place(string range, int row, int column, Numbers numbers)
    {
        List<string[]> lines =
        [
            .. range
                .ReplaceLineEndings("\n")
                .TrimEnd('\n')
                .Split('\n')
                .Select(line => line.Split('\t', StringSplitOptions.TrimEntries)),
        ];

        // A line's name may be a number, as account codes are.
        var names = Rows.Select(part => part.Label).ToHashSet(StringComparer.OrdinalIgnoreCase);
        bool IsLabel(string text) =>
            text != "" && (names.Contains(text) || DraftSheet.Read(text, false, numbers) is null);
        var headed =
            lines.Count > 1 && lines[0].Skip(1).DefaultIfEmpty(lines[0][0]).All(text => ColumnNamed(text) >= 0);
        var headings = headed ? lines[0] : null;
        var body = headed ? lines[1..] : lines;
        var labelled =
            body.TrueForAll(line => line.Length > 1)
            && (headings is null ? body.TrueForAll(line => IsLabel(line[0])) : ColumnNamed(headings[0]) < 0);

        var labelColumns = labelled ? 1 : 0;
        int ColumnOf(int c) =>
            headings is not null && c < headings.Length ? ColumnNamed(headings[c]) : Along(column, c - labelColumns);

        List<(int, int, string)> cells = [];
        foreach (var (r, line) in body.Index())
        {
            var place = labelled ? RowNamed(line[0]) : row + r;
            if (place >= Rows.Count)
                throw new InputException(
                    $"The range has {body.Count} rows, and there is room for {Rows.Count - row} from this cell. "
                        + "Start higher up, or copy fewer."
                );
            foreach (var (c, text) in line.Index().Skip(labelColumns).Where(cell => cell.Item != ""))
                cells.Add((place, ColumnOf(c), text));
        }

        return cells;
    }

    /// <summary>
    /// A range never runs on from the periods into the years, where a month's amount would be taken for a year's.
    /// </summary>
    private int Along(int start, int steps)
    {
        var end = start < Periods ? Periods : Columns.Count;
        if (start + steps < end)
            return start + steps;
        throw new InputException(
            $"The range runs past {Columns[end - 1].Label()}. "
                + "Start further left, copy fewer columns, or forecast more periods."
        );
    }

    private int ColumnNamed(string text) =>
        Columns
            .Index()
            .FirstOrDefault(
                column =>
                    column.Item.Label().Equals(text, StringComparison.OrdinalIgnoreCase)
                    || column.Item.ToString().Equals(text, StringComparison.OrdinalIgnoreCase),
                (-1, default)
            )
            .Item1;

    private int RowNamed(string text) =>
        Rows.Index()
            .Where(row =>
                new[] { row.Item.Label, row.Item.Series.Name }.Contains(text, StringComparer.OrdinalIgnoreCase)
            )
            .ToList() switch
        {
            [var only] => only.Index,
            [] => throw new InputException(
                $"The range has a row \"{text}\", and this grid has none of that name. "
                    + "Choose its total in the tree, or copy the numbers alone."
            ),
            _ => throw new InputException(
                $"This grid has several rows called \"{text}\". "
                    + "Copy the numbers alone, and paste them at the right row."
            ),
        };
}
