using System.Numerics.Tensors;
using ForecastDashboard.Engine.Models.Estimation;
using ForecastDashboard.Engine.Numerics;

namespace ForecastDashboard.Engine.Reconciliation.Ranges;

/// <summary>
/// Seeded joint sample paths of a forecast, each of which adds up. They are drawn in blocks, and kept only while they
/// are small: no more than 64 MB for a forecast, and for only the last few forecasts that were asked.
/// </summary>
internal sealed class SamplePaths
{
    private const int MaxValuesKept = 8_000_000;
    private const int MinPaths = 384;
    private const int MaxPaths = 2048;
    private const int Block = 64;

    private static readonly Queue<Matrix[]> Recent = [];

    private readonly Forecast _forecast;
    private readonly WeakReference<Matrix[]?> _kept = new(null);
    private readonly Lock _drawing = new();
    private readonly Lazy<Matrix> _ruledStdDev;

    public SamplePaths(Forecast forecast)
    {
        _forecast = forecast;
        var affordable = MaxValuesKept / ((long)forecast.Shape.Count * forecast.Horizon) / Block * Block;
        AreKept = affordable >= MinPaths;
        Count = (int)Math.Clamp(affordable, MinPaths, MaxPaths);
        _ruledStdDev = new(MeasureSpread);
    }

    public int Count { get; }

    public bool AreKept { get; }

    /// <summary>
    /// Series by periods. It stands in for paths that rules have reworked, where those are too many to keep.
    /// </summary>
    public Matrix RuledStdDev => _ruledStdDev.Value;

    /// <summary>Whether the first range of a ruled series must wait for a slow draw of every path.</summary>
    public bool AwaitsRules => _forecast.PathRules is not null && !AreKept && !_ruledStdDev.IsValueCreated;

    /// <summary>
    /// One series' paths, periods by paths. Where the joint paths are too many to keep, these are drawn for the series
    /// alone, with its reconciled spread and its own model's psi weights.
    /// </summary>
    public Matrix Of(int series) => AreKept ? Kept()[series] : Alone(series);

    /// <summary>The paths of several series, path k of one belonging with path k of the others.</summary>
    public Matrix[] Joint(IReadOnlyList<int> series) => AreKept ? [.. series.Select(Of)] : Draw(series);

    private Matrix[] Kept()
    {
        lock (_drawing)
        {
            if (_kept.TryGetTarget(out var kept))
                return kept;
            kept = Draw([.. Enumerable.Range(0, _forecast.Shape.Count)]);
            _kept.SetTarget(kept);
            lock (Recent)
            {
                Recent.Enqueue(kept);
                if (Recent.Count > 4)
                    Recent.Dequeue();
            }

            return kept;
        }
    }

    private Matrix[] Draw(IReadOnlyList<int> series)
    {
        Matrix[] result = [.. series.Select(_ => new Matrix(_forecast.Horizon, Count))];
        DrawBlocks(
            (block, paths) =>
            {
                for (var h = 0; h < paths.Length; h++)
                {
                    for (var k = 0; k < series.Count; k++)
                        paths[h].Row(series[k]).CopyTo(result[k].Row(h)[(block * paths[h].Columns)..]);
                }
            }
        );
        return result;
    }

    /// <param name="take">Receives a block's number and its paths: for each period, series by paths.</param>
    private void DrawBlocks(Action<int, Matrix[]> take)
    {
        var forecast = _forecast;
        var floor = new PathFloor(_forecast);
        var width = (long)forecast.Shape.Count * forecast.Base.Horizon > 250_000 ? Block / 4 : Block;
        Cores.For(Count / width, block =>
        {
            var errors = ErrorDraws.Draw(
                forecast.Base,
                forecast.Options.Bands == Bands.Bootstrap,
                width,
                ErrorDraws.Generator(forecast.Options.Seed, block)
            );
            var paths = errors[forecast.Lead..];
            for (var h = 0; h < forecast.Horizon; h++)
            {
                forecast.Map.Apply(paths[h], forecast.Lead + h);
                for (var i = 0; i < paths[h].Rows; i++)
                    TensorPrimitives.Add(paths[h].Row(i), forecast.Mean[i, h], paths[h].Row(i));
                paths[h] = floor.Apply(paths[h], h);
            }

            forecast.PathRules?.Apply(paths, forecast.Mean);
            take(block, paths);
        });
    }

    /// <summary>The root mean square of the joint paths about the forecast, without keeping them.</summary>
    private Matrix MeasureSpread()
    {
        var mean = _forecast.Mean;
        var byBlock = new SortedList<int, Matrix>();
        DrawBlocks(
            (block, paths) =>
            {
                var squares = new Matrix(mean.Rows, mean.Columns);
                for (var h = 0; h < paths.Length; h++)
                {
                    for (var i = 0; i < mean.Rows; i++)
                    {
                        TensorPrimitives.Subtract(paths[h].Row(i), mean[i, h], paths[h].Row(i));
                        squares[i, h] = TensorPrimitives.SumOfSquares<double>(paths[h].Row(i));
                    }
                }

                lock (byBlock)
                    byBlock.Add(block, squares);
            }
        );

        // Added in order of block, so that the result does not depend on the threads.
        var spread = new Matrix(mean.Rows, mean.Columns);
        foreach (var squares in byBlock.Values)
            Dense.AddScaled(1.0 / Count, squares.Values, spread.Values);
        TensorPrimitives.Sqrt<double>(spread.Values, spread.Values);
        return spread;
    }

    private Matrix Alone(int series)
    {
        var forecast = _forecast;
        var fit = _forecast.Base.Fits[series];
        var random = ErrorDraws.Generator(forecast.Options.Seed, series);
        var shocks = ErrorDraws.Mirrored(ErrorDraws.Normals(forecast.Base.Horizon, Count / 2, random));
        var scales = ErrorDraws.PathScales(fit.TailDegrees, Count, random);
        var psiWeights = Spread.WithCarryover(fit.Persistence, fit.Carryover);
        var spread = forecast.PathRules?.Affects(series) == true ? RuledStdDev : forecast.StdDev;
        var paths = new Matrix(forecast.Horizon, Count);
        for (var h = 0; h < forecast.Horizon; h++)
        {
            var step = forecast.Lead + h;
            var mean = forecast.Mean[series, h];
            var stdDev = spread[series, h];
            var floor = forecast.Floor(series, h);
            for (var lag = 0; lag <= step; lag++)
                Dense.AddScaled(psiWeights[lag], shocks.Row(step - lag), paths.Row(h));
            ErrorDraws.Rescale(
                paths.Row(h),
                psiWeights.AsSpan(0, step + 1),
                stdDev,
                new Skewing(fit.Skew, mean, stdDev)
            );
            TensorPrimitives.MultiplyAdd(paths.Row(h), scales, mean, paths.Row(h));
            PathFloor.Cut(paths.Row(h), mean, floor);
        }

        return paths;
    }
}
