using System.Text.Json.Serialization;
using ForecastDashboard.Engine.Models.Options;
using ForecastDashboard.Engine.Temporal;

namespace ForecastDashboard.Engine;

/// <summary>What a run fits. Changing any of these needs a new run.</summary>
public sealed record RunOptions
{
    /// <summary>The longest horizon that a run accepts.</summary>
    public static int MaxHorizon => EngineLimits.Horizon;

    /// <summary>How many periods to forecast.</summary>
    public required int Horizon { get; init; }

    /// <summary>The models.</summary>
    public FitOptions Fit { get; init; } = new();

    /// <summary>
    /// The past origins to score; by default up to three, as far apart as the horizon and the history allow.
    /// </summary>
    public BacktestOptions? Backtest { get; init; }

    /// <summary>
    /// Whether to forecast every coarser frequency too, and reconcile across time as well as across the tree.
    /// </summary>
    public bool AllFrequencies { get; init; }

    /// <summary>
    /// The edition of the release that wrote these options; those of the first have none. Whoever opens a stored run
    /// passes it on to <see cref="FitOptions.Edition"/>.
    /// </summary>
    [JsonInclude]
    internal Edition WrittenUnder { get; init; } = Edition.Second;

    /// <summary>
    /// A horizon that ends with a year, so that the full-year outlook is known; for daily data, with a month.
    /// </summary>
    public static int DefaultHorizon(Hierarchy hierarchy)
    {
        var least = hierarchy.Frequency switch
        {
            Frequency.Year => 3,
            Frequency.HalfYear => 2,
            Frequency.Quarter => 4,
            Frequency.Month => 12,
            Frequency.FourWeeks or Frequency.Week => 13,
            _ => 28,
        };
        var last = hierarchy.Periods - 1 + Math.Clamp(hierarchy.Periods / 3, 1, least);
        return hierarchy.BucketAt(last, hierarchy.Frequency == Frequency.Day ? Frequency.Month : Frequency.Year).Last
            - hierarchy.Periods
            + 1;
    }
}

/// <summary>Where a backtest forecasts from. The last origin leaves exactly one horizon of actuals.</summary>
public sealed record BacktestOptions
{
    /// <summary>The most origins that a backtest accepts.</summary>
    public static int MaxOrigins => EngineLimits.Origins;

    /// <summary>How many origins; 1 is a plain hold-out.</summary>
    public int Origins { get; init; } = 1;

    /// <summary>How many periods lie between origins.</summary>
    public int Step { get; init; } = 1;

    /// <summary>The length of a sliding training window; by default the window expands from the first period.</summary>
    public int? Window { get; init; }
}
