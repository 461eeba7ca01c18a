namespace ForecastDashboard.Files.Reading.Lines;

/// <summary>A series as the file has it, which may still turn out to be a subtotal.</summary>
internal sealed class Line(string[] labels, double[] values, CellAddress cell)
{
    public string[] Labels { get; set; } = labels;

    public double[] Values { get; set; } = values;

    /// <summary>The cell that first names it.</summary>
    public CellAddress Cell { get; } = cell;

    /// <summary>Its number among the lines as they were first read; -1 for a line that the reader made.</summary>
    public int Source { get; init; } = -1;

    public bool IsPercent { get; set; }

    public string Name => string.Join(" / ", Labels.Where(label => label != "").DefaultIfEmpty(Series.Blank));
}

/// <summary>The lines of a table, with a value for every period from the first.</summary>
internal sealed record LineTable(string[] Columns, List<Line> Lines, Period First, FiscalCalendar Calendar)
{
    public int Periods => Lines[0].Values.Length;

    /// <summary>The cell that holds a line's value in a period, or else the one that names the line.</summary>
    public required Func<Line, int, CellAddress> CellOf { get; init; }
}
