using System.Runtime.CompilerServices;
using ForecastDashboard.Engine.Hierarchies;
using ForecastDashboard.Engine.Numerics;

namespace ForecastDashboard.Engine.Reconciliation.Solving;

/// <summary>
/// Least squares for a diagonal W by conjugate gradients, at a cost in proportion to the number of leaves. A factor of
/// several crossed dimensions fills in, and costs far more. With A the totals' rows of the summing matrix and B =
/// W(totals)^-1/2 A W(leaves)^1/2, the leaves move by W(leaves)^1/2 u, where (I + B'B) u = B' g and g is each total's
/// gap in its standard deviations. A total's variance is about the sum of its leaves', so the eigenvalues lie between 1
/// and about the number of levels, and few steps are needed. Each column is a problem of its own.
/// </summary>
internal sealed class IterativeProjection
{
    private const int MaxSteps = 2_000;

    /// <summary>
    /// After this many changes to the set of leaves at zero, none is let go again, which always ends.
    /// </summary>
    private const int MaxPivots = 30;

    /// <summary>The error that is allowed, over the size of the moves, while that set is still changing.</summary>
    private const double Rough = 1e-3;
    private const double Exact = 1e-10;

    /// <summary>The least that a total's weight may be, over the sum of its leaves'.</summary>
    private const double MinTotalShare = 1e-4;

    private readonly Shape _shape;
    private readonly double[] _stdDev;

    /// <summary>B. Its columns, and the rows of u, are places in <see cref="Shape.Leaves"/>.</summary>
    private readonly SparseRows _scaled;

    /// <summary>The reciprocal of the diagonal of I + B'B.</summary>
    private readonly double[] _preconditioner;

    /// <param name="shape">A hierarchy in which each total has one definition.</param>
    /// <param name="weights">The diagonal of W, which is above 0 for every total.</param>
    public IterativeProjection(Shape shape, double[] weights)
    {
        _shape = shape;
        _stdDev = Array.ConvertAll(weights, Math.Sqrt);
        var places = new int[shape.Count];
        foreach (var (place, leaf) in shape.Leaves.Index())
            places[leaf] = place;

        var rows = new SparseRows.Builder(shape.Leaves.Length);
        var squares = new double[shape.Leaves.Length];
        foreach (var total in shape.Totals)
        {
            var leaves = shape.Summing.Indices(total);
            for (var p = 0; p < leaves.Length; p++)
            {
                var entry = shape.Summing.Values(total)[p] * _stdDev[leaves[p]] / _stdDev[total];
                rows.Add(places[leaves[p]], entry);
                squares[places[leaves[p]]] += entry * entry;
            }

            rows.EndRow();
        }

        _scaled = rows.Build();
        _preconditioner = Array.ConvertAll(squares, sum => 1 / (1 + sum));
    }

    /// <summary>
    /// The weights with no total far surer than its leaves, as one is whose parts cancel. That would slow the iteration
    /// without end, and this much holds the total all but still.
    /// </summary>
    public static Weights WellConditioned(Shape shape, double[] weights)
    {
        var raised = (double[])weights.Clone();
        foreach (var total in shape.Totals)
        {
            var ofLeaves = 0.0;
            foreach (var leaf in shape.Summing.Indices(total))
                ofLeaves += weights[leaf];
            raised[total] = Math.Max(weights[total], MinTotalShare * ofLeaves);
        }

        return new Weights(raised);
    }

    /// <summary>
    /// Projects each column in place. Totals are summed from the leaves, so they hold at any tolerance.
    /// </summary>
    public void Apply(Matrix values, double tolerance)
    {
        var wanted = RightHandSide(values);
        var moves = new Matrix(wanted.Rows, wanted.Columns);
        Improve(moves, wanted, new bool[moves.Values.Length], tolerance);
        Move(values, moves);
        _shape.SumLeaves(values);
    }

    /// <summary>The same exactly, with the bounded leaves at or above zero, by block principal pivoting.</summary>
    public void ApplyWithin(Matrix values, bool[] bounded)
    {
        var wanted = RightHandSide(values);
        var lowest = LowestMoves(values, bounded);
        var moves = new Matrix(wanted.Rows, wanted.Columns);
        var atZero = new bool[moves.Values.Length];
        var tolerance = Rough;
        for (var pivot = 0; ; pivot++)
        {
            Improve(moves, wanted, atZero, tolerance);
            var pulls = Residual(moves, wanted).Values;
            var hasChanged = false;
            for (var cell = 0; cell < atZero.Length; cell++)
            {
                var isHeld = atZero[cell] ? pulls[cell] <= 0 || pivot >= MaxPivots : moves.Values[cell] < lowest[cell];
                hasChanged |= isHeld != atZero[cell];
                atZero[cell] = isHeld;
                if (isHeld)
                    moves.Values[cell] = lowest[cell];
            }

            if (!hasChanged && tolerance == Exact)
                break;
            if (!hasChanged)
                tolerance = Exact;
        }

        Move(values, moves);
        foreach (var (place, leaf) in _shape.Leaves.Index())
        {
            for (var h = 0; h < values.Columns && !double.IsInfinity(lowest[place * values.Columns]); h++)
                values[leaf, h] = atZero[(place * values.Columns) + h] ? 0 : Math.Max(values[leaf, h], 0);
        }

        _shape.SumLeaves(values);
    }

