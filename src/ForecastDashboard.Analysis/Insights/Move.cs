using System.Numerics.Tensors;
using ForecastDashboard.Engine.Numerics;
using ForecastDashboard.Engine.Temporal;

namespace ForecastDashboard.Analysis.Insights;

/// <summary>How a series differs between two forecasts over the whole horizon: sums for flows, the last period for balances.</summary>
internal sealed record Move(Series Series, double Before, double After)
{
    public double Change => After - Before;

    /// <summary>The change as a share of the size before; null where that is 0.</summary>
    public double? Relative => Before == 0 ? null : Change / Math.Abs(Before);

    /// <summary>The series with the largest summed absolute change, leaving out those that moved by rounding only.</summary>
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
            return size > 1e-9 * TensorPrimitives.SumOfMagnitudes<double>(before.Row(series.Index)) ? size : 0;
        }

        return
        [
            .. (under is null ? hierarchy.Series : Below(under))
                .Select(series => (Series: series, Size: Size(series)))
                .Where(entry => entry.Size > 0)
                .OrderByDescending(entry => entry.Size)
                .Take(count)
                .Select(entry => new Move(
                    entry.Series,
                    hierarchy.Kind.Combine(before.Row(entry.Series.Index)),
                    hierarchy.Kind.Combine(after.Row(entry.Series.Index))
                )),
        ];
    }

    private static List<Series> Below(Series top)
    {
        List<Series> found = [top];
        var seen = found.ToHashSet();
        for (var i = 0; i < found.Count; i++)
            found.AddRange(
                found[i].Splits.SelectMany(split => split.Parts).Select(part => part.Series).Where(seen.Add)
            );
        return found;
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
