using ForecastDashboard.Files.Reading.Cells;

namespace ForecastDashboard.Files.Reading.Values;

/// <summary>Asks of a grid's cells what they hold.</summary>
internal static class GridValues
{
    public static NumberKind Classify(this Grid grid, int row, int column) => NumberText.Classify(grid[row, column]);

    public static bool IsNumber(this Grid grid, int row, int column) => grid.Classify(row, column).IsNumber();

    /// <summary>Whether a cell holds text that is no number, and does not stand in for one.</summary>
    public static bool IsWords(this Grid grid, int row, int column) => grid.Classify(row, column) == NumberKind.None;

    /// <summary>The cell's text as a tidy label.</summary>
    public static string Label(this Grid grid, int row, int column) => Labels.Tidy(grid[row, column]);

    /// <summary>The labels in a row, from the first column up to an end. Empty cells give none.</summary>
    public static IEnumerable<string> LabelsIn(this Grid grid, int row, int end = int.MaxValue) =>
        grid.FilledColumns(row).TakeWhile(column => column < end).Select(column => grid.Label(row, column));

    public static Stamp? StampAt(this Grid grid, int row, int column) => StampParser.Any(grid[row, column]);

    /// <summary>The sum of the sizes of some cells' numbers, as a measure of the money in them.</summary>
    public static double SizeOf(this Grid grid, IEnumerable<int> rows, IReadOnlyList<int> columns) =>
        rows.Sum(row => columns.Sum(column => NumberText.SizeOf(grid[row, column])));
}
