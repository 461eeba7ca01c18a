namespace ForecastDashboard.Engine.Models.Smoothing;

internal enum EtsTrend
{
    None,
    Linear,
    Damped,
}

internal enum EtsSeason
{
    None,
    Additive,
    Multiplicative,
}

/// <summary>
/// One member of the ETS family, and the layout of its parameters: alpha, the first level, then beta / alpha and the
/// first slope, phi, gamma / (1 - alpha) and all but the last of the first seasonal states, each where the form has it.
/// With those two ratios the usual limits on the smoothing weights become a box.
/// </summary>
internal readonly record struct EtsForm(bool RelativeErrors, EtsTrend Trend, EtsSeason Season, int Cycle)
{
    public const int Alpha = 0;
    public const int Level = 1;
    public const int BetaShare = 2;
    public const int Slope = 3;
    public const int Phi = 4;

    public bool HasTrend => Trend != EtsTrend.None;

    public bool HasSeason => Season != EtsSeason.None;

    public int GammaShare =>
        Trend switch
        {
            EtsTrend.None => 2,
            EtsTrend.Linear => 4,
            _ => 5,
        };

    public int FirstSeasonal => GammaShare + 1;

    public int Parameters => GammaShare + (HasSeason ? Cycle : 0);

    public string Name => $"ETS({(RelativeErrors ? "M" : "A")},{TrendCode},{"NAM"[(int)Season]})";

    private string TrendCode =>
        Trend switch
        {
            EtsTrend.None => "N",
            EtsTrend.Linear => "A",
            _ => "Ad",
        };

    /// <summary>What AICc adds to the deviance. The variance counts as a parameter.</summary>
    public double Penalty(int periods) => 2.0 * (Parameters + 1) * periods / (periods - Parameters - 2);

    public (double Alpha, double Beta, double Gamma, double Phi) Weights(ReadOnlySpan<double> point) =>
        (
            point[Alpha],
            HasTrend ? point[Alpha] * point[BetaShare] : 0,
            HasSeason ? (1 - point[Alpha]) * point[GammaShare] : 0,
            Trend == EtsTrend.Damped ? point[Phi] : 1
        );

    /// <summary>
    /// Writes the first seasonal states, which average 0 or 1. A form with no season has one state, 0.
    /// </summary>
    public void FirstSeasonals(ReadOnlySpan<double> point, Span<double> states)
    {
        states[^1] = Season == EtsSeason.Multiplicative ? Cycle : 0;
        for (var s = 0; s < states.Length - 1; s++)
        {
            states[s] = point[FirstSeasonal + s];
            states[^1] -= states[s];
        }
    }

    public void Bounds(Span<double> lower, Span<double> upper)
    {
        lower.Fill(double.NegativeInfinity);
        upper.Fill(double.PositiveInfinity);
        lower[Alpha] = 1e-4;
        upper[Alpha] = 0.9999;
        if (HasTrend)
        {
            lower[BetaShare] = 1e-4;
            upper[BetaShare] = 1;
        }
        if (Trend == EtsTrend.Damped)
        {
            lower[Phi] = 0.8;
            upper[Phi] = 0.98;
        }
        if (HasSeason)
        {
            lower[GammaShare] = 1e-4;
            upper[GammaShare] = 1;
        }
    }
}
