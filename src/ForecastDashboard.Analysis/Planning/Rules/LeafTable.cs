using ForecastDashboard.Engine.Numerics;

namespace ForecastDashboard.Analysis.Planning.Rules;

/// <summary>
/// A forecast's leaves, period by period, from which a total is summed when it is read. A total's own cell holds what
/// it differs from that sum by, which is 0 unless the forecast is unreconciled.
/// </summary>
internal sealed class LeafTable
{
    private readonly SparseRows _summing;
    private readonly Matrix _byPeriod;

    public LeafTable(Forecast forecast)
    {
        Hierarchy = forecast.Hierarchy;
        _summing = forecast.Shape.Summing;
        _byPeriod = forecast.Mean.Transposed();
        for (var h = 0; h < Horizon; h++)
        {
            var cells = _byPeriod.Row(h);
            foreach (var total in forecast.Shape.Totals)
                cells[total] = forecast.AddsUp ? 0 : cells[total] - _summing.Dot(total, cells);
        }
    }

    public LeafTable(LeafTable other)
    {
        Hierarchy = other.Hierarchy;
        _summing = other._summing;
        _byPeriod = other._byPeriod.Copy();
    }

    public Hierarchy Hierarchy { get; }

    public int Horizon => _byPeriod.Rows;

    public ref double this[int leaf, int h] => ref _byPeriod[h, leaf];

    /// <summary>
    /// A series in a forecast period, or in the actuals where h is negative. NaN where it has no actual.
    /// </summary>
    public double Read(Series series, int h)
    {
        if (h < 0)
            return Hierarchy.Periods + h < 0 ? double.NaN : Hierarchy.Values[series.Index, Hierarchy.Periods + h];
        var own = _byPeriod[h, series.Index];
        return series.IsLeaf ? own : own + _summing.Dot(series.Index, _byPeriod.Row(h));
    }

    /// <summary>
    /// Series by periods: these leaves, under the totals of the forecast that they came from. A total with no changed
    /// leaf stays as it was to the last digit.
    /// </summary>
    public Matrix Over(Forecast earlier)
    {
        var changes = new Matrix(earlier.Mean.Rows, Horizon);
        var mean = earlier.Mean.Copy();
        foreach (var leaf in earlier.Shape.Leaves)
        {
            for (var h = 0; h < Horizon; h++)
            {
                changes[leaf, h] = this[leaf, h] - mean[leaf, h];
                mean[leaf, h] = this[leaf, h];
            }
        }

        earlier.Shape.SumLeaves(changes);
        foreach (var total in earlier.Shape.Totals)
            Dense.AddScaled(1, changes.Row(total), mean.Row(total));
        return mean;
    }
}
