using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using ForecastDashboard.Engine.Numerics;

namespace ForecastDashboard.Engine.Reconciliation.Solving;

/// <summary>
/// Minimises (y - b)' W^-1 (y - b) under C y = 0, with some series fixed. For W = diag(w) + U U' a free series takes
/// y = b + U f - w C'm, where the multipliers m come from the sparse M = C diag(w) C' over the free series and the
/// factors f from one small dense system: Woodbury's identity, conditioned on the fixed series.
/// </summary>
internal sealed class Projection
{
    private readonly ConstraintPattern _pattern;
    private readonly Weights _weights;
    private readonly int[] _fixed;
    private readonly double[] _free;
    private readonly SparseFactor _factor;
    private readonly (Matrix Solved, DenseCholesky Core)? _shared;
    private readonly Lazy<(SelectedInverse Inverse, Matrix? Left, Matrix? Right)> _forVariances;

    public Projection(ConstraintPattern pattern, Weights weights, int[] fixedSeries)
    {
        _pattern = pattern;
        _weights = weights;
        _fixed = fixedSeries;
        _free = (double[])weights.Own.Clone();
        foreach (var i in _fixed)
            _free[i] = 0;
        _factor = new SparseFactor(pattern, _free);
        _forVariances = new(PrepareVariances);
        if (weights.Shared is not { } shared)
            return;

        // Core = I + U_fixed' diag(1 / w) U_fixed + B' M^-1 B, with B = C U over the free series.
        var touched = new Matrix(pattern.Size, shared.Columns);
        for (var i = 0; i < _free.Length; i++)
        {
            if (_free[i] == 0)
                continue;
            var rows = pattern.BySeries.Indices(i);
            for (var p = 0; p < rows.Length; p++)
                Dense.AddScaled(pattern.BySeries.Values(i)[p], shared.Row(i), touched.Row(rows[p]));
        }

        var solved = _factor.Solve(touched.Copy());
        var core = Dense.MultiplyTransposed(touched, solved);
        var seen = Dense.ScaleRows(FixedRows(shared), k => Math.Sqrt(Precision(_fixed[k])));
        TensorPrimitives.Add(core.Values, Dense.MultiplyTransposed(seen, seen).Values, core.Values);
        for (var t = 0; t < core.Rows; t++)
            core[t, t]++;
        _shared = (solved, new DenseCholesky(core));
    }

    public int FixedCount => _fixed.Length;

    public SparseFactor Factor => _factor;

    /// <summary>Whether <see cref="Variances"/> is both quick and accurate for this many horizons.</summary>
    public bool HasVariances(int horizons) => !_factor.IsNearlySingular && _pattern.InverseWork * horizons < 4e9;

    /// <summary>
    /// Projects each column in place, with the fixed series staying as they are. Further passes take out the rounding
    /// error of the first.
    /// </summary>
    public Matrix Apply(Matrix values, int passes) => Solve(values, FixedRows(values), passes).Solution;

    /// <summary>
    /// Projects each column of <paramref name="values"/> in place, with the fixed series at <paramref name="targets"/>.
    /// Wishes are where each fixed series would go alone: above its target, the constraint holds it down.
    /// </summary>
    public (Matrix Solution, Matrix Wishes) Solve(Matrix values, Matrix targets, int passes)
    {
        var wishes = FixedRows(values);
        var pull = new Matrix(_fixed.Length, values.Columns);
        TensorPrimitives.Subtract(targets.Values, wishes.Values, pull.Values);
        Dense.ScaleRows(pull, k => Precision(_fixed[k]));
        SetFixedRows(values, targets);
        for (var pass = 0; pass < passes; pass++)
        {
            var gaps = Dense.Multiply(_pattern.ByConstraint, values);
            SetFixedRows(values, wishes);
            wishes = FixedRows(Correct(values, gaps, pass == 0 ? pull : null));
            SetFixedRows(values, targets);
        }

        return (values, wishes);
    }

