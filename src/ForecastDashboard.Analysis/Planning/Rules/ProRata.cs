using System.Numerics.Tensors;

namespace ForecastDashboard.Analysis.Planning.Rules;

/// <summary>How parts share a change in their total.</summary>
internal static class ProRata
{
    /// <summary>Amounts that cancel to less than this share of their sizes would swing wildly if scaled.</summary>
    private const double MinNetShare = 0.5;

    public static bool Cancel(double net, double gross) => Math.Abs(net) < MinNetShare * gross || gross == 0;

    /// <summary>
    /// What each part gains when the total, which is the sum of weight times value, gains 1. Parts that are added
    /// all scale alike, so a rebate falls with the sales that it is on. Where some are subtracted, or they cancel, each
    /// moves by its size in the direction that helps. Parts that are all 0 share equally.
    /// </summary>
    public static double[] Shares(ReadOnlySpan<double> values, ReadOnlySpan<double> weights)
    {
        var net = 0.0;
        var gross = 0.0;
        var subtracts = false;
        for (var p = 0; p < values.Length; p++)
        {
            net += weights[p] * values[p];
            gross += Math.Abs(weights[p] * values[p]);
            subtracts |= weights[p] < 0;
        }

        var scales = !subtracts && !Cancel(net, gross);
        var equalShare = gross == 0 ? 1 / TensorPrimitives.SumOfMagnitudes(weights) : 0;
        var shares = new double[values.Length];
        for (var p = 0; p < values.Length; p++)
        {
            var bySize = gross == 0 ? equalShare : Math.Abs(values[p]) / gross;
            shares[p] = scales ? values[p] / net : Math.Sign(weights[p]) * bySize;
        }

        return shares;
    }
}
