namespace ForecastDashboard.Analysis.Planning.Rules;

/// <summary>One slice of a rule.</summary>
/// <param name="Line">The ruled line there.</param>
/// <param name="Inputs">Each line that the rule names, there; null where nothing is posted.</param>
internal sealed record RuleSlice(Series Line, Series?[] Inputs);

/// <summary>Finds lines within slices, and the slices over which a rule works.</summary>
internal static class Slicing
{
    /// <summary>
    /// The line within a slice; null where nothing is posted. A line that names its own slice keeps it.
    /// </summary>
    public static Series? Within(this Hierarchy hierarchy, Series line, SeriesKey slice)
    {
        if (slice.Parts.Count == 0)
            return line;
        var free = FreeDimensions(hierarchy, [line]).SelectMany(columns => columns).ToList();
        return hierarchy.Find(
            SeriesKey.Of([.. line.Key.Parts, .. slice.Parts.Where(part => free.Contains(part.Column))])
        );
    }

    /// <summary>
    /// A flow's rate over a span is per unit of the mean balance, as salary per head and a margin are.
    /// </summary>
    public static bool AveragesDriver(this Hierarchy hierarchy, Series line, Series driver) =>
        hierarchy.KindOf(line) == SeriesKind.Flow && hierarchy.KindOf(driver) == SeriesKind.Balance;

    /// <summary>The dimensions in which none of the lines has a label.</summary>
    public static List<IReadOnlyList<string>> FreeDimensions(Hierarchy hierarchy, IEnumerable<Series> lines)
    {
        var used = lines.SelectMany(line => line.Key.Parts).Select(part => part.Column).ToHashSet();
        return [.. hierarchy.Structure.Dimensions.Where(columns => !used.Overlaps(columns))];
    }

    /// <summary>
    /// The columns over which every input exists wherever the line does: each dimension in turn, as deep as it allows.
    /// A rule that reads no line is for the whole company.
    /// </summary>
    public static List<string> SharedColumns(Hierarchy hierarchy, Series line, IReadOnlyList<Series> inputs)
    {
        List<string> shared = [];
        if (inputs.Count == 0)
            return shared;

        bool ExistsIn(List<SeriesKey> slices, Series input)
        {
            var sliced = slices.ConvertAll(slice => Joined(hierarchy, input, slice));
            return !sliced.Contains(null) && hierarchy.StandFor(sliced!, input);
        }

        bool Divides(List<string> columns) =>
            KeysOf(hierarchy, line, columns) is { } slices && inputs.All(input => ExistsIn(slices, input));
        foreach (var dimension in FreeDimensions(hierarchy, inputs.Append(line)))
        {
            foreach (var column in dimension)
            {
                if (!HasColumn(hierarchy, line, column) || !Divides([.. shared, column]))
                    break;
                shared.Add(column);
            }
        }

        return shared;
    }

    /// <summary>
    /// The columns after <c>per</c>, each with those that it is nested in. <c>per Total</c> has none.
    /// </summary>
    /// <exception cref="RuleException">The line is not divided by one of them.</exception>
    public static List<string> ChosenColumns(Hierarchy hierarchy, Series line, IReadOnlyList<Name> chosen)
    {
        var dimensions = FreeDimensions(hierarchy, [line]);
        var usable = dimensions
            .SelectMany(columns => columns)
            .Where(column => HasColumn(hierarchy, line, column))
            .ToList();
        HashSet<string> wanted = [];
        foreach (var name in chosen)
        {
            var column = usable.Find(own => own.Equals(name.Text, StringComparison.OrdinalIgnoreCase));
            if (column is null && name.Text.Equals("Total", StringComparison.OrdinalIgnoreCase))
                continue;
            if (column is not null)
                wanted.UnionWith(
                    dimensions.Single(columns => columns.Contains(column)).TakeWhile(outer => outer != column)
                );
            if (column is null || KeysOf(hierarchy, line, [.. wanted, column]) is null)
            {
                var others = string.Join(", ", usable.Where(other => other != column).Append("Total"));
                throw new RuleException(name, $"{line.Name} is not divided by \"{name.Text}\". Choose from: {others}.");
            }

            wanted.Add(column);
        }

        return usable.FindAll(wanted.Contains);
    }

    /// <summary>
    /// An input that is not divided by a column, such as one price for all, is the same in each slice of it.
    /// </summary>
    public static List<RuleSlice> Divide(
        Hierarchy hierarchy,
        Series line,
        IReadOnlyList<Series> inputs,
        List<string> columns
    )
    {
        List<string> ColumnsOf(Series input) =>
            columns.FindAll(column => input.Key.LabelIn(column) is null && HasColumn(hierarchy, input, column));

        var inputColumns = inputs.Select(ColumnsOf).ToList();
        RuleSlice SliceAt(SeriesKey slice) =>
            new(
                Joined(hierarchy, line, slice)!,
                [.. inputs.Select((input, k) => Joined(hierarchy, input, Keeping(slice, inputColumns[k])))]
            );
        return KeysOf(hierarchy, line, columns)!.ConvertAll(SliceAt);
    }

    public static SeriesKey Keeping(SeriesKey key, IReadOnlyCollection<string> columns) =>
        SeriesKey.Of([.. key.Parts.Where(part => columns.Contains(part.Column))]);

    private static Series? Joined(Hierarchy hierarchy, Series line, SeriesKey slice) =>
        hierarchy.Find(SeriesKey.Of([.. line.Key.Parts, .. slice.Parts]));

    private static bool HasColumn(Hierarchy hierarchy, Series line, string column)
    {
        foreach (var leaf in hierarchy.Shape.Summing.Indices(line.Index))
        {
            if (hierarchy.Series[leaf].Key.LabelIn(column) is not null)
                return true;
        }

        return false;
    }

    /// <summary>The slices in which the line has leaves; null unless its series there share those leaves out.</summary>
    private static List<SeriesKey>? KeysOf(Hierarchy hierarchy, Series line, List<string> columns)
    {
        var summing = hierarchy.Shape.Summing;
        var counts = hierarchy.LeavesOf(line).CountBy(leaf => Keeping(leaf.Key, columns)).ToList();
        var isShared = counts.TrueForAll(count =>
            Joined(hierarchy, line, count.Key) is { } sliced && summing.Indices(sliced.Index).Length == count.Value
        );
        return isShared ? counts.ConvertAll(count => count.Key) : null;
    }
}
