using System.Text.RegularExpressions;
using ForecastDashboard.Files.Reading.Deliveries;
using ForecastDashboard.Files.Reading.Values;

namespace ForecastDashboard.Files.Reading.Ledgers;

/// <summary>What a map says of one label.</summary>
/// <param name="Label">The label.</param>
/// <param name="Place">The file and the cell that list it.</param>
/// <param name="Values">Its label in each column that the map makes. A blank is left out.</param>
internal sealed record MapEntry(string Label, string Place, IReadOnlyDictionary<string, string> Values)
{
    public string? Becomes { get; init; }

    public int? Sign { get; init; }

    public SeriesKind? Kind { get; init; }

    public Sense? Sense { get; init; }

    /// <summary>What it leaves blank is taken from the other.</summary>
    public MapEntry Over(MapEntry other) =>
        this with
        {
            Values = Values.Concat(other.Values).DistinctBy(value => value.Key).ToDictionary(),
            Sign = Sign ?? other.Sign,
            Kind = Kind ?? other.Kind,
            Sense = Sense ?? other.Sense,
        };

    public bool SaysTheSameAs(MapEntry other) =>
        (Becomes, Sign, Kind, Sense) == (other.Becomes, other.Sign, other.Kind, other.Sense)
        && Values.Count == other.Values.Count
        && !Values.Except(other.Values).Any();
}

/// <summary>The map of one key column: what each of its labels stands under, is called and means.</summary>
internal sealed partial class LabelMap
{
    private readonly Dictionary<string, MapEntry> _stated;
    private readonly Dictionary<string, MapEntry> _current = [];
    private readonly Dictionary<string, string> _byCode;

    /// <param name="key">The column that it maps.</param>
    /// <param name="place">The file and the cell that name that column.</param>
    /// <param name="columns">The key columns that it makes.</param>
    /// <param name="entries">One for each label, in order.</param>
    /// <exception cref="InputException">Its renames go round in a circle.</exception>
    public LabelMap(string key, string place, IReadOnlyList<string> columns, IReadOnlyList<MapEntry> entries)
    {
        Key = key;
        Place = place;
        Columns = columns;
        Entries = entries;
        NameColumn = columns.Count > 1 ? columns.FirstOrDefault(Lexicon.IsNameHeading) : null;
        _stated = entries.ToDictionary(entry => Spelling.Of(entry.Label));
        FollowRenames();

        var codes = _current.Keys.GroupBy(CodeOf).Where(group => group.Key != "" && group.Count() == 1);
        _byCode = codes.ToDictionary(group => group.Key, group => group.First());
    }

    public string Key { get; }

    public string Place { get; }

    public IReadOnlyList<string> Columns { get; }

    public IReadOnlyList<MapEntry> Entries { get; }

    /// <summary>The column that only names each label, beside others that group them.</summary>
    public string? NameColumn { get; }

    public bool HasSigns => Entries.Any(entry => entry.Sign < 0);

    /// <summary>The entry that a label ends at, after any renames; null where the map lacks it.</summary>
    public MapEntry? Find(string label)
    {
        if (_current.TryGetValue(Spelling.Of(label), out var entry))
            return entry;

        // A spreadsheet takes a code for a number, and an export may write the name after it.
        return _byCode.TryGetValue(CodeOf(label.Split(' ')[0]), out var spelling) ? _current[spelling] : null;
    }

    /// <summary>The entry that lists this very label.</summary>
    public MapEntry? Stated(string label) => _stated.GetValueOrDefault(Spelling.Of(label));

    /// <summary>The same map under the spellings of other columns.</summary>
    public LabelMap Respelled(string key, Func<string, string> spell)
    {
        MapEntry Respell(MapEntry entry) =>
            entry with
            {
                Values = entry.Values.ToDictionary(value => spell(value.Key), value => value.Value),
            };
        return new(key, Place, [.. Columns.Select(spell)], [.. Entries.Select(Respell)]);
    }

    public LabelMap With(IEnumerable<MapEntry> more) => new(Key, Place, Columns, [.. Entries, .. more]);

    /// <summary>
    /// This map with a later one of the same column laid on it. One that lists most labels sets the order.
    /// </summary>
    public LabelMap Under(LabelMap later)
    {
        string Spell(string column) => Columns.FirstOrDefault(own => Labels.Same(own, column), column);
        later = later.Respelled(Key, Spell);

        MapEntry Joined(MapEntry entry)
        {
            var (old, newer) = (Stated(entry.Label), later.Stated(entry.Label));
            return old is null || newer is null
                ? entry
                : newer.Over(old) with
                {
                    Becomes = newer.Becomes ?? KeptRename(old, later),
                };
        }

        var isWhole = Entries.Count(entry => later.Stated(entry.Label) is not null) * 2 > Entries.Count;
        var all = isWhole ? later.Entries.Concat(Entries) : Entries.Concat(later.Entries);
        var entries = all.DistinctBy(entry => Spelling.Of(entry.Label)).Select(Joined);
        return new(Key, later.Place, [.. Columns.Union(later.Columns)], [.. entries]);
    }

    /// <summary>A later map with renames of its own has taken back those that it leaves blank.</summary>
    private static string? KeptRename(MapEntry old, LabelMap later) =>
        later.Entries.Any(entry => entry.Becomes is not null) ? null : old.Becomes;

    /// <summary>The digits of a code written as a number: 04000, 4,000 or 4000.0. Otherwise empty.</summary>
    private static string CodeOf(string label) =>
        WholeNumber().Match(label) is { Success: true } number
            ? string.Concat(number.Groups["whole"].Value.Where(char.IsAsciiDigit)).TrimStart('0')
            : "";

    [GeneratedRegex(@"^((?<whole>[0-9]{1,3}([.,'][0-9]{3})+)|(?<whole>[0-9]+)([.,]0{1,2})?)$")]
    private static partial Regex WholeNumber();

    /// <summary>A new name that has no row of its own, or leaves blanks in it, takes after the old one.</summary>
    private void FollowRenames()
    {
        var chains = Entries.Select(ChainFrom).ToList();
        foreach (var chain in chains)
        {
            var end = Spelling.Of(chain[^1].Label);
            var known = _current.GetValueOrDefault(end, chain[^1]);
            _current[end] = Enumerable.Reverse(chain).Aggregate(known, (joined, entry) => joined.Over(entry));
        }

        foreach (var chain in chains)
            _current[Spelling.Of(chain[0].Label)] = _current[Spelling.Of(chain[^1].Label)];
    }

    private List<MapEntry> ChainFrom(MapEntry first)
    {
        List<MapEntry> chain = [first];
        while (chain[^1].Becomes is { } name)
        {
            var last = chain[^1];
            if (Spelling.Same(name, last.Label))
            {
                chain[^1] = last with { Label = name, Becomes = null };
                break;
            }

            var next = Stated(name) ?? new MapEntry(name, last.Place, new Dictionary<string, string>());
            if (chain.Contains(next))
                throw Circle([.. chain.SkipWhile(entry => entry != next), next]);
            chain.Add(next);
        }

        return chain;
    }

    private static InputException Circle(List<MapEntry> circle)
    {
        var steps = string.Join(" becomes ", circle.Select(entry => Words.Quote(entry.Label)));
        var remedy = new Remedy("Leave Becomes empty for the name that is to stay");
        return new(new Problem($"the renames go round in a circle: {steps}.", remedy) { Place = circle[^2].Place });
    }
}
