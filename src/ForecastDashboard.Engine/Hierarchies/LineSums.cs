using ForecastDashboard.Engine.Numerics;

namespace ForecastDashboard.Engine.Hierarchies;

/// <summary>
/// How the lines of one slice add up. A total's first definition that has a part there defines it, and any other that
/// has one constrains the posted lines.
/// </summary>
internal sealed class LineSums
{
    private readonly List<(int Line, double Weight)>?[] _feeds;

    /// <param name="nodes">The lines, each total before its parts.</param>
    /// <param name="isPosted">Whether the slice has a line that has no parts.</param>
    public LineSums(IReadOnlyList<LineNode> nodes, Func<LineNode, bool> isPosted)
    {
        _feeds = new List<(int, double)>?[nodes.Count];
        var sums = new SparseVector?[nodes.Count];
        var echelon = new Echelon();
        var size = 0L;
        foreach (var node in nodes.Reverse())
        {
            if (node.Definitions.Count == 0 && isPosted(node))
                sums[node.Index] = new() { [node.Index] = 1 };
            var absent = node.Definitions.FindAll(one => one.Terms.All(term => sums[term.Node.Index] is null));
            foreach (var definition in node.Definitions.Where(one => !absent.Contains(one)))
            {
                var row = Sum(definition, sums);
                size += row.Count;
                EngineLimits.Require(
                    size,
                    EngineLimits.Memberships,
                    "leaves times the totals that each one feeds",
                    "Use fewer levels of formulas."
                );
                if (sums[node.Index] is not { } defined)
                    sums[node.Index] = row;
                else if (echelon.Add(row.AddScaled(defined, -1)) is null)
                    Identities.Add(row);
            }

            if (sums[node.Index] is not { } sum)
                continue;
            Absent.AddRange(absent);
            foreach (var (posted, weight) in sum)
                (_feeds[posted] ??= []).Add((node.Index, weight));
        }
    }

    /// <summary>Independent rows over the posted lines that must come to 0.</summary>
    public List<SparseVector> Identities { get; } = [];

    /// <summary>The definitions that have no part here, though their total is here by another.</summary>
    public List<Definition> Absent { get; } = [];

    /// <summary>A posted line itself, and each total that it enters, with its weight there.</summary>
    public List<(int Line, double Weight)> FedBy(int posted) => _feeds[posted]!;

    private static SparseVector Sum(Definition definition, SparseVector?[] sums)
    {
        var row = new SparseVector();
        foreach (var (node, sign) in definition.Terms)
        {
            if (sums[node.Index] is { } part)
                row.AddScaled(part, sign);
        }

        return row;
    }
}
