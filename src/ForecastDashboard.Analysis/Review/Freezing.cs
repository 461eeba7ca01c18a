using ForecastDashboard.Analysis.Planning.Scenarios;
using ForecastDashboard.Engine.Numerics;
using ForecastDashboard.Engine.Temporal;

namespace ForecastDashboard.Analysis.Review;

/// <summary>Turns a scenario's forecast into a <see cref="Vintage"/>.</summary>
internal static class Freezing
{
    /// <exception cref="InputException">Part of the plan cannot be applied, or the damping cannot be.</exception>
    public static Vintage Freeze(
        this ScenarioForecast planned,
        string name,
        string scenario,
        RunOptions run,
        Vintage? previous = null,
        double damping = 0
    )
    {
        const string NotPublished =
            "Part of the plan cannot be applied, so it was not published. Mend it on the Plan screen.";
        if (planned.Problems is [var problem, ..])
            throw new InputException(problem with { Cause = $"{NotPublished} {problem.Cause}" });

        var toward = damping == 0 ? null : previous;
        var forecast = toward is null ? planned.Forecast : planned.DampedToward(toward, damping);
        var vintage = Copy(planned, forecast, name.Trim(), scenario, run) with { Ranges = RangesOf(forecast) };
        if (toward is null)
            return vintage;
        return vintage with { Recipe = vintage.Recipe with { Damping = damping, DampedToward = toward.Name } };
    }

    /// <summary>The forecast as a vintage without ranges, which is all that a bridge to it needs.</summary>
    public static Vintage Draft(this ScenarioForecast planned, string name, string scenario, RunOptions run) =>
        Copy(planned, planned.Forecast, name, scenario, run);

    /// <summary>
    /// Moves each leaf a share of the way back to its published value, in the periods that both forecast, and sums the
    /// totals afresh. Overrides and ties still hold.
    /// </summary>
    /// <exception cref="InputException">The share is not between 0 and 1, or the vintage has other periods.</exception>
    public static Forecast DampedToward(this ScenarioForecast planned, Vintage previous, double share)
    {
        var forecast = planned.Forecast;
        if (share is not (>= 0 and <= 1))
            throw new InputException("Damping must lie between 0% and 100%.");
        if (!previous.Matches(forecast.Hierarchy))
            throw new InputException(
                $"\"{previous.Name}\" has another frequency, year end or kind of amount, "
                    + "so there is nothing to damp toward. Publish without damping."
            );

        var mean = forecast.Mean.Copy();
        foreach (var series in forecast.Hierarchy.Series)
        {
            if (previous.Find(series.Key) is not { } line)
                continue;
            for (var h = 0; h < forecast.Horizon; h++)
            {
                var period = forecast.First + h;
                if (period >= previous.First && period <= previous.Last)
                    mean[series.Index, h] += share * (previous.At(line, period) - mean[series.Index, h]);
            }
        }

        if (forecast.AddsUp)
            forecast.Shape.SumLeaves(mean);
        return forecast.MovedTo(mean).Meeting(planned.Targets);
    }

    private static Vintage Copy(
        ScenarioForecast planned,
        Forecast forecast,
        string name,
        string scenario,
        RunOptions run
    )
    {
        var hierarchy = forecast.Hierarchy;
        Forecast[] stages = [planned.Untouched, planned.Modelled, planned.Forecast, forecast];
        var psiWeights = Matrix.FromRows(hierarchy.Series.Count, forecast.Horizon, i =>
            forecast.Base.Fits[i].Persistence
        );
        var isShifted = planned.Adjustments.OfType<ExchangeShift>().Any();
        return new Vintage
        {
            Name = name,
            Recipe = new VintageRecipe(
                run,
                planned.Untouched.Options,
                forecast.Method.Title,
                forecast.Explanation,
                scenario,
                planned.Adjustments
            ),
            Kind = hierarchy.Kind,
            Calendar = hierarchy.Calendar,
            First = forecast.First,
            Periods = hierarchy.Periods,
            Horizon = forecast.Horizon,
            Columns = hierarchy.Shape.Columns,
            Lines = [.. hierarchy.Series.Select(series => LineOf(forecast, series))],
            Actuals = [.. hierarchy.Values.Values],
            Stages = [.. stages.Select(stage => stage.Mean.Copy().Values)],
            Persistence = psiWeights.Values,
            Ranges = [],
            Rates = hierarchy.Translation?.Rates,
            ScenarioRates = isShifted ? planned.ExchangeRates : null,
            CurrencyEffects = isShifted ? planned.CurrencyEffect.Values : null,
            RuleEffects = planned.Rules.Count > 0 ? planned.RuleEffect.Values : null,
        };
    }

    private static VintageLine LineOf(Forecast forecast, Series series)
    {
        var hierarchy = forecast.Hierarchy;
        return new(
            series.Key,
            series.Cells,
            series.Name,
            series.Level,
            forecast[series].Model,
            [.. series.Splits.Select(SplitOf)]
        )
        {
            Kind = hierarchy.KindOf(series) == hierarchy.Kind ? null : hierarchy.KindOf(series),
            Currencies = series.IsLeaf ? hierarchy.Translation?.MixOf(series.Index).ToDictionary() : null,
        };
    }

    private static VintageSplit SplitOf(Split split) =>
        new(split.Name, [.. split.Parts.Select(part => new VintagePart(part.Series.Index, part.Label, part.Sign))]);

    private static List<VintageRanges> RangesOf(Forecast forecast)
    {
        var fine = forecast.Hierarchy.Frequency;
        List<VintageRanges> ranges = [];
        foreach (var frequency in fine.Coarser().Prepend(fine))
        {
            var buckets = Outlook.Periods(forecast, frequency);
            if (buckets.Count > 0)
                ranges.Add(RangesOf(forecast, buckets));
        }

        return ranges;
    }

    private static VintageRanges RangesOf(Forecast forecast, List<Bucket> buckets)
    {
        // The first use of the spreads and of the paths computes them on every core. That must come before the loop
        // below takes the cores.
        _ = forecast.DistributionIn(0, buckets[0]);
        _ = forecast.DistributionIn(0, buckets[^1]);
        double[] Table() => new double[forecast.Shape.Count * buckets.Count];
        var ranges = new VintageRanges(buckets[0].Period, buckets.Count, Table(), Table(), Table(), Table(), Table());
        Cores.For(forecast.Shape.Count, i =>
        {
            foreach (var (k, bucket) in buckets.Index())
            {
                var range = forecast.DistributionIn(i, bucket);
                var at = (i * buckets.Count) + k;
                ranges.Mean[at] = range.Mean;
                (ranges.Low80[at], ranges.High80[at]) = range.Interval(0.80);
                (ranges.Low95[at], ranges.High95[at]) = range.Interval(0.95);
            }
        });
        return ranges;
    }
}
