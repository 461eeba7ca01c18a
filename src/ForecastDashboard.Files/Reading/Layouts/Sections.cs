using ForecastDashboard.Files.Reading.Cells;
using ForecastDashboard.Files.Reading.Values;

namespace ForecastDashboard.Files.Reading.Layouts;

/// <summary>Rows with a label and no values, that head the rows under them.</summary>
internal static class Sections
{
    /// <summary>The key that such headings give a table whose periods run down, as a ledger heads each account's entries; null where they give none.</summary>
    public static CodedColumn? OverRows(Layout layout)
    {
        var (grid, rows) = (layout.Grid, layout.Rows);
        bool IsHeading(int row) =>
            grid.Width(row) is > 0 and var width
            && Enumerable.Range(0, width - 1).All(column => grid.IsEmpty(row, column))
            && StampParser.Any(grid[row, width - 1]) is null
            && NumberText.Classify(grid[row, width - 1]) == NumberKind.None
            && !Lexicon.IsTotal(grid[row, width - 1].ToString());

        var headings = new List<int>();
        for (var i = 0; i < rows.Count; i++)
        {
            var (row, previous) = (rows[i] - 1, i == 0 ? -1 : rows[i - 1]);
            while (row > previous && !IsHeading(row))
                row--;
            if (row > previous)
                headings.Add(row);
        }

        if (
            headings.Count < 2
            || headings[0] > rows[0]
            || headings.Exists(row => grid.Width(row) != grid.Width(headings[0]))
        )
            return null;
        var place = grid.Width(headings[0]) - 1;
        var isOwnColumn = rows.TrueForAll(row => grid.IsEmpty(row, place));
        if (
            !isOwnColumn
            && (layout.Stamps.Stamps.Count == rows.Count || layout.Stamps.Columns.All(period => period.Column != place))
        )
            return null;

        var name = isOwnColumn
            ? layout.HeaderRows.Select(row => Labels.Tidy(grid[row, place])).FirstOrDefault(text => text != "")
            : null;
        var key = CodedColumn.Of(grid, place, name ?? "Section", headings);
        layout.HeadingRows.AddRange(headings);
        return key with { Codes = [.. rows.Select(row => key.Codes[~headings.BinarySearch(row) - 1])] };
    }

    /// <summary>Where the same lines come again under a heading such as Budget or Seasonally adjusted, keeps one version of them.</summary>
    public static void KeepOneVersion(
        Grid grid,
        List<int> rows,
        List<int> headings,
        int firstColumn,
        ReadContext context
    )
    {
        string LabelOf(int row) =>
            Labels.Tidy(
                string.Join(' ', Enumerable.Range(0, firstColumn).Select(column => grid[row, column].ToString()))
            );
        var starts = headings.FindAll(row => Lexicon.IsVersion(LabelOf(row)));
        if (starts.Count == 0)
            return;

        var blocks = rows.GroupBy(row => starts.FindLast(start => start < row))
            .Select(block =>
                (Start: block.Key, Name: starts.Contains(block.Key) ? LabelOf(block.Key) : "", Rows: block.ToList())
            )
            .ToList();
        if (blocks.Count < 2 || blocks.DistinctBy(block => block.Name).Count() < blocks.Count)
            return;
        var asked = context.Options.Measure is { } wanted
            ? ColumnProfile.Find(blocks.ConvertAll(block => block.Name), wanted)
            : -1;
        var kept = blocks[asked >= 0 ? asked : Math.Max(0, blocks.FindIndex(block => Lexicon.IsActual(block.Name)))];
        var labels = kept.Rows.Select(LabelOf).ToHashSet();
        foreach (
            var (start, name, others) in blocks.Where(block =>
                block != kept && block.Rows.Count(row => labels.Contains(LabelOf(row))) * 2 > block.Rows.Count
            )
        )
        {
            var message =
                $"the same lines come again{(name == "" ? "" : $" under {Words.Quote(name)}")}, and were set aside.";
            context.Findings.Add(
                new(FindingKind.Assumption, message, grid.At(others[0], 0), IsWarning: asked < 0)
                {
                    Remedy = Advice.ToSet("To read them instead, name their heading", nameof(ReadOptions.Measure)),
                    Fix = new("Read these instead", options => options with { Measure = name == "" ? null : name }),
                }
            );
            rows.RemoveAll(row => row >= others[0] && row <= others[^1]);
            headings.RemoveAll(row => (row >= start && row <= others[^1]) || row == kept.Start);
        }
    }
}
