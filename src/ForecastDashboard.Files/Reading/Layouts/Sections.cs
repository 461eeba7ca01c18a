using ForecastDashboard.Files.Reading.Cells;
using ForecastDashboard.Files.Reading.Values;

namespace ForecastDashboard.Files.Reading.Layouts;

/// <summary>Rows with a label and no values that head the rows under them, in a table whose periods run down.</summary>
internal static class Sections
{
    private const string DefaultName = "Section";

    /// <summary>
    /// The key that such headings give, as a ledger heads each account's entries; null where they give none.
    /// </summary>
    public static CodedColumn? OverRows(Layout layout)
    {
        var grid = layout.Grid;
        var rows = layout.Rows;
        var headings = FindHeadings(grid, rows);
        if (
            headings.Count < 2
            || headings[0] > rows[0]
            || headings.Exists(row => grid.Width(row) != grid.Width(headings[0]))
        )
            return null;

        var column = grid.Width(headings[0]) - 1;
        var hasOwnColumn = rows.TrueForAll(row => grid.IsEmpty(row, column));
        var isAmongRepeatingPeriods = layout.Stamps.Stamps.Count < rows.Count && layout.Stamps.HasColumn(column);
        if (!hasOwnColumn && !isAmongRepeatingPeriods)
            return null;

        var names = layout.HeaderRows.Select(row => grid.Label(row, column));
        var name = hasOwnColumn ? names.FirstOrDefault(text => text != "", DefaultName) : DefaultName;
        var key = TellNamesakesApart(CodedColumn.Of(grid, column, name, headings), grid, headings);
        layout.HeadingRows.AddRange(headings);

        // A row is no heading, so the search gives the complement of the next heading's place.
        return key with
        {
            Codes = [.. rows.Select(row => key.Codes[~headings.BinarySearch(row) - 1])],
        };
    }

    /// <summary>
    /// Where a column repeats each row's heading, the headings take its name, and it goes. They are the first key.
    /// </summary>
    public static List<CodedColumn> InPlaceOfTheirColumn(Layout layout, List<CodedColumn> keys)
    {
        var sections = keys[0];
        bool Repeats(CodedColumn key) =>
            Enumerable
                .Range(0, layout.Rows.Count)
                .All(place =>
                    key.Codes[place] != 0
                    && sections.LabelAt(place).StartsWith(key.LabelAt(place), StringComparison.Ordinal)
                );
        if (sections.Name != DefaultName || keys.Skip(1).FirstOrDefault(Repeats) is not { } column)
            return keys;
        return [sections with { Name = column.Name }, .. keys.Skip(1).Where(key => key != column)];
    }

    /// <summary>The nearest heading above each row, back to the row before it.</summary>
    private static List<int> FindHeadings(Grid grid, List<int> rows)
    {
        bool IsHeading(int row) =>
            grid.FilledColumns(row).ToList() is [var column]
            && grid.IsWords(row, column)
            && grid.StampAt(row, column) is null
            && !Lexicon.IsTotal(grid.Label(row, column));

        var headings = new List<int>();
        var previous = -1;
        foreach (var row in rows)
        {
            var above = row - 1;
            while (above > previous && !IsHeading(above))
                above--;
            if (above > previous)
                headings.Add(above);
            previous = row;
        }

        return headings;
    }

    /// <summary>
    /// A ledger heads each account once, so the few headings that come again after their total are other accounts of
    /// the same name. Where most come again, the file has a block for each year.
    /// </summary>
    private static CodedColumn TellNamesakesApart(CodedColumn key, Grid grid, List<int> headings)
    {
        var hasTotals = Enumerable
            .Range(headings[0], headings[1] - headings[0])
            .Any(row => grid.LabelsIn(row).Any(Lexicon.IsTotal));
        var continuesOverPage = key.Codes.Zip(key.Codes.Skip(1)).Any(pair => pair.First == pair.Second);
        if (!hasTotals || continuesOverPage || key.Count * 4 < headings.Count * 3)
            return key;
        var names = Labels.Distinguish(key.Codes.Select(code => key.Labels[code]));
        return key with { Labels = ["", .. names], Codes = [.. Enumerable.Range(1, names.Length)] };
    }
}
