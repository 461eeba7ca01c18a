using ForecastDashboard.Files.Reading.Lines;

namespace ForecastDashboard.Files.Reading.Deliveries;

/// <summary>Notices a file that is in another unit than the history, or shows some lines with the other sign.</summary>
internal static class Conventions
{
    /// <summary>How many of a line's latest saved values it is compared with.</summary>
    private const int RecentPeriods = 3;

    /// <summary>How far a ratio of sizes may lie from a power of 1,000, either way, and still point to it.</summary>
    private const double MaxDriftOfScale = 4;

    /// <summary>How far a line's size may change, either way, for its other sign to look like a convention.</summary>
    private const double MaxDriftOfFlipped = 3;

    private const double MinShareFlipped = 0.25;

    private static readonly double[] Factors = [1e-9, 1e-6, 1e-3, 1e3, 1e6, 1e9];

    /// <summary>The file in the saved unit, by the analyst's word or else by the scale that the file states.</summary>
    public static StatedFile InSavedUnit(
        StatedFile file,
        SavedHistory saved,
        DeliveryChoices choices,
        List<DeliveryWarning> warnings
    )
    {
        var factor = choices.Scale ?? (file.Units.Scale == 1 ? 1 : file.Units.Scale / saved.Unit);
        if (factor == 1)
            return file;

        if (choices.Scale is null)
        {
            var cause =
                $"The file is in {UnitName(file.Units.Scale)} and the saved actuals are in {UnitName(saved.Unit)}, "
                + $"so its amounts were converted.";
            var remedy = new Remedy("To take them as they stand, say so", new Setting(nameof(choices.Scale), "1"));
            warnings.Add(new(new Problem(cause, remedy)) { Fix = Scaling("Take them as they stand", 1) });
        }

        return file with
        {
            Lines =
            [
                .. file.Lines.Select(line =>
                    line with
                    {
                        Values = Array.ConvertAll(line.Values, value => Times(value, factor)),
                    }
                ),
            ],
            LastPlace = file.LastPlace * factor,
        };
    }

    /// <exception cref="DeliveryQuestion">
    /// Most lines are about a thousand or a million times their usual size, or as much smaller.
    /// </exception>
    public static void RequireSavedUnit(MatchedFile matched)
    {
        var sizes = Ratios(matched).Select(pair => Math.Abs(pair.Ratio)).ToArray();
        if (sizes.Length == 0 || matched.File.IsPostings)
            return;
        var typical = sizes.Order().ElementAt(sizes.Length / 2);
        var factor = Array.Find(Factors, factor => typical * factor is > 1 / MaxDriftOfScale and < MaxDriftOfScale);
        if (factor == 0)
            return;

        // The comparison came after any conversion by the stated scale, which an answer replaces.
        var applied = matched.File.Units.Scale == 1 ? 1 : matched.File.Units.Scale / matched.Saved.Unit;
        var times = Words.Number(Math.Max(factor, 1 / factor));
        var cause =
            $"The amounts are about {times} times {(factor < 1 ? "larger" : "smaller")} than the saved ones, "
            + $"as if they were in another unit.";
        Setting Answer(double scale) =>
            new(nameof(DeliveryChoices.Scale), FormattableString.Invariant($"{scale:0.#########}"));
        throw new DeliveryQuestion(
            new Problem(
                cause,
                new Remedy(
                    "Say whether to convert them or to keep their size",
                    Answer(factor * applied),
                    Answer(applied)
                )
            ),
            Scaling("Convert them to the saved unit", factor * applied),
            Scaling("Keep their size", applied)
        );
    }

    /// <summary>
    /// The file with the saved signs, where it has another convention and the analyst says to flip it.
    /// </summary>
    /// <exception cref="DeliveryQuestion">
    /// Many lines have turned their sign at once, and she has not said what to do.
    /// </exception>
    public static StatedFile WithSavedSigns(MatchedFile matched, SignRule? rule)
    {
        var ratios = Ratios(matched);
        var turned = ratios.Where(pair => pair.Ratio < 0).Select(pair => pair.Line).ToHashSet();
        if (rule == SignRule.Flip)
            return Flipped(matched, turned, flipsAll: turned.Count == ratios.Count);

        var mirrored = ratios.FindAll(pair => -pair.Ratio is > 1 / MaxDriftOfFlipped and < MaxDriftOfFlipped);
        var isConvention = mirrored.Count >= 2 && mirrored.Count >= MinShareFlipped * ratios.Count;
        if (rule == SignRule.Keep || !isConvention)
            return matched.File;

        var names = Words.List(ratios.Where(pair => pair.Ratio < 0).Select(pair => pair.Line.Name), 4);
        var cause = $"{Words.Count(turned.Count, "line")} have the opposite sign to their history: {names}.";
        var remedy = new Remedy(
            "Say whether to flip them or to keep their signs",
            new Setting(nameof(DeliveryChoices.Signs), "flip"),
            new Setting(nameof(DeliveryChoices.Signs), "keep")
        );
        throw new DeliveryQuestion(
            new Problem(cause, remedy) { Place = mirrored[0].Line.Cell.ToString() },
            new DeliveryAnswer("Flip them to match the history", choices => choices with { Signs = SignRule.Flip }),
            new DeliveryAnswer("Keep their signs", choices => choices with { Signs = SignRule.Keep })
        );
    }

