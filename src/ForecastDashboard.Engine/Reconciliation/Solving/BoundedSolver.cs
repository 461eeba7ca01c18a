using System.Numerics.Tensors;
using ForecastDashboard.Engine.Numerics;

namespace ForecastDashboard.Engine.Reconciliation.Solving;

/// <summary>
/// Least squares with equalities and lower bounds of zero, for periods that equalities tie together. Bounds are met by
/// block principal pivoting within each period, and equalities over several periods by Newton's method on their
/// multipliers. The result may miss equalities that cannot be met: the caller checks.
/// </summary>
internal sealed class BoundedSolver(
    ConstraintPattern pattern,
    Weights weights,
    bool[] bounded,
    Lazy<Projection> unconstrained
)
{
    private const int Passes = 2;
    private const int MaxPivots = 60;
    private const int MaxNewtonSteps = 40;
    private const int MaxSearchSteps = 20;
    private const int Block = 64;

    /// <summary>
    /// Solves the columns of <paramref name="start"/>. The equalities count periods from its first column.
    /// </summary>
    public Matrix Solve(Matrix start, IReadOnlyList<Equality> equalities)
    {
        var spans = equalities.Where(equality => equality.IsSpan).ToList();
        var single = equalities.Where(equality => !equality.IsSpan).ToLookup(equality => equality.First);
        double[] sizes =
        [
            .. spans.Select(equality =>
                Math.Abs(equality.Value) + TensorPrimitives.SumOfMagnitudes<double>(Cells(start, equality))
            ),
        ];
        var current = Evaluate(start, single, spans);
        bool IsMet(Trial trial) => !trial.Misses.Where((miss, j) => Math.Abs(miss) > 1e-13 * sizes[j]).Any();

        // Rounding can keep the last digits out of reach, and further steps then only wander, so the best is kept.
        var best = current;
        for (var step = 0; step < MaxNewtonSteps && !IsMet(current); step++)
        {
            var direction = new DenseCholesky(Slopes(spans, current.Projections))
                .Solve(new Matrix(spans.Count, 1, (double[])current.Misses.Clone()))
                .Values;
            var pull = new Matrix(start.Rows, start.Columns);
            foreach (var (j, equality) in spans.Index())
                TensorPrimitives.Add(Cells(pull, equality), direction[j], Cells(pull, equality));
            var from = current.Start;
            var push = weights.Times(pull);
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

    private static Span<double> Cells(Matrix values, Equality equality) =>
        values.Row(equality.Series)[equality.First..(equality.Last + 1)];

    /// <summary>
    /// Takes the full step unless it overshoots, as it can when series leave their bounds on the way. The misses along
    /// the direction only fall, so the point where they cross zero is then found by the Illinois method. If it hides
    /// behind a long flat stretch, the nearest overshoot is taken: there the series are free, and Newton's step is
    /// exact.
    /// </summary>
    private static Trial Search(double initial, double[] direction, Func<double, Trial> at)
    {
        var near = 0.0;
        var nearSlope = initial;
        var far = 1.0;
        var farSlope = 0.0;
        Trial? overshoot = null;
        var length = 1.0;
        var side = 0;
        for (var step = 0; ; step++)
        {
            var trial = at(length);
            var slope = TensorPrimitives.Dot<double>(trial.Misses, direction);
            if (slope >= -1e-3 * initial && (step == 0 || slope <= 0.5 * initial))
                return trial;
            if (slope < 0)
                overshoot = trial;
            if (step == MaxSearchSteps)
                return overshoot ?? trial;

            if (slope < 0)
            {
                far = length;
                farSlope = slope;
                nearSlope = side < 0 ? nearSlope / 2 : nearSlope;
                side = -1;
            }
            else
            {
                near = length;
                nearSlope = slope;
                farSlope = side > 0 ? farSlope / 2 : farSlope;
                side = 1;
            }
            length = near + ((far - near) * nearSlope / (nearSlope - farSlope));
            if (step % 2 == 1 && near > 0)
                length = Math.Max(length, Math.Sqrt(near * far));
        }
    }

    private Trial Evaluate(Matrix start, ILookup<int, Equality> single, List<Equality> spans)
    {
        var result = new Matrix(start.Rows, start.Columns);
        var projections = new Projection[start.Columns];
        for (var h = 0; h < start.Columns; h++)
        {
            (var solution, projections[h]) = SolvePeriod(
                start.Column(h),
                [.. single[h].DistinctBy(equality => equality.Series)]
            );
            result.SetColumn(h, solution);
        }

        return new Trial(
            start,
            result,
            projections,
            [.. spans.Select(equality => equality.Value - TensorPrimitives.Sum<double>(Cells(result, equality)))]
        );
    }

    private (double[] Solution, Projection Projection) SolvePeriod(double[] start, List<Equality> equalities)
    {
        var prescribed = equalities.Select(equality => equality.Series).ToHashSet();
        var atZero = new SortedSet<int>();
        var fewest = int.MaxValue;
        var patience = 0;
        for (var pivot = 0; ; pivot++)
        {
            int[] fixedSeries = [.. equalities.Select(equality => equality.Series), .. atZero];
            var projection =
                fixedSeries.Length == 0 ? unconstrained.Value : new Projection(pattern, weights, fixedSeries);
            var targets = new Matrix(
                fixedSeries.Length,
                1,
                [.. equalities.Select(equality => equality.Value), .. new double[atZero.Count]]
            );
            var (solution, wishes) = projection.Solve(
                new Matrix(start.Length, 1, (double[])start.Clone()),
                targets,
                Passes
            );

            var wrong = new List<int>();
            for (var i = 0; i < start.Length; i++)
            {
                if (bounded[i] && solution.Values[i] < -Noise(start, i) && !prescribed.Contains(i))
                    wrong.Add(i);
            }

            // Pivoting ends only if the equalities can be met, so after many steps series are no longer let go, which
            // always ends.
            for (var k = equalities.Count; k < fixedSeries.Length && pivot < MaxPivots; k++)
            {
                if (wishes.Values[k] > Noise(start, fixedSeries[k]))
                    wrong.Add(fixedSeries[k]);
            }

            if (wrong.Count == 0)
                return (solution.Values, projection);
            patience = wrong.Count < fewest ? 5 : patience - 1;
            fewest = Math.Min(fewest, wrong.Count);
            atZero.SymmetricExceptWith(patience > 0 || pivot >= MaxPivots ? wrong : [wrong.Max()]);
        }
    }

    private static double Noise(double[] start, int series) => 1e-13 * Math.Abs(start[series]);

    /// <summary>
    /// How each equality's sum answers each multiplier, given the series now at zero. A little is added to the
    /// diagonal, so that an equality with nothing free still pulls.
    /// </summary>
    private Matrix Slopes(List<Equality> spans, Projection[] projections)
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

    /// <summary>
    /// The result from a start that the multipliers have shifted, and how far it misses each equality over several
    /// periods.
    /// </summary>
    private sealed record Trial(Matrix Start, Matrix Result, Projection[] Projections, double[] Misses);
}
