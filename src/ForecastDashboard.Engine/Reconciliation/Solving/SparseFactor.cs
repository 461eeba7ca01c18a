using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using ForecastDashboard.Engine.Numerics;

namespace ForecastDashboard.Engine.Reconciliation.Solving;

/// <summary>
/// M = C diag(w) C' = L D L'. A constraint that the others imply, or that has no free series, gets a tiny pivot in
/// place of zero: where it is met this changes nothing, and where it is not, its multiplier shows which way it pulls.
/// </summary>
internal sealed class SparseFactor
{
    private const double SmallestPivot = 1e-12;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public SparseFactor(ConstraintPattern pattern, double[] weights)
    {
        Pattern = pattern;
        Lower = new double[pattern.Below.Length];
        Pivots = new double[pattern.Size];
        var empty = 1e-30 * Math.Max(TensorPrimitives.Max<double>(weights), 1e-30);
        var work = new double[pattern.Size];
        var earlier = new RowWalk(pattern);
        for (var j = 0; j < pattern.Size; j++)
        {
            pattern.AddColumn(j, weights, work);
            var diagonal = work[j];
            while (earlier.Next(j, out var k, out var p))
                pattern.Scatter(-Lower[p] * Pivots[k], Lower, p, pattern.Starts[k + 1], work);

            Pivots[j] = diagonal > 0 ? Math.Max(work[j], SmallestPivot * diagonal) : empty;
            IsNearlySingular |= Pivots[j] < 1e-7 * diagonal;
            for (var p = pattern.Starts[j]; p < pattern.Starts[j + 1]; p++)
            {
                Lower[p] = work[pattern.Below[p]] / Pivots[j];
                work[pattern.Below[p]] = 0;
            }
        }
    }

    public ConstraintPattern Pattern { get; }

    public double[] Lower { get; }

    public double[] Pivots { get; }

    /// <summary>Whether the entries of M^-1 are too large for their differences to be trusted.</summary>
    public bool IsNearlySingular { get; }

    /// <summary>Replaces each column x by M^-1 x.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Matrix Solve(Matrix x)
    {
        var starts = Pattern.Starts;
        var below = Pattern.Below;
        if (x.Columns == 1)
        {
            var values = x.Values;
            for (var j = 0; j < values.Length; j++)
            {
                if (values[j] != 0)
                    Pattern.Scatter(-values[j], Lower, starts[j], starts[j + 1], values);
            }

            for (var j = values.Length - 1; j >= 0; j--)
                values[j] = (values[j] / Pivots[j]) - Pattern.Gather(Lower, starts[j], starts[j + 1], values);
            return x;
        }

        for (var j = 0; j < x.Rows; j++)
        {
            for (var p = starts[j]; p < starts[j + 1]; p++)
                Dense.AddScaled(-Lower[p], x.Row(j), x.Row(below[p]));
        }

        for (var j = x.Rows - 1; j >= 0; j--)
        {
            TensorPrimitives.Multiply(x.Row(j), 1 / Pivots[j], x.Row(j));
            for (var p = starts[j]; p < starts[j + 1]; p++)
                Dense.AddScaled(-Lower[p], x.Row(below[p]), x.Row(j));
        }

        return x;
    }

    /// <summary>
    /// Visits the factor's entries row by row although they are stored by column. Rows must be taken in order.
    /// </summary>
    internal sealed class RowWalk
    {
        private readonly ConstraintPattern _pattern;
        private readonly int[] _firstInRow;
        private readonly int[] _nextInRow;
        private readonly int[] _at;

        public RowWalk(ConstraintPattern pattern)
        {
            _pattern = pattern;
            _firstInRow = new int[pattern.Size];
            _nextInRow = new int[pattern.Size];
            _at = pattern.Starts[..^1];
            Array.Fill(_firstInRow, -1);
            for (var column = 0; column < pattern.Size; column++)
                Queue(column);
        }

        public bool Next(int row, out int column, out int position)
        {
            column = _firstInRow[row];
            position = 0;
            if (column < 0)
                return false;
            _firstInRow[row] = _nextInRow[column];
            position = _at[column]++;
            Queue(column);
            return true;
        }

        private void Queue(int column)
        {
            if (_at[column] == _pattern.Starts[column + 1])
                return;
            var row = _pattern.Below[_at[column]];
            _nextInRow[column] = _firstInRow[row];
            _firstInRow[row] = column;
        }
    }
}
