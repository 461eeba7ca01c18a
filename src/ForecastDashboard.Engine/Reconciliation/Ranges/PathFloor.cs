using System.Numerics.Tensors;
using ForecastDashboard.Engine.Hierarchies;
using ForecastDashboard.Engine.Numerics;
using ForecastDashboard.Engine.Reconciliation.Methods;

namespace ForecastDashboard.Engine.Reconciliation.Ranges;

/// <summary>
/// Keeps sample paths at or above zero where the forecast is, and still adding up. In a tree each parent keeps its
/// value, and its children share the difference: cutting the leaves alone would push every total upward.
/// </summary>
internal sealed class PathFloor(Forecast forecast)
{
    private readonly Shape _shape = forecast.Shape;
    private readonly SplitTree? _tree =
        forecast.AddsUp && forecast.Shape.Structure.HasTotal ? new SplitTree(forecast.Shape) : null;

    /// <summary>Mends each column of <paramref name="paths"/>, which are for one period of the forecast.</summary>
    public Matrix Apply(Matrix paths, int period)
    {
        if (forecast.AddsUp && _shape.Identities.Rows > 0)
            return forecast.Problem.Solve(paths, [], inParallel: false);

        var floors = new Matrix(paths.Rows, 1);
        for (var i = 0; i < paths.Rows; i++)
            floors[i, 0] = forecast.Base.Held[i]
                ? Math.Min(forecast.Mean[i, period], paths[i, 0])
                : forecast.Floor(i, period);
        if (_tree is not null)
            _shape.SumLeaves(floors);
        for (var i = 0; i < paths.Rows; i++)
            Cut(paths.Row(i), forecast.Mean[i, period], floors[i, 0]);
        foreach (var (parent, children) in _tree?.Families ?? [])
            Share(paths, floors.Values, parent, children);
        if (forecast.AddsUp)
            _shape.SumLeaves(paths);
        return paths;
    }

    /// <summary>
    /// Cuts values at a floor, after lowering them all so that their mean stays on the forecast; otherwise a year of an
    /// intermittent line would come out far too high. A forecast at its floor keeps a tenth of its spread as its mean.
    /// </summary>
    public static void Cut(Span<double> values, double mean, double floor)
    {
        if (TensorPrimitives.Min<double>(values) >= floor)
            return;
        var wanted = values.Length * Math.Max(mean - floor, 0.1 * TensorPrimitives.StdDev<double>(values));
        var aboveBefore = -1;
        while (true)
        {
            var sum = 0.0;
            var above = 0;
            foreach (ref var value in values)
            {
                value = Math.Max(value, floor);
                sum += value - floor;
                above += value > floor ? 1 : 0;
            }

            if (sum <= wanted || above == aboveBefore || above == 0)
                return;
            TensorPrimitives.Subtract(values, (sum - wanted) / above, values);
            aboveBefore = above;
        }
    }

    /// <summary>
    /// The excess comes from the children that have no floor, if there are any, and otherwise from each one's room
    /// above its floor.
    /// </summary>
    private static void Share(Matrix paths, double[] floors, int parent, int[] children)
    {
        var unbounded = double.IsInfinity(floors[parent]);
        double Room(int child, double value)
        {
            if (!unbounded)
                return value - floors[child];
            return double.IsInfinity(floors[child]) ? Math.Abs(value) + 1e-200 : 0;
        }

        for (var k = 0; k < paths.Columns; k++)
        {
            double excess = -paths[parent, k];
            var room = 0.0;
            foreach (var child in children)
            {
                excess += paths[child, k];
                room += Room(child, paths[child, k]);
            }

            if (room <= 0)
                continue;
            foreach (var child in children)
                paths[child, k] = Math.Max(
                    floors[child],
                    paths[child, k] - (excess * (Room(child, paths[child, k]) / room))
                );
        }
    }
}
