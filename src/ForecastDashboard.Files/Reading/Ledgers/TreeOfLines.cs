using ForecastDashboard.Files.Reading.Values;

namespace ForecastDashboard.Files.Reading.Ledgers;

/// <summary>A tree of labels as the lines of one column, with a formula for each group.</summary>
internal sealed class TreeOfLines
{
    private readonly Dictionary<string, string> _names = [];

    /// <param name="paths">Each leaf's labels, from the outermost in.</param>
    /// <param name="grandTotal">The name of the total of them all, if it is to have one.</param>
    public TreeOfLines(IReadOnlyList<List<string>> paths, string? grandTotal)
    {
        var nodes = paths
            .SelectMany(path => Enumerable.Range(1, path.Count).Select(depth => path[..depth]))
            .DistinctBy(Labels.Key)
            .ToList();
        var namesakes = nodes.CountBy(node => node[^1]).ToDictionary();
        string Name(List<string> node) =>
            namesakes[node[^1]] > 1 && node.Count > 1 ? $"{node[^2]}: {node[^1]}" : node[^1];
        foreach (var (node, name) in nodes.Zip(Labels.Distinguish(nodes.Select(Name))))
            _names[Labels.Key(node)] = name;

        // A row that ends at a group is one more part of it.
        var groups = nodes.ToLookup(node => Labels.Key(node[..^1]), node => _names[Labels.Key(node)]);
        var leaves = paths.Select(Labels.Key).ToHashSet();
        List<Formula> formulas = [];
        foreach (var group in groups)
        {
            var total = group.Key == "" ? grandTotal : _names[group.Key];
            if (total is null)
                continue;
            var parts = group.ToList();
            if (leaves.Contains(group.Key))
                parts.Add(_names[group.Key] = $"{total}: {Series.Blank}");
            formulas.Add(new(total, [.. parts.Select(part => new FormulaTerm(part))]));
        }

        Formulas = formulas;
    }

    public IReadOnlyList<Formula> Formulas { get; }

    public string NameOf(List<string> path) => _names.GetValueOrDefault(Labels.Key(path), Series.Blank);
}
