using System.Collections.Concurrent;

namespace ForecastDashboard.Engine;

/// <summary>Fits series at origins of one hierarchy. Each origin's models are given that origin's past and nothing later.</summary>
internal sealed class OriginFitter(Hierarchy hierarchy, FitOptions options)
{
    private readonly ConcurrentDictionary<(Frequency, int, int), Lazy<Hierarchy>> _training = [];
    private readonly ConcurrentDictionary<FitOrigin, Lazy<HierarchyFitter>> _fitters = [];

    public Hierarchy TrainingAt(FitOrigin origin) => _training.GetOrAdd((origin.Frequency, origin.Start, origin.Periods), _ => new(() =>
        (origin.Start == 0 ? hierarchy.Take(origin.Periods) : hierarchy.Slice(origin.Start, origin.Periods)).RolledUp(origin.Frequency)
        ?? throw new InputException($"The data holds no complete {origin.Frequency.Noun()} to forecast from."))).Value;

    /// <summary>Fits in parallel over series. Within a chain, which runs oldest first, each fit starts from the one before.</summary>
    public List<FitSet> Fit(IReadOnlyList<FitOrigin[]> chains, int first, int count, IProgress<double>? progress, CancellationToken cancellation)
    {
        var work = chains.Select(chain => Array.ConvertAll(chain, origin => (
            Fitter: _fitters.GetOrAdd(origin, _ => new(() => new HierarchyFitter(TrainingAt(origin), options, origin.Horizon))),
            Set: new FitSet(origin, new SeriesFit[count])))).ToList();
        var done = 0;
        Cores.For(count, k =>
        {
            foreach (var chain in work)
            {
                SeriesFit? earlier = null;
                foreach (var (fitter, set) in chain)
                {
                    cancellation.ThrowIfCancellationRequested();
                    earlier = fitter.Value.Fit(first + k, earlier);
                    set.Fits[k] = earlier with { WarmStart = null };
                }
            }

            var now = Interlocked.Increment(ref done);
            if (now * 200L / count != (now - 1) * 200L / count) progress?.Report((double)now / count);
        }, cancellation);
        return [.. work.SelectMany(chain => chain.Select(step => step.Set))];
    }
}
