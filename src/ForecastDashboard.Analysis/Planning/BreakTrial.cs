using ForecastDashboard.Engine.Evaluation;
using ForecastDashboard.Engine.Runs;

namespace ForecastDashboard.Analysis.Planning;

/// <summary>
/// Whether marking a break would have helped on the periods since it. Ask before the break is applied.
/// </summary>
/// <param name="Origins">How many forecasts since the break were scored; 0 where too few periods follow it.</param>
/// <param name="Ratio">The leaves' mean RMSE with the break over that without; null where that is undefined.</param>
/// <param name="WouldHaveHurt">
/// Whether the forecasts with the break were clearly worse, which calls for a warning.
/// </param>
/// <param name="Sentence">The same for the analyst. It holds no amount.</param>
internal sealed record BreakTrial(int Origins, double? Ratio, bool WouldHaveHurt, string Sentence)
{
    private const int MaxOrigins = 3;

    /// <summary>Errors that differ by less than this share are about the same.</summary>
    private const double Alike = 0.05;

    /// <summary>
    /// Forecasts from up to three periods since the last break, with and without it. This fits models.
    /// </summary>
    /// <exception cref="InputException">
    /// The structure has no one total, or a break lies outside the history.
    /// </exception>
    public static BreakTrial Of(FittedRun run, ReconcileOptions options, BreakOptions breaks)
    {
        var origins = OriginsSince(run, StructuralBreak.Span(run.Hierarchy, breaks.Periods).Last);
        var with = new Scores();
        var without = new Scores();
        foreach (var origin in origins)
        {
            var scorer = new OriginScorer(run.Hierarchy, run.TrainingAt(origin), origin.Horizon, origin.Frequency);
            var broken = StructuralBreak.Apply(run, origin, options, breaks).Adjusted;
            var plain = run.ForecastAt(origin, options);
            foreach (var leaf in run.Hierarchy.Shape.Leaves)
            {
                with.Add(scorer.Measure(leaf, broken).Row(scorer.Periods));
                without.Add(scorer.Measure(leaf, plain).Row(scorer.Periods));
            }
        }

        if (with[Measure.Rmse] is not { } error || without[Measure.Rmse] is not { } plainError)
            return new(
                0,
                null,
                false,
                "Too few periods follow the break to tell whether marking it would have helped."
            );

        var opening = origins.Count == 1 ? "In 1 forecast" : $"In {origins.Count} forecasts";
        return new BreakTrial(
            origins.Count,
            Ratio: plainError > 0 ? error / plainError : null,
            WouldHaveHurt: error > (1 + Alike) * plainError,
            $"{opening} made since the break, marking it would have {Verdict(error, plainError)}."
        );
    }

    /// <summary>The latest origins that have seen the break. Each forecasts up to half of the periods since.</summary>
    private static List<FitOrigin> OriginsSince(FittedRun run, int place)
    {
        var periods = run.Hierarchy.Periods;
        var horizon = Math.Clamp((periods - place) / 2, 1, run.Options.Horizon);
        var origins = new List<FitOrigin>();
        for (var end = periods - horizon; end > place && origins.Count < MaxOrigins; end--)
            origins.Add(run.Origin with { Periods = end, Horizon = horizon });
        return origins;
    }

    private static Phrase Verdict(double error, double plainError)
    {
        if (Math.Abs(error - plainError) <= Alike * plainError)
            return "made little difference to the lines' errors";
        if (plainError == 0)
            return "hurt: without it the lines were forecast exactly";

        var ratio = error / plainError;
        if (ratio < 1)
            return $"helped: the lines' errors would have been {Math.Floor((100 * (1 - ratio)) + 1e-9):0}% smaller";
        if (ratio < 2)
            return $"hurt: the lines' errors would have been {100 * (ratio - 1):0}% larger";
        return $"hurt: the lines' errors would have been {ratio:0.#} times as large";
    }
}
