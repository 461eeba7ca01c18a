using System.Numerics.Tensors;

namespace ForecastDashboard.Files.Reading.Discovery;

/// <summary>
/// Writes a vector as a combination of a few others, by orthogonal least squares: each step takes the candidate that
/// removes most of what is left. A spike at each period is a candidate too, so a few wrong periods do not hide a fit.
/// </summary>
internal static class SparseFit
{
    /// <returns>
    /// A weight for each candidate; null where the steps allowed leave more than the tolerance in each period.
    /// </returns>
    public static double[]? Solve(double[] target, IReadOnlyList<double[]> candidates, double tolerance)
    {
        var periods = target.Length;
        var atoms = candidates
            .Select(candidate => candidate.ToArray())
            .Concat(Enumerable.Range(0, periods).Select(t => Spike(periods, t)))
            .ToArray();
        var floors = Array.ConvertAll(atoms, atom => 1e-20 * TensorPrimitives.SumOfSquares<double>(atom));
        var rest = target.ToArray();
        var steps = new List<(int Atom, double Weight, double[] Shares)>();
        var (spikes, mostSteps) = (0, Math.Min(periods - 2, candidates.Count + (periods / 5)));
        while (TensorPrimitives.SumOfSquares<double>(rest) > tolerance * tolerance * (periods - steps.Count))
        {
            var best =
                steps.Count < mostSteps
                    ? Best(atoms.AsSpan(0, spikes < periods / 4 ? atoms.Length : candidates.Count), floors, rest)
                    : -1;
            if (best < 0)
                return null;

            var chosen = atoms[best].ToArray();
            var norm = TensorPrimitives.SumOfSquares<double>(chosen);
            var shares = Array.ConvertAll(atoms, atom => Remove(chosen, norm, atom));
            steps.Add((best, Remove(chosen, norm, rest), shares));
            floors[best] = double.PositiveInfinity;
            if (best >= candidates.Count)
                spikes++;
        }

        var weights = new double[atoms.Length];
        for (var s = steps.Count - 1; s >= 0; s--)
            weights[steps[s].Atom] =
                steps[s].Weight - steps.Skip(s + 1).Sum(later => steps[s].Shares[later.Atom] * weights[later.Atom]);
        return weights[..candidates.Count];
    }

    private static double[] Spike(int periods, int at)
    {
        var spike = new double[periods];
        spike[at] = 1;
        return spike;
    }

    private static int Best(ReadOnlySpan<double[]> atoms, double[] floors, double[] rest)
    {
        var (best, most) = (-1, 0.0);
        for (var a = 0; a < atoms.Length; a++)
        {
            var norm = TensorPrimitives.SumOfSquares<double>(atoms[a]);
            if (norm <= floors[a])
                continue;
            var dot = TensorPrimitives.Dot<double>(atoms[a], rest);
            if (dot * dot / norm > most)
                (best, most) = (a, dot * dot / norm);
        }

        return best;
    }

    /// <summary>Takes a direction out of a vector, and gives how much of it there was.</summary>
    private static double Remove(double[] direction, double norm, double[] vector)
    {
        var share = TensorPrimitives.Dot<double>(direction, vector) / norm;
        TensorPrimitives.MultiplyAdd(direction, -share, vector, vector);
        return share;
    }
}
