namespace ForecastDashboard.Engine.Hierarchies;

/// <summary>Puts a statement's lines in the order in which it is read: each subtotal after its last part.</summary>
internal static class ReadingOrder
{
    /// <param name="column">The key column of the lines.</param>
    /// <param name="formulas">The subtotals.</param>
    /// <param name="stated">The labels of the rows, each once, in the rows' order.</param>
    /// <param name="keepOrder">Whether that order means something. Otherwise the formulas give it.</param>
    /// <param name="traits">The order of a map, which prevails, and the further measures, which come last.</param>
    public static List<string> Of(
        string column,
        IReadOnlyList<Formula> formulas,
        IReadOnlyList<string> stated,
        bool keepOrder,
        TraitIndex traits
    )
    {
        var definitions = formulas.ToLookup(formula => formula.Total);
        var depths = FormulaOrder.Depths(formulas);
        var isSorted = stated.SequenceEqual(stated.Order(Comparer<string>.Create(LabelOrder.Compare)));
        var lines = keepOrder && !isSorted ? stated : AsMentioned(definitions, depths).Union(stated);
        var inputs = traits.Arrange(lines.Where(line => !definitions.Contains(line)), column, line => line);

        var measuresLast = inputs.OrderBy(line => traits.IsMeasure(SeriesKey.Of((column, line))));
        var places = measuresLast.Index().ToDictionary(line => line.Item, line => line.Index);
        int LastPartOf(Formula formula) => formula.Terms.Select(term => places[term.Label]).DefaultIfEmpty().Max();
        foreach (var total in definitions.OrderByDescending(total => depths[total.Key]))
            places[total.Key] = total.Min(LastPartOf);

        var byPlace = places.Keys.OrderBy(line => places[line]).ThenBy(definitions.Contains);
        return [.. byPlace.ThenByDescending(line => depths.GetValueOrDefault(line))];
    }

    /// <summary>
    /// Whether labels whose order need mean nothing, as in a long table, state every subtotal after its parts.
    /// </summary>
    public static bool IsThatOfAStatement(IReadOnlyList<string> labels, IReadOnlyList<Formula> formulas)
    {
        var places = labels.Index().ToDictionary(label => label.Item, label => label.Index);
        bool FollowsItsParts(Formula formula) =>
            places.TryGetValue(formula.Total, out var place)
            && formula.Terms.All(term => places.GetValueOrDefault(term.Label, int.MaxValue) < place);
        return formulas.Count > 0
            && formulas.GroupBy(formula => formula.Total).All(total => total.Any(FollowsItsParts));
    }

    /// <summary>Every label, as it is met when each formula is written out in full from the bottom line.</summary>
    private static List<string> AsMentioned(ILookup<string, Formula> definitions, Dictionary<string, int> depths)
    {
        var mentioned = new List<string>();
        var seen = new HashSet<string>();
        var bottomLines = definitions.Select(total => total.Key).Where(total => depths[total] == 0);
        var waiting = new Stack<string>(bottomLines.Reverse());
        while (waiting.TryPop(out var label))
        {
            if (!seen.Add(label))
                continue;
            mentioned.Add(label);
            foreach (var term in definitions[label].SelectMany(AddedFirst).Reverse())
                waiting.Push(term.Label);
        }

        return mentioned;
    }

    private static IEnumerable<FormulaTerm> AddedFirst(Formula formula) =>
        formula.Terms is [{ IsSubtracted: true }, ..]
            ? formula.Terms.OrderBy(term => term.IsSubtracted)
            : formula.Terms;
}
