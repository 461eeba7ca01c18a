namespace ForecastDashboard.Analysis.Ties;

/// <summary>How a fine forecast's overall level is corrected before it is tied to coarse totals.</summary>
internal enum BiasCorrection
{
    None,
    Additive,
    Multiplicative,
}

/// <param name="Rho">From 0 to 1: how slowly the adjustment may change. 1 is Denton's method.</param>
/// <param name="Lambda">0 adjusts by amounts, 1 in proportion, and 0.5 with a rho of 0 prorates.</param>
/// <param name="Bias">The correction of the level.</param>
internal sealed record DentonSettings(double Rho, double Lambda, BiasCorrection Bias)
{
    /// <summary>Proportional and smooth. A search leaves it only for something better.</summary>
    public static DentonSettings Standard { get; } = new(0.9, 1, BiasCorrection.Multiplicative);

    public static DentonSettings Prorating { get; } = new(0, 0.5, BiasCorrection.None);

    /// <summary>The settings that a search tries, the standard ones first.</summary>
    public static IReadOnlyList<DentonSettings> Grid { get; } = [.. Combinations().Prepend(Standard).Distinct()];

    public override string ToString()
    {
        var bias = Bias == BiasCorrection.None ? "no" : Bias.ToString().ToLowerInvariant();
        return FormattableString.Invariant($"rho {Rho}, lambda {Lambda}, {bias} bias correction");
    }

    private static IEnumerable<DentonSettings> Combinations()
    {
        double[] rhos = [1, 0.9, 0.8, 0.7, 0.6, 0.5, 0.4, 0.3, 0.2, 0.1, 0];
        double[] lambdas = [1, 0.5, 0];
        return from rho in rhos
            from lambda in lambdas
            from bias in Enum.GetValues<BiasCorrection>()
            select new DentonSettings(rho, lambda, bias);
    }
}
