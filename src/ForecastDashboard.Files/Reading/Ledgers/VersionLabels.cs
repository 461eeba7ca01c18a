using ForecastDashboard.Files.Reading.Values;
using Row = System.Collections.Generic.OrderedDictionary<string, string>;

namespace ForecastDashboard.Files.Reading.Ledgers;

/// <summary>
/// Puts each label of a version in the data set's column for it. A budget has lines, accounts and subtotals in one
/// column, and leaves the rest of their keys to headings and to the name of the sheet.
/// </summary>
internal sealed class VersionLabels(KnownLabels known, DimensionMembers members)
{
    private const int Lines = 0;

    private readonly Dictionary<string, int?> _dimensions = [];

    private string InnermostLine => members.Dimensions[Lines][^1];

    /// <summary>Whether a label is one that the data set shows, or that its ledger has.</summary>
    public bool Knows(string label) =>
        label != "" && (members.Named(label).Count > 0 || known.Columns.Any(column => known.Has(column, label)));

    /// <summary>The same, for a line or an account.</summary>
    public bool IsLine(string label) =>
        label != ""
        && (
            members.Named(label).Exists(member => member.Dimension == Lines)
            || known.Columns.Any(column => DimensionOf(column) == Lines && known.Has(column, label))
        );

    /// <param name="sheet">The table.</param>
    /// <param name="own">What its sheet is named after; null if nothing.</param>
    public (string[] Columns, IReadOnlyList<Entry> Entries) Place(VersionSheet sheet, Member? own)
    {
        var columns = known.NamesFor(sheet.Columns, [.. sheet.Entries.Select(entry => entry.Labels)]);
        if (members.Dimensions[Lines].Count == 0)
            return (columns, sheet.Entries);

        // A heading such as "Sales" may be a section of the statement. It is a slice only where lines come again.
        var cells = sheet.Entries.Where(entry => !entry.Labels.All(IsBareTotal)).ToList();
        var linesRepeat = cells.DistinctBy(entry => (Labels.Key(entry.Labels), entry.Period)).Count() < cells.Count;
        Dictionary<string, Row> placed = [];
        Row RowOf(Entry entry)
        {
            var carried = columns.Where((_, place) => sheet.IsCarried(entry, place)).ToList();
            var headings = sheet.HeadingsOf(entry);
            var key = Labels.Key([.. entry.Labels, .. carried, .. headings]);
            if (!placed.TryGetValue(key, out var row))
                placed[key] = row = Place(new(columns, entry.Labels, carried, headings, own), linesRepeat);
            return row;
        }

        var rows = sheet.Entries.Select(RowOf).ToList();
        var used = placed.Values.SelectMany(row => row.Keys);
        string[] all = [.. columns.Where(known.IsKey).Union(used)];
        Entry Relabelled(Entry entry, Row row) =>
            entry with
            {
                Labels = Array.ConvertAll(all, column => row.GetValueOrDefault(column, "")),
            };
        return (all, [.. sheet.Entries.Zip(rows, Relabelled)]);
    }

    public static bool IsBareTotal(string label) => label is "" or Series.All || Lexicon.IsBareTotal(label);

    private Row Place(Stated stated, bool linesRepeat)
    {
        var isAlone = stated.Columns is [var only] && !Lexicon.IsCurrencyHeading(only);
        var row = isAlone ? Alone(stated) : Keyed(stated);
        var taken = row.Keys.Select(DimensionOf).ToHashSet();
        var isGrandTotal = stated.Labels.Any(label => Labels.Plain(label) == "grand total");
        foreach (var (place, heading) in isGrandTotal ? [] : stated.Headings.Index())
        {
            bool IsOpen(int dimension) => !taken.Contains(dimension) && (dimension == Lines || linesRepeat);
            if (members.FindHeading(heading, stated.Above.Skip(place + 1), IsOpen) is not { } member)
                continue;
            taken.Add(member.Dimension);
            Put(row, member);
        }

        // A total with no label in the sheet's own dimension is that of the sheet.
        bool IsLeftOpen(Member sheet) =>
            row.All(cell => DimensionOf(cell.Key) != sheet.Dimension || IsBareTotal(cell.Value));
        if (stated.Sheet is { } own && IsLeftOpen(own))
            Put(row, own);
        return row;
    }

