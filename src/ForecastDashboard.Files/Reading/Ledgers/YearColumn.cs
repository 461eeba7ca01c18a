using ForecastDashboard.Files.Reading.Cells;
using ForecastDashboard.Files.Reading.Layouts;
using ForecastDashboard.Files.Reading.Lines;
using ForecastDashboard.Files.Reading.Values;

namespace ForecastDashboard.Files.Reading.Ledgers;

/// <summary>Checks a budget's periods against a column beside them that gives their sum, and is not read.</summary>
internal static class YearColumn
{
    private static readonly SharedCause Differs = new("A row's periods do not come to its year", "row");

    /// <summary>The column is known by its numbers, whatever its heading: most rows add up to it.</summary>
    public static void Check(Layout layout, ReadContext context)
    {
        if (layout.Kind != TableLayout.Across || layout.Values.Count < 2)
            return;

        var cells = new CellValues(layout, context);
        var grid = layout.Grid;
        double Read(int row, ValueColumn column) => Sums.OrZero(cells.Read(row, column, out _));
        bool HoldsNumbers(int column) => layout.Rows.Exists(row => grid.IsNumber(row, column));

        // A row with an amount only for the year has been taken for a heading.
        var rows = layout.Rows.Concat(layout.HeadingRows).Order().ToList();
        List<Row> RowsBeside(int column) =>
            [
                .. rows.Where(row => grid.IsNumber(row, column))
                    .Select(row => new Row(
                        grid.At(row, column),
                        NumberIn(grid[row, column], grid.Kind(row, column), cells.Mark),
                        [.. layout.Values.Select(value => grid.IsNumber(row, value.Column) ? Read(row, value) : 0)]
                    )),
            ];

        var others = Enumerable.Range(0, grid.Columns).Except(layout.NumberColumns).Where(HoldsNumbers);
        var year = others.Select(RowsBeside).MaxBy(column => column.Count(row => row.AddsUp && row.Year != 0)) ?? [];
        if (2 * year.Count(row => row.AddsUp && row.Year != 0) < year.Count(row => row.Year != 0))
            return;
        foreach (var row in year.Where(row => !row.AddsUp && !row.IsLevel))
            Report(row, string.Join(' ', grid.LabelsIn(row.Cell.Row, layout.Values[0].Column)), context.Findings);
    }

    private static double NumberIn(ReadOnlySpan<char> text, CellKind kind, DecimalMark? mark)
    {
        NumberText.Parse(text, kind == CellKind.Text ? mark ?? DecimalMark.Point : DecimalMark.Point, out var value);
        return Sums.OrZero(value);
    }

    private static void Report(Row row, string label, FindingList findings)
    {
        var sum = row.Periods.Sum();
        Phrase cause =
            $"{Words.Quote(label)} is {Words.Amount(row.Year)} in all, but its periods come to {Words.Amount(sum)}. "
            + $"The periods are used.";
        findings.Add(Differs, label, Math.Abs(row.Year - sum), () => new(FindingKind.Mismatch, cause, row.Cell));
    }

    private sealed record Row(CellAddress Cell, double Year, double[] Periods)
    {
        public bool AddsUp => IsNear(Periods.Sum(), Periods.Length);

        /// <summary>The year of a headcount or a balance is its last period, or their average.</summary>
        public bool IsLevel => IsNear(Periods[^1], 1) || IsNear(Periods.Average(), 1);

        private bool IsNear(double amount, int terms)
        {
            var rounding = Rounding.Tolerance(Math.Min(1, Rounding.Unit(Periods)), terms, Math.Abs(Year));
            return Math.Abs(Year - amount) <= rounding + (Rounding.Unit([Year]) / 2);
        }
    }
}
