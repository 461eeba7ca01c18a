using ForecastDashboard.App.Components.Frame;
using ForecastDashboard.Engine;
using ForecastDashboard.Workspace.UseCases;

namespace ForecastDashboard.App.Components.Plan.Editing;

/// <summary>A pasted cell in its place. <paramref name="Value"/> is null where the text cannot be read.</summary>
internal sealed record PastedCell(PlanCell Cell, string Text, TypedValue? Value);

/// <summary>
/// Places a range copied from a spreadsheet. Rows that start with a line's name go to that line, and columns under a
/// period's name to that period. Otherwise the range starts at the given cell. Empty cells change nothing.
/// </summary>
internal sealed class PastedRange(OverrideSheet sheet, DataSetView view)
{
    private readonly PastedPeriods _periods = new(view.Forecast, view.RollUp);

    /// <exception cref="InputException">The range does not fit, and none of it is taken.</exception>
    public List<PastedCell> Place(string range, int row, int column, bool adds)
    {
        var lines = LinesOf(range);
        if (!HasHeadings(lines) && HasHeadings(Transposed(lines)) && !lines.Exists(line => IsRowName(line[0])))
            lines = Transposed(lines);

        var headings = HasHeadings(lines) ? lines[0] : null;
        var body = headings is null ? lines : lines[1..];
        var amounts = new PastedAmounts([.. body.SelectMany(line => line)], view.Numbers);
        bool IsLabel(string text) =>
            IsRowName(text) || (!PastedAmounts.IsBlank(text) && amounts.Read(text, adds) is null);

        var isLabelled =
            body.TrueForAll(line => line.Length > 1)
            && (headings is null ? body.TrueForAll(line => IsLabel(line[0])) : !_periods.AreHeadings([headings[0]]));
        var labelColumns = isLabelled ? 1 : 0;
        var periods = headings is null ? null : _periods.Read(headings[labelColumns..]);

        List<PastedCell> cells = [];
        foreach (var (r, line) in body.Index())
        {
            var target = isLabelled && line[0] != "" ? RowNamed(line[0]) : RowAt(row, r, body.Count);
            foreach (var (c, text) in line[labelColumns..].Index().Where(cell => !PastedAmounts.IsBlank(cell.Item)))
            {
                if (target.IsWorkedOut)
                    throw new InputException(
                        $"{target.Label} is worked out from other lines. Copy the range without it."
                    );
                var value = target.IsShare ? TypedValue.ReadShare(text, adds, view.Numbers) : amounts.Read(text, adds);
                cells.Add(new(target.CellIn(periods?[c] ?? Along(column, c)), text, value));
            }
        }

        return cells;
    }

    /// <summary>The cells, with every line as long as the longest.</summary>
    private static List<string[]> LinesOf(string range)
    {
        var texts = range.ReplaceLineEndings("\n").TrimEnd('\n').Split('\n');
        var lines = texts.Select(line => line.Split('\t', StringSplitOptions.TrimEntries)).ToList();
        var width = lines.Max(line => Array.FindLastIndex(line, text => text != "")) + 1;
        string[] Padded(string[] line) =>
            [.. Enumerable.Range(0, Math.Max(width, 1)).Select(c => line.ElementAtOrDefault(c)?.Trim('"') ?? "")];

        return lines.ConvertAll(Padded);
    }

    private static List<string[]> Transposed(List<string[]> lines) =>
        [.. Enumerable.Range(0, lines[0].Length).Select(c => lines.Select(line => line[c]).ToArray())];

    private bool HasHeadings(List<string[]> lines) =>
        lines is [var first, _, ..] && _periods.AreHeadings(first.Length > 1 ? first[1..] : first);

    /// <summary>A line's name may be a number, as account codes are.</summary>
    private bool IsRowName(string text) => RowsNamed(text).Count > 0;

    private List<GridRow> RowsNamed(string text) =>
        [
            .. sheet.Rows.Where(row =>
                new[] { row.Label, row.Series?.Name ?? row.Heading }.Contains(text, StringComparer.OrdinalIgnoreCase)
            ),
        ];

    private GridRow RowNamed(string text) =>
        RowsNamed(text) switch
        {
            [var only] => only,
            [] => throw new InputException(
                $"The range has a row \"{text}\", and this grid has none of that name. "
                    + "Choose its total in the tree, or copy the numbers alone."
            ),
            _ => throw new InputException(
                $"This grid has several rows called \"{text}\". "
                    + "Copy the numbers alone, and paste them at the right row."
            ),
        };

    private GridRow RowAt(int start, int steps, int count) =>
        start + steps < sheet.Rows.Count
            ? sheet.Rows[start + steps]
            : throw new InputException(
                $"The range has {count} rows, and there is room for {sheet.Rows.Count - start} from this cell. "
                    + "Start higher up, or copy fewer."
            );

    /// <summary>
    /// A range never runs on from the periods into the years, where a month's amount would be taken for a year's.
    /// </summary>
    private Period Along(int start, int steps)
    {
        var end = start < sheet.Periods ? sheet.Periods : sheet.Columns.Count;
        if (start + steps < end)
            return sheet.Columns[start + steps];
        throw new InputException(
            $"The range runs past {sheet.Columns[end - 1].Label()}. "
                + "Start further left, copy fewer columns, or forecast more periods."
        );
    }
}