    /// <summary>The sum over rows of left times right, for each column.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static double[] ColumnDots(Matrix left, Matrix right)
    {
        var sums = new double[left.Columns];
        for (var i = 0; i < left.Rows; i++)
            Dense.AddProducts(left.Row(i), right.Row(i), sums);
        return sums;
    }

    /// <summary>0 where the divisor is: that column is solved.</summary>
    private static double[] Ratios(double[] above, double[] below) =>
        [.. above.Zip(below, (a, b) => b > 0 ? a / b : 0)];

    /// <summary>The u at which each bounded leaf is zero.</summary>
    private double[] LowestMoves(Matrix values, bool[] bounded)
    {
        var lowest = new Matrix(_shape.Leaves.Length, values.Columns);
        foreach (var (place, leaf) in _shape.Leaves.Index())
        {
            var canBind = bounded[leaf] && _stdDev[leaf] > 0;
            for (var h = 0; h < values.Columns; h++)
                lowest[place, h] = canBind ? -values[leaf, h] / _stdDev[leaf] : double.NegativeInfinity;
        }

        return lowest.Values;
    }

    /// <summary>B' g.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Matrix RightHandSide(Matrix values)
    {
        var wanted = new Matrix(_shape.Leaves.Length, values.Columns);
        var gap = new double[values.Columns];
        foreach (var (row, total) in _shape.Totals.Index())
        {
            Array.Clear(gap);
            Dense.AddRows(_shape.Summing.Indices(total), _shape.Summing.Values(total), values, gap);
            Dense.AddScaled(-1, values.Row(total), gap);
            Scatter(row, -1 / _stdDev[total], gap, wanted);
        }

        return wanted;
    }

    private void Move(Matrix values, Matrix moves)
    {
        foreach (var (place, leaf) in _shape.Leaves.Index())
            Dense.AddScaled(_stdDev[leaf], moves.Row(place), values.Row(leaf));
    }

    /// <summary>
    /// Preconditioned conjugate gradients from <paramref name="moves"/>, in the cells that are not held.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Improve(Matrix moves, Matrix wanted, bool[] held, double tolerance)
    {
        var residual = Residual(moves, wanted);
        var direction = new Matrix(moves.Rows, moves.Columns);
        var work = new Matrix(moves.Rows, moves.Columns);
        int[] heldCells = [.. Enumerable.Range(0, held.Length).Where(cell => held[cell])];

        // No eigenvalue is below 1, so the residual bounds the error. The preconditioned right side has the size of u.
        Precondition(wanted, work);
        var enough = Array.ConvertAll(ColumnDots(work, work), size => tolerance * tolerance * size);
        var earlier = new double[moves.Columns];
        for (var step = 0; step < MaxSteps; step++)
        {
            foreach (var cell in heldCells)
                residual.Values[cell] = 0;
            if (ColumnDots(residual, residual).Zip(enough).All(column => column.First <= column.Second))
                return;

            Precondition(residual, work);
            var sizes = ColumnDots(residual, work);
            var kept = Ratios(sizes, earlier);
            for (var i = 0; i < moves.Rows; i++)
                Dense.AddProducts(kept, direction.Row(i), work.Row(i));
            (direction, work) = (work, direction);

            Multiply(direction, work);
            var lengths = Ratios(sizes, ColumnDots(direction, work));
            var opposite = Array.ConvertAll(lengths, length => -length);
            for (var i = 0; i < moves.Rows; i++)
            {
                Dense.AddProducts(lengths, direction.Row(i), moves.Row(i));
                Dense.AddProducts(opposite, work.Row(i), residual.Row(i));
            }

            earlier = sizes;
        }
    }

    private void Precondition(Matrix residual, Matrix result)
    {
        Array.Clear(result.Values);
        for (var i = 0; i < result.Rows; i++)
            Dense.AddScaled(_preconditioner[i], residual.Row(i), result.Row(i));
    }

    private Matrix Residual(Matrix moves, Matrix wanted)
    {
        var product = new Matrix(moves.Rows, moves.Columns);
        Multiply(moves, product);
        var residual = wanted.Copy();
        Dense.AddScaled(-1, product.Values, residual.Values);
        return residual;
    }

    /// <summary>product = (I + B'B) x.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Multiply(Matrix x, Matrix product)
    {
        x.Values.CopyTo(product.Values, 0);
        var sum = new double[x.Columns];
        for (var row = 0; row < _scaled.Rows; row++)
        {
            Array.Clear(sum);
            Dense.AddRows(_scaled.Indices(row), _scaled.Values(row), x, sum);
            Scatter(row, 1, sum, product);
        }
    }

    /// <summary>target += factor * (one row of B)' * source.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Scatter(int row, double factor, double[] source, Matrix target)
    {
        var places = _scaled.Indices(row);
        var entries = _scaled.Values(row);
        for (var p = 0; p < places.Length; p++)
            Dense.AddScaled(factor * entries[p], source, target.Row(places[p]));
    }
}
