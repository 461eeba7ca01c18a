using System.Numerics.Tensors;
using ForecastDashboard.Engine.Numerics;
using ForecastDashboard.Engine.Temporal;

namespace ForecastDashboard.Analysis.Insights;

/// <summary>
/// How a series differs between two forecasts over the whole horizon: sums for flows, the last period for balances.
/// </summary>
internal sealed record Move(Series Series, double Before, double After)
{
    public double Change => After - Before;

    /// <summary>The change as a share of the size before; null where that is 0.</summary>
    public double? Relative => Before == 0 ? null : Change / Math.Abs(Before);

    /// <summary>
    /// The series with the largest summed absolute change, leaving out those that moved by rounding only.
    /// </summary>
    public static IReadOnlyList<Move> Largest(
        Hierarchy hierarchy,
        Matrix before,
        Matrix after,
        int count,
        Series? under = null
    )
    {
        double Size(Series series)
        {
            var size = 0.0;
            for (var h = 0; h < after.Columns; h++)
                size += Math.Abs(after[series.Index, h] - before[series.Index, h]);
            var noise = Rounding.Tolerance * TensorPrimitives.SumOfMagnitudes<double>(before.Row(series.Index));
            return size > noise ? size : 0;
        }

        Move MoveOf(Series series) =>
            new(
                series,
                hierarchy.KindOf(series).Combine(before.Row(series.Index)),
                hierarchy.KindOf(series).Combine(after.Row(series.Index))
            );

        var candidates = under is null ? hierarchy.Series : Descendants.WithSelf(under);
        var moved = candidates.Select(series => (Series: series, Size: Size(series))).Where(entry => entry.Size > 0);
        var largest = moved.OrderByDescending(entry => entry.Size).Take(count);
        return [.. largest.Select(entry => MoveOf(entry.Series))];
    }
}

internal static class ReconciliationMoves
{
    /// <summary>The series that differ most from their base forecasts, by their summed absolute change.</summary>
    public static IReadOnlyList<Move> MovedMost(this Forecast forecast, int count, Series? under = null)
    {
        var before = forecast.Base.Mean.Slice(forecast.Lead, forecast.Horizon);
        return Move.Largest(forecast.Hierarchy, before, forecast.Mean, count, under);
    }
}
