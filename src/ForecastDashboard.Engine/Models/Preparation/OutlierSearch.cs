using ForecastDashboard.Engine.Models.Estimation;
using ForecastDashboard.Engine.Models.Options;

namespace ForecastDashboard.Engine.Models.Preparation;

/// <summary>
/// Finds one-off, fading and lasting jumps, after Chen and Liu (1993). The series is seasonally adjusted by medians and
/// followed by exponential smoothing with a drift. Each kind of jump leaves its own trace in those errors; the clearest
/// trace is taken out, and the search starts again.
/// </summary>
internal sealed class OutlierSearch
{
    private const int MinPeriods = 10;
    private const int NoiseWindow = 36;
    private const double Fade = 0.7;

    /// <summary>How many standard errors a jump must reach in a long series.</summary>
    private const double Critical = 5;

    /// <summary>This many lasting jumps are simply how the line moves, as a rent or a price does.</summary>
    private const int HabitualShifts = 3;

    /// <summary>No error under this share of the level is remarkable, however smooth the line.</summary>
    private const double MinNoise = 0.002;

    /// <summary>A peak that has been seen once is no season if it is this many times the line's usual size.</summary>
    private const double MaxSeasonalPeak = 7;

    /// <summary>A peak has come twice if the other is at least this share of it.</summary>
    private const double MinTwinShare = 0.33;

    private readonly FitInput _input;
    private readonly bool _logs;
    private readonly double[] _values;
    private readonly List<Jump> _jumps = [];

    private OutlierSearch(FitInput input, bool logs)
    {
        _input = input;
        _logs = logs;
        _values = logs ? Array.ConvertAll(input.Values, Math.Log) : [.. input.Values];
        while (_jumps.Count < Math.Clamp(input.Count / 8, 1, 20) && Clearest() is { } jump)
        {
            _jumps.Add(jump);
            jump.Remove(_values);
        }
    }

    /// <summary>
    /// The outliers, and the series as it would have been without them. A lasting jump moves the past to the new level.
    /// </summary>
    public static (IReadOnlyList<Outlier> Found, double[] Cleaned) Run(FitInput input)
    {
        if (input.Count < MinPeriods || input.IsIntermittent)
            return ([], input.Values);
        var search = new OutlierSearch(
            input,
            input.IsPositive && Statistics.Min(input.Values) > 1e-3 * Statistics.Median(input.Values)
        );
        if (search._jumps.Count > 0 && input.IsAmount)
        {
            // Skewed noise has long tails on one scale or the other. A true outlier stands out on both.
            var lift = search._logs ? 0 : 0.1 * Statistics.Mean(input.Values);
            var other = new OutlierSearch(
                input with
                {
                    Values = Array.ConvertAll(input.Values, value => value + lift),
                },
                !search._logs
            );
            search._jumps.RemoveAll(jump => !other._jumps.Exists(twin => twin.Place == jump.Place));
        }

        if (input.Edition >= Edition.Second)
            search._jumps.RemoveAll(jump => MayBeSeason(input, jump.Place));
        return search._jumps.Count == 0 ? ([], input.Values) : search.Result();
    }

    /// <summary>Fits a model with the outliers marked, and taken out if asked.</summary>
    public static SeriesFit Fit(FitInput input, bool discount, Func<FitInput, SeriesFit> model)
    {
        var (found, cleaned) = Run(input);
        if (found.Count == 0)
            return model(input);
        if (!discount)
            return model(input) with { Outliers = [.. found.Select(outlier => outlier with { Discounted = false })] };

        // A line that moves only by its outliers is not certain for that, and a jump in the last period may go either
        // way.
        var fit = model(input with { Values = cleaned });
        var least = Math.Min(
            MinNoise * Statistics.MeanAbsolute(input.Values),
            found.Max(outlier => Math.Abs(outlier.Size)) / input.Count
        );
        var open = found[^1].Period == input.First + (input.Count - 1) ? found[^1].Size / 2 : 0;
        fit = fit with
        {
            Outliers = found,
            StdDev = Array.ConvertAll(fit.StdDev, spread => double.Hypot(Math.Max(spread, least), open)),
        };
        return open == 0
            ? fit
            : fit.WithNote(
                "The last actual is unusual. It is too early to tell whether that will last, so the range is wider."
            );
    }

