using ForecastDashboard.Engine.Models.Estimation;
using ForecastDashboard.Engine.Models.Options;
using ForecastDashboard.Engine.Models.Pooling;

namespace ForecastDashboard.Engine.Models;

/// <summary>What a model is given: at least one value, none of them NaN, and how far to forecast.</summary>
internal sealed record FitInput(double[] Values, Period First, int Horizon)
{
    /// <summary>A line with at least this share of zeros is intermittent.</summary>
    private const double IntermittentShare = 0.3;

    public int Count => Values.Length;

    public Frequency Frequency => First.Frequency;

    /// <summary>
    /// The periods in the cycle that the model is to look for; 1 where there is none, or it has been taken out.
    /// </summary>
    public int Season { get; init; } = First.Frequency.Season();

    /// <summary>The <see cref="SeriesFit.WarmStart"/> of the same series a few periods earlier.</summary>
    public object? WarmStart { get; init; }

    /// <summary>Which values stand in for a gap or an excluded period; null where none do.</summary>
    public bool[]? Filled { get; init; }

    /// <summary>
    /// Whether the values were transformed or had an effect taken out, so that their ratios mean nothing.
    /// </summary>
    public bool IsAdjusted { get; init; }

    /// <summary>
    /// The yearly cycle that has been taken out of weekly or daily values, through the history and the horizon.
    /// </summary>
    public double[]? Yearly { get; init; }

    public Edition Edition { get; init; } = Edition.Second;

    /// <summary>Whether it is a sum of other series.</summary>
    public bool IsTotal { get; init; }

    /// <summary>How far its leaves swing together; see <see cref="Pooling.Comovement"/>.</summary>
    public double Comovement { get; init; } = 1;

    /// <summary>Whether the values are those of a line that is never positive, with their signs turned.</summary>
    public bool IsMirrored { get; init; }

    /// <summary>What the series may borrow from its data set.</summary>
    public Kin Kin { get; init; } = Kin.None;

    /// <summary>
    /// The parents that it can be a share of: those that cover its periods, while it is itself never negative.
    /// </summary>
    public IReadOnlyList<Relative> Parents =>
        Kin.Parents.Count == 0 || !IsAmount ? [] : [.. Kin.Parents.Where(CanBeShareOf)];

    /// <summary>Whether ratios of its values have a meaning.</summary>
    public bool IsAmount => !IsAdjusted && Statistics.Min(Values) >= 0;

    public bool IsPositive => !IsAdjusted && Statistics.Min(Values) > 0;

    public bool IsIntermittent => Values.AsSpan().Count(0.0) >= IntermittentShare * Count;

    /// <summary>The same without its first so many periods.</summary>
    public FitInput From(int start) =>
        this with
        {
            Values = Values[start..],
            First = First + start,
            Filled = Filled?[start..],
        };

    private bool CanBeShareOf(Relative parent) =>
        parent.IsMirrored == IsMirrored && parent.Values.Length >= Count && parent.Fit.Mean.Length == Horizon;
}
