using ForecastDashboard.Files.Reading.Lines;

namespace ForecastDashboard.Files.Reading.Deliveries;

/// <summary>
/// Finds the totals of a tree that a file calls by a name of its own, such as "Total assets" for the grand total. The
/// first file shows which is which, since its line of that name has the total's values.
/// </summary>
internal static class OtherwiseNamedTotals
{
    /// <summary>Each one is compared with every saved total.</summary>
    private const int MaxSearched = 100;

    /// <param name="matched">The delivery.</param>
    /// <param name="passedOver">Its lines that are no saved line.</param>
    public static List<MatchedLine> Among(MatchedFile matched, IEnumerable<StatedLine> passedOver)
    {
        var saved = matched.Saved;
        var candidates = passedOver
            .Where(line => line is { SaysTotal: true, IsRatio: false })
            .Take(MaxSearched)
            .ToList();
        if (candidates.Count == 0 || saved.HasFormulas || saved.FirstFile() is not { } first)
            return [];

        var stated = matched.Lines().Where(line => line.IsTotal).Select(line => saved.KeyOf(line.Labels)).ToHashSet();
        var unstated = saved.Hierarchy.Series.Where(series => !series.IsLeaf && !stated.Contains(series.Key)).ToList();
        List<MatchedLine> found = [];
        foreach (var line in candidates)
        {
            if (first.Lines.Where(earlier => Spelling.Same(earlier.Name, line.Name)).ToList() is not [var twin])
                continue;
            if (unstated.FindAll(total => MostlyAgree(twin, first, total, saved)) is [var only])
                found.Add(new MatchedLine(line, LabelsOf(only, saved), IsTotal: true));
        }

        return found;
    }

    /// <summary>Some periods may have been restated since the first file.</summary>
    private static bool MostlyAgree(StatedLine line, StatedFile file, Series total, SavedHistory saved)
    {
        var sign = saved.Reading.FlipSigns == true ? -1 : 1;
        var parts = saved.Hierarchy.LeavesOf(total).Count;
        var cells = line.Values.Index().Where(cell => Sums.OrZero(cell.Item) != 0).ToList();
        var agreeing = cells.Count(cell =>
        {
            var value = saved.ValueIn(saved.Hierarchy.ActualsOf(total), file.First + cell.Index);
            return Math.Abs((sign * cell.Item) - value) <= file.RoundingOf(parts, cell.Item);
        });
        return 2 * agreeing > cells.Count;
    }

    private static string[] LabelsOf(Series total, SavedHistory saved)
    {
        var labels = total.Key.Parts.ToDictionary(part => part.Column, part => part.Label);
        return [.. saved.Actuals.Columns.Select(column => labels.GetValueOrDefault(column, ""))];
    }
}