    /// <summary>A row with one label, which may be of any dimension and at any depth.</summary>
    private Row Alone(Stated stated)
    {
        Row row = [];
        var label = stated.Labels[0];
        var usual = stated.Columns[0];
        if (IsBareTotal(label) && members.Named(label).Count == 0)
        {
            if (stated.Headings is not [var heading, ..] || Labels.Plain(label) == "grand total")
                return row;
            label = $"Total {heading}";
        }

        // The actuals call a label that their statement repeats after its heading.
        var qualified = stated.Headings.Select(heading => $"{heading}: {label}");
        label = qualified.FirstOrDefault(name => members.Named(name).Count > 0) ?? label;

        var isOfLedger = known.Has(usual, label) && !members.Dimensions.Any(columns => columns.Contains(usual));
        if (!isOfLedger && members.Find(label, stated.Above, _ => true, usual) is { } member)
            Put(row, member);
        else if (known.Columns.Prepend(usual).FirstOrDefault(column => known.Has(column, label)) is { } column)
            row[column] = label;
        else
            row[known.Columns.Contains(usual) && !SumsOthers(label) ? usual : InnermostLine] = label;
        return row;
    }

    /// <summary>A row with several columns. A label that is alone in its dimension may be at any depth of it.</summary>
    private Row Keyed(Stated stated)
    {
        var cells = stated.Columns.Zip(stated.Labels, KeyValuePair.Create);
        var row = new Row(cells.Where(cell => cell.Value is not ("" or Series.All)));
        List<string> above = [.. FreeSubtotal(row, stated.Carried), .. stated.Above];
        foreach (var own in row.GroupBy(cell => DimensionOf(cell.Key)).ToList())
        {
            if (own.Key is not { } dimension || own.ToList() is not [var (column, label)])
                continue;
            var isOfLedger = !members.Dimensions[dimension].Contains(column) && known.Has(column, label);
            if (isOfLedger || members.Find(label, above, other => other == dimension, column) is not { } member)
                continue;
            row.Remove(column);
            Put(row, member);
        }

        return row;
    }

    /// <summary>A subtotal is no part of the account or the line that was carried down to its row.</summary>
    /// <returns>The labels that were taken off it.</returns>
    private List<string> FreeSubtotal(Row row, List<string> carried)
    {
        var ofLines = row.Keys.Where(column => DimensionOf(column) == Lines).ToList();
        var stated = ofLines.Except(carried).ToList();
        var candidates = stated.Count > 0 ? stated : row.Keys.Where(column => !known.IsKey(column)).Except(carried);
        bool IsSubtotal(string column) =>
            !known.Has(column, row[column]) && (SumsOthers(row[column]) || HasParts(row[column]));
        if (stated.Count > 1 || candidates.LastOrDefault(IsSubtotal) is not { } own)
            return [];

        var label = row[own];
        var isUnderShown = ofLines.TrueForAll(members.Dimensions[Lines].Contains);
        if (IsBareTotal(label) && isUnderShown && stated.Count > 0)
            return [];
        var above = ofLines.Intersect(carried).Select(column => row[column]).ToList();
        foreach (var column in ofLines.Append(own))
            row.Remove(column);
        row[InnermostLine] = IsBareTotal(label) && above.Count > 0 ? $"Total {above[^1]}" : label;
        return above;
    }

    private static bool SumsOthers(string label) => Lexicon.IsTotal(label) || Lexicon.IsResult(label);

    private bool HasParts(string label) =>
        members.Named(label) is [_, ..] named
        && named.TrueForAll(member => member.Dimension == Lines && member.Column != InnermostLine);

    /// <summary>Outer labels are given only where they are needed, since the data set's edits act on them.</summary>
    private void Put(Row row, Member member)
    {
        var isShared = members.Named(member.Label).Count(other => other.Column == member.Column) > 1;
        foreach (var (column, label) in isShared ? member.Path : member.Path.TakeLast(1))
            row[column] = label;
    }

    /// <summary>The dimension that a column is of, or that its map makes a column of; null if none.</summary>
    private int? DimensionOf(string column)
    {
        if (_dimensions.TryGetValue(column, out var dimension))
            return dimension;
        var made = known.Map([column], [Mapping.Unmapped]).Labels.Keys.Prepend(column);
        int PlaceOf(string own) => members.Dimensions.ToList().FindIndex(columns => columns.Contains(own));
        var place = made.Select(PlaceOf).FirstOrDefault(found => found >= 0, -1);
        return _dimensions[column] = place < 0 ? null : place;
    }

    /// <summary>A row as the file has it.</summary>
    /// <param name="Columns">The file's columns, under the data set's names where they are its own.</param>
    /// <param name="Labels">One for each.</param>
    /// <param name="Carried">The columns whose label was carried down from a row above.</param>
    /// <param name="Headings">What it stands under, the innermost first.</param>
    /// <param name="Sheet">What its sheet is named after.</param>
    private sealed record Stated(
        string[] Columns,
        IReadOnlyList<string> Labels,
        List<string> Carried,
        List<string> Headings,
        Member? Sheet
    )
    {
        public IEnumerable<string> Above => Sheet is null ? Headings : Headings.Append(Sheet.Label);
    }
}
