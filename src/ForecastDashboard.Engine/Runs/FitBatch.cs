using ForecastDashboard.Engine.Models;
using ForecastDashboard.Engine.Models.Auto;

namespace ForecastDashboard.Engine.Runs;

/// <summary>The fits of a run of consecutive series at every origin. A run is stored as its options and its batches.</summary>
internal sealed record FitBatch(int FirstSeries, IReadOnlyList<FitSet> Sets)
{
    /// <summary>This batch's share of the calibration, which serves the series of every batch.</summary>
    public IReadOnlyList<FinishedRound> Rounds { get; init; } = [];
}

/// <summary>The fits of a run of consecutive series at one origin.</summary>
internal sealed record FitSet(FitOrigin Origin, SeriesFit[] Fits);

/// <summary>Names one round of one origin's <see cref="Calibration"/>.</summary>
internal sealed record OriginRound(FitOrigin Origin, int Number);

internal sealed record FinishedRound(OriginRound Round, RoundErrors Found);
