using ForecastDashboard.Files.Reading.Cells;
using ForecastDashboard.Files.Reading.Values;

namespace ForecastDashboard.Files.Reading.Layouts;

/// <summary>
/// Sorts the rows under a row of periods into rows of values, headings, and what is no part of the table.
/// </summary>
internal sealed class AcrossBody(Grid grid, List<int> headerRows, List<ValueColumn> values, ReadContext context)
{
    private static readonly SharedCause TextRow = new("A row has text for its numbers", "row");
    private static readonly SharedCause Remark = new("A row has a remark among the numbers", "row");

    public List<int> Rows { get; } = [];

    /// <summary>
    /// The rows with a label and no values. A repeated header is one, since its corner may name its block.
    /// </summary>
    public List<int> Headings { get; } = [];

    public List<int> RepeatedHeaders { get; } = [];

    public void Sort(YearBlocks? blocks)
    {
        var hasParents = grid.LabelsIn(headerRows[^1], values[0].Column).Any(Lexicon.IsParent);
        foreach (var row in grid.FilledRows(headerRows[^1] + 1))
        {
            if (blocks?.IsHeader(row) == true)
            {
                context.ExplainedRows.Add(row);
                continue;
            }

            var first = values.Find(value => !grid.IsEmpty(row, value.Column))?.Column;
            if (first is not { } column)
            {
                // In a list of parents and children, a row with no values still links two labels.
                (hasParents && grid.Width(row) > 1 ? Rows : Headings).Add(row);
            }
            else if (RepeatsHeader(row))
            {
                AddRepeatedHeader(row);
            }
            else if (StartsAnotherTable(row, column))
            {
                SetAsideTheRest(row, column);
                return;
            }
            else if (values.Exists(value => grid.Classify(row, value.Column).IsValue()))
            {
                Rows.Add(row);
            }
            else
            {
                SetAsideText(row, column);
            }
        }
    }

    private bool RepeatsHeader(int row) =>
        headerRows.Exists(header =>
            values.TrueForAll(value => grid[row, value.Column].SequenceEqual(grid[header, value.Column]))
        );

    private void AddRepeatedHeader(int row)
    {
        if (Headings.Count == 0 && Rows.Count > 0)
            Headings.Add(headerRows[^1]);
        Headings.Add(row);
        context.ExplainedRows.Add(row);
        if (!RepeatedHeaders.Contains(row - 1))
            RepeatedHeaders.Add(row);
    }

    /// <summary>
    /// A row of numbers may look like years by chance, so it counts only after a blank row, and with no label.
    /// </summary>
    private bool StartsAnotherTable(int row, int column)
    {
        if (grid.IsWords(row, column))
            return PeriodHeader.Examine(grid, row) is { Count: > 1 };
        var followsBlank = grid.Width(row - 1) <= values[0].Column;
        var hasNoLabel = grid.IsEmpty(row, 0) || grid[row, 0].SequenceEqual(grid[headerRows[^1], 0]);
        return followsBlank
            && hasNoLabel
            && grid[row, column].Length == 4
            && PeriodHeader.Examine(grid, row) is { Count: > 2 };
    }

    private void SetAsideTheRest(int row, int column)
    {
        context.ExplainedRows.UnionWith(grid.FilledRows(row));
        context.Findings.Warn(
            FindingKind.SetAside,
            grid.At(row, column),
            "another table starts here, with other periods, and was set aside.",
            Advice.ToSet("To read it instead, give this row as the header", nameof(ReadOptions.HeaderRow)),
            Answer.ReadFromRow(row)
        );
    }

    private void SetAsideText(int row, int column)
    {
        var fillsSeveral = values.Count(value => !grid.IsEmpty(row, value.Column)) > 1;
        Phrase cause = $"this row has text such as {Words.Quote(grid[row, column])} and no numbers, and was set aside.";
        Finding Describe() => new(FindingKind.SetAside, cause, grid.At(row, column), IsWarning: fillsSeveral);
        context.Findings.Add(fillsSeveral ? TextRow : Remark, "", stake: 0, Describe);
    }
}
