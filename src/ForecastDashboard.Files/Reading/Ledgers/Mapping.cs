using ForecastDashboard.Analysis.Planning;

namespace ForecastDashboard.Files.Reading.Ledgers;

/// <summary>A kind or a sense that was stated for a row's label in one column.</summary>
/// <param name="Column">That column.</param>
/// <param name="Kind">The kind, if it was stated.</param>
/// <param name="Sense">The sense, if it was stated.</param>
internal sealed record StatedTrait(string Column, SeriesKind? Kind, Sense? Sense);

/// <summary>A row of a file, after the maps and the edits.</summary>
internal sealed class MappedRow(Dictionary<string, string> labels)
{
    /// <summary>Its label in each column that it has, whether its own or made by a map.</summary>
    public Dictionary<string, string> Labels { get; } = labels;

    public int Sign { get; set; } = 1;

    /// <summary>The later prevails.</summary>
    public List<StatedTrait> Traits { get; } = [];

    /// <summary>The maps that have no place for it, each with the label that it lacks.</summary>
    public List<(LabelMap Map, string Label)> Lacking { get; } = [];

    public string this[string column] => Labels.GetValueOrDefault(column, "");
}

/// <summary>Takes the labels of any row through a data set's maps, and then through the analyst's edits.</summary>
/// <param name="maps">Each after the one that makes its key column.</param>
/// <param name="edits">The oldest first.</param>
/// <param name="renamings">What deliveries have renamed in the ledger, which other files may still use.</param>
internal sealed class Mapping(
    IReadOnlyList<LabelMap> maps,
    IReadOnlyList<LineEdit> edits,
    IReadOnlyList<Renaming> renamings
)
{
    /// <summary>What a label stands under where its map lacks it.</summary>
    public const string Unmapped = nameof(Unmapped);

    private readonly Dictionary<(LabelMap Map, string Label), MapEntry?> _found = [];
    private readonly Dictionary<int, int> _usualSigns = [];

    public IReadOnlyList<LabelMap> Maps => maps;

    public IReadOnlyList<LineEdit> Edits => edits;

    public LabelMap? MakerOf(string column) => maps.FirstOrDefault(map => map.Columns.Contains(column));

    /// <summary>A row of the ledger, in which a blank label is one that no map lists.</summary>
    public MappedRow OfLedger(IReadOnlyList<string> columns, IReadOnlyList<string> labels) =>
        Apply(new(columns.Zip(labels).ToDictionary()), edits.Count);

    /// <summary>A row of another file, which may lack columns or leave them blank, and may use old names.</summary>
    public MappedRow OfOther(IReadOnlyList<string> columns, IReadOnlyList<string> labels)
    {
        var stated = columns.Zip(labels).Where(part => part.Second is not ("" or Series.All)).ToDictionary();
        foreach (var renaming in renamings.Where(renaming => renaming.Covers(stated.GetValueOrDefault)))
            stated[renaming.Column] = renaming.To;
        return Apply(new(stated), edits.Count);
    }

    /// <summary>The name that a label has after every rename.</summary>
    public string NameOf(string column, string label) => Apply(new(new() { [column] = label }), edits.Count)[column];

    /// <summary>The name that a label has after the renames that follow an edit.</summary>
    public string NameAfter(int edit, string column, string label)
    {
        var row = new MappedRow(new() { [column] = label });
        foreach (var later in edits.Skip(edit + 1).Where(later => later.Does == EditKind.Rename && Covers(later, row)))
            row.Labels[column] = later.To!;
        return row[column];
    }

    private static bool Covers(LineEdit edit, MappedRow row) =>
        row.Labels.GetValueOrDefault(edit.Column) == edit.Label
        && edit.Within?.All(part => row[part.Key] == part.Value) != false;

    private MappedRow Apply(MappedRow row, int editCount)
    {
        foreach (var map in maps.Where(map => row.Labels.ContainsKey(map.Key)))
            LookUp(row, map);
        for (var number = 0; number < editCount; number++)
            Edit(row, number);
        return row;
    }

    private void LookUp(MappedRow row, LabelMap map)
    {
        var label = row[map.Key];
        if (!_found.TryGetValue((map, label), out var entry))
            _found[(map, label)] = entry = map.Find(label);
        if (entry is not null)
        {
            row.Labels[map.Key] = entry.Label;
            row.Sign *= entry.Sign ?? 1;
            if (entry.Kind is not null || entry.Sense is not null)
                row.Traits.Add(new(map.Key, entry.Kind, entry.Sense));
        }

        var isPlaced = entry?.Values.Keys.Any(column => column != map.NameColumn) == true;
        foreach (var column in map.Columns)
        {
            var stated = entry?.Values.GetValueOrDefault(column);
            if (column == map.NameColumn)
                row.Labels[column] = stated ?? row[map.Key];
            else
                row.Labels[column] = stated ?? (isPlaced ? "" : Unmapped);
        }

        var isLackingAlready = label == Unmapped && row.Lacking.Count > 0;
        if (map.Columns.Count > 0 && !isPlaced && !isLackingAlready)
            row.Lacking.Add((map, row[map.Key]));
    }

    private void Edit(MappedRow row, int number)
    {
        var edit = edits[number];

        // In a column that a move makes, every other label is a group by itself.
        if (edit.MakesColumn && row.Labels.TryGetValue(edit.Column, out var own))
            row.Labels.TryAdd(edit.Under!.Keys.First(), own);
        if (!Covers(edit, row))
            return;
        switch (edit.Does)
        {
            case EditKind.Rename:
                row.Labels[edit.Column] = edit.To!;
                break;
            case EditKind.FlipSign:
                row.Sign = -row.Sign;
                break;
            case EditKind.Describe:
                row.Traits.Add(new(edit.Column, edit.Kind, edit.Sense));
                break;
            case EditKind.Move:
                Move(row, number);
                break;
        }
    }

    private void Move(MappedRow row, int number)
    {
        var under = edits[number].Under!;
        foreach (var (column, label) in under)
            row.Labels[column] = label;

        var placing = row.Lacking.FindAll(lack => lack.Map.Columns.Any(under.ContainsKey));
        row.Lacking.RemoveAll(placing.Contains);
        foreach (var (map, _) in placing.Where(lack => lack.Map.Find(lack.Label)?.Sign is null))
            row.Sign *= UsualSign(map, number);
    }

    /// <summary>An account that the map lacks takes the sign of most of those that it joins.</summary>
    private int UsualSign(LabelMap map, int number)
    {
        if (_usualSigns.TryGetValue(number, out var known))
            return known;
        var listed = map.Entries.Select(entry => Apply(new(new() { [map.Key] = entry.Label }), number));
        var neighbours = listed.Where(row => edits[number].Under!.All(part => row[part.Key] == part.Value));
        return _usualSigns[number] = neighbours.Sum(row => row.Sign) < 0 ? -1 : 1;
    }
}
