using ForecastDashboard.Files.Reading.Layouts;
using ForecastDashboard.Files.Reading.Values;

namespace ForecastDashboard.Files.Reading.Lines;

/// <summary>
/// Checks that each number on a sheet was read, or set aside by a step that said why, and reports any other.
/// </summary>
internal static class UnreadCells
{
    private static readonly SharedCause UnreadRow = new("A row of numbers was not read", "row");

    public static void Report(Layout layout, ReadContext context)
    {
        ReportRows(layout, context);
        ReportColumns(layout, context);
        var hidden = layout.Grid.Markup.HiddenRows.Where(row => layout.Rows.BinarySearch(row) >= 0).ToList();
        if (hidden.Count > 0)
            context.Findings.Note(
                FindingKind.Assumption,
                layout.Grid.At(hidden.Min(), 0),
                $"{Words.Count(hidden.Count, "hidden row")} {Words.WasOrWere(hidden.Count)} read with the others.",
                Advice.ToSet("To leave a line out, name it", nameof(ReadOptions.Exclude))
            );
    }

    private static void ReportRows(Layout layout, ReadContext context)
    {
        var grid = layout.Grid;
        var columns = layout.NumberColumns;
        HashSet<int> known = [.. layout.HeaderRows, .. layout.HeadingRows, .. context.ExplainedRows];
        foreach (
            var row in grid.FilledRows(context.TopRow)
                .Where(row => layout.Rows.BinarySearch(row) < 0 && !known.Contains(row))
        )
        {
            if (columns.FindAll(column => grid.IsNumber(row, column)) is not [var first, ..] numbers)
                continue;
            var cell = grid.At(row, first);
            if (row < layout.Rows[0])
                context.Findings.Note(FindingKind.SetAside, cell, "the numbers above the table were not read.");
            else
                context.Findings.Add(UnreadRow, "", grid.SizeOf([row], numbers), () =>
                    new(FindingKind.SetAside, "this row is no part of the table, and its numbers were not read.", cell)
                );
        }
    }

    private static void ReportColumns(Layout layout, ReadContext context)
    {
        HashSet<int> known =
        [
            .. layout.NumberColumns,
            .. context.ExplainedColumns,
            .. layout.Keys.Select(key => key.Column),
        ];
        var others = Enumerable
            .Range(0, layout.Grid.Columns)
            .Where(column => !known.Contains(column) && !layout.Stamps.HasColumn(column));
        var unread = others.Where(column => ColumnProfile.Of(layout.Grid, column, "", layout.Rows).IsNumeric).ToList();
        if (unread.Count == 0 || layout.Level is not null)
            return;
        var names = Words.List(unread.Select(column => layout.Grid.Label(layout.HeaderRows.LastOrDefault(), column)));
        context.Findings.Note(
            FindingKind.SetAside,
            layout.HeadingOf(unread[0]),
            $"the numbers under {names} are not the values of a period, and were set aside."
        );
    }
}