    /// <summary>
    /// Under two cycles no season is taken out before the search, so a peak would pass for an outlier. It is one only
    /// if it doubles the line and the other cycle lacks it, or, with no other cycle to go by, if it is beyond any
    /// season.
    /// </summary>
    private static bool MayBeSeason(FitInput input, int place)
    {
        if (input.Count < input.Season || input.Count >= 2 * input.Season)
            return false;
        var usual = Statistics.Median(input.Values);
        var usualSize = Statistics.Median(Array.ConvertAll(input.Values, Math.Abs));
        var departure = input.Values[place] - usual;
        var twin = place >= input.Season ? place - input.Season : place + input.Season;
        if (twin >= input.Count)
            return Math.Abs(departure) < MaxSeasonalPeak * usualSize;
        return Math.Abs(departure) < usualSize || (input.Values[twin] - usual) / departure > MinTwinShare;
    }

    /// <summary>The errors of smoothing from a robust first level. The drift is the median change.</summary>
    private static double[] Errors(double[] values, double alpha, double drift)
    {
        var errors = new double[values.Length];
        var level = Statistics.Median([values[0], values[1] - drift, values[2] - (2 * drift)]);
        for (var t = 0; t < values.Length; t++)
        {
            errors[t] = values[t] - level;
            level += (alpha * errors[t]) + drift;
        }

        return errors;
    }

    /// <summary>
    /// How much of a jump in the last period stays in the series. Nothing follows it yet, so this goes by how much of
    /// each surprise the line usually keeps.
    /// </summary>
    private static double ShareKeptAtEnd(double alpha) =>
        alpha switch
        {
            >= 0.75 => 1,
            >= 0.5 => 0.5,
            _ => 0,
        };

    private (IReadOnlyList<Outlier> Found, double[] Cleaned) Result()
    {
        var habitual = _jumps.Count(jump => jump.Kind == OutlierKind.LevelShift) >= HabitualShifts;
        var cleaned = _logs ? Array.ConvertAll(_input.Values, Math.Log) : [.. _input.Values];
        var found = new List<Outlier>();
        foreach (var place in _jumps.GroupBy(jump => jump.Place).OrderBy(place => place.Key))
        {
            var discounted = place
                .Where(jump => jump.ShareKept < 1 && !(habitual && jump.Kind == OutlierKind.LevelShift))
                .ToList();
            discounted.ForEach(jump => (jump with { Size = jump.Size * (1 - jump.ShareKept) }).Remove(cleaned));
            var size = place.Sum(jump => jump.Size);
            found.Add(
                new(
                    _input.First + place.Key,
                    place.MaxBy(jump => Math.Abs(jump.Size))!.Kind,
                    _logs ? _input.Values[place.Key] * (1 - Math.Exp(-size)) : size,
                    discounted.Count > 0
                )
            );
        }

        if (!found.Exists(outlier => outlier.Discounted))
            return (found, _input.Values);
        return (found, _logs ? Array.ConvertAll(cleaned, Math.Exp) : cleaned);
    }

