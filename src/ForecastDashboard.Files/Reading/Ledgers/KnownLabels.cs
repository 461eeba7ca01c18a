using ForecastDashboard.Files.Reading.Deliveries;
using ForecastDashboard.Files.Reading.Values;

namespace ForecastDashboard.Files.Reading.Ledgers;

/// <summary>The key columns and labels of a mapped ledger, against which the other files are matched.</summary>
internal sealed class KnownLabels
{
    /// <summary>
    /// The share of a column's labels that must be known for it to be a known one under another heading.
    /// </summary>
    private const double MinShareKnown = 0.5;

    /// <summary>For each column, its labels by their spellings.</summary>
    private readonly OrderedDictionary<string, Dictionary<string, string>> _labels = [];

    private readonly IReadOnlyList<MappedRow> _rows;
    private readonly Mapping _mapping;
    private readonly Dictionary<(string Inner, string Outer), ILookup<string, string>> _parents = [];

    public KnownLabels(IReadOnlyList<MappedRow> rows, Mapping mapping)
    {
        _rows = rows;
        _mapping = mapping;
        foreach (var column in rows[0].Labels.Keys)
        {
            var labels = rows.Select(row => row[column]).Distinct().Where(label => label != "");
            _labels[column] = labels.DistinctBy(Spelling.Of).ToDictionary(Spelling.Of);
        }
    }

    public IReadOnlyList<string> Columns => _labels.Keys;

    /// <summary>Whether a heading names a known column, or a column of currencies.</summary>
    public bool IsKey(string heading) => Named(heading) is not null || Lexicon.IsCurrencyHeading(heading);

    /// <summary>Whether the ledger has a label, under this name or one that it has become.</summary>
    public bool Has(string column, string label) =>
        _labels.TryGetValue(column, out var labels)
        && (labels.ContainsKey(Spelling.Of(label)) || labels.ContainsKey(Spelling.Of(_mapping.NameOf(column, label))));

    /// <summary>What a label has become in each column that has renamed it.</summary>
    public IEnumerable<string> NewNamesOf(string label) =>
        Columns.Select(column => _mapping.NameOf(column, label)).Where(name => name != label);

    /// <summary>Each heading of another file, or else the known column that it names or has most labels of.</summary>
    public string[] NamesFor(IReadOnlyList<string> headings, IReadOnlyList<IReadOnlyList<string>> rows)
    {
        var unnamed = Columns.Except(headings.Select(Named).OfType<string>()).ToList();
        string? ByLabels(int place)
        {
            var labels = rows.Select(row => row[place]).Where(label => label != "").ToHashSet();
            int CountKnown(string column) => labels.Count(label => Has(column, label));
            var best = unnamed.MaxBy(CountKnown);
            return best is not null && CountKnown(best) > MinShareKnown * labels.Count ? best : null;
        }

        return Labels.Distinguish(headings.Select((heading, place) => Named(heading) ?? ByLabels(place) ?? heading));
    }

    /// <summary>A row of another file, in the ledger's spellings and through its maps.</summary>
    public MappedRow Map(IReadOnlyList<string> columns, IReadOnlyList<string> labels)
    {
        string Spell(string column, string label) =>
            _labels.GetValueOrDefault(column)?.GetValueOrDefault(Spelling.Of(label)) ?? label;
        return _mapping.OfOther(columns, [.. columns.Zip(labels, Spell)]);
    }

    /// <summary>
    /// Gives a row the outer labels that it lacks, where the ledger has only one for its inner label.
    /// </summary>
    public void FillOuterColumns(MappedRow row, IReadOnlyList<string> dimension)
    {
        for (var depth = dimension.Count - 1; depth > 0; depth--)
        {
            var (inner, outer) = (dimension[depth], dimension[depth - 1]);
            if (row[inner] == "" || row[outer] != "")
                continue;
            if (!_parents.TryGetValue((inner, outer), out var parents))
            {
                var pairs = _rows.Select(known => (Inner: known[inner], Outer: known[outer])).Distinct();
                _parents[(inner, outer)] = parents = pairs.ToLookup(pair => pair.Inner, pair => pair.Outer);
            }

            if (parents[row[inner]].ToList() is [var only])
                row.Labels[outer] = only;
        }
    }

    private string? Named(string heading) => Columns.FirstOrDefault(column => Spelling.Same(column, heading));
}
