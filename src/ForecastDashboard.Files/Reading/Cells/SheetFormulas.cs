using System.Globalization;

namespace ForecastDashboard.Files.Reading.Cells;

/// <summary>
/// The formulas of a sheet. It notes those that are sums, and works out those that were saved with no result or with 0,
/// as programs do that leave the calculating to Excel.
/// </summary>
internal sealed class SheetFormulas(Grid grid)
{
    private const int MaxRowOfASum = 50_000;
    private const int MaxTerms = 2_000_000;
    private const int MaxCellsVisited = 20_000_000;

    /// <summary>A smaller result is the noise of binary arithmetic, which a spreadsheet shows as 0.</summary>
    private const decimal Noise = 1e-7m;

    private readonly Dictionary<int, (string Text, int Row, int Column)> _shared = [];
    private readonly Dictionary<(int Row, int Column), CellFormula> _doubtful = [];
    private readonly HashSet<(int Row, int Column)> _withoutResult = [];
    private readonly Dictionary<(int Row, int Column), decimal?> _results = [];
    private bool _hasTrueResults;
    private int _terms;
    private int _visited;

    /// <param name="cell">Where the formula is.</param>
    /// <param name="text">The formula; empty where it is copied from a shared one.</param>
    /// <param name="sharedNumber">The number of the shared formula that it states or copies.</param>
    /// <param name="saved">The number that was saved as its result.</param>
    /// <param name="isNumeric">Whether its result is a number, and not text or an error.</param>
    public void Add((int Row, int Column) cell, string text, int? sharedNumber, double? saved, bool isNumeric)
    {
        var formula = new CellFormula(text);
        if (sharedNumber is { } number && text != "")
            _shared[number] = (text, cell.Row, cell.Column);
        else if (_shared.TryGetValue(sharedNumber ?? -1, out var first))
            formula = new CellFormula(first.Text, cell.Row - first.Row, cell.Column - first.Column);
        if (!isNumeric)
            return;

        if (saved is null)
            _withoutResult.Add(cell);
        if (saved is null or 0)
            _doubtful[cell] = formula;
        else
            _hasTrueResults = true;

        if (text != "" && cell.Row < MaxRowOfASum && _terms < MaxTerms && formula.AsSum() is { } sum)
        {
            grid.Markup.Sums[cell] = sum;
            _terms += sum.Length;
        }
    }

    /// <summary>
    /// Puts the true results in the grid. A result that is known to be false and cannot be found is cleared.
    /// </summary>
    public void SupplyResults()
    {
        var cells = _doubtful.Keys.Where(cell => cell.Row < grid.Rows).ToList();
        var wrong = cells.FindAll(cell => Math.Abs(ValueAt(cell) ?? 0) > Noise);
        var areZerosFalse = wrong.Count > 0 && !_hasTrueResults;
        foreach (var cell in cells.Where(cell => _results[cell] is null))
        {
            if (!areZerosFalse && !_withoutResult.Contains(cell))
                continue;
            grid.Replace(cell.Row, cell.Column, "");
            grid.Markup.Uncalculated.Add(cell);
        }

        foreach (var cell in wrong)
        {
            grid.Replace(cell.Row, cell.Column, ((double)_results[cell]!).ToString(CultureInfo.InvariantCulture));
            grid.Markup.Recalculated.Add(cell);
        }
    }

    /// <summary>0 for an empty cell; null for text, an error, or a formula that cannot be worked out.</summary>
    private decimal? ValueAt((int Row, int Column) cell)
    {
        if (_results.TryGetValue(cell, out var known))
            return known;
        if (_doubtful.TryGetValue(cell, out var formula))
        {
            // A formula that comes round to its own cell finds no value there.
            _results[cell] = null;
            return _results[cell] = new Arithmetic(formula, ValueOfTerm).Result();
        }

        if (cell.Row >= grid.Rows || grid.IsEmpty(cell.Row, cell.Column))
            return 0;
        return grid.Kind(cell.Row, cell.Column) == CellKind.Text ? null : Arithmetic.Parse(grid[cell.Row, cell.Column]);
    }

    /// <summary>SUM passes over the text in a range, though not over its errors.</summary>
    private decimal? ValueOfTerm((int Row, int Column) cell, bool isInRange)
    {
        if (++_visited > MaxCellsVisited)
            return null;
        var isText = cell.Row < grid.Rows && grid.Kind(cell.Row, cell.Column) == CellKind.Text;
        return isInRange && isText && !grid[cell.Row, cell.Column].StartsWith('#') ? 0 : ValueAt(cell);
    }
}