    private Jump? Clearest()
    {
        var (adjusted, freedom) = Adjusted();
        var n = adjusted.Length;
        var drift = Statistics.Median(Statistics.Differences(adjusted, 3)) / 3;
        var (alpha, errors) = ((double[])[0.1, 0.3, 0.5, 0.75, 1])
            .Select(weight => (weight, Errors: Errors(adjusted, weight, drift)))
            .MinBy(tried => Statistics.MeanAbsolute(tried.Errors));
        var noise = Noise(errors, freedom);

        Jump? best = null;
        var clearest = Critical * (1 + (3.0 / n));
        foreach (
            var kind in (ReadOnlySpan<OutlierKind>)[OutlierKind.OneOff, OutlierKind.LevelShift, OutlierKind.Fading]
        )
        {
            // A jump that keeps a share k of itself each period leaves the trace (1 - B) / ((1 - k B)(1 - (1 - alpha)
            // B)).
            double keep = Jump.Keeps(kind);
            var first = 0.0;
            var second = 0.0;
            var trace = 0.0;
            var effect = 1.0;
            var energy = 0.0;
            for (var t = n - 1; t >= (kind == OutlierKind.LevelShift ? 2 : 0); t--)
            {
                trace = ((1 - alpha) * trace) + (t == n - 1 ? 1 : (keep - 1) * effect);
                effect = t == n - 1 ? 1 : effect * keep;
                energy += trace * trace;
                var later = second;
                first = errors[t] + ((1 - alpha) * first);
                second = first + (keep * second);
                var strength = Math.Abs(second - later) / Math.Sqrt(energy) / noise[t];
                if (strength > clearest * (1 + 1e-9))
                {
                    best = new(t, kind, (second - later) / energy, t < n - 1 ? 0 : ShareKeptAtEnd(alpha));
                    clearest = strength;
                }
            }
        }

        return best;
    }

    /// <summary>
    /// The usual size of an error at each period: that of the whole series, or of its own window where that is larger.
    /// </summary>
    private double[] Noise(double[] errors, double freedom)
    {
        var sizes = Array.ConvertAll(errors, Math.Abs);
        var windows = errors.Length / NoiseWindow;
        double Usual(ReadOnlySpan<double> some) => Statistics.Quantile(some, 0.8) / 1.2816 / freedom;
        var noise = Statistics.Repeat(
            Math.Max(Usual(sizes), MinNoise * (_logs ? 1 : Statistics.MeanAbsolute(_values))),
            sizes.Length
        );
        for (var k = 0; k < windows && windows > 1; k++)
        {
            var own = (k * sizes.Length / windows)..((k + 1) * sizes.Length / windows);
            noise.AsSpan(own).Fill(Math.Max(noise[own.Start], Usual(sizes.AsSpan(own))));
        }

        return noise;
    }

    /// <summary>
    /// The values less each season's median departure, and the share by which that shrinks their noise.
    /// </summary>
    private (double[] Values, double Freedom) Adjusted()
    {
        var n = _values.Length;
        var season = _input.Season;
        if (season == 1 || n < 2 * season)
            return (_values, 1);

        // A trend that is held level at the ends leaves the growth there to be taken for a season.
        var trend =
            _input.Edition == Edition.First
                ? Seasonality.MovingAverage(_values, season)
                : Seasonality.Trend(_values, season, positive: false);
        var departures = Statistics.Add(_values, trend, -1);
        var indices = Statistics.Tabulate(season, slot =>
            Statistics.Median(
                Statistics.Tabulate((n - slot + season - 1) / season, k => departures[slot + (k * season)])
            )
        );
        return (Seasonality.Adjust(_values, indices, false), Math.Sqrt(1 - ((double)season / n)));
    }

    private sealed record Jump(int Place, OutlierKind Kind, double Size, double ShareKept)
    {
        public static double Keeps(OutlierKind kind) =>
            kind switch
            {
                OutlierKind.OneOff => 0,
                OutlierKind.Fading => Fade,
                _ => 1,
            };

        public void Remove(double[] values)
        {
            if (Kind == OutlierKind.LevelShift)
            {
                for (var t = 0; t < Place; t++)
                    values[t] += Size;
                return;
            }

            var effect = Size;
            for (var t = Place; t < values.Length && effect != 0; t++)
            {
                values[t] -= effect;
                effect *= Keeps(Kind);
            }
        }
    }
}
