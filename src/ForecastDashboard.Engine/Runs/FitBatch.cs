using ForecastDashboard.Engine.Models;
using ForecastDashboard.Engine.Models.Auto;

namespace ForecastDashboard.Engine.Runs;

/// <summary>
/// The fits of some consecutive series at every origin. A run is stored as its options and its batches.
/// </summary>
internal sealed record FitBatch(int FirstSeries, IReadOnlyList<FitSet> Sets)
{
    /// <summary>The origins that this batch calibrated. Each serves the series of every batch.</summary>
    public IReadOnlyList<OriginCalibration> Calibrations { get; init; } = [];

    /// <summary>What release 0.1 stored in place of <see cref="Calibrations"/>. It is only read.</summary>
    public IReadOnlyList<FinishedRound> Rounds { get; init; } = [];
}

/// <summary>The fits of some consecutive series at one origin.</summary>
internal sealed record FitSet(FitOrigin Origin, SeriesFit[] Fits);

/// <summary>The finished calibration of one origin.</summary>
internal sealed record OriginCalibration(FitOrigin Origin, Calibration Calibration);

/// <summary>Names one round of one origin, as release 0.1 stored it.</summary>
internal sealed record OriginRound(FitOrigin Origin, int Number);

/// <summary>One round of one origin with its errors, as release 0.1 stored it.</summary>
internal sealed record FinishedRound(OriginRound Round, RoundErrors Found);
