using System.Runtime.CompilerServices;
using ForecastDashboard.Engine.Numerics;

namespace ForecastDashboard.Engine.Reconciliation.Solving;

/// <summary>
/// The diagonal of P V P' for P = I - W C' M^-1 C and diagonal W and V, with no dense matrix. With c the series' column
/// of C, it is v - 2 w v c'M^-1 c + w^2 c'M^-1 (C V C') M^-1 c, and the last form is minus the slope of c'M^-1 c as W
/// moves along V. Both need M^-1 only where the factor has entries, which Takahashi's recurrence gives.
/// </summary>
internal sealed class SelectedInverse
{
    private readonly SparseFactor _factor;
    private readonly ConstraintPattern _pattern;
    private readonly double[] _weights;
    private readonly Entries _inverse;
    private readonly double[] _forms;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public SelectedInverse(SparseFactor factor, double[] weights)
    {
        _factor = factor;
        _pattern = factor.Pattern;
        _weights = weights;
        _inverse = NewEntries();
        var spread = new double[_pattern.Size];
        var sums = new double[_pattern.Size];
        for (var j = _pattern.Size - 1; j >= 0; j--)
        {
            SubtractProduct(j, _inverse, factor.Lower, _inverse.Below, spread, sums);
            _inverse.Diagonal[j] = (1 / factor.Pivots[j]) - Dot(j, factor.Lower, _inverse.Below);
        }

        _forms = Forms(_inverse);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double[] Variances(double[] variances)
    {
        var factorSlope = FactorSlope(variances);
        var slope = NewEntries();
        var spread = new double[_pattern.Size];
        var sums = new double[_pattern.Size];
        for (var j = _pattern.Size - 1; j >= 0; j--)
        {
            SubtractProduct(j, slope, _factor.Lower, slope.Below, spread, sums);
            SubtractProduct(j, _inverse, factorSlope.Below, slope.Below, spread, sums);
            slope.Diagonal[j] =
                (-factorSlope.Diagonal[j] / _factor.Pivots[j] / _factor.Pivots[j])
                - Dot(j, factorSlope.Below, _inverse.Below)
                - Dot(j, _factor.Lower, slope.Below);
        }

        var result = Forms(slope);
        for (var i = 0; i < result.Length; i++)
            result[i] =
                (variances[i] * (1 - (2 * _weights[i] * _forms[i]))) - (_weights[i] * (_weights[i] * result[i]));
        return result;
    }

    private Entries NewEntries() => new(new double[_pattern.Size], new double[_pattern.Below.Length]);

    /// <summary>The slopes of D and L as the weights move along <paramref name="direction"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Entries FactorSlope(double[] direction)
    {
        var lower = _factor.Lower;
        var pivots = _factor.Pivots;
        var slope = NewEntries();
        var work = new double[_pattern.Size];
        var earlier = new SparseFactor.RowWalk(_pattern);
        for (var j = 0; j < _pattern.Size; j++)
        {
            _pattern.AddColumn(j, direction, work);
            while (earlier.Next(j, out var k, out var p))
            {
                _pattern.Scatter(
                    -((slope.Below[p] * pivots[k]) + (lower[p] * slope.Diagonal[k])),
                    lower,
                    p,
                    _pattern.Starts[k + 1],
                    work
                );
                _pattern.Scatter(-lower[p] * pivots[k], slope.Below, p, _pattern.Starts[k + 1], work);
            }

            slope.Diagonal[j] = work[j];
            for (var p = _pattern.Starts[j]; p < _pattern.Starts[j + 1]; p++)
            {
                slope.Below[p] = (work[_pattern.Below[p]] - (lower[p] * work[j])) / pivots[j];
                work[_pattern.Below[p]] = 0;
            }
        }

        return slope;
    }

    /// <summary>
    /// Column j of target -= symmetric * column j of vector, over that column's rows. <paramref name="spread"/> stays
    /// all zero.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void SubtractProduct(
        int j,
        Entries symmetric,
        double[] vector,
        double[] target,
        double[] spread,
        double[] sums
    )
    {
        var starts = _pattern.Starts;
        var below = _pattern.Below;
        for (var p = starts[j]; p < starts[j + 1]; p++)
        {
            spread[below[p]] = vector[p];
            sums[below[p]] = 0;
        }
        for (var p = starts[j]; p < starts[j + 1]; p++)
        {
            var k = below[p];
            target[p] -=
                sums[k]
                + (symmetric.Diagonal[k] * vector[p])
                + _pattern.Gather(symmetric.Below, starts[k], starts[k + 1], spread);
            _pattern.Scatter(vector[p], symmetric.Below, starts[k], starts[k + 1], sums);
            spread[k] = 0;
        }
    }

    private double Dot(int j, double[] left, double[] right)
    {
        var sum = 0.0;
        for (var p = _pattern.Starts[j]; p < _pattern.Starts[j + 1]; p++)
            sum += left[p] * right[p];
        return sum;
    }

    /// <summary>c' X c for each series' column c.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double[] Forms(Entries symmetric)
    {
        var forms = new double[_weights.Length];
        var column = new double[_pattern.Size];
        for (var j = 0; j < _pattern.Size; j++)
        {
            column[j] = symmetric.Diagonal[j];
            for (var p = _pattern.Starts[j]; p < _pattern.Starts[j + 1]; p++)
                column[_pattern.Below[p]] = 2 * symmetric.Below[p];
            var series = _pattern.ByConstraint.Indices(j);
            var signs = _pattern.ByConstraint.Values(j);
            for (var p = 0; p < series.Length; p++)
            {
                var rows = _pattern.BySeries.Indices(series[p]);
                var values = _pattern.BySeries.Values(series[p]);
                var sum = 0.0;
                for (var q = rows.Length - 1; q >= 0 && rows[q] >= j; q--)
                    sum += values[q] * column[rows[q]];
                forms[series[p]] += signs[p] * sum;
            }
        }

        return forms;
    }

    private sealed record Entries(double[] Diagonal, double[] Below);
}
