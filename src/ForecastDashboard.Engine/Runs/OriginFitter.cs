using System.Collections.Concurrent;
using ForecastDashboard.Engine.Models;
using ForecastDashboard.Engine.Models.Auto;
using ForecastDashboard.Engine.Numerics;
using ForecastDashboard.Engine.Temporal;

namespace ForecastDashboard.Engine.Runs;

/// <summary>Fits series at origins of one hierarchy. Each origin's models see its past and nothing later.</summary>
internal sealed class OriginFitter(Hierarchy hierarchy, FitOptions options)
{
    private const long ProgressReports = 200;

    private readonly ConcurrentDictionary<(Frequency, int, int), Lazy<Hierarchy>> _training = [];
    private readonly ConcurrentDictionary<FitOrigin, Lazy<HierarchyFitter>> _fitters = [];

    public Hierarchy TrainingAt(FitOrigin origin) =>
        _training.GetOrAdd((origin.Frequency, origin.Start, origin.Periods), _ => new(() => Training(origin))).Value;

    /// <summary>Every series at every origin, with its final ranges.</summary>
    public List<FitSet> FitAll(
        IReadOnlyList<FitOrigin[]> chains,
        IProgress<double>? progress,
        CancellationToken cancellation
    ) => Join([Fit(chains, 0, hierarchy.Series.Count, ToCalibrate(chains), progress, cancellation)]);

    /// <summary>The origins that need calibrating: all of them, if any series takes the automatic model.</summary>
    public FitOrigin[] ToCalibrate(IReadOnlyList<FitOrigin[]> chains)
    {
        var usesAuto = options.Model is AutoModel || options.Pins.Any(pin => pin.Model is AutoModel);
        return usesAuto ? [.. chains.SelectMany(chain => chain)] : [];
    }

    /// <summary>
    /// Fits some series and calibrates some origins, in parallel. Within a chain, which runs oldest first, each fit
    /// starts from the one before.
    /// </summary>
    public FitBatch Fit(
        IReadOnlyList<FitOrigin[]> chains,
        int first,
        int count,
        FitOrigin[] toCalibrate,
        IProgress<double>? progress,
        CancellationToken cancellation
    )
    {
        FitSet Empty(FitOrigin origin) => new(origin, new SeriesFit[count]);
        var sets = chains.Select(chain => Array.ConvertAll(chain, Empty)).ToList();
        var calibrators = Array.ConvertAll(toCalibrate, CalibratorAt);
        var rounds = calibrators.Length * Calibrator.Rounds;
        var steps = rounds + count;
        var done = 0;

        void WorkOn(int round) => calibrators[round / Calibrator.Rounds].Work(round % Calibrator.Rounds, cancellation);

        // Rounds are long, so they start first. Threads that run out of series then join those that are still going.
        void Take(int step)
        {
            if (step >= steps)
            {
                for (var round = 0; round < rounds; round++)
                    WorkOn(round);
                return;
            }

            if (step < rounds)
                WorkOn(step);
            else
                sets.ForEach(chain => FitChain(chain, first, step - rounds, cancellation));
            Report(progress, Interlocked.Increment(ref done), steps);
        }

        Cores.For(steps + Environment.ProcessorCount, Take, cancellation);
        return new FitBatch(first, [.. sets.SelectMany(chain => chain)])
        {
            Calibrations = [.. toCalibrate.Zip(calibrators, (at, work) => new OriginCalibration(at, work.Finish()))],
        };
    }

    /// <summary>
    /// Joins batches that between them hold every series once, and gives the fits their final ranges.
    /// </summary>
    public List<FitSet> Join(IReadOnlyList<FitBatch> batches)
    {
        var inOrder = batches.OrderBy(batch => batch.FirstSeries).SelectMany(batch => batch.Sets);
        var joined = new List<FitSet>();
        foreach (var sets in inOrder.GroupBy(set => set.Origin))
        {
            var calibration = new Lazy<Calibration>(() => StoredCalibration(batches, sets.Key));
            SeriesFit Final(SeriesFit fit, int i) =>
                fit.AwaitsCalibration ? calibration.Value.Apply(fit, hierarchy.Series[i]) : fit;
            joined.Add(new FitSet(sets.Key, [.. sets.SelectMany(set => set.Fits).Select(Final)]));
        }

        return joined;
    }

    private static void Report(IProgress<double>? progress, int done, int steps)
    {
        if (done * ProgressReports / steps != (done - 1) * ProgressReports / steps)
            progress?.Report((double)done / steps);
    }

    /// <summary>
    /// What the batches hold for an origin. Those of release 0.1 hold rounds instead, and a run that it left
    /// unfinished lacks some of them, which are done here.
    /// </summary>
    private Calibration StoredCalibration(IReadOnlyList<FitBatch> batches, FitOrigin origin)
    {
        var stored = batches.SelectMany(batch => batch.Calibrations).FirstOrDefault(one => one.Origin == origin);
        if (stored is not null)
            return stored.Calibration;

        var finished = batches.SelectMany(batch => batch.Rounds).Where(one => one.Round.Origin == origin).ToList();
        var calibrator = new Lazy<Calibrator>(() => CalibratorAt(origin));
        RoundErrors Errors(int number) =>
            finished.Find(one => one.Round.Number == number)?.Found ?? calibrator.Value.ErrorsOf(number);
        return ReleasedCalibration.From([.. Enumerable.Range(0, ReleasedCalibration.Rounds).Select(Errors)]);
    }

    private Hierarchy Training(FitOrigin origin)
    {
        var past = origin.Start == 0 ? hierarchy.Take(origin.Periods) : hierarchy.Slice(origin.Start, origin.Periods);
        return past.RolledUp(origin.Frequency)
            ?? throw new InputException($"The data holds no complete {origin.Frequency.Noun()} to forecast from.");
    }

    private HierarchyFitter FitterAt(FitOrigin origin) =>
        _fitters
            .GetOrAdd(origin, at => new(() => new HierarchyFitter(TrainingAt(at), OptionsAt(at), at.Horizon)))
            .Value;

    /// <summary>
    /// A gap in a driver's past lies in the future of an earlier origin, and is no reason to refuse a run.
    /// </summary>
    private FitOptions OptionsAt(FitOrigin origin) =>
        origin.End < hierarchy.Periods ? options with { ForecastMissingDrivers = true } : options;

    private Calibrator CalibratorAt(FitOrigin origin) => FitterAt(origin).NewCalibrator();

    private void FitChain(FitSet[] chain, int first, int k, CancellationToken cancellation)
    {
        SeriesFit? earlier = null;
        foreach (var set in chain)
        {
            cancellation.ThrowIfCancellationRequested();
            earlier = FitterAt(set.Origin).FitUncalibrated(first + k, earlier);
            set.Fits[k] = earlier with { WarmStart = null };
        }
    }
}
