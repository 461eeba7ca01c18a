using ForecastDashboard.Analysis.Planning.Scenarios;

namespace ForecastDashboard.Analysis.Planning.Measures;

internal enum MeasureForm
{
    /// <summary>
    /// A weighted sum over one series, such as a margin. A longer period's is the ratio of its totals.
    /// </summary>
    Ratio,

    /// <summary>
    /// Series raised to powers and multiplied, period by period: rate times volume, or a Cobb-Douglas output.
    /// </summary>
    Product,

    /// <summary>A weighted sum, such as a workload.</summary>
    Sum,
}

/// <summary>A series with its weight in a sum, or its power in a product.</summary>
internal sealed record MeasureTerm(SeriesKey Series, double Weight = 1);

/// <summary>A figure worked out from series. The whole is multiplied by <see cref="Factor"/>.</summary>
internal sealed record DerivedMeasure(string Name, MeasureForm Form, IReadOnlyList<MeasureTerm> Terms) : PlanEntry
{
    /// <summary>The denominator of a ratio.</summary>
    public SeriesKey? Over { get; init; }

    public double Factor { get; init; } = 1;

    /// <summary>Whether to show it in percent.</summary>
    public bool IsShare { get; init; }

    internal override string Title => $"the measure \"{Name}\"";

    internal override object Slot => (nameof(DerivedMeasure), Name.ToUpperInvariant());
}
