using ForecastDashboard.Engine.Models.Auto;

namespace ForecastDashboard.Engine.Runs;

/// <summary>
/// All the fitting that a run needs, cut into batches of series that any thread or process may take in any order: the
/// forecast itself, the origins from which a method is chosen, and the origins of the backtest. Each origin's
/// <see cref="Calibration"/> is worked out by one batch, and stored in it.
/// </summary>
internal sealed class RunPlan
{
    private const int SmallestBatch = 24;
    private const int AmpleBatch = 250;
    private const int EnoughBatches = 48;
    private const int MaxBatches = 1024;

    private readonly Hierarchy _hierarchy;
    private readonly RunOptions _options;
    private readonly OriginFitter _fitter;
    private readonly List<FitOrigin[]> _chains;
    private readonly int _batchSize;

    /// <exception cref="InputException">The options do not fit the data.</exception>
    public RunPlan(Hierarchy hierarchy, RunOptions options)
    {
        _hierarchy = hierarchy;
        _options = options;
        _fitter = new OriginFitter(hierarchy, options.Fit);
        var run = new FittedRun(hierarchy, options);
        FitOrigin[] scored = [.. run.BacktestOrigins, run.Origin];
        var seen = new HashSet<FitOrigin>();
        _chains =
        [
            .. new[] { [run.Origin], run.ChoosingOrigins(run.Origin), run.BacktestOrigins }
                .Concat(scored.SelectMany(run.CoarseOrigins).Select(origin => new[] { origin }))
                .Select(chain => Array.FindAll(chain, seen.Add)),
        ];
        EngineLimits.Require(
            (long)hierarchy.Series.Count * seen.Sum(origin => origin.Periods + (3 * origin.Horizon)),
            2L * EngineLimits.Values,
            "values kept by a run",
            "Use fewer origins or a shorter horizon."
        );

        // Each batch costs a job and a commit, so batches grow once there are enough of them to share out evenly.
        _batchSize = Math.Max(
            Math.Clamp(hierarchy.Series.Count / EnoughBatches, SmallestBatch, AmpleBatch),
            (hierarchy.Series.Count + MaxBatches - 1) / MaxBatches
        );
    }

    public int BatchCount => (_hierarchy.Series.Count + _batchSize - 1) / _batchSize;

    public FitBatch Fit(int batch, IProgress<double>? progress = null, CancellationToken cancellation = default)
    {
        var first = batch * _batchSize;
        FitOrigin[] share = [.. _fitter.ToCalibrate(_chains).Where((_, k) => k % BatchCount == batch)];
        return _fitter.Fit(
            _chains,
            first,
            Math.Min(_batchSize, _hierarchy.Series.Count - first),
            share,
            progress,
            cancellation
        );
    }

    /// <summary>
    /// Joins batches that between them hold every series once. They may come from an earlier release, with other sizes
    /// or origins.
    /// </summary>
    public FittedRun Assemble(IEnumerable<FitBatch> batches) => new(_hierarchy, _options, _fitter.Join([.. batches]));

    public FittedRun Run(IProgress<double>? progress = null, CancellationToken cancellation = default) =>
        new(_hierarchy, _options, _fitter.FitAll(_chains, progress, cancellation));
}
