using ForecastDashboard.Engine.Models.Decomposition;
using ForecastDashboard.Engine.Models.Estimation;

namespace ForecastDashboard.Engine.Models.Auto;

/// <summary>
/// The default model: a weighted mean of the <see cref="Members"/> that suit the series. A member's weight is a fixed
/// share, lowered by its past errors. <see cref="Calibration"/> then sets the width of the ranges.
/// </summary>
internal sealed class AutoModel : Model
{
    /// <summary>
    /// Fewer errors than this flatter the members with the most parameters, so move the weights less.
    /// </summary>
    private const double TellingErrors = 40;

    /// <summary>Past this multiple of the least squared error, the borrowed member's weight falls away.</summary>
    private const double MaxBorrowedErrorRatio = 4;
    private const double BorrowedWeightDecay = 4;

    public override string Name => "auto";

    public override string Title => "Automatic (recommended)";

    public override string Description =>
        "Blends the models that suit each series, borrows from related series, and sizes the ranges by past errors.";

    internal override bool Borrows => true;

    internal override SeriesFit Fit(FitInput input)
    {
        var pattern = SeasonalShape.Pattern(input);
        var members = new Members(input, pattern).Fit();
        if (members.Count == 0)
            return Fallback.Failed(input);

        // The texts come from a few combinations, so a large run shares them.
        var weights = Weights(members, input);
        static Coefficient Reported(double weight, Member member) =>
            new(string.Intern($"weight of {member.Name}"), weight);
        return Blend.Of([.. weights.Zip(members, (weight, member) => (weight, member.Fit))]) with
        {
            Model = string.Intern($"Blend ({string.Join(", ", members.Select(member => member.Name))})"),
            Description = string.Intern(Describe(input, pattern, members[^1].IsBorrowed)),
            Coefficients = [.. weights.Zip(members, Reported)],
            Notes = [.. Notes(input, pattern)],
            WarmStart = null,
        };
    }

    /// <summary>They add up to 1.</summary>
    private static double[] Weights(List<Member> members, FitInput input)
    {
        var (squares, counted) = SquaredErrors(members, input.Count);
        var weights = members.Select(member => member.Share).ToArray();
        var least = Statistics.Min(squares);
        var power = Math.Min(1, counted / TellingErrors);
        for (var k = 0; k < weights.Length && counted >= Members.Short; k++)
        {
            if (squares[k] > least && !members[k].KeepsShare)
                weights[k] *= Math.Pow(least / squares[k], power);

            // A steady line under a jumpy total has nothing to borrow.
            if (members[k].IsBorrowed && squares[k] > MaxBorrowedErrorRatio * least)
                weights[k] *= Math.Pow(MaxBorrowedErrorRatio * least / squares[k], BorrowedWeightDecay);
        }

        return Statistics.Times(weights, 1 / weights.Sum());
    }

    /// <summary>Errors count over the last two thirds of the series, where every member has one.</summary>
    private static (double[] Squares, int Counted) SquaredErrors(List<Member> members, int periods)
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

        return (squares, counted);
    }

    private static string Describe(FitInput input, SeasonalPattern pattern, bool borrows)
    {
        var isSeasonal = pattern.Values is not null && !Members.IsBayesianAlone(input, pattern);
        var season = isSeasonal ? " It allows for a seasonal pattern." : "";
        var totals = borrows ? " It also follows the totals that it is part of, which are steadier." : "";
        return Approach(input, pattern) + season + totals;
    }

    private static string Approach(FitInput input, SeasonalPattern pattern)
    {
        if (input.IsIntermittent)
        {
            return "The line is often 0, so its forecast is the average amount to expect, blended from methods for "
                + "occasional amounts.";
        }

        if (Members.IsBayesianAlone(input, pattern))
            return "Weighs many mixes of level, trend and season by how well each explains the short history.";
        return input.Count < Members.Short
            ? "Starts from the recent level, and carries on part of any trend."
            : "Blends several views of the level and the trend, and gives most weight to those that have erred least.";
    }

    private static IEnumerable<string> Notes(FitInput input, SeasonalPattern pattern)
    {
        if (input.Count < Members.Short)
            yield return "The history is too short for a full model, so the forecast and its range are rough ones.";
        if (Members.IsBayesianAlone(input, pattern))
            yield return Fallback.OneSeason;
        else if (input.Season > 1 && !SeasonalShape.CanSee(input))
            yield return pattern.Values is null ? Fallback.NoSeason : Fallback.BorrowedSeason;
    }
}
