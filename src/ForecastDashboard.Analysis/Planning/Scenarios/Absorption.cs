using ForecastDashboard.Analysis.Planning.Rules;
using ForecastDashboard.Engine.Models;
using ForecastDashboard.Engine.Numerics;

namespace ForecastDashboard.Analysis.Planning.Scenarios;

/// <summary>
/// Measures how much of an impact that has begun the models have learnt. After one month a naive model has all of it,
/// and a steady one next to none. So the series that it touched are fitted with and without it in their actuals, and
/// the difference is reconciled.
/// </summary>
internal static class Absorption
{
    /// <summary>Where more series than this were touched, the fit of the impact's own series speaks for them.</summary>
    private const int MaxRefits = 200;

    /// <summary>By period of the forecast.</summary>
    public static double[] Of(Impact impact, int sign, FittedRun run, Forecast untouched)
    {
        var hierarchy = run.Hierarchy.AtConstantRates;
        var series = hierarchy[impact.Series];
        var leaves = hierarchy.Shape.Summing.Indices(series.Index).ToArray().ToHashSet();
        var without = ActualsWithout(impact, sign, hierarchy, series);
        var isTouched = (int other) => hierarchy.Shape.Summing.Indices(other).ToArray().Any(leaves.Contains);
        var touched = Enumerable.Range(0, hierarchy.Series.Count).Where(isTouched).Take(MaxRefits + 1).ToList();
        var isReconciled = touched.Count <= MaxRefits;
        if (!isReconciled)
            touched = [series.Index];

        var horizon = untouched.Horizon;
        var withFitter = new HierarchyFitter(hierarchy, run.Options.Fit, horizon);
        var withoutFitter = new HierarchyFitter(without, run.Options.Fit, horizon);
        var learnt = new Matrix(hierarchy.Series.Count, horizon);
        Cores.For(touched.Count, k =>
        {
            Dense.AddScaled(1, withFitter.FitUncalibrated(touched[k]).Mean, learnt.Row(touched[k]));
            Dense.AddScaled(-1, withoutFitter.FitUncalibrated(touched[k]).Mean, learnt.Row(touched[k]));
        });

        double AbsorbedIn(int h)
        {
            var column = learnt.Slice(h, 1);
            if (isReconciled)
                untouched.Map.Apply(column, h);
            return column[series.Index, 0];
        }

        return [.. Enumerable.Range(0, horizon).Select(AbsorbedIn)];
    }

    private static Hierarchy ActualsWithout(Impact impact, int sign, Hierarchy hierarchy, Series series)
    {
        var values = hierarchy.Values.Copy();
        var leaves = hierarchy.Shape.Summing.Indices(series.Index).ToArray();
        for (var t = Math.Max(impact.From - hierarchy.First, 0); t < hierarchy.Periods; t++)
        {
            var actual = values[series.Index, t];
            var change = impact.Without(actual, hierarchy.First + t, sign) - actual;
            var parts = Array.ConvertAll(leaves, leaf => double.IsNaN(values[leaf, t]) ? 0 : values[leaf, t]);
            var shares = ProRata.Shares(parts, hierarchy.Shape.Summing.Values(series.Index));
            for (var p = 0; p < leaves.Length; p++)
                values[leaves[p], t] += shares[p] * change;
        }

        return new Hierarchy(hierarchy.Shape, hierarchy.First, values, hierarchy.Kind, hierarchy.Calendar);
    }
}
