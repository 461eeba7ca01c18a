namespace ForecastDashboard.Files.Reading.Cells;

/// <summary>A cell that a formula adds or subtracts.</summary>
internal readonly record struct CellTerm(int Row, int Column, int Sign);

/// <summary>What a workbook says of a sheet besides its values.</summary>
internal sealed class SheetMarkup
{
    /// <summary>For a cell whose formula only adds and subtracts other cells: those cells and their signs.</summary>
    public Dictionary<(int Row, int Column), CellTerm[]> Sums { get; } = [];

    /// <summary>Cells whose formula was saved without a true result, and could not be worked out.</summary>
    public HashSet<(int Row, int Column)> Uncalculated { get; } = [];

    /// <summary>Cells whose formula was saved without a true result, and was worked out.</summary>
    public HashSet<(int Row, int Column)> Recalculated { get; } = [];

    public HashSet<int> HiddenRows { get; } = [];

    public bool CountsFrom1904 { get; set; }
}
