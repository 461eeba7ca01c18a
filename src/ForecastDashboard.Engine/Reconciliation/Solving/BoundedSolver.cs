using System.Numerics.Tensors;
using ForecastDashboard.Engine.Numerics;

namespace ForecastDashboard.Engine.Reconciliation.Solving;

/// <summary>
/// Least squares with pins and lower bounds of zero, for periods that pins tie together. Bounds are met by block
/// principal pivoting within each period, and pins over several periods by Newton's method on their multipliers.
/// The result may miss pins that cannot be met: the caller checks.
/// </summary>
internal sealed class BoundedSolver(
    ConstraintPattern pattern,
    Weights weights,
    bool[] bounded,
    Lazy<Projection> unpinned
)
{
    private const int Passes = 2;
    private const int MostPivots = 60;
    private const int MostNewtonSteps = 40;
    private const int MostSearchSteps = 20;
    private const int Block = 64;

    /// <summary>Solves the columns of <paramref name="start"/>. The pins count periods from its first column.</summary>
    public Matrix Solve(Matrix start, IReadOnlyList<Pin> pins)
    {
        var spans = pins.Where(pin => pin.IsSpan).ToList();
        var single = pins.Where(pin => !pin.IsSpan).ToLookup(pin => pin.First);
        double[] sizes =
        [
            .. spans.Select(pin => Math.Abs(pin.Value) + TensorPrimitives.SumOfMagnitudes<double>(Cells(start, pin))),
        ];
        var current = Evaluate(start, single, spans);
        bool IsMet(Trial trial) => !trial.Misses.Where((miss, j) => Math.Abs(miss) > 1e-13 * sizes[j]).Any();

        // Rounding can keep the last digits out of reach, and further steps then only wander, so the best is kept.
        var best = current;
        for (var step = 0; step < MostNewtonSteps && !IsMet(current); step++)
        {
            var direction = new DenseCholesky(Slopes(spans, current.Projections))
                .Solve(new Matrix(spans.Count, 1, (double[])current.Misses.Clone()))
                .Values;
            var pull = new Matrix(start.Rows, start.Columns);
            foreach (var (j, pin) in spans.Index())
                TensorPrimitives.Add(Cells(pull, pin), direction[j], Cells(pull, pin));
            var (from, push) = (current.Start, weights.Times(pull));
            current = Search(TensorPrimitives.Dot<double>(current.Misses, direction), direction, length =>
            {
                var shifted = from.Copy();
                Dense.AddScaled(length, push.Values, shifted.Values);
                return Evaluate(shifted, single, spans);
            });
            if (
                IsMet(current)
                || TensorPrimitives.Norm<double>(current.Misses) < TensorPrimitives.Norm<double>(best.Misses)
            )
                best = current;
        }

        return best.Result;
    }

    private static Span<double> Cells(Matrix values, Pin pin) => values.Row(pin.Series)[pin.First..(pin.Last + 1)];

    /// <summary>
    /// Takes the full step unless it overshoots, as it can when series leave their bounds on the way. The misses along the
    /// direction only fall, so the point where they cross zero is then found by the Illinois method. If it hides behind
    /// a long flat stretch, the nearest overshoot is taken: there the series are free, and Newton's step is exact.
    /// </summary>
    private static Trial Search(double initial, double[] direction, Func<double, Trial> at)
    {
        var (near, nearSlope, far, farSlope) = (0.0, initial, 1.0, 0.0);
        Trial? overshoot = null;
        for (var (step, length, side) = (0, 1.0, 0); ; step++)
        {
            var trial = at(length);
            var slope = TensorPrimitives.Dot<double>(trial.Misses, direction);
            if (slope >= -1e-3 * initial && (step == 0 || slope <= 0.5 * initial))
                return trial;
            if (slope < 0)
                overshoot = trial;
            if (step == MostSearchSteps)
                return overshoot ?? trial;

            if (slope < 0)
                (far, farSlope, nearSlope, side) = (length, slope, side < 0 ? nearSlope / 2 : nearSlope, -1);
            else
                (near, nearSlope, farSlope, side) = (length, slope, side > 0 ? farSlope / 2 : farSlope, 1);
            length = near + ((far - near) * nearSlope / (nearSlope - farSlope));
            if (step % 2 == 1 && near > 0)
                length = Math.Max(length, Math.Sqrt(near * far));
        }
    }

    private Trial Evaluate(Matrix start, ILookup<int, Pin> single, List<Pin> spans)
    {
        var result = new Matrix(start.Rows, start.Columns);
        var projections = new Projection[start.Columns];
        for (var h = 0; h < start.Columns; h++)
        {
            (var solution, projections[h]) = SolvePeriod(start.Column(h), [.. single[h].DistinctBy(pin => pin.Series)]);
            result.SetColumn(h, solution);
        }

        return new Trial(
            start,
            result,
            projections,
            [.. spans.Select(pin => pin.Value - TensorPrimitives.Sum<double>(Cells(result, pin)))]
        );
    }

    private (double[] Solution, Projection Projection) SolvePeriod(double[] start, List<Pin> pins)
    {
        var pinned = pins.Select(pin => pin.Series).ToHashSet();
        var atZero = new SortedSet<int>();
        int fewest = int.MaxValue,
            patience = 0;
        for (var pivot = 0; ; pivot++)
        {
            int[] fixedSeries = [.. pins.Select(pin => pin.Series), .. atZero];
            var projection = fixedSeries.Length == 0 ? unpinned.Value : new Projection(pattern, weights, fixedSeries);
            var targets = new Matrix(
                fixedSeries.Length,
                1,
                [.. pins.Select(pin => pin.Value), .. new double[atZero.Count]]
            );
            var (solution, wishes) = projection.Solve(
                new Matrix(start.Length, 1, (double[])start.Clone()),
                targets,
                Passes
            );

            var wrong = new List<int>();
            for (var i = 0; i < start.Length; i++)
            {
                if (bounded[i] && solution.Values[i] < -Noise(start, i) && !pinned.Contains(i))
                    wrong.Add(i);
            }

            // Pivoting ends only if the pins can be met, so after many steps series are no longer let go, which always ends.
            for (var k = pins.Count; k < fixedSeries.Length && pivot < MostPivots; k++)
            {
                if (wishes.Values[k] > Noise(start, fixedSeries[k]))
                    wrong.Add(fixedSeries[k]);
            }

            if (wrong.Count == 0)
                return (solution.Values, projection);
            (fewest, patience) = wrong.Count < fewest ? (wrong.Count, 5) : (fewest, patience - 1);
            atZero.SymmetricExceptWith(patience > 0 || pivot >= MostPivots ? wrong : [wrong.Max()]);
        }
    }

    private static double Noise(double[] start, int series) => 1e-13 * Math.Abs(start[series]);

    /// <summary>How each pin's sum answers each multiplier, given the series now at zero. A little is added to the diagonal, so that a pin with nothing free still pulls.</summary>
    private Matrix Slopes(List<Pin> spans, Projection[] projections)
    {
        var slopes = new Matrix(spans.Count, spans.Count);
        foreach (var block in Enumerable.Range(0, spans.Count).Chunk(Block))
        {
            var units = new Matrix(bounded.Length, block.Length);
            foreach (var (k, j) in block.Index())
                units[spans[j].Series, k] = 1;
            var pushes = weights.Times(units);
            foreach (var group in Enumerable.Range(0, projections.Length).GroupBy(h => projections[h]))
            {
                var response = group
                    .Key.Solve(pushes.Copy(), new Matrix(group.Key.FixedCount, block.Length), Passes)
                    .Solution;
                foreach (var (k, j) in block.Index())
                {
                    for (var l = 0; l < spans.Count; l++)
                        slopes[l, j] +=
                            response[spans[l].Series, k] * group.Count(h => spans[j].Covers(h) && spans[l].Covers(h));
                }
            }

            foreach (var (k, j) in block.Index())
                slopes[j, j] = (Math.Max(slopes[j, j], 0) * (1 + 1e-10)) + (1e-10 * pushes[spans[j].Series, k]);
        }

        return slopes;
    }

    /// <summary>The result from a start that the multipliers have shifted, and how far it misses each pin over several periods.</summary>
    private sealed record Trial(Matrix Start, Matrix Result, Projection[] Projections, double[] Misses);
}
