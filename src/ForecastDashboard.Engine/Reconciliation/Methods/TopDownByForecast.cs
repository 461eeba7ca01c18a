using ForecastDashboard.Engine.Hierarchies;
using ForecastDashboard.Engine.Numerics;

namespace ForecastDashboard.Engine.Reconciliation.Methods;

/// <summary>Splits each parent by its children's base forecasts, from the total or from a middle level down.</summary>
internal sealed class TopDownByForecast(string name, string title, string description, bool fromMiddle)
    : Reconciler(name, title, description)
{
    public override string? WhyNot(Hierarchy hierarchy) => NeedsATree(hierarchy);

    internal override MethodResult Apply(BaseForecast forecast, ReconcileOptions options)
    {
        var shape = forecast.Shape;
        var tree = new SplitTree(shape, fromMiddle ? MiddleColumn(shape, options.Middle) : null);

        // Only what lies beyond the held leaves is shared out.
        var held = Dense.ScaleRows(forecast.Mean.Copy(), i => forecast.Held[i] ? 1 : 0);
        shape.SumLeaves(held);
        var mean = forecast.Mean.Copy();
        Dense.AddScaled(-1, held.Values, mean.Values);
        var movable = new Matrix(shape.Count, 1, [.. forecast.Held.Select(isHeld => isHeld ? 0.0 : 1)]);
        shape.SumLeaves(movable);

        var notes = new List<(int, string)>();
        foreach (var (parent, all) in tree.Families)
        {
            int[] children = [.. all.Where(child => movable[child, 0] > 0)];
            var proportional = true;
            for (var h = 0; h < mean.Columns && children.Length > 0; h++)
                proportional &= Shares.Split(mean, h, mean[parent, h], children);
            if (!proportional)
                notes.Add((parent, Shares.Fallback));
        }

        foreach (var leaf in shape.Leaves.Where(leaf => forecast.Held[leaf]))
            held.Row(leaf).CopyTo(mean.Row(leaf));
        shape.SumLeaves(mean);
        return new MethodResult(mean, SplitMap.For(tree, mean, forecast.Held)) { Notes = notes };
    }

    private static string MiddleColumn(Shape shape, string? asked) =>
        asked is null
            ? shape.Columns[0]
            : shape
                .Columns.OrderBy(column => column != asked)
                .FirstOrDefault(column => column.Equals(asked, StringComparison.OrdinalIgnoreCase))
                ?? throw new InputException(
                    $"The middle level \"{asked}\" is not a column of the structure. "
                        + $"Choose one of: {string.Join(", ", shape.Columns)}."
                );
}
