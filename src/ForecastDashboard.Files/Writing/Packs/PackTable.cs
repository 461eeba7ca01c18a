using ForecastDashboard.Analysis.Insights;

namespace ForecastDashboard.Files.Writing.Packs;

/// <summary>A table whose first column holds the labels. Every row has a cell for each column.</summary>
internal sealed record PackTable(IReadOnlyList<PackColumn> Columns, IReadOnlyList<PackRow> Rows)
{
    public bool HasGroups => Columns.Any(column => column.Group != "");

    /// <summary>The table as a slide or a page shows it: with no detail, and so with no formulas.</summary>
    public PackTable Summary()
    {
        PackRow Narrowed(PackRow row)
        {
            var cells = row.Cells.Where((_, i) => !Columns[i].IsDetail);
            return row with { Cells = [.. cells.Select(cell => cell with { Formula = null })] };
        }

        var rows = Rows.Where(row => !row.IsDetail);
        return new([.. Columns.Where(column => !column.IsDetail)], [.. rows.Select(Narrowed)]);
    }

    /// <summary>The runs of neighbouring columns that have one group's heading, or none.</summary>
    public List<ColumnGroup> Groups()
    {
        List<ColumnGroup> groups = [];
        foreach (var (i, column) in Columns.Index())
        {
            if (groups is [.., var last] && last.Heading == column.Group)
                groups[^1] = last with { Count = last.Count + 1 };
            else
                groups.Add(new(column.Group, i, 1));
        }

        return groups;
    }

    /// <summary>
    /// The width that a column needs for its numbers, its longest word of heading and its labels, in ems. The units
    /// above the labels stay on one line.
    /// </summary>
    public double WidthOf(int column, double maxTextWidth)
    {
        var isText = Columns[column].IsText;
        double WidthIn(PackRow row)
        {
            var text = row.Cells[column].Text;
            var inset = isText ? row.Indent : TextWidth.Bracket;
            return (TextWidth.Of(isText ? text : text.TrimEnd(')')) * (row.IsBold ? TextWidth.Bolder : 1)) + inset;
        }

        var longest = Rows.Select(WidthIn).DefaultIfEmpty().Max();
        var words = Columns[column].Heading;
        var unbroken = column == 0 ? Math.Min(TextWidth.Of(words), maxTextWidth) : TextWidth.OfLongestWord(words);
        var heading = (TextWidth.Bolder * unbroken) + TextWidth.Bracket;
        var group = Columns[column].Group;
        var shareOfGroup = TextWidth.Bolder * TextWidth.Of(group) / Columns.Count(other => other.Group == group);
        return Math.Max(isText ? Math.Min(longest, maxTextWidth) : longest, Math.Max(heading, shareOfGroup));
    }

    /// <summary>Whether a column is the first of a group, so that a line runs down its left.</summary>
    public bool StartsGroup(int column) => column > 0 && Columns[column].Group != Columns[column - 1].Group;

    /// <summary>
    /// Whether a cell's formula gives its value. It need not: a budget may state a total and none of its parts.
    /// </summary>
    public bool Holds(PackCell cell)
    {
        if (cell.Formula is not { Terms.Count: > 0 } formula)
            return false;

        var divisor = formula.Divisor is { } over ? ValueOf(over) : 1;
        var sum = formula.Terms.Sum(ValueOf) / divisor;
        var size = formula.Terms.Sum(term => Math.Abs(ValueOf(term) / divisor));
        return double.IsFinite(sum) && Math.Abs(sum - cell.Value) <= Rounding.Tolerance * size;
    }

    /// <summary>As in a spreadsheet, an empty cell counts as 0.</summary>
    private double ValueOf(CellTerm term)
    {
        var value = Rows[term.Row].Cells[term.Column].Value;
        return double.IsNaN(value) ? 0 : term.Sign * value;
    }
}

internal sealed record PackColumn(string Heading)
{
    /// <summary>The heading above it and its neighbours.</summary>
    public string Group { get; init; } = "";

    /// <summary>Whether it holds words, which stand on the left and may wrap.</summary>
    public bool IsText { get; init; }

    public bool IsForecast { get; init; }

    /// <summary>Whether only the workbook has it.</summary>
    public bool IsDetail { get; init; }
}

internal sealed record ColumnGroup(string Heading, int First, int Count);

internal enum RowStyle
{
    Plain,

    /// <summary>Bold, under a rule.</summary>
    Total,

    /// <summary>Bold, and no sum of the rows above it.</summary>
    Key,

    /// <summary>A margin or a rate, which is part of no sum.</summary>
    Aside,

    /// <summary>Names the rows that follow.</summary>
    Heading,
}

internal sealed record PackRow(IReadOnlyList<PackCell> Cells, RowStyle Style = RowStyle.Plain)
{
    public int Indent { get; init; }

    /// <summary>Whether only the workbook has it, folded under the row above.</summary>
    public bool IsDetail { get; init; }

    public bool IsBold => Style is RowStyle.Total or RowStyle.Key or RowStyle.Heading;

    public Tone ToneOf(PackCell cell) => cell.Tone ?? (Style == RowStyle.Aside ? Tone.Muted : Tone.Text);
}

/// <summary>Words, or a number with the words that show it.</summary>
internal sealed record PackCell(string Text, double Value = double.NaN)
{
    public static PackCell Empty { get; } = new("");

    /// <summary>The Excel format that shows the number as the text does.</summary>
    public string? Format { get; init; }

    public Tone? Tone { get; init; }

    /// <summary>Whether it is favourable above zero and adverse below.</summary>
    public bool IsVariance { get; init; }

    public CellFormula? Formula { get; init; }

    public PackCell Summing(IEnumerable<CellTerm> terms) => this with { Formula = new([.. terms]) };
}

/// <summary>A signed sum of cells of the same table, perhaps divided by another.</summary>
internal sealed record CellFormula(IReadOnlyList<CellTerm> Terms, CellTerm? Divisor = null);

/// <summary>A cell of a table, counted from 0, with +1 or -1.</summary>
internal readonly record struct CellTerm(int Row, int Column, int Sign = 1);
