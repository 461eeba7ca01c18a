using ForecastDashboard.Analysis.Review;
using ForecastDashboard.Engine.Hierarchies;

namespace ForecastDashboard.Analysis.Statements;

/// <summary>
/// Values that each stand for a set of cells, a cell being one leaf in one of the data's own periods. No two sets
/// overlap. A series over a span is the sum of the values whose sets it holds whole, and has no figure if it cuts one.
/// </summary>
/// <param name="hierarchy">The series.</param>
/// <param name="reach">The periods that the values may lie in.</param>
internal sealed class CellClaims(Hierarchy hierarchy, PeriodSpan reach)
{
    private readonly Cell[]?[] _cells = new Cell[]?[hierarchy.Series.Count];

    /// <summary>A cell that no value stands for counts as 0.</summary>
    public double Sum(Series series, PeriodSpan span)
    {
        var sum = 0.0;
        Dictionary<Claim, (int Cells, double Factor)>? shared = null;
        foreach (var (leaf, weight, t) in CellsOf(series, span))
        {
            if (_cells[leaf]?[t] is not { Claim: { Value: not 0 } claim } cell)
                continue;
            var factor = weight / cell.Weight;
            if (claim.Cells == 1)
            {
                sum += factor * claim.Value;
                continue;
            }

            shared ??= [];
            var seen = shared.GetValueOrDefault(claim, (Cells: 0, Factor: factor));
            if (seen.Factor != factor)
                return double.NaN;
            shared[claim] = (seen.Cells + 1, factor);
        }

        foreach (var (claim, seen) in shared ?? [])
            sum += seen.Cells == claim.Cells ? seen.Factor * claim.Value : double.NaN;
        return sum;
    }

    /// <summary>Whether some value stands for any of the cells.</summary>
    public bool Touches(Series series, PeriodSpan span) =>
        CellsOf(series, span).Any(cell => _cells[cell.Leaf]?[cell.Period].Claim is not null);

    /// <summary>Whether some value stands for any of its leaves, in any period.</summary>
    public bool Touches(Series series) => hierarchy.LeavesOf(series).Any(leaf => _cells[leaf.Index] is not null);

    /// <summary>Whether any cell of a line that is still open has no value yet.</summary>
    public bool HasRoom(Series series, PeriodSpan span) => FreeCellsOf(series, span).Any(cell => IsOpen(cell.Leaf));

    /// <summary>
    /// Lets a value stand for the cells that have none yet. Closed lines share in it only if all are.
    /// </summary>
    public void Add(Series series, PeriodSpan span, double value)
    {
        var free = FreeCellsOf(series, span).ToList();
        var open = free.FindAll(cell => IsOpen(cell.Leaf));
        var taken = open.Count > 0 ? open : free;
        var claim = new Claim(value, taken.Count);
        foreach (var (leaf, weight, t) in taken)
        {
            var row = _cells[leaf] ??= new Cell[reach.Length];
            row[t] = new Cell(claim, weight);
        }
    }

    private bool IsOpen(int leaf) => hierarchy.Histories.States[leaf] != SeriesState.Closed;

    private IEnumerable<(int Leaf, double Weight, int Period)> FreeCellsOf(Series series, PeriodSpan span) =>
        CellsOf(series, span).Where(cell => _cells[cell.Leaf]?[cell.Period].Claim is null);

    private IEnumerable<(int Leaf, double Weight, int Period)> CellsOf(Series series, PeriodSpan span)
    {
        var leaves = hierarchy.Shape.Summing.Indices(series.Index).ToArray();
        var weights = hierarchy.Shape.Summing.Values(series.Index).ToArray();
        var first = Math.Max(span.FirstCounted(hierarchy.KindOf(series)) - reach.First, 0);
        var last = Math.Min(span.Last - reach.First, reach.Length - 1);
        for (var p = 0; p < leaves.Length; p++)
        {
            for (var t = first; t <= last; t++)
                yield return (leaves[p], weights[p], t);
        }
    }

    /// <summary>A class, so that two claims of one size and value are still told apart.</summary>
    private sealed class Claim(double value, int cells)
    {
        public double Value => value;

        public int Cells => cells;
    }

    /// <param name="Claim">The value that stands for it.</param>
    /// <param name="Weight">The sign with which it counts in that value.</param>
    private readonly record struct Cell(Claim? Claim, double Weight);
}
