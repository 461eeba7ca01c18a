using ForecastDashboard.Files.Reading.Lines;

namespace ForecastDashboard.Files.Reading.Deliveries;

/// <summary>
/// Tells a new line from one that the reading has always set aside, such as a margin or a stray subtotal.
/// </summary>
internal static class UnknownLines
{
    /// <returns>The lines with every saved column that are to be passed over. Named lines are marked instead.</returns>
    public static HashSet<StatedLine> SetAsideAsBefore(MatchedFile matched, DeliveryChoices choices)
    {
        var names = matched.Names.FindAll(name => name.IsUnknown);
        var rows = matched.Chart is null
            ? matched.Lines().FindAll(line => !line.IsTotal && matched.RowOf(line) is null)
            : [];
        if (names.Count + rows.Count == 0)
            return [];

        var first = matched.Saved.FirstFile() is { } file ? new MatchedFile(matched.Saved, file) : null;
        var setAside = SetAsideIn(first);
        bool IsLeftOut(StatedLine line) =>
            choices.Under.Any(place =>
                place.Total is null && line.Labels.Append(line.Name).Any(label => Spelling.Same(label, place.Line))
            );

        foreach (var name in names)
            name.IsSetAside =
                name.Lines[0].IsRatio || setAside.Contains(Spelling.Of(name.Label)) || IsLeftOut(name.Lines[0]);
        return
        [
            .. rows.Where(line => line.Stated.IsRatio || setAside.Contains(SpellingOf(line)) || IsLeftOut(line.Stated))
                .Select(line => line.Stated),
        ];
    }

    /// <summary>
    /// The lines of the first file that are not in the history. An empty one was not set aside: it had not begun.
    /// </summary>
    private static HashSet<string> SetAsideIn(MatchedFile? first)
    {
        if (first is null)
            return [];
        static bool HasValues(double[] values) => values.Any(value => Sums.OrZero(value) != 0);
        var names = first
            .Names.Where(name => name.IsUnknown && HasValues(name.Values))
            .Select(name => Spelling.Of(name.Label));
        var rows = first
            .Lines()
            .Where(line => !line.IsTotal && first.RowOf(line) is null && HasValues(line.Stated.Values))
            .Select(SpellingOf);
        return [.. names, .. rows];
    }

    private static string SpellingOf(MatchedLine line) => Spelling.RowKey(line.Labels.Select(Spelling.Of));
}