    /// <summary>The diagonal of P V P' for diagonal V. P is that of the diagonal weights less Left Right'.</summary>
    public double[] Variances(double[] variances)
    {
        var (inverse, left, right) = _forVariances.Value;
        var result = inverse.Variances(variances);
        if (left is null || right is null || _shared is not var (solved, _))
            return result;

        var scaled = Dense.ScaleRows(right.Copy(), i => variances[i]);
        var gaps = Dense.Multiply(_pattern.ByConstraint, scaled);
        var middle = Dense.MultiplyTransposed(solved, gaps);
        TensorPrimitives.Multiply(middle.Values, -0.5, middle.Values);
        Spread(_factor.Solve(gaps), _free, scaled);
        Dense.AddProduct(left, middle, scaled);
        for (var i = 0; i < result.Length; i++)
            result[i] -= 2 * TensorPrimitives.Dot<double>(left.Row(i), scaled.Row(i));
        return result;
    }

    /// <summary>L, for P W = the same for the diagonal weights alone, plus L L'.</summary>
    public Matrix ErrorLoadings() =>
        _weights.Shared is { } shared && _shared is var (solved, core)
            ? Dense.Multiply(Projected(shared, solved), new DenseCholesky(Inverse(core)).Lower)
            : new Matrix(_free.Length, 0);

    private static Matrix Inverse(DenseCholesky core)
    {
        var identity = new Matrix(core.Lower.Rows, core.Lower.Rows);
        for (var t = 0; t < identity.Rows; t++)
            identity[t, t] = 1;
        return core.Solve(identity);
    }

    /// <summary>U, projected with the diagonal weights.</summary>
    private Matrix Projected(Matrix shared, Matrix solved) =>
        Spread(solved, _free, Dense.ScaleRows(shared.Copy(), i => _free[i] > 0 ? 1 : 0));

    private Matrix Correct(Matrix values, Matrix gaps, Matrix? pull)
    {
        if (_weights.Shared is not { } shared || _shared is not var (solved, core))
            return Spread(_factor.Solve(gaps), _weights.Own, values);

        var factors = Dense.MultiplyTransposed(solved, gaps);
        TensorPrimitives.Negate<double>(factors.Values, factors.Values);
        if (pull is not null)
            TensorPrimitives.Add(
                factors.Values,
                Dense.MultiplyTransposed(FixedRows(shared), pull).Values,
                factors.Values
            );
        core.Solve(factors);
        return Spread(
            Dense.AddProduct(solved, factors, _factor.Solve(gaps)),
            _weights.Own,
            Dense.AddProduct(shared, factors, values)
        );
    }

    /// <summary>target -= diag(weights) C' multipliers.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Matrix Spread(Matrix multipliers, double[] weights, Matrix target)
    {
        var sum = new double[target.Columns];
        for (var i = 0; i < weights.Length; i++)
        {
            if (weights[i] == 0)
                continue;
            if (sum.Length == 1)
            {
                target.Values[i] -= weights[i] * _pattern.BySeries.Dot(i, multipliers.Values);
                continue;
            }

            Array.Clear(sum);
            Dense.AddRows(_pattern.BySeries.Indices(i), _pattern.BySeries.Values(i), multipliers, sum);
            Dense.AddScaled(-weights[i], sum, target.Row(i));
        }

        return target;
    }

    private (SelectedInverse, Matrix?, Matrix?) PrepareVariances()
    {
        var inverse = new SelectedInverse(_factor, _free);
        if (_weights.Shared is not { } shared || _shared is not var (solved, core))
            return (inverse, null, null);
        return (
            inverse,
            Dense.Multiply(Projected(shared, solved), Inverse(core)),
            Dense.Multiply(_pattern.BySeries, solved)
        );
    }

    private double Precision(int series) => _weights.Own[series] > 0 ? 1 / _weights.Own[series] : 0;

    private Matrix FixedRows(Matrix source)
    {
        var rows = new Matrix(_fixed.Length, source.Columns);
        for (var k = 0; k < _fixed.Length; k++)
            source.Row(_fixed[k]).CopyTo(rows.Row(k));
        return rows;
    }

    private void SetFixedRows(Matrix target, Matrix rows)
    {
        for (var k = 0; k < _fixed.Length; k++)
            rows.Row(k).CopyTo(target.Row(_fixed[k]));
    }
}
