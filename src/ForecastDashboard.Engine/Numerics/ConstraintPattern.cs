using System.Runtime.CompilerServices;
using CSparse;
using CSparse.Ordering;

namespace ForecastDashboard.Engine.Numerics;

/// <summary>
/// What factoring C W C' needs that does not depend on the diagonal W: an order of the constraints that keeps the
/// factor sparse, and the places of the factor's entries. A tree's factor has no entry that C C' lacks.
/// </summary>
internal sealed class ConstraintPattern
{
    private const string Remedy = "Cross fewer dimensions, or use the bottom-up method.";

    public ConstraintPattern(SparseRows constraints)
    {
        var (starts, neighbours) = Overlaps(constraints);
        var order =
            constraints.Rows == 0
                ? []
                : AMD.Generate(
                    new CSparse.Double.SparseMatrix(
                        constraints.Rows,
                        constraints.Rows,
                        new double[neighbours.Length],
                        neighbours,
                        starts
                    ),
                    ColumnOrdering.MinimumDegreeAtPlusA
                )[..constraints.Rows];

        var ordered = new SparseRows.Builder(constraints.Columns);
        var place = new int[order.Length];
        foreach (var (j, row) in order.Index())
        {
            place[row] = j;
            ordered.Add(constraints, row);
            ordered.EndRow();
        }

        ByConstraint = ordered.Build();
        BySeries = ByConstraint.Transpose();
        (Starts, Below) = Fill(order, place, starts, neighbours);
        foreach (var row in Below)
            InverseWork += Starts[row + 1] - Starts[row];
    }

    /// <summary>C, with its rows in the order of elimination.</summary>
    public SparseRows ByConstraint { get; }

    /// <summary>C'.</summary>
    public SparseRows BySeries { get; }

    public int Size => ByConstraint.Rows;

    /// <summary>Where each column of the factor starts in <see cref="Below"/>.</summary>
    public int[] Starts { get; }

    /// <summary>The rows of the factor's entries below the diagonal, column by column and rising.</summary>
    public int[] Below { get; }

    /// <summary>The multiplications in one pass over the inverse's entries.</summary>
    public long InverseWork { get; }

    /// <summary>Adds the lower part of column j of C diag(weights) C' to <paramref name="target"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void AddColumn(int j, double[] weights, double[] target)
    {
        var series = ByConstraint.Indices(j);
        var signs = ByConstraint.Values(j);
        for (var p = 0; p < series.Length; p++)
        {
            var weight = weights[series[p]] * signs[p];
            if (weight == 0)
                continue;
            var rows = BySeries.Indices(series[p]);
            var values = BySeries.Values(series[p]);
            for (var q = rows.Length - 1; q >= 0 && rows[q] >= j; q--)
                target[rows[q]] += weight * values[q];
        }
    }

    /// <summary>
    /// target[Below[p]] += factor * values[p] for p from <paramref name="from"/> up to <paramref name="to"/>.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Scatter(double factor, double[] values, int from, int to, double[] target)
    {
        if (IsRun(from, to))
            Dense.AddScaled(factor, values.AsSpan(from, to - from), target.AsSpan(Below[from]));
        else
            for (var p = from; p < to; p++)
                target[Below[p]] += factor * values[p];
    }

    /// <summary>The sum of values[p] * source[Below[p]] over the same range.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Gather(double[] values, int from, int to, double[] source)
    {
        if (IsRun(from, to))
            return System.Numerics.Tensors.TensorPrimitives.Dot<double>(
                values.AsSpan(from, to - from),
                source.AsSpan(Below[from], to - from)
            );
        var sum = 0.0;
        for (var p = from; p < to; p++)
            sum += values[p] * source[Below[p]];
        return sum;
    }

    private bool IsRun(int from, int to) => to - from > 8 && Below[to - 1] - Below[from] == to - 1 - from;

    /// <summary>For each constraint, the constraints that share a series with it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static (int[] Starts, int[] Neighbours) Overlaps(SparseRows constraints)
    {
        var bySeries = constraints.Transpose();
        var starts = new int[constraints.Rows + 1];
        var neighbours = new List<int>();
        var seen = new int[constraints.Rows];
        for (var row = 0; row < constraints.Rows; row++)
        {
            foreach (var series in constraints.Indices(row))
            {
                foreach (var other in bySeries.Indices(series))
                {
                    if (seen[other] != row + 1)
                        neighbours.Add(other);
                    seen[other] = row + 1;
                }
            }

            starts[row + 1] = neighbours.Count;
            EngineLimits.Require(neighbours.Count, EngineLimits.FactorEntries, "pairs of totals that overlap", Remedy);
        }

        return (starts, [.. neighbours]);
    }

    /// <summary>A column holds its own later neighbours, and whatever the columns that it inherits from hold.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static (int[] Starts, int[] Below) Fill(int[] order, int[] place, int[] overlapStarts, int[] neighbours)
    {
        var starts = new int[order.Length + 1];
        var below = new List<int>();
        var seen = new int[order.Length];
        var heirs = new List<int>?[order.Length];
        for (var j = 0; j < order.Length; j++)
        {
            void Include(int row)
            {
                if (row > j && seen[row] != j + 1)
                    below.Add(row);
                seen[row] = j + 1;
            }

            for (var p = overlapStarts[order[j]]; p < overlapStarts[order[j] + 1]; p++)
                Include(place[neighbours[p]]);
            foreach (var earlier in heirs[j] ?? [])
            {
                for (var p = starts[earlier]; p < starts[earlier + 1]; p++)
                    Include(below[p]);
            }

            starts[j + 1] = below.Count;
            EngineLimits.Require(
                below.Count,
                EngineLimits.FactorEntries,
                "pairs of totals that depend on each other",
                Remedy
            );
            below.Sort(starts[j], below.Count - starts[j], null);
            if (below.Count > starts[j])
                (heirs[below[starts[j]]] ??= []).Add(j);
        }

        return (starts, [.. below]);
    }
}
