using ForecastDashboard.Engine.Models.Decomposition;

namespace ForecastDashboard.Engine.Models.Pooling;

/// <summary>A total as its own model saw it, after exclusions, long seasons and outliers were taken out.</summary>
/// <param name="Values">Its history, all above zero.</param>
/// <param name="Factors">Its seasonal factors, as <see cref="SeasonalShape"/> lays them out.</param>
/// <param name="Yearly">The yearly cycle that was taken out of weekly or daily values, if any.</param>
/// <param name="Fit">Its forecast and one-step errors.</param>
internal sealed record Relative(double[] Values, double[] Factors, double[]? Yearly, SeriesFit Fit)
{
    /// <summary>Its <see cref="FitInput.Comovement"/>.</summary>
    public double Comovement { get; init; } = 1;

    /// <summary>Its <see cref="FitInput.IsMirrored"/>.</summary>
    public bool IsMirrored { get; init; }
}

/// <summary>What a series may borrow from the rest of its data set.</summary>
/// <param name="Parents">The totals that it is directly a part of. Their histories end where its own does.</param>
/// <param name="Changes">How the data set's series move, if it has been learnt.</param>
internal sealed record Kin(IReadOnlyList<Relative> Parents, PooledChanges? Changes)
{
    public static Kin None { get; } = new([], null);
}
