namespace ForecastDashboard.Engine;

/// <summary>Sizes beyond which a request is refused at once instead of exhausting the machine.</summary>
internal static class EngineLimits
{
    public const int Horizon = 1_000;
    public const int Origins = 200;
    public const int Depth = 16;
    public const int CrossedDimensions = 6;
    public const int Series = 2_000_000;

    /// <summary>Leaves times the totals that each one feeds.</summary>
    public const int Memberships = 40_000_000;

    /// <summary>Series times periods.</summary>
    public const int Values = 400_000_000;

    /// <summary>Entries in the sparse factor of the constraints.</summary>
    public const int FactorEntries = 100_000_000;

    public const int Formulas = 20_000;
    public const int FormulaTerms = 5_000;

    public static void Require(long size, long limit, string what, string remedy)
    {
        if (size > limit)
            throw new InputException(
                FormattableString.Invariant($"The limit on {what} is {limit:N0}, and this needs {size:N0}. {remedy}")
            );
    }
}
