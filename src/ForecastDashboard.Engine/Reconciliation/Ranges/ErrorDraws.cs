using System.Numerics.Tensors;
using ForecastDashboard.Engine.Models.Estimation;
using ForecastDashboard.Engine.Numerics;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.Random;

namespace ForecastDashboard.Engine.Reconciliation.Ranges;

/// <summary>
/// Draws paths of base forecast errors: one-step shocks, correlated across series, carried forward by each model's
/// recursion.
/// </summary>
internal static class ErrorDraws
{
    /// <summary>A generator whose stream depends only on the seed and the block, whichever thread takes it.</summary>
    public static Random Generator(int seed, int block) =>
        new Xoshiro256StarStar(unchecked((seed * 1_000_003) + block), threadSafe: false);

    /// <summary>For each period, series by paths.</summary>
    public static Matrix[] Draw(BaseForecast forecast, bool bootstrap, int paths, Random random)
    {
        bootstrap &= forecast.Residuals.Periods > 1;
        var errors = bootstrap ? BootstrapShocks(forecast, paths, random) : GaussianShocks(forecast, paths, random);

        // Past errors carry their own tails. Otherwise a path is calm or wild as a whole, so that sums have the tails
        // too.
        var degrees = bootstrap ? null : forecast.Fits.Max(fit => fit.TailDegrees);
        var scales = PathScales(degrees, paths, random);
        for (var i = 0; i < forecast.Fits.Count; i++)
        {
            var fit = forecast.Fits[i];
            var psiWeights = Spread.WithCarryover(fit.Persistence, fit.Carryover);
            for (var h = errors.Length - 1; h >= 0; h--)
            {
                var row = errors[h].Row(i);
                for (var lag = 1; lag <= h; lag++)
                {
                    if (psiWeights[lag] != 0)
                        Dense.AddScaled(psiWeights[lag], errors[h - lag].Row(i), row);
                }

                // Past errors carry their own skew.
                Rescale(
                    row,
                    psiWeights.AsSpan(0, h + 1),
                    fit.StdDev[h],
                    new Skewing(bootstrap ? 0 : fit.Skew, fit.Mean[h], fit.StdDev[h])
                );
                if (degrees is not null && fit.TailDegrees is not null)
                    TensorPrimitives.Multiply(row, scales, row);
            }
        }

        return errors;
    }

    /// <summary>What each path of normal errors is multiplied by. A path and its mirror image share one.</summary>
    public static double[] PathScales(int? tailDegrees, int paths, Random random)
    {
        var half = Statistics.Tabulate(paths / 2, _ => Tails.Of(tailDegrees).DrawScale(random));
        return [.. half, .. half];
    }

    /// <summary>Brings sums of unit shocks with these weights to the standard deviation and skew given.</summary>
    public static void Rescale(Span<double> sums, ReadOnlySpan<double> weights, double stdDev, Skewing skewing)
    {
        var unit = 1 / TensorPrimitives.Norm(weights);
        foreach (ref var sum in sums)
            sum = stdDev * skewing.Apply(sum * unit);
    }

    /// <summary>Each draw beside its opposite, so that the paths centre on the forecast.</summary>
    public static Matrix Mirrored(Matrix half)
    {
        var both = new Matrix(half.Rows, 2 * half.Columns);
        for (var i = 0; i < half.Rows; i++)
        {
            half.Row(i).CopyTo(both.Row(i));
            TensorPrimitives.Negate(half.Row(i), both.Row(i)[half.Columns..]);
        }

        return both;
    }

    public static Matrix Normals(int rows, int columns, Random random)
    {
        var values = new Matrix(rows, columns);
        Normal.Samples(random, values.Values, 0, 1);
        return values;
    }

    private static Matrix[] GaussianShocks(BaseForecast forecast, int paths, Random random)
    {
        var residuals = forecast.Residuals;
        return
        [
            .. Enumerable
                .Range(0, forecast.Horizon)
                .Select(_ =>
                {
                    var own = Dense.ScaleRows(Normals(forecast.Fits.Count, paths / 2, random), i =>
                        Math.Sqrt(residuals.OwnShare(i))
                    );
                    return Mirrored(
                        Dense.AddProduct(
                            residuals.Loadings,
                            Normals(residuals.Loadings.Columns, paths / 2, random),
                            own
                        )
                    );
                }),
        ];
    }

    /// <summary>
    /// Every series takes its centred residual from the same past period, in circular blocks of up to a season.
    /// A series whose residuals never vary takes normal draws.
    /// </summary>
    private static Matrix[] BootstrapShocks(BaseForecast forecast, int paths, Random random)
    {
        var past = forecast.Residuals.Standardised;
        var length = Math.Clamp(past.Columns / 4, 1, Math.Max(2, forecast.Hierarchy.Frequency.Season()));
        double[] means = [.. Enumerable.Range(0, past.Rows).Select(i => TensorPrimitives.Average<double>(past.Row(i)))];
        double[] spreads =
        [
            .. Enumerable.Range(0, past.Rows).Select(i => TensorPrimitives.StdDev<double>(past.Row(i))),
        ];
        var at = new int[paths];
        var shocks = new Matrix[forecast.Horizon];
        for (var h = 0; h < shocks.Length; h++)
        {
            for (var k = 0; k < paths; k++)
                at[k] = h % length == 0 ? random.Next(past.Columns) : (at[k] + 1) % past.Columns;
            shocks[h] = new Matrix(past.Rows, paths);
            for (var i = 0; i < past.Rows; i++)
            {
                for (var k = 0; k < paths; k++)
                    shocks[h][i, k] =
                        spreads[i] > 1e-6 ? (past[i, at[k]] - means[i]) / spreads[i] : Normal.Sample(random, 0, 1);
            }
        }

        return shocks;
    }
}
