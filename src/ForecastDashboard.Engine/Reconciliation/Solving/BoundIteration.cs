using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using ForecastDashboard.Engine.Numerics;

namespace ForecastDashboard.Engine.Reconciliation.Solving;

/// <summary>
/// Meets lower bounds of zero without factoring again. Forces m on the leaves at zero move the result by K m, where K =
/// P W = D - D C' M^-1 C D + L L' comes from the plain projection. Conjugate gradients find the forces, preconditioned
/// with D + L L', and the set of leaves at zero is pivoted as in <see cref="BoundedSolver"/>.
/// </summary>
internal sealed class BoundIteration(Projection projection, double[] own, bool[] bounded)
{
    /// <summary>Below this many series, factoring again costs no more.</summary>
    public const int MinSeries = 400;

    private const int MaxPivots = 40;
    private const int MaxSteps = 150;
    private const double Rough = 1e-3;
    private const double Exact = 1e-12;

    private readonly SparseFactor _factor = projection.Factor;
    private readonly Matrix _loadings = projection.ErrorLoadings();

    /// <summary>The nearest values to one period's, which must add up. Null if the iteration does not settle.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double[]? Solve(double[] start)
    {
        var values = (double[])start.Clone();
        var forces = new double[start.Length];
        int[] leaves = [.. Enumerable.Range(0, start.Length).Where(i => bounded[i])];
        var watched = Array.FindAll(leaves, i => start[i] < 0);
        int[] atZero = [];
        var isExact = false;
        for (var pivot = 0; pivot < MaxPivots; pivot++)
        {
            var earlier = atZero;
            atZero = Array.FindAll(isExact ? leaves : watched, i =>
                forces[i] > 0 || (forces[i] == 0 && values[i] < -1e-13 * Math.Abs(start[i]))
            );
            foreach (var i in earlier)
                forces[i] = Math.Max(forces[i], 0);
            if (isExact && atZero.SequenceEqual(earlier))
                return values;
            if (Array.Exists(atZero, i => own[i] == 0))
                return null;
            if (isExact)
                watched = [.. watched.Union(atZero).Order()];

            // Early sets are wrong anyway, so they are solved roughly, and only for the leaves that have been below
            // zero.
            isExact = Math.Abs(atZero.Length - earlier.Length) <= 2 || pivot >= MaxPivots / 2;
            if (
                new Leaves(this, atZero).Solve(start, forces, isExact ? Exact : Rough) is not var (multipliers, factors)
            )
                return null;
            for (var k = 0; k < (isExact ? values.Length : watched.Length); k++)
            {
                var i = isExact ? k : watched[k];
                if (own[i] > 0)
                    values[i] =
                        start[i]
                        + (own[i] * (forces[i] - _factor.Pattern.BySeries.Dot(i, multipliers)))
                        + Dot(_loadings.Row(i), factors);
            }

            foreach (var i in atZero)
                values[i] = 0;
        }

        return null;
    }

    private static double Dot(ReadOnlySpan<double> left, ReadOnlySpan<double> right) =>
        left.IsEmpty ? 0 : TensorPrimitives.Dot(left, right);

    private double Spread(int series) => Math.Sqrt(own[series]);

    /// <summary>K among the leaves at zero, scaled so that D is the identity.</summary>
    private sealed class Leaves
    {
        private readonly SparseFactor _factor;
        private readonly int[] _series;
        private readonly double[] _spread;
        private readonly Matrix _rows;
        private readonly DenseCholesky _core;

        public Leaves(BoundIteration owner, int[] series)
        {
            _factor = owner._factor;
            _series = series;
            _spread = Array.ConvertAll(series, owner.Spread);
            _rows = new Matrix(series.Length, owner._loadings.Columns);
            for (var k = 0; k < series.Length; k++)
                Dense.AddScaled(1 / _spread[k], owner._loadings.Row(series[k]), _rows.Row(k));
            var core = Dense.MultiplyTransposed(_rows, _rows);
            for (var t = 0; t < core.Rows; t++)
                core[t, t]++;
            _core = new DenseCholesky(core);
        }

        /// <summary>
        /// Improves <paramref name="forces"/> until they lift these leaves to zero, and gives M^-1 C D m and L' m.
        /// </summary>
        public (double[] Multipliers, double[] Factors)? Solve(double[] start, double[] forces, double tolerance)
        {
            double[] x = [.. _series.Select((i, k) => forces[i] * _spread[k])];
            double[] residual = [.. _series.Select((i, k) => -start[i] / _spread[k])];
            var enough = tolerance * tolerance * Dot(residual, residual);
            var product = new double[x.Length];
            var direction = new double[x.Length];
            var (multipliers, factors) = Times(x, product);
            Dense.AddScaled(-1, product, residual);
            var earlier = 1.0;
            for (var step = 0; !(Dot(residual, residual) <= enough); step++)
            {
                if (step == MaxSteps)
                    return null;
                Precondition(residual, product);
                var now = Dot(residual, product);
                TensorPrimitives.MultiplyAdd(direction, now / earlier, product, direction);
                var moved = Times(direction, product);
                var length = now / Dot(direction, product);
                Dense.AddScaled(length, direction, x);
                Dense.AddScaled(length, moved.Multipliers, multipliers);
                Dense.AddScaled(length, moved.Factors, factors);
                Dense.AddScaled(-length, product, residual);
                earlier = now;
            }

            for (var k = 0; k < x.Length; k++)
                forces[_series[k]] = x[k] / _spread[k];
            return (multipliers, factors);
        }

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        private (double[] Multipliers, double[] Factors) Times(double[] x, double[] product)
        {
            var bySeries = _factor.Pattern.BySeries;
            var multipliers = new Matrix(_factor.Pattern.Size, 1);
            for (var k = 0; k < x.Length; k++)
            {
                var rows = bySeries.Indices(_series[k]);
                var signs = bySeries.Values(_series[k]);
                for (var p = 0; p < rows.Length; p++)
                    multipliers.Values[rows[p]] += signs[p] * _spread[k] * x[k];
            }

            _factor.Solve(multipliers);
            var factors = Gather(x);
            for (var k = 0; k < x.Length; k++)
                product[k] =
                    x[k] - (_spread[k] * bySeries.Dot(_series[k], multipliers.Values)) + Dot(_rows.Row(k), factors);
            return (multipliers.Values, factors);
        }

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        private void Precondition(double[] residual, double[] result)
        {
            var factors = _core.Solve(new Matrix(_rows.Columns, 1, Gather(residual))).Values;
            for (var k = 0; k < residual.Length; k++)
                result[k] = residual[k] - Dot(_rows.Row(k), factors);
        }

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        private double[] Gather(double[] x)
        {
            var factors = new double[_rows.Columns];
            for (var k = 0; k < x.Length; k++)
                Dense.AddScaled(x[k], _rows.Row(k), factors);
            return factors;
        }
    }
}
