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

    public SamplePaths(Forecast forecast)
    {
        _forecast = forecast;
        var affordable = MaxValuesKept / ((long)forecast.Shape.Count * forecast.Horizon) / Block * Block;
        AreKept = affordable >= MinPaths;
        Count = (int)Math.Clamp(affordable, MinPaths, MaxPaths);
    }

    public int Count { get; }

    private bool AreKept { get; }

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
        var forecast = _forecast;
        var floor = new PathFloor(_forecast);
        var width = (long)forecast.Shape.Count * forecast.Base.Horizon > 250_000 ? Block / 4 : Block;
        Matrix[] result = [.. series.Select(_ => new Matrix(forecast.Horizon, Count))];
        Cores.For(Count / width, block =>
        {
            var errors = ErrorDraws.Draw(
                forecast.Base,
                forecast.Options.Bands == Bands.Bootstrap,
                width,
                ErrorDraws.Generator(forecast.Options.Seed, block)
            );
            for (var h = 0; h < forecast.Horizon; h++)
            {
                var paths = errors[forecast.Lead + h];
                forecast.Map.Apply(paths, forecast.Lead + h);
                for (var i = 0; i < paths.Rows; i++)
                    TensorPrimitives.Add(paths.Row(i), forecast.Mean[i, h], paths.Row(i));
                paths = floor.Apply(paths, h);
                for (var k = 0; k < series.Count; k++)
                    paths.Row(series[k]).CopyTo(result[k].Row(h)[(block * width)..]);
            }
        });
        return result;
    }

    private Matrix Alone(int series)
    {
        var forecast = _forecast;
        var fit = _forecast.Base.Fits[series];
        var random = ErrorDraws.Generator(forecast.Options.Seed, series);
        var shocks = ErrorDraws.Mirrored(ErrorDraws.Normals(forecast.Base.Horizon, Count / 2, random));
        var scales = ErrorDraws.PathScales(fit.TailDegrees, Count, random);
        var psiWeights = Spread.WithCarryover(fit.Persistence, fit.Carryover);
        var paths = new Matrix(forecast.Horizon, Count);
        for (var h = 0; h < forecast.Horizon; h++)
        {
            var step = forecast.Lead + h;
            var mean = forecast.Mean[series, h];
            var stdDev = forecast.StdDev[series, h];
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