    /// <summary>
    /// A line with no steady sign follows the lines under its heading, and a total follows its parts.
    /// </summary>
    private static StatedFile Flipped(MatchedFile matched, HashSet<StatedLine> turned, bool flipsAll)
    {
        var judged = Ratios(matched).Select(pair => pair.Line).ToList();
        var sections = judged.Where(line => line.Headings.Count > 0).ToLookup(line => Spelling.RowKey(line.Headings));
        var totals = matched.Lines().Where(line => line.IsTotal).ToDictionary(line => line.Stated);
        var leaves = matched
            .Lines()
            .Where(line => !line.IsTotal && judged.Contains(line.Stated))
            .ToLookup(line => matched.Saved.KeyOf(line.Labels), line => line.Stated);

        bool Flips(StatedLine line)
        {
            if (flipsAll || turned.Contains(line))
                return true;
            var hierarchy = matched.Saved.Hierarchy;
            var peers =
                totals.TryGetValue(line, out var total)
                && hierarchy.Find(matched.Saved.KeyOf(total.Labels)) is { } series
                    ? hierarchy.LeavesOf(series).SelectMany(leaf => leaves[leaf.Key]).ToList()
                    : [.. sections[Spelling.RowKey(line.Headings)]];
            return peers.Count > 0 && peers.TrueForAll(turned.Contains);
        }

        StatedLine Negated(StatedLine line) => line with { Values = Array.ConvertAll(line.Values, value => 0 - value) };
        return matched.File with { Lines = [.. matched.File.Lines.Select(line => Flips(line) ? Negated(line) : line)] };
    }

    /// <summary>
    /// Each line's latest stated value over its usual saved one, for the lines whose saved values keep one sign.
    /// </summary>
    private static List<(StatedLine Line, double Ratio)> Ratios(MatchedFile matched)
    {
        List<(StatedLine, double)> ratios = [];
        foreach (var line in matched.Lines())
        {
            var latest = Array.FindLastIndex(line.Stated.Values, value => Sums.OrZero(value) != 0);
            if (latest < 0 || matched.RowOf(line) is not { } row)
                continue;

            // A late reversal among transactions is no convention, so only their new periods count.
            var period = matched.File.First + latest;
            if (matched.File.IsPostings && period <= matched.Saved.Hierarchy.Last)
                continue;

            var end = Math.Clamp(
                period - matched.Saved.Hierarchy.First + 1,
                Math.Min(RecentPeriods, row.Values.Length),
                row.Values.Length
            );
            var recent = row.Values[..end].Where(value => Sums.OrZero(value) != 0).TakeLast(RecentPeriods).ToList();
            if (recent.Count > 0 && recent.TrueForAll(value => value > 0 == recent[0] > 0))
                ratios.Add(
                    (line.Stated, line.Stated.Values[latest] / recent.Average() / PeriodsSummed(matched.Saved, period))
                );
        }

        return ratios;
    }

    private static int PeriodsSummed(SavedHistory saved, Period period) =>
        saved.Reading.Cumulative == true ? period - RunningTotals.YearStart(saved, period) + 1 : 1;

    /// <summary>The product as it would be worked on paper, so that 0.518 million is 518 thousand exactly.</summary>
    private static double Times(double value, double factor) =>
        Math.Abs(value) is > 1e-9 and < 1e15 && Math.Abs(factor) is >= 1e-9 and <= 1e9
            ? (double)((decimal)value * (decimal)factor)
            : value * factor;

    private static DeliveryAnswer Scaling(string text, double factor) =>
        new(text, choices => choices with { Scale = factor });

    private static string UnitName(double unit) =>
        unit switch
        {
            1e3 => "thousands",
            1e6 => "millions",
            1e9 => "billions",
            _ => "ones",
        };
}
