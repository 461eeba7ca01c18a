using ForecastDashboard.Engine.Models.Bayesian;
using ForecastDashboard.Engine.Models.Decomposition;
using ForecastDashboard.Engine.Models.Estimation;
using ForecastDashboard.Engine.Models.Options;
using ForecastDashboard.Engine.Models.Pooling;
using ForecastDashboard.Engine.Models.Simple;
using ForecastDashboard.Engine.Models.Smoothing;

namespace ForecastDashboard.Engine.Models.Auto;

/// <summary>One forecast in the automatic blend.</summary>
/// <param name="Name">What it is called in the blend's name.</param>
/// <param name="Share">Its weight, before its past errors are allowed for.</param>
/// <param name="Fit">The forecast.</param>
internal sealed record Member(string Name, double Share, SeriesFit Fit)
{
    /// <summary>Whether it is a share of its totals' forecasts.</summary>
    public bool IsBorrowed { get; init; }

    /// <summary>
    /// Whether its errors are true forecast errors, which the others' fitted ones would unfairly beat.
    /// </summary>
    public bool KeepsShare { get; init; }
}

/// <summary>The forecasts that suit one series' length and intermittency.</summary>
internal sealed class Members(FitInput input, SeasonalPattern pattern)
{
    /// <summary>Fewer periods than this fit no full model.</summary>
    public const int Short = 6;

    private const int MinMedianWindow = 6;
    private const double MedianShare = 4;

    /// <summary>The Bayesian member has this share at this many cycles, and more with fewer.</summary>
    private const double SettledBayesianShare = 3;
    private const double SettledCycles = 3;

    /// <summary>A member with less is not worth fitting.</summary>
    private const double MinShare = 0.1;

    /// <summary>The share of the forecast through parents whose parts are unrelated, given only one cycle.</summary>
    private const double OneCycleBorrowedShare = 0.15;

    private readonly FitInput _adjusted = pattern.Remove(input);
    private readonly MemberShares _shares = MemberShares.Of(input.Edition);

    /// <summary>
    /// Whether the series is too short to estimate a season. Under one cycle, a season borrowed from its totals is
    /// better.
    /// </summary>
    public static bool IsBayesianAlone(FitInput input, SeasonalPattern pattern) =>
        FewCycles.HasOnlyOne(input) || (FewCycles.HasPartOfOne(input) && pattern.Values is null);

    /// <summary>The members that gave finite numbers, the borrowed one last. None if no model of its own did.</summary>
    public List<Member> Fit()
    {
        List<Member> members = [.. Own().Where(member => member.Fit.IsFinite())];
        if (members.Count > 0 && PooledModel.ThroughParents(input) is { } borrowed && borrowed.IsFinite())
        {
            var share = BorrowedShare() * members.Sum(member => member.Share);
            members.Add(new Member("share of totals", share, borrowed) { IsBorrowed = true });
        }

        return members;
    }

    /// <summary>
    /// Whether the mean change is over twice its standard error. Within a year, two changes might only be the season.
    /// </summary>
    private static bool IsSteady(FitInput input)
    {
        var changes = Statistics.Differences(input.Values);
        var hasEnough = changes.Length >= (input.Frequency == Frequency.Year ? 2 : 3);
        return hasEnough && Math.Pow(Statistics.Mean(changes), 2) * changes.Length > 4 * Statistics.Variance(changes);
    }

    /// <summary>
    /// Every form with a fair AICc. Akaike's weights put too much faith in the winner, so are flattened.
    /// </summary>
    private static SeriesFit EtsFamily(FitInput input)
    {
        var estimates = EtsSearch.Run(input);
        if (estimates.Length == 0)
            return Fallback.Failed(input);

        var best = estimates[0].Aicc;
        (double, SeriesFit) Weighted(EtsEstimate estimate)
        {
            var fit = EtsForecast.Of(estimate, input);
            var weight = Math.Exp((best - estimate.Aicc) / 6);
            return (weight, estimate.Form.RelativeErrors ? fit : fit.AtRecentSpread(input.Frequency));
        }

        return Blend.Of([
            .. estimates.TakeWhile(estimate => estimate.Aicc < best + EtsSearch.Hopeless).Select(Weighted),
        ]);
    }

    /// <summary>The share of the forecast through the parents, over that of all the series' own forecasts.</summary>
    private double BorrowedShare()
    {
        // With one cycle, a total has a season to lend only as far as its parts swing together.
        if (IsBayesianAlone(input, pattern))
            return OneCycleBorrowedShare * input.Parents.Average(parent => parent.Comovement);
        if (input.Count < Short)
            return 1;
        return input.Count < input.Season || input.IsIntermittent ? 2 : _shares.Parents;
    }

    /// <summary>Theta halves a trend, which suits a noisy leaf better than a total.</summary>
    private double ThetaShare()
    {
        if (input.Count < 2 * Short)
            return 1;
        return input.IsTotal ? _shares.ThetaInTotals : _shares.Theta;
    }

