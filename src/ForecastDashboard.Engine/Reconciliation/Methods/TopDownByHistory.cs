using ForecastDashboard.Engine.Numerics;

namespace ForecastDashboard.Engine.Reconciliation.Methods;

/// <summary>
/// Splits the total by the leaves' past: the mean of their shares by period, or their share of the sum over periods.
/// </summary>
internal sealed class TopDownByHistory(string name, string title, string description, bool byPeriod)
    : Reconciler(name, title, description)
{
    public override bool NeedsHistory => true;

    public override string? WhyNot(Hierarchy hierarchy) => NeedsATree(hierarchy);

    internal override MethodResult Apply(BaseForecast forecast, ReconcileOptions options)
    {
        var shape = forecast.Shape;
        var total = shape.Roots[0].Index;
        int[] leaves = [.. shape.Leaves.Where(leaf => !forecast.Held[leaf])];
        var shares = PastShares(forecast.Hierarchy.Histories.Filled, leaves, options.ShareWindow);
        var mean = forecast.Mean.Copy();
        for (var h = 0; h < mean.Columns; h++)
        {
            var rest = mean[total, h] - shape.Leaves.Where(leaf => forecast.Held[leaf]).Sum(leaf => mean[leaf, h]);
            if (shares is null)
                Shares.Split(mean, h, rest, leaves);
            else
                for (var k = 0; k < leaves.Length; k++)
                    mean[leaves[k], h] = shares[k] * rest;
        }

        shape.SumLeaves(mean);
        return new MethodResult(mean, SplitMap.For(new SplitTree(shape), mean, forecast.Held))
        {
            Notes =
                shares is null && leaves.Length > 0
                    ?
                    [
                        (
                            total,
                            "Its past parts come to about zero, so it is split by the lines' own forecasts instead."
                        ),
                    ]
                    : [],
        };
    }

    private double[]? PastShares(Matrix history, int[] leaves, int? window)
    {
        if (window < 1)
            throw new InputException("The window for top-down shares must be at least 1 period.");
        var first = Math.Max(0, history.Columns - (window ?? history.Columns));
        return Shares.Mean(history, leaves, first, history.Columns, byPeriod ? 1 : history.Columns - first);
    }
}
