using ForecastDashboard.Engine.Numerics;
using ForecastDashboard.Engine.Reconciliation.Ranges;

namespace ForecastDashboard.Engine.Reconciliation.Methods;

/// <summary>
/// Errors under top-down and middle-out. A child takes its share of its parent's error, and also its own error less its
/// share of all the siblings' own errors: shares are uncertain too, and without that a leaf's band would be far too
/// narrow.
/// </summary>
/// <param name="tree">The tree that is split.</param>
/// <param name="shares">Series by periods: each child's share of its parent, from 0 to 1.</param>
internal sealed class SplitMap(SplitTree tree, Matrix shares) : ErrorMap
{
    /// <summary>
    /// Shares in proportion to the size of the movable leaves under each child, or equal where they are all 0.
    /// </summary>
    public static SplitMap For(SplitTree tree, Matrix mean, bool[] held)
    {
        var sizes = new Matrix(mean.Rows, mean.Columns);
        foreach (var leaf in tree.Shape.Leaves.Where(leaf => !held[leaf]))
        {
            for (var h = 0; h < mean.Columns; h++)
                sizes[leaf, h] = Math.Abs(mean[leaf, h]) + 1e-200;
        }

        tree.Shape.SumLeaves(sizes);
        var shares = new Matrix(mean.Rows, mean.Columns);
        for (var i = 0; i < mean.Rows; i++)
        {
            for (var h = 0; h < mean.Columns && sizes[i, 0] > 0 && tree.Parents[i] >= 0; h++)
                shares[i, h] = sizes[i, h] / sizes[tree.Parents[i], h];
        }

        return new SplitMap(tree, shares);
    }

    public override void Apply(Matrix errors, int period)
    {
        var gap = new double[errors.Columns];
        foreach (var (parent, children) in tree.Families)
        {
            errors.Row(parent).CopyTo(gap);
            foreach (var child in children)
                Dense.AddScaled(-1, errors.Row(child), gap);
            foreach (var child in children)
                Dense.AddScaled(shares[child, period], gap, errors.Row(child));
        }

        tree.Shape.SumLeaves(errors);
    }

    /// <summary>
    /// With w(x) the share of x's error that ends in the series' leaves, x's own error enters the series with the
    /// weight w(x) - w(parent). Only the leaves and their ancestors have any w, so their other siblings are taken as
    /// one sum.
    /// </summary>
    public override double[] Variances(double[] variances, int period)
    {
        var count = variances.Length;
        var result = new double[count];
        var family = new double[count];
        var weights = new double[count];
        var others = new double[count];
        foreach (var (parent, children) in tree.Families)
            family[parent] = children.Sum(child => variances[child]);

        var seenFor = new int[count];
        var touched = new List<int>();
        for (var series = 0; series < count; series++)
        {
            touched.Clear();
            foreach (var leaf in tree.Shape.Summing.Indices(series))
            {
                var weight = 1.0;
                for (var x = leaf; x >= 0; weight *= shares[x, period], x = tree.Parents[x])
                {
                    if (seenFor[x] != series + 1)
                    {
                        seenFor[x] = series + 1;
                        weights[x] = 0;
                        others[x] = family[x];
                        touched.Add(x);
                    }

                    weights[x] += weight;
                }
            }

            foreach (var x in touched.Where(x => tree.Parents[x] >= 0))
                others[tree.Parents[x]] -= variances[x];
            foreach (var x in touched)
            {
                var own = weights[x] - (tree.Parents[x] < 0 ? 0 : weights[tree.Parents[x]]);
                result[series] += (variances[x] * own * own) + (Math.Max(others[x], 0) * weights[x] * weights[x]);
            }
        }

        return result;
    }
}
