using ForecastDashboard.Engine.Models.Auto;
using ForecastDashboard.Engine.Models.Bayesian;
using ForecastDashboard.Engine.Models.Decomposition;
using ForecastDashboard.Engine.Models.Estimation;
using ForecastDashboard.Engine.Models.Smoothing;

namespace ForecastDashboard.Engine.Models.Pooling;

/// <summary>
/// Borrows from the rest of the data set. A part of a total is forecast as its smoothed share times the total's
/// forecast, so it takes the total's trend and season. A series with no such total follows <see cref="PooledChanges"/>.
/// </summary>
internal sealed class PooledModel : Model
{
    /// <summary>A share is taken to be level until a trend in it wins by this much AICc.</summary>
    private const double TrendHandicap = 8;

    /// <summary>
    /// Shares lose the noise that their lines have in common, so what swings they keep are likelier a season.
    /// </summary>
    private const double ShareSeasonOdds = 4;

    public override string Name => "pooled";

    public override string Title => "Learns from related series (pooled)";

    public override string Description =>
        "Borrows trend and season from the totals above the series, or from the series like it. "
        + "For short or noisy lines.";

    internal override bool Borrows => true;

    /// <summary>The forecast through each parent, averaged. Null where the series has no parent to follow.</summary>
    internal static SeriesFit? ThroughParents(FitInput input)
    {
        var parents = input.Parents.Where(parent => !IsUnsettled(parent, input)).ToList();
        if (parents.Count == 0)
            return null;
        return Blend.Of(parents.ConvertAll(parent => (1.0, Through(parent, input)))) with
        {
            Model = "Pooled (share of totals)",
            Description =
                "Takes its trend and season from the totals that it is part of, at its own recent share of them.",
        };
    }

    internal override SeriesFit Fit(FitInput input) =>
        ThroughParents(input)
        ?? SeasonalShape
            .Pattern(input)
            .Around(
                input,
                input.Count < PooledChanges.MinPeriods ? Fallback.TooShort : (input.Kin.Changes ?? new([])).Fit
            );

    /// <summary>
    /// A large line that has only just started makes a step in its total, which the total's forecast has yet to take
    /// in.
    /// </summary>
    private static bool IsUnsettled(Relative parent, FitInput input) =>
        input.Count < PooledChanges.MinPeriods
        && parent.Values.Length > input.Count
        && input.Values[0] > 0.05 * parent.Values[^input.Count];

    private static SeriesFit Through(Relative parent, FitInput input)
    {
        var n = input.Count;
        var total = parent.Fit;
        var totals = parent.Values[^n..];
        var shares = input with { Values = Statistics.Tabulate(n, t => input.Values[t] / totals[t]), Kin = Kin.None };
        var share = FewCycles.HasOnlyOne(shares)
            ? BayesianStructural.Fit(shares, ShareSeasonOdds)
            : SeasonalShape.Pattern(shares).Around(shares, rest => Smooth(rest).AtRecentSpread(input.Frequency));
        var mean = Statistics.Times(share.Mean, total.Mean);
        var spread = Statistics.Tabulate(input.Horizon, h =>
            double.Hypot(share.StdDev[h] * total.Mean[h], share.Mean[h] * total.StdDev[h])
        );
        var own = spread[0] > 0 ? Math.Pow(share.StdDev[0] * total.Mean[0] / spread[0], 2) : 0;
        var residuals = Statistics.Tabulate(n, t =>
            input.Values[t] - ((shares.Values[t] - share.Residuals[t]) * (totals[t] - total.Residuals[^(n - t)]))
        );

        // When the other parts jump, the errors of the share and of the total cancel. The past shows by how much.
        var apart = Statistics.MeanSquare(
            Statistics.Tabulate(n, t =>
                double.Hypot(share.Residuals[t] * totals[t], shares.Values[t] * total.Residuals[^(n - t)])
            )
        );
        var left =
            n >= PooledChanges.MinPeriods && apart > 0
                ? Math.Min(1, Math.Sqrt(Statistics.MeanSquare(residuals) / apart))
                : 1;
        return share with
        {
            Mean = mean,
            StdDev = Statistics.Times(spread, left),
            Persistence = Statistics.Tabulate(input.Horizon, j =>
                (own * share.Persistence[j]) + ((1 - own) * total.Persistence[j])
            ),
            Residuals = residuals,
        };
    }

    private static SeriesFit Smooth(FitInput shares)
    {
        if (shares.Count < EtsSearch.MinPeriods)
            return new Naive().Fit(shares);
        var level = EtsSearch.One(shares, EtsTrend.None);
        if (shares.Count < 12)
            return EtsForecast.Of(level, shares);
        var trend = EtsSearch.One(shares, EtsTrend.Damped);
        var trending = 1 / (1 + Math.Exp((trend.Aicc - level.Aicc + TrendHandicap) / 4));
        return trending < 0.01
            ? EtsForecast.Of(level, shares)
            : Blend.Of([(1 - trending, EtsForecast.Of(level, shares)), (trending, EtsForecast.Of(trend, shares))]);
    }
}
