namespace ForecastDashboard.Files.Reading;

/// <summary>A cause that many lines or rows may share.</summary>
/// <param name="Name">Tells it from other causes.</param>
/// <param name="Noun">What has it: "line".</param>
/// <param name="MaxApart">How many may each have a finding of their own, before all are told as one.</param>
internal sealed record SharedCause(string Name, string Noun = "line", int MaxApart = 1);

/// <summary>Collects findings, so that one cause is one finding, and ranks them by the money at stake.</summary>
internal sealed class FindingList
{
    private const int MaxNamed = 4;

    private readonly List<Finding> _single = [];
    private readonly OrderedDictionary<SharedCause, Tally> _shared = [];

    public void Add(Finding finding) => _single.Add(finding);

    /// <summary>Adds a warning that bears on the whole table.</summary>
    public void Warn(FindingKind kind, CellAddress? cell, Phrase cause, Remedy? remedy = null, Answer? fix = null) =>
        Add(new(kind, cause, cell) { Remedy = remedy, Fix = fix });

    public void Note(FindingKind kind, CellAddress? cell, Phrase cause, Remedy? remedy = null) =>
        Add(new(kind, cause, cell, IsWarning: false) { Remedy = remedy });

    /// <summary>Adds one instance of a shared cause. Only the largest are described, when the list is made.</summary>
    public void Add(SharedCause cause, string name, double stake, Func<Finding> describe)
    {
        if (!_shared.TryGetValue(cause, out var tally))
            _shared[cause] = tally = new Tally();
        tally.Add(new Instance(name, stake, describe));
    }

    public void AddAll(FindingList other)
    {
        _single.AddRange(other._single);
        foreach (var (cause, tally) in other._shared)
        {
            if (!_shared.TryAdd(cause, tally))
                _shared[cause].AddAll(tally);
        }
    }

    /// <summary>Warnings before notes, and the largest stake first.</summary>
    public IReadOnlyList<Finding> ToList()
    {
        var all = _single.Concat(_shared.SelectMany(entry => entry.Value.Describe(entry.Key)));
        var distinct = all.DistinctBy(finding => (finding.Cause, finding.IsWarning));
        return [.. distinct.OrderBy(finding => (!finding.IsWarning, -finding.Stake, finding.Kind))];
    }

    private sealed record Instance(string Name, double Stake, Func<Finding> Describe);

    private sealed class Tally
    {
        private readonly List<Instance> _largest = [];
        private int _count;
        private double _stake;

        public void Add(Instance instance)
        {
            _count++;
            _stake += instance.Stake;
            Rank(instance);
        }

        public void AddAll(Tally other)
        {
            _count += other._count;
            _stake += other._stake;
            other._largest.ForEach(Rank);
        }

        public IEnumerable<Finding> Describe(SharedCause cause)
        {
            if (_count <= cause.MaxApart)
                return _largest.Select(instance => instance.Describe() with { Stake = instance.Stake });

            var first = _largest[0].Describe();
            var names = _largest
                .Skip(1)
                .Select(instance => instance.Name)
                .Where(name => name != "")
                .Distinct()
                .ToList();
            var others = Words.Count(_count - 1, $"more {cause.Noun}");
            var joint = names.Count == _count - 1 ? ": " : ", such as ";
            var examples = names.Count == 0 ? "" : joint + Words.List(names);
            Phrase all = $"{first.Cause} The same goes for {others}{examples}.";
            return [first with { Cause = all, Stake = _stake, Count = _count }];
        }

        private void Rank(Instance instance)
        {
            var place = _largest.FindLastIndex(kept => kept.Stake >= instance.Stake) + 1;
            _largest.Insert(place, instance);
            if (_largest.Count > MaxNamed)
                _largest.RemoveAt(MaxNamed);
        }
    }
}
