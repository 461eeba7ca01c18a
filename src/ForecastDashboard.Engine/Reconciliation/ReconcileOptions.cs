namespace ForecastDashboard.Engine;

/// <summary>Which leaves may not be forecast below zero.</summary>
public enum NonNegativity
{
    /// <summary>Those that have never been negative.</summary>
    Automatic,

    /// <summary>All of them.</summary>
    All,

    /// <summary>None of them.</summary>
    None,
}

/// <summary>Where the bands, quantiles and chances of single periods come from.</summary>
public enum Bands
{
    /// <summary>The reconciled variance in closed form, skewed as the series' own model is.</summary>
    Analytic,

    /// <summary>Joint sample paths from Gaussian draws.</summary>
    Gaussian,

    /// <summary>Joint sample paths from blocks of past errors.</summary>
    Bootstrap,
}

/// <summary>How base forecasts are made to add up. Changing these never refits a model.</summary>
public sealed record ReconcileOptions
{
    /// <summary>The method.</summary>
    public Reconciler Method { get; init; } = Reconciler.Auto;

    /// <summary>The key column whose level middle-out keeps; by default the first.</summary>
    public string? Middle { get; init; }

    /// <summary>Which leaves stay at or above zero.</summary>
    public NonNegativity NonNegativity { get; init; }

    /// <summary>The series that keep their base forecasts.</summary>
    public IReadOnlyList<SeriesKey> Locks { get; init; } = [];

    /// <summary>How many recent periods the top-down shares come from; by default all.</summary>
    public int? ShareWindow { get; init; }

    /// <summary>Where the bands come from.</summary>
    public Bands Bands { get; init; }

    /// <summary>The seed of the sample paths.</summary>
    public int Seed { get; init; } = 1;

    /// <summary>
    /// Whether to leave out the quarterly and yearly forecasts of a run made with
    /// <see cref="RunOptions.AllFrequencies"/>.
    /// </summary>
    public bool OwnFrequencyOnly { get; init; }

    /// <inheritdoc />
    public bool Equals(ReconcileOptions? other) =>
        other is not null && Scalars() == other.Scalars() && Locks.SequenceEqual(other.Locks);

    /// <inheritdoc />
    public override int GetHashCode() => Scalars().GetHashCode();

    private (string, string?, NonNegativity, int?, Bands, int, bool) Scalars() =>
        (Method.Name, Middle, NonNegativity, ShareWindow, Bands, Seed, OwnFrequencyOnly);
}
