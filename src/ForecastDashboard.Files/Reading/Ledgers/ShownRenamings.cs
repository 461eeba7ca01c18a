using ForecastDashboard.Analysis.Planning;
using ForecastDashboard.Files.Reading.Deliveries;

namespace ForecastDashboard.Files.Reading.Ledgers;

/// <summary>
/// Works out which labels on show have changed between two states of a data set, by following each row of its ledger.
/// Plans, budgets and vintages follow these, whether a map, an edit or a delivery made them.
/// </summary>
internal static class ShownRenamings
{
    /// <param name="before">The earlier ledger, through its maps.</param>
    /// <param name="shownBefore">What it showed.</param>
    /// <param name="after">The later one.</param>
    /// <param name="shownAfter">What that shows.</param>
    public static List<Renaming> Between(
        MappedLedger before,
        Hierarchy shownBefore,
        MappedLedger after,
        Hierarchy shownAfter
    )
    {
        var columns = before.Ledger.Lines.Actuals.Columns;
        var pairs = before
            .Stated.Select(row =>
                (Old: before.Mapping.OfOther(columns, row.Labels), New: after.Mapping.OfOther(columns, row.Labels))
            )
            .ToList();
        pairs.AddRange(LinesWithNoRows(before, shownBefore, after));

        List<Renaming> renamings = [];
        IEnumerable<IReadOnlyList<string>> dimensions =
            shownBefore.Structure == Structure.None
                ? shownBefore.Columns.Select(column => new[] { column })
                : shownBefore.Structure.Dimensions;
        foreach (var dimension in dimensions.Select(names => names.Intersect(shownAfter.Columns).ToList()))
        {
            // From the outermost in, so that a label that moves is named as it was before its own rename.
            foreach (var depth in Enumerable.Range(0, dimension.Count))
                renamings.AddRange(InColumn(pairs, dimension, depth));
        }

        return renamings;
    }

    /// <summary>
    /// A warning where amounts on show change sign, which nothing that was typed or frozen can follow.
    /// </summary>
    public static IEnumerable<DeliveryWarning> OfSigns(MappedLedger before, MappedLedger after, Hierarchy shown)
    {
        var columns = before.Ledger.Lines.Actuals.Columns;
        var rows = before.Stated.Select(row => after.Mapping.OfOther(columns, row.Labels));
        var flipped = rows.Where((row, place) => row.Sign != before.Rows[place].Sign);
        string NameOf(MappedRow row) =>
            shown.Structure.LineColumns.Select(column => row[column]).LastOrDefault(label => label != "") ?? "Total";
        if (flipped.Select(NameOf).Distinct().ToList() is not [_, ..] names)
            yield break;

        var cause = $"The sign of {Words.List(names, 4)} changes. Overrides, versions and vintages keep theirs.";
        yield return new(new Problem(cause, new Remedy("Check any that there are, and load a version again")));
    }

    /// <summary>Subtotals and further measures, under each name that they have ever been given.</summary>
    private static IEnumerable<(MappedRow Old, MappedRow New)> LinesWithNoRows(
        MappedLedger before,
        Hierarchy shown,
        MappedLedger after
    )
    {
        if (!shown.Structure.HasLines)
            return [];
        var column = shown.Structure.LineColumns[0];
        var lines = shown.Lines.Select(shown.LabelOf).Except(before.Rows.Select(row => row[column])).ToHashSet();
        var renamed = before
            .Mapping.Edits.Where(edit => edit.Does == EditKind.Rename && edit.Column == column)
            .Select(edit => edit.Label);
        var listed = before
            .Mapping.Maps.Where(map => map.Key == column)
            .SelectMany(map => map.Entries)
            .Select(entry => entry.Label);
        MappedRow Named(Mapping mapping, string label) => new(new() { [column] = mapping.NameOf(column, label) });
        var pairs = listed
            .Concat(renamed)
            .Concat(lines)
            .Select(label => (Old: Named(before.Mapping, label), New: Named(after.Mapping, label)));
        return pairs.Where(pair => lines.Contains(pair.Old[column])).DistinctBy(pair => pair.Old[column]);
    }

    private static IEnumerable<Renaming> InColumn(
        List<(MappedRow Old, MappedRow New)> pairs,
        List<string> dimension,
        int depth
    )
    {
        var column = dimension[depth];
        var labelled = pairs.FindAll(pair => pair.Old[column] != "" && pair.New[column] != "");
        string ParentOf(MappedRow row) => depth == 0 ? "" : row[dimension[depth - 1]];
        var sources = labelled.ToLookup(pair => (ParentOf(pair.New), pair.New[column]), pair => pair.Old[column]);
        foreach (var label in labelled.GroupBy(pair => pair.Old[column]))
        {
            var changed = label.Where(pair => pair.New[column] != label.Key).ToList();
            if (changed.Count == 0)
                continue;
            Renaming To(MappedRow row) =>
                new(column, label.Key, row[column])
                {
                    IsMerge = sources[(ParentOf(row), row[column])].Any(old => old != label.Key),
                };
            if (label.DistinctBy(pair => pair.New[column]).Count() == 1)
            {
                yield return To(changed[0].New);
                continue;
            }

            // Only some of its rows have gone: a part has moved to another group, or one of two namesakes is renamed.
            var hasMoved =
                depth + 1 < dimension.Count && changed.TrueForAll(pair => pair.Old[dimension[depth + 1]] != "");
            if (!hasMoved && depth == 0)
                continue;
            var other = dimension[hasMoved ? depth + 1 : depth - 1];
            foreach (var part in label.GroupBy(pair => hasMoved ? pair.Old[other] : pair.New[other], pair => pair.New))
            {
                var renaming = To(part.First());
                if (renaming.To != label.Key && part.All(row => row[column] == renaming.To))
                    yield return renaming with
                    {
                        Within = SeriesKey.Of((other, part.Key)),
                        IsMerge = !hasMoved && renaming.IsMerge,
                    };
            }
        }
    }
}
