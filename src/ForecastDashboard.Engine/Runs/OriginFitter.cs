using System.Collections.Concurrent;
using ForecastDashboard.Engine.Models;
using ForecastDashboard.Engine.Models.Auto;
using ForecastDashboard.Engine.Numerics;
using ForecastDashboard.Engine.Temporal;

namespace ForecastDashboard.Engine.Runs;

/// <summary>Fits series at origins of one hierarchy. Each origin's models are given that origin's past and nothing later.</summary>
internal sealed class OriginFitter(Hierarchy hierarchy, FitOptions options)
{
    private readonly ConcurrentDictionary<(Frequency, int, int), Lazy<Hierarchy>> _training = [];
    private readonly ConcurrentDictionary<FitOrigin, Lazy<HierarchyFitter>> _fitters = [];

    public Hierarchy TrainingAt(FitOrigin origin) =>
        _training
            .GetOrAdd((origin.Frequency, origin.Start, origin.Periods), _ =>
                new(() =>
                    (
                        origin.Start == 0
                            ? hierarchy.Take(origin.Periods)
                            : hierarchy.Slice(origin.Start, origin.Periods)
                    ).RolledUp(origin.Frequency)
                    ?? throw new InputException(
                        $"The data holds no complete {origin.Frequency.Noun()} to forecast from."
                    )
                )
            )
            .Value;

    /// <summary>Every series at every origin, with its final ranges.</summary>
    public List<FitSet> FitAll(
        IReadOnlyList<FitOrigin[]> chains,
        IProgress<double>? progress,
        CancellationToken cancellation
    ) => Join([Fit(chains, 0, hierarchy.Series.Count, RoundsOf(chains), progress, cancellation)]);

    /// <summary>The rounds of calibration that these origins need between them.</summary>
    public OriginRound[] RoundsOf(IReadOnlyList<FitOrigin[]> chains) =>
        options.Model is AutoModel || options.Pins.Any(pin => pin.Model is AutoModel)
            ?
            [
                .. chains
                    .SelectMany(chain => chain)
                    .SelectMany(origin =>
                        Enumerable.Range(0, Calibration.Rounds).Select(number => new OriginRound(origin, number))
                    ),
            ]
            : [];

    /// <summary>
    /// Fits some series and does some rounds, in parallel. Within a chain, which runs oldest first, each fit starts from the one before.
    /// </summary>
    public FitBatch Fit(
        IReadOnlyList<FitOrigin[]> chains,
        int first,
        int count,
        OriginRound[] rounds,
        IProgress<double>? progress,
        CancellationToken cancellation
    )
    {
        var sets = chains
            .Select(chain => Array.ConvertAll(chain, origin => new FitSet(origin, new SeriesFit[count])))
            .ToList();
        var begun = Array.ConvertAll(rounds, round => new Lazy<CalibrationRound>(() => Begin(round)));
        var (steps, done) = (rounds.Length + count, 0);

        // Rounds are long, so they start first. Threads that run out of series then join those that are still going.
        Cores.For(
            steps + Environment.ProcessorCount,
            step =>
            {
                if (step >= steps)
                {
                    foreach (var round in begun)
                        round.Value.Work(cancellation);
                    return;
                }

                if (step < rounds.Length)
                    begun[step].Value.Work(cancellation);
                else
                    sets.ForEach(chain => FitChain(chain, first, step - rounds.Length, cancellation));
                var now = Interlocked.Increment(ref done);
                if (now * 200L / steps != (now - 1) * 200L / steps)
                    progress?.Report((double)now / steps);
            },
            cancellation
        );
        return new(first, [.. sets.SelectMany(chain => chain)])
        {
            Rounds = [.. rounds.Zip(begun, (round, work) => new FinishedRound(round, work.Value.Finish()))],
        };
    }

    /// <summary>Joins batches that between them hold every series once, and sets the ranges. A round that none of them holds is done now.</summary>
    public List<FitSet> Join(IReadOnlyList<FitBatch> batches)
    {
        var finished = batches
            .SelectMany(batch => batch.Rounds)
            .DistinctBy(round => round.Round)
            .ToDictionary(round => round.Round, round => round.Found);
        return
        [
            .. batches
                .OrderBy(batch => batch.FirstSeries)
                .SelectMany(batch => batch.Sets)
                .GroupBy(set => set.Origin)
                .Select(sets =>
                {
                    var factor = new Lazy<double>(() =>
                        Calibration.Factor([
                            .. Enumerable
                                .Range(0, Calibration.Rounds)
                                .Select(number => new OriginRound(sets.Key, number))
                                .Select(round => finished.GetValueOrDefault(round) ?? Begin(round).Finish()),
                        ])
                    );
                    return new FitSet(
                        sets.Key,
                        [.. sets.SelectMany(set => set.Fits).Select(fit => Calibration.Apply(fit, factor))]
                    );
                }),
        ];
    }

    private HierarchyFitter FitterAt(FitOrigin origin) =>
        _fitters.GetOrAdd(origin, at => new(() => new HierarchyFitter(TrainingAt(at), options, at.Horizon))).Value;

    private CalibrationRound Begin(OriginRound round) => FitterAt(round.Origin).Begin(round.Number);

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
