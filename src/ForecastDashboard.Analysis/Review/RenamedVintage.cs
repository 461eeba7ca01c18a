using ForecastDashboard.Analysis.Planning;
using ForecastDashboard.Analysis.Planning.Scenarios;
using ForecastDashboard.Engine.Temporal;

namespace ForecastDashboard.Analysis.Review;

/// <summary>
/// A vintage under the names that its lines have now, so that it can be set against later actuals and forecasts.
/// </summary>
internal static class RenamedVintage
{
    /// <summary>
    /// A line that was merged away gives its numbers to the one that it joined, whose ranges move with them.
    /// </summary>
    public static Vintage Follow(this NameChanges names, Vintage vintage, Hierarchy hierarchy)
    {
        var keys = vintage.Lines.Select(line => names.Follow(line.Key, hierarchy).Key).ToList();
        if (keys.SequenceEqual(vintage.Lines.Select(line => line.Key)))
            return vintage;

        var lines = vintage.Lines.ToList();
        var places = lines.Index().ToDictionary(line => line.Item.Key, line => line.Index);
        List<(int From, int To)> merges = [];
        foreach (var (i, key) in keys.Index().Where(entry => entry.Item != vintage.Lines[entry.Index].Key))
        {
            if (places.TryAdd(key, i))
                lines[i] = lines[i] with { Key = key, Name = hierarchy[key].Name };
            else
                merges.Add((i, places[key]));
        }

        double[] Merged(double[] values, double[]? moving = null) =>
            WithMerges(values, moving ?? values, values.Length / lines.Count, merges);

        // Not a copy with changes, which would share the original's index of keys.
        return new Vintage
        {
            Name = vintage.Name,
            Recipe = vintage.Recipe with
            {
                Adjustments = names.Follow(new PlanBook(vintage.Recipe.Adjustments), hierarchy).Entries,
            },
            Kind = vintage.Kind,
            Calendar = vintage.Calendar,
            First = vintage.First,
            Periods = vintage.Periods,
            Horizon = vintage.Horizon,
            Columns = vintage.Columns,
            Lines = lines.ConvertAll(line => WithPartLabels(line, vintage.Lines, lines)),
            Actuals = Merged(vintage.Actuals),
            Stages = [.. vintage.Stages.Select(stage => Merged(stage))],
            Persistence = vintage.Persistence,
            Rates = vintage.Rates,
            ScenarioRates = vintage.ScenarioRates,
            CurrencyEffects = vintage.CurrencyEffects is { } currency ? Merged(currency) : null,
            RuleEffects = vintage.RuleEffects is { } rules ? Merged(rules) : null,
            Comments = [.. vintage.Comments.Select(comment => names.Follow(comment, hierarchy))],
            Ranges =
            [
                .. vintage.Ranges.Select(ranges =>
                    ranges with
                    {
                        Mean = Merged(ranges.Mean),
                        Low80 = Merged(ranges.Low80, ranges.Mean),
                        High80 = Merged(ranges.High80, ranges.Mean),
                        Low95 = Merged(ranges.Low95, ranges.Mean),
                        High95 = Merged(ranges.High95, ranges.Mean),
                    }
                ),
            ],
        };
    }

    public static Comment Follow(this NameChanges names, Comment comment, Hierarchy hierarchy) =>
        comment with
        {
            Series = names.Follow(comment.Series, hierarchy).Key,
        };

    private static VintageLine WithPartLabels(
        VintageLine total,
        IReadOnlyList<VintageLine> before,
        List<VintageLine> after
    )
    {
        VintagePart Relabelled(VintagePart part)
        {
            var column = before[part.Line].Key.Parts.LastOrDefault(own => own.Label == part.Label).Column;
            return part with { Label = (column is null ? null : after[part.Line].Key.LabelIn(column)) ?? part.Label };
        }

        return total with
        {
            Splits = [.. total.Splits.Select(split => split with { Parts = [.. split.Parts.Select(Relabelled)] })],
        };
    }

    private static double[] WithMerges(double[] values, double[] moving, int perLine, List<(int From, int To)> merges)
    {
        var merged = merges.Count == 0 ? values : (double[])values.Clone();
        foreach (var (from, to) in merges)
        {
            for (var t = 0; t < perLine; t++)
            {
                merged[(to * perLine) + t] = SeriesKind.Flow.Combine([
                    merged[(to * perLine) + t],
                    moving[(from * perLine) + t],
                ]);
                merged[(from * perLine) + t] = 0;
            }
        }

        return merged;
    }
}
