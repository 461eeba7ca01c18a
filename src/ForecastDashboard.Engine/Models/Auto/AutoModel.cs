using ForecastDashboard.Engine.Models.Decomposition;
using ForecastDashboard.Engine.Models.Estimation;
using ForecastDashboard.Engine.Models.Pooling;
using ForecastDashboard.Engine.Models.Simple;
using ForecastDashboard.Engine.Models.Smoothing;

namespace ForecastDashboard.Engine.Models.Auto;

/// <summary>
/// The default model: a weighted mean of the forecasts that suit the series' length and intermittency. A member's
/// weight is a fixed share divided by its mean squared one-step error. <see cref="Calibration"/> then sets the width of
/// the ranges.
/// </summary>
internal sealed class AutoModel : Model
{
    /// <summary>
    /// Fewer periods than this fit no full model, and with fewer than twice as many only a steady trend is carried on
    /// undamped.
    /// </summary>
    private const int Short = 6;

    /// <summary>The share of the forecast through the parents, over that of all the series' own forecasts.</summary>
    private const double ParentsShare = 2;

    /// <summary>
    /// Fewer errors than this flatter the members that have the most parameters, so they move the weights less.
    /// </summary>
    private const double TellingErrors = 40;

    private const string ShareOfTotals = "share of totals";

    public override string Name => "auto";

    public override string Title => "Automatic (recommended)";

    public override string Description =>
        "Blends the models that suit each series, borrows from related series, and sizes the ranges by past errors.";

    internal override bool Borrows => true;

    internal override SeriesFit Fit(FitInput input)
    {
        var pattern = SeasonalShape.Pattern(input);
        List<Member> members = [.. Own(input, pattern).Where(member => member.Fit.IsFinite())];
        if (members.Count == 0)
            return Fallback.Failed(input);

        var borrowed = PooledModel.ThroughParents(input);
        if (borrowed?.IsFinite() == true)
            members.Add(
                new(
                    ShareOfTotals,
                    input.Count < Short
                        ? members.Sum(member => member.Share)
                        : ParentsShare * members.Sum(member => member.Share),
                    borrowed
                )
            );
        var weights = Weights(members, input.Count);
        return Blend.Of([.. weights.Zip(members, (weight, member) => (weight, member.Fit))]) with
        {
            // These come from a few combinations, so a large run shares them.
            Model = string.Intern($"Blend ({string.Join(", ", members.Select(member => member.Name))})"),
            Description = string.Intern(Describe(input, pattern, borrowed is not null)),
            Coefficients =
            [
                .. weights.Zip(members, (weight, member) =>
                    new Coefficient(string.Intern($"weight of {member.Name}"), weight)
                ),
            ],
            Notes = [.. Notes(input, pattern)],
            WarmStart = null,
        };
    }

    private static IEnumerable<Member> Own(FitInput input, SeasonalPattern pattern)
    {
        var adjusted = pattern.Remove(input);
        Member Adjusted(string name, double share, Func<FitInput, SeriesFit> model) =>
            new(name, share, pattern.Restore(model(adjusted).AtRecentSpread(input.Frequency)));

        if (input.IsIntermittent)
        {
            yield return Adjusted("TSB", 1, new Tsb().Fit);
            yield return new("Croston", 1, new Croston().Fit(input));
            if (input.Count >= Short)
                yield return Adjusted("smoothed level", 1, rest =>
                    EtsForecast.Of(EtsSearch.One(rest, EtsTrend.None), rest)
                );
            yield break;
        }

        if (input.Count >= 3)
            yield return Adjusted("Theta", 1, new Theta().FitAdjusted);
        var steady = input.Count < 2 * Short && IsSteady(adjusted);
        if (steady)
            yield return Adjusted("drift", 1, new Drift().Fit);
        else if (input.Count < Short)
            yield return Adjusted("naive", 1, new Naive().Fit);
        if (input.Count < Short)
            yield break;

        var seesSeason = EtsSearch.CanSeeSeason(input);
        yield return seesSeason ? new("ETS", 1, EtsFamily(input)) : new("ETS", 1, pattern.Around(input, EtsFamily));
        yield return Adjusted("ARIMA", 1, new Arima().Fit);
        if (input.Count < 2 * Short)
            yield break;

        yield return seesSeason
            ? new("structural", 0.5, new Structural().Forecast(input).AtRecentSpread(input.Frequency))
            : Adjusted("structural", 0.5, new Structural().Forecast);

        // Growth over years lasts better than growth over months, which is often a cycle.
        yield return Adjusted("drift", input.Frequency == Frequency.Year ? 1.5 : 0.5, new Drift().Fit);
        if (input.Kin.Changes is { } changes)
            yield return Adjusted("pooled", 0.5, changes.Fit);
    }

