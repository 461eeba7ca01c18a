namespace ForecastDashboard.Files.Reading.Lines;

/// <summary>A series as the file has it, which may still turn out to be a subtotal.</summary>
internal sealed class Line(string[] labels, double[] values, CellAddress cell)
{
    public string[] Labels { get; set; } = labels;

    /// <summary>A step that changes stated values replaces this array, so that the stated ones survive.</summary>
    public double[] Values { get; set; } = values;

    /// <summary>The cell that first names it.</summary>
    public CellAddress Cell { get; } = cell;

    /// <summary>Its number among the lines as they were first read; -1 for a line that the reader made.</summary>
    public int Source { get; init; } = -1;

    public bool IsPercent { get; set; }

    public string Name => string.Join(" / ", Labels.Where(label => label != "").DefaultIfEmpty(Series.Blank));

    /// <summary>
    /// The periods whose cell holds an error or "tbc". They have a value that is not known, and are never 0.
    /// </summary>
    public HashSet<Period>? Unknown { get; set; }

    public double Size => Sums.SizeOf(Values);

    public bool HasValues => FirstStated >= 0;

    /// <summary>The offset of its first value, or -1.</summary>
    public int FirstStated => Values.AsSpan().IndexOfAnyExcept(double.NaN);

    public int LastStated => Values.AsSpan().LastIndexOfAnyExcept(double.NaN);

    public bool IsUnknown(Period period) => Unknown?.Contains(period) == true;

    /// <summary>Makes the blanks at these offsets from a first period 0.</summary>
    public void FillWithZeros(IEnumerable<int> offsets, Period first)
    {
        var filled = Values.ToArray();
        foreach (var t in offsets.Where(t => double.IsNaN(filled[t]) && !IsUnknown(first + t)))
            filled[t] = 0;
        Values = filled;
    }
}

/// <summary>
/// A row of an outline. A heading has no lines, and a row that several sheets share has one from each.
/// </summary>
internal sealed record OutlineRow(string Label, int Indent, CellAddress Cell, List<Line> Lines);

/// <summary>The lines of a table, with a value for every period from the first.</summary>
internal sealed record LineTable(string[] Columns, List<Line> Lines, Period First, FiscalCalendar Calendar)
{
    public int Periods => Lines[0].Values.Length;

    /// <summary>The cell that holds a line's value in a period, or else the one that names the line.</summary>
    public required Func<Line, int, CellAddress> CellOf { get; init; }

    /// <summary>
    /// The rows of an outline that was joined from several sheets. That of one sheet is read from its layout.
    /// </summary>
    public List<OutlineRow>? JoinedOutline { get; init; }

    /// <summary>The table without a key column, which is taken out of its lines too.</summary>
    public LineTable WithoutColumn(int column)
    {
        string[] Without(string[] all) => [.. all[..column], .. all[(column + 1)..]];
        Lines.ForEach(line => line.Labels = Without(line.Labels));
        return this with { Columns = Without(Columns) };
    }
}
