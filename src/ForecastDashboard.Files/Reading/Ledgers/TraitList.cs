using ForecastDashboard.Engine.Hierarchies;

namespace ForecastDashboard.Files.Reading.Ledgers;

/// <summary>
/// Gathers the order, the kind and the sense of labels from the maps, the edits and the further measures.
/// </summary>
/// <param name="axes">The columns on show.</param>
/// <param name="rows">The rows on show.</param>
/// <param name="mapping">The maps and the edits.</param>
/// <param name="formulas">The subtotals.</param>
/// <param name="keepOrder">Whether the order of the rows means something.</param>
internal sealed class TraitList(
    Axes axes,
    IReadOnlyList<ShownRow> rows,
    Mapping mapping,
    IReadOnlyList<Formula> formulas,
    bool keepOrder
)
{
    private readonly OrderedDictionary<SeriesKey, LineTraits> _traits = [];

    /// <param name="kind">The kind of the ledger's lines, where nothing says otherwise.</param>
    public List<LineTraits> Gather(SeriesKind kind)
    {
        if (axes.Dimensions.Count == 0 || axes.AreUnrelated)
            return [];
        DescribeMeasures();
        var totals = formulas.Select(formula => new MappedRow(new() { [axes.Lines[0]] = formula.Total }));
        foreach (var row in rows.Select(shown => shown.Row).Concat(totals.Select(WithEdits)))
            row.Traits.ForEach(stated => Describe(row, stated));

        if (kind == SeriesKind.Balance && _traits.Values.Any(traits => traits.Kind == SeriesKind.Flow))
        {
            foreach (var key in rows.Select(row => PathOf(row.Row, [axes.Lines[0]])).Distinct())
                Change(key, traits => traits with { Kind = traits.Kind ?? kind });
        }

        // The list gives the order of every label in it, so a column that it mentions is listed whole, and first.
        var mentioned = _traits.Keys.SelectMany(key => key.Parts).Select(part => part.Column).ToHashSet();
        var listed = axes.Columns.Where(column => mentioned.Contains(column) || HasOrder(column));
        var keys = listed.SelectMany(column => InOrder(column).Select(label => SeriesKey.Of((column, label))));
        return [.. keys.Union(_traits.Keys).Select(key => _traits.GetValueOrDefault(key) ?? new LineTraits(key))];
    }

    private void Change(SeriesKey key, Func<LineTraits, LineTraits> change) =>
        _traits[key] = change(_traits.GetValueOrDefault(key) ?? new LineTraits(key));

    /// <summary>A subtotal of nothing but further measures is one too.</summary>
    private void DescribeMeasures()
    {
        var column = axes.Lines[0];
        var ofLedger = rows.Where(row => row.MeasureKind is null).Select(row => row.Row[column]).ToHashSet();
        HashSet<string> measures = [];
        foreach (
            var (row, kind) in rows.Where(row => row.MeasureKind is not null).Select(row => (row.Row, row.MeasureKind))
        )
        {
            var isApart = !ofLedger.Contains(row[column]);
            var key = isApart ? SeriesKey.Of((column, row[column])) : PathOf(row);
            Change(key, traits => traits with { Kind = kind, IsMeasure = isApart });
            if (isApart)
                measures.Add(row[column]);
        }

        var depths = FormulaOrder.Depths(formulas);
        foreach (var formula in formulas.OrderByDescending(formula => depths[formula.Total]))
        {
            if (formula.Terms.All(term => measures.Contains(term.Label)) && measures.Add(formula.Total))
                Change(SeriesKey.Of((column, formula.Total)), traits => traits with { IsMeasure = true });
        }
    }

    /// <summary>A subtotal has no row, so what is said of it is looked up under its present name.</summary>
    private MappedRow WithEdits(MappedRow total)
    {
        var column = axes.Lines[0];
        var entries = mapping.Maps.Where(map => map.Key == column).SelectMany(map => map.Entries);
        foreach (var entry in entries.Where(entry => mapping.NameOf(column, entry.Label) == total[column]))
            total.Traits.Add(new(column, entry.Kind, entry.Sense));
        foreach (var (number, edit) in mapping.Edits.Index())
        {
            if (
                edit.Does == EditKind.Describe
                && edit.Column == column
                && mapping.NameAfter(number, column, edit.Label) == total[column]
            )
                total.Traits.Add(new(column, edit.Kind, edit.Sense));
        }

        return total;
    }

    private void Describe(MappedRow row, StatedTrait stated)
    {
        if (stated is { Kind: null, Sense: null })
            return;
        var dimension = axes.Dimensions.FirstOrDefault(columns => columns.Contains(stated.Column));
        var key = dimension is null
            ? PathOf(row)
            : PathOf(row, dimension.TakeWhile(column => column != stated.Column).Append(stated.Column));
        Change(key, traits => traits with { Kind = stated.Kind ?? traits.Kind, Sense = stated.Sense ?? traits.Sense });

        // What is said later of a line holds for its accounts too.
        foreach (var inner in _traits.Keys.Where(other => IsBeneath(other, key, row)).ToList())
            Change(inner, traits =>
                traits with
                {
                    Kind = stated.Kind ?? traits.Kind,
                    Sense = stated.Sense ?? traits.Sense,
                }
            );
    }

    private static bool IsBeneath(SeriesKey other, SeriesKey key, MappedRow row) =>
        other.Parts.Count > key.Parts.Count
        && key.Parts.All(other.Parts.Contains)
        && other.Parts.All(part => row[part.Column] == part.Label);

    private SeriesKey PathOf(MappedRow row, IEnumerable<string>? columns = null) =>
        SeriesKey.Of([
            .. (columns ?? axes.Lines).Where(column => row[column] != "").Select(column => (column, row[column])),
        ]);

    private bool HasOrder(string column) =>
        MapOrder(column).Count > 0
        || mapping.Edits.Any(edit => edit.Does is EditKind.Reorder or EditKind.Split && edit.Column == column);

    private List<string> InOrder(string column)
    {
        var stated = rows.Select(row => row.Row[column]).Distinct().Where(label => label != "").ToList();
        var measures = rows.Where(row => row.MeasureKind is not null).Select(row => row.Row[column]).ToList();
        var ofLedger = rows.Where(row => row.MeasureKind is null).Select(row => row.Row[column]).ToHashSet();
        var all = keepOrder ? stated : [.. stated.Order(Comparer<string>.Create(LabelOrder.Compare))];
        if (axes.HasLines && column == axes.Lines[0])
            all = ReadingOrder.Of(column, formulas, all, keepOrder, new TraitIndex([]));
        var own = all.FindAll(ofLedger.Contains);

        var labels = MapOrder(column).Intersect(own).Union(own).Union(measures.Intersect(stated)).ToList();
        foreach (var (number, edit) in mapping.Edits.Index())
        {
            if (edit.Does == EditKind.Split && edit.Column == column)
                PutAfter(
                    labels,
                    mapping.NameAfter(number, column, edit.To!),
                    mapping.NameAfter(number, column, edit.Label)
                );
            if (edit.Does != EditKind.Reorder || edit.Column != column)
                continue;
            var moved = edit.Labels!.Select(label => mapping.NameAfter(number, column, label))
                .Intersect(labels)
                .ToList();
            var waiting = new Queue<string>(moved);
            labels = labels.ConvertAll(label => moved.Contains(label) ? waiting.Dequeue() : label);
        }

        return labels;
    }

    private static void PutAfter(List<string> labels, string label, string earlier)
    {
        if (label != earlier && labels.Contains(earlier) && labels.Remove(label))
            labels.Insert(labels.IndexOf(earlier) + 1, label);
    }

    /// <summary>
    /// The order of the column's own map, if that does more than rename a few, or of the map that makes it.
    /// </summary>
    private List<string> MapOrder(string column)
    {
        bool ListsAll(LabelMap map) =>
            map.Columns.Count > 0
            || rows.All(row => row.MeasureKind is not null || map.Find(row.Row[column]) is not null);
        var map = mapping.Maps.FirstOrDefault(own => own.Key == column && ListsAll(own)) ?? mapping.MakerOf(column);
        if (map is null)
            return [];
        var entries = map.Entries.Select(entry => map.Find(entry.Label)!);
        var listed = entries.Select(entry => map.Key == column ? entry.Label : entry.Values.GetValueOrDefault(column));
        return [.. listed.OfType<string>().Distinct().Select(label => mapping.NameOf(column, label))];
    }
}