    /// <summary>
    /// Whether the mean change is over twice its standard error. Within a year, two changes might only be the season.
    /// </summary>
    private static bool IsSteady(FitInput input) =>
        Statistics.Differences(input.Values) is var changes
        && changes.Length >= (input.Frequency == Frequency.Year ? 2 : 3)
        && Math.Pow(Statistics.Mean(changes), 2) * changes.Length > 4 * Statistics.Variance(changes);

    /// <summary>
    /// Every form with a fair AICc. Akaike's weights are flattened, because they put too much faith in the winner.
    /// </summary>
    private static SeriesFit EtsFamily(FitInput input)
    {
        SeriesFit Forecast(EtsEstimate estimate) =>
            EtsForecast.Of(estimate, input) is var fit && estimate.Form.RelativeErrors
                ? fit
                : fit.AtRecentSpread(input.Frequency);

        var estimates = EtsSearch.Run(input);
        return estimates.Length == 0
            ? Fallback.Failed(input)
            : Blend.Of([
                .. estimates
                    .TakeWhile(estimate => estimate.Aicc < estimates[0].Aicc + EtsSearch.Hopeless)
                    .Select(estimate => (Math.Exp((estimates[0].Aicc - estimate.Aicc) / 6), Forecast(estimate))),
            ]);
    }

    /// <summary>
    /// They add up to 1. Errors count over the last two thirds of the series, in the periods for which every member has
    /// one.
    /// </summary>
    private static double[] Weights(List<Member> members, int periods)
    {
        var squares = new double[members.Count];
        var counted = 0;
        for (var t = Math.Max(periods / 3, 3); t < periods; t++)
        {
            var sum = 0.0;
            foreach (var member in members)
                sum += member.Fit.Residuals[t];
            if (double.IsNaN(sum))
                continue;
            for (var k = 0; k < squares.Length; k++)
                squares[k] += members[k].Fit.Residuals[t] * members[k].Fit.Residuals[t];
            counted++;
        }

        var least = Statistics.Min(squares);
        var weights = Statistics.Tabulate(members.Count, k =>
            members[k].Share
            * (
                counted >= Short && squares[k] > least
                    ? Math.Pow(least / squares[k], Math.Min(1, counted / TellingErrors))
                    : 1
            )
        );

        // A steady line under a jumpy total has nothing to borrow, so past twice the least error that weight falls
        // away.
        if (members[^1].Name == ShareOfTotals && counted >= Short && squares[^1] > 4 * least)
            weights[^1] *= Math.Pow(4 * least / squares[^1], 4);
        return Statistics.Times(weights, 1 / weights.Sum());
    }

    private static string Describe(FitInput input, SeasonalPattern pattern, bool borrows) =>
        (
            input.IsIntermittent
                ? "The line is often 0, so its forecast is the average amount to expect, blended from methods for "
                    + "occasional amounts."
            : input.Count < Short ? "Starts from the recent level, and carries on part of any trend."
            : "Blends several views of the level and the trend, and gives most weight to those that have erred least."
        )
        + (pattern.Values is null ? "" : " It allows for a seasonal pattern.")
        + (borrows ? " It also follows the totals that it is part of, which are steadier." : "");

    private static IEnumerable<string> Notes(FitInput input, SeasonalPattern pattern)
    {
        if (input.Count < Short)
            yield return "The history is too short for a full model, so the forecast and its range are rough ones.";
        if (input.Season > 1 && !SeasonalShape.CanSee(input))
            yield return pattern.Values is null ? Fallback.NoSeason : Fallback.BorrowedSeason;
    }

    private sealed record Member(string Name, double Share, SeriesFit Fit);
}
