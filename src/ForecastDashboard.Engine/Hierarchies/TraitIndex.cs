namespace ForecastDashboard.Engine.Hierarchies;

/// <summary>Finds the traits that cover a series, and the order in which they list labels.</summary>
internal sealed class TraitIndex
{
    private readonly ILookup<(string Column, string Label), LineTraits> _byLastLabel;
    private readonly Dictionary<(string Column, string Label), int> _positions = [];

    public TraitIndex(IReadOnlyList<LineTraits> traits)
    {
        _byLastLabel = traits.Where(one => one.Line.Parts.Count > 0).ToLookup(one => one.Line.Parts[^1]);
        foreach (var part in traits.SelectMany(one => one.Line.Parts))
            _positions.TryAdd(part, _positions.Count);
    }

    public SeriesKind? KindOf(SeriesKey key) => Covering(key).FirstOrDefault(one => one.Kind is not null)?.Kind;

    public Sense? SenseOf(SeriesKey key) => Covering(key).FirstOrDefault(one => one.Sense is not null)?.Sense;

    public bool IsMeasure(SeriesKey key) => Covering(key).Any(one => one.IsMeasure);

    /// <summary>The listed labels change places to stand in the list's order. The others keep their places.</summary>
    public List<T> Arrange<T>(IEnumerable<T> items, string column, Func<T, string> labelOf)
    {
        var arranged = items.ToList();
        if (_positions.Count == 0)
            return arranged;

        bool IsListed(T item) => _positions.ContainsKey((column, labelOf(item)));
        var listed = new Queue<T>(arranged.Where(IsListed).OrderBy(item => _positions[(column, labelOf(item))]));
        return arranged.ConvertAll(item => IsListed(item) ? listed.Dequeue() : item);
    }

    /// <summary>The most specific first: those with the innermost label, and among them those with the most.</summary>
    private IEnumerable<LineTraits> Covering(SeriesKey key)
    {
        for (var i = key.Parts.Count - 1; i >= 0; i--)
        {
            var covering = _byLastLabel[key.Parts[i]].Where(one => one.Line.Parts.All(key.Parts.Contains));
            foreach (var traits in covering.OrderByDescending(one => one.Line.Parts.Count))
                yield return traits;
        }
    }
}