    /// <summary>
    /// The estimated members overfit their first few cycles, so they come in by degrees. In a long leaf they learn the
    /// season from more cycles than this member looks at, and its share falls away.
    /// </summary>
    private double BayesianShare(double cycles)
    {
        var lacking = Math.Max(0, SettledCycles - cycles);
        var share = SettledBayesianShare * Math.Sqrt(SettledCycles / cycles) * (1 + (2 * lacking * lacking));
        var seen = Math.Min(1, (VarianceGrid.For(input.Season).MaxChanges + 1.0) / input.Count);
        return share * Math.Pow(seen, input.IsTotal ? 0.25 : 3);
    }

    private IEnumerable<Member> Own()
    {
        if (input.IsIntermittent)
            return Occasional();
        return IsBayesianAlone(input, pattern) ? [Bayesian(share: 1)] : [.. Estimated(), .. Seasonal()];
    }

    private IEnumerable<Member> Occasional()
    {
        yield return Adjusted("TSB", 1, new Tsb().Fit);
        yield return new("Croston", 1, new Croston().Fit(input));
        if (input.Count >= Short)
            yield return Adjusted("smoothed level", 1, rest =>
                EtsForecast.Of(EtsSearch.One(rest, EtsTrend.None), rest)
            );
    }

    private IEnumerable<Member> Estimated()
    {
        if (input.Count >= 3)
            yield return Adjusted("Theta", ThetaShare(), new Theta().FitAdjusted);

        // In a short series, only a steady trend is carried on undamped.
        if (input.Count < 2 * Short && IsSteady(_adjusted))
            yield return Adjusted("drift", 1, new Drift().Fit);
        else if (input.Count < Short)
            yield return Adjusted("naive", 1, new Naive().Fit);
        if (input.Count < Short)
            yield break;

        var seesSeason = EtsSearch.CanSeeSeason(input);
        yield return new("ETS", _shares.Ets, seesSeason ? EtsFamily(input) : pattern.Around(input, EtsFamily));
        yield return Adjusted("ARIMA", 1, new Arima().Fit);
        if (input.Count < 2 * Short)
            yield break;

        yield return seesSeason
            ? new("structural", _shares.Structural, new Structural().Forecast(input).AtRecentSpread(input.Frequency))
            : Adjusted("structural", _shares.Structural, new Structural().Forecast);

        // Growth over years lasts better than growth over months, which is often a cycle.
        yield return Adjusted("drift", input.Frequency == Frequency.Year ? 1.5 : _shares.Drift, new Drift().Fit);
        if (input.Kin.Changes is { } changes)
            yield return Adjusted("pooled", 0.5, changes.Fit);
    }

    /// <summary>The further members for data whose season is the year.</summary>
    private IEnumerable<Member> Seasonal()
    {
        if (input.Frequency == Frequency.Day || !FewCycles.Applies(input))
            yield break;

        var cycles = (double)input.Count / input.Season;
        var share = BayesianShare(cycles);
        if (share >= MinShare)
            yield return Bayesian(share);

        if (cycles >= 2 && input.Season == input.Frequency.PerYear())
            yield return new("last year", 1, Model.LastYear.Fit(input));

        // A line that is now a profit and now a loss has heavy tails, and seldom a trend.
        var window = Math.Max(input.Season, MinMedianWindow);
        if (input.Count >= 2 * Short && !input.IsAdjusted && input.Values.Min() < 0 && input.Values.Max() > 0)
            yield return Adjusted("median", MedianShare, rest => RecentMedian.Fit(rest, window));
    }

    private Member Bayesian(double share) => new("Bayesian", share, FewCycles.Fit(input)) { KeepsShare = true };

    private Member Adjusted(string name, double share, Func<FitInput, SeriesFit> model) =>
        new(name, share, pattern.Restore(model(_adjusted).AtRecentSpread(input.Frequency)));
}

/// <summary>The shares in the automatic blend that differ between editions. ARIMA's is 1.</summary>
/// <param name="Theta">Theta's, in a leaf.</param>
/// <param name="ThetaInTotals">Theta's, in a total.</param>
/// <param name="Ets">That of the ETS family.</param>
/// <param name="Structural">That of the basic structural model.</param>
/// <param name="Drift">Drift's, in data finer than years.</param>
/// <param name="Parents">That of the forecast through the totals, over all the series' own together.</param>
internal sealed record MemberShares(
    double Theta,
    double ThetaInTotals,
    double Ets,
    double Structural,
    double Drift,
    double Parents
)
{
    private static readonly MemberShares First = new(
        Theta: 1,
        ThetaInTotals: 1,
        Ets: 1,
        Structural: 0.5,
        Drift: 0.5,
        Parents: 2
    );
    private static readonly MemberShares Second = new(
        Theta: 1.4,
        ThetaInTotals: 0.5,
        Ets: 0.7,
        Structural: 0.35,
        Drift: 0.7,
        Parents: 1
    );

    public static MemberShares Of(Edition edition) => edition == Edition.First ? First : Second;
}
