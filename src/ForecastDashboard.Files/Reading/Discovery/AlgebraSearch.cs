using ForecastDashboard.Files.Reading.Layouts;
using ForecastDashboard.Files.Reading.Lines;
using ForecastDashboard.Files.Reading.Values;
using Equation = System.Collections.Generic.Dictionary<ForecastDashboard.Files.Reading.Discovery.Node, int>;

namespace ForecastDashboard.Files.Reading.Discovery;

/// <summary>
/// Finds identities from the numbers alone, in any order of rows. Each line is fitted by the smaller ones; a fit with
/// whole weights is an equation. Equations are added to one another until each is as short as it can be, which is how
/// people write them.
/// </summary>
internal static class AlgebraSearch
{
    public const int MaxLines = 160;
    private const int MaxPeriods = 128;

    /// <param name="nodes">The lines, without their copies.</param>
    /// <param name="hasLayout">Whether the order of the rows has given some identities, so that the lines left over may
    /// be memos.</param>
    /// <param name="cancellation">Stops the search.</param>
    public static void Run(List<Node> nodes, bool hasLayout, CancellationToken cancellation)
    {
        // Lines that are already defined add nothing to the span, but give the shorter equations when they are put
        // back.
        var known = nodes.SelectMany(node => node.Definitions).Select(ToEquation).ToList();
        var lines = nodes
            .Where(node => node.Size > 0 && (!node.IsDefined || node.Uses == 0))
            .OrderBy(node => node.Size)
            .ThenBy(node => (node.SaysTotal, node.Label), Order)
            .ToList();
        if (lines.Count > MaxLines)
            lines.RemoveAll(node => node.Uses > 0);
        if (lines.Count is < 2 or > MaxLines)
            return;

        var periods = ColumnProfile
            .Sample([.. Enumerable.Range(0, lines[0].Values.Length)], MaxPeriods)
            .Distinct()
            .ToArray();
        var equations = new List<Equation>();
        for (var i = 1; i < lines.Count; i++)
        {
            cancellation.ThrowIfCancellationRequested();
            var smaller = lines[..i];
            if (Fit(lines[i], smaller, periods) is { } equation && IsNew(equation, [.. known, .. equations]))
                equations.Add(equation);
            else if (
                lines[i].SaysTotal
                && Fit(lines[i], smaller.FindAll(node => node.Section == lines[i].Section), periods) is { } local
                && IsNew(local, [.. known, .. equations])
            )
                equations.Add(local);
        }

        Shorten(equations, known);
        var searched = Math.Log2(lines.Count) + 1;
        var plain = equations.FindAll(equation =>
            equation.Count > 2 && equation.Values.All(weight => Math.Abs(weight) == 1)
        );
        var identities = plain.ConvertAll(equation => Orient(equation, hasLayout));
        foreach (var identity in identities.OrderBy(identity => (identity.Terms.Count, identity.Head.Size)))
        {
            // Lines that add up to nothing, as those of a trial balance do, are all parts.
            var head = identity.Head;
            var isNil = identity.Terms.All(term => term.Sign < 0) && !head.IsResult;

            // A line that has its place in the statement is not defined again by the memo lines at its foot.
            var isRedefinition =
                hasLayout && !head.IsLoose && (head.IsDefined || !head.IsAnnounced) && !IsSplit(identity);
            var agreement = Agreement.Of(identity);
            var isSupported = agreement.Supports(
                identity,
                Math.Min(searched * identity.Terms.Count, 1.6 * lines.Count)
            );
            if (
                isSupported
                && (!hasLayout || agreement.NearlyAlwaysHolds)
                && !isNil
                && !isRedefinition
                && !identity.IsCircular()
            )
                identity.Adopt();
        }

        AddOtherSplits(nodes);
    }

    /// <summary>A plain sum of lines that are in no other total, and that are neither totals nor results.</summary>
    private static bool IsSplit(Identity identity) =>
        identity.IsSum && identity.Parts.All(part => part is { IsLoose: true, IsAnnounced: false });

    private static Comparer<(bool, string)> Order { get; } =
        Comparer<(bool Total, string Label)>.Create(
            (a, b) => a.Total != b.Total ? a.Total.CompareTo(b.Total) : string.CompareOrdinal(a.Label, b.Label)
        );

    private static Equation ToEquation(Identity identity) =>
        identity
            .Terms.Select(term => (term.Node, -term.Sign))
            .Append((identity.Head, 1))
            .Where(entry => entry.Item1.Size > 0)
            .ToDictionary();

    private static Equation? Fit(Node head, List<Node> candidates, int[] periods)
    {
        periods = Array.FindAll(periods, t => !double.IsNaN(head.Values[t]));
        double[] Vector(Node node) => Array.ConvertAll(periods, node.At);
        if (
            candidates.Count == 0
            || SparseFit.Solve(
                Vector(head),
                candidates.ConvertAll(Vector),
                Rounding.Tolerance(head.Unit, 3, 2 * head.Size / head.Values.Length) / 2
            )
                is not { } weights
        )
            return null;

        var terms = candidates
            .Zip(weights)
            .Where(entry => Math.Abs(entry.Second) > 0.5)
            .Select(entry => new Term(entry.First, (int)Math.Clamp(Math.Round(entry.Second), -3, 3)))
            .ToList();
        var agreement = Agreement.Of(new Identity(head, terms));
        if (terms.Count == 0 || agreement.Error > 0.2)
            return null;

        // A line that is small beside the rounding, or 0 in most periods, can be missed by the fit.
        foreach (var node in candidates.AsEnumerable().Reverse().Where(_ => agreement.Held < agreement.Tested))
        {
            foreach (var sign in (int[])[1, 0, -1])
            {
                List<Term> changed =
                [
                    .. terms.Where(term => term.Node != node),
                    .. sign == 0 ? Array.Empty<Term>() : [new Term(node, sign)],
                ];
                var better = Agreement.Of(new Identity(head, changed));
                if (better.Held > agreement.Held)
                    (terms, agreement) = (changed, better);
            }
        }

        return agreement.Share >= 0.5 && terms.Count > 0 ? ToEquation(new Identity(head, terms)) : null;
    }

    /// <summary>Gaussian elimination: whether an equation says something that the others do not.</summary>
    private static bool IsNew(Equation equation, List<Equation> others)
    {
        var echelon = new List<(Node Pivot, Dictionary<Node, double> Row)>();
        var isNew = false;
        foreach (var next in others.Append(equation))
        {
            var row = next.ToDictionary(entry => entry.Key, entry => (double)entry.Value);
            foreach (var (pivot, earlier) in echelon)
            {
                var factor = row.GetValueOrDefault(pivot) / earlier[pivot];
                if (factor == 0)
                    continue;
                foreach (var (node, weight) in earlier)
                    row[node] = row.GetValueOrDefault(node) - (factor * weight);
            }

            var largest = row.MaxBy(entry => Math.Abs(entry.Value));
            isNew = Math.Abs(largest.Value) > 1e-9;
            if (isNew)
                echelon.Add((largest.Key, row));
        }

        return isNew;
    }

    private static Equation Combine(Equation a, Equation b, int factor) =>
        a
            .Keys.Union(b.Keys)
            .Select(node => (node, Weight: a.GetValueOrDefault(node) + (factor * b.GetValueOrDefault(node))))
            .Where(entry => entry.Weight != 0)
            .ToDictionary();

    /// <summary>
    /// Fewer terms first; among equals, fewer on the lighter side, since a plain sum has just one there.
    /// </summary>
    private static (int Terms, int Lighter, bool SplitsAKnownLine) Cost(Equation equation)
    {
        var lighter = equation
            .GroupBy(entry => entry.Value > 0, entry => entry.Key)
            .MinBy(side => side.Count())
            ?.ToList()
            ?? [];
        var isOneSided = lighter.Count == equation.Count;
        return (equation.Values.Sum(Math.Abs), isOneSided ? 0 : lighter.Count, !lighter.Exists(node => node.IsLoose));
    }

    private static void Shorten(List<Equation> equations, List<Equation> known)
    {
        IEnumerable<Equation> Steps(Equation from, int except) =>
            equations
                .Where((_, j) => j != except)
                .Concat(known)
                .Where(other => other.Keys.Any(from.ContainsKey))
                .SelectMany(other => new[] { Combine(from, other, 1), Combine(from, other, -1) });

        for (var shortened = true; shortened; )
        {
            shortened = false;
            for (var i = 0; i < equations.Count; i++)
            {
                var near = Steps(equations[i], i).ToList();
                var best = near.Concat(
                        near.Where(step => step.Count <= equations[i].Count + 1)
                            .Take(20)
                            .SelectMany(step => Steps(step, i))
                    )
                    .Prepend(equations[i])
                    .MinBy(Cost)!;
                shortened |= best != equations[i];
                equations[i] = best;
            }
        }
    }

    /// <summary>
    /// The head is the latest result of a statement if one is there; or else the line alone on its side, or the
    /// largest.
    /// </summary>
    private static Identity Orient(Equation equation, bool hasLayout)
    {
        bool IsAlone(Node node) => equation.Values.Count(weight => weight == equation[node]) == 1;
        var head = equation.Keys.MaxBy(node =>
            (
                node is { IsResult: true, IsLoose: true },
                node.Rank,
                IsAlone(node),
                node.SaysTotal,
                !node.IsDefined,
                node.Size
            )
        )!;
        var sum = equation.Keys.FirstOrDefault(node =>
            IsAlone(node) && node.SaysTotal && !node.IsDefined && node.Side == Side.Unknown
        );
        head = sum ?? head;

        // The one line that has no place yet is a memo that is worked out from the others.
        var isOneLoose = equation.Keys.Count(node => node.IsLoose) == 1;
        var needsDefining =
            head is { IsAnnounced: true, IsDefined: false }
            && equation.Keys.Any(node => node is { IsLoose: true, IsAnnounced: false });
        if (hasLayout && isOneLoose && !needsDefining)
            head = equation.Keys.First(node => node.IsLoose);
        return new(
            head,
            [
                .. equation
                    .Where(entry => entry.Key != head)
                    .Select(entry => new Term(entry.Key, -entry.Value * equation[head]))
                    .OrderByDescending(term => (term.Sign, term.Node.Size))
                    .ThenBy(term => term.Node.Label, StringComparer.Ordinal),
            ]
        );
    }

    /// <summary>
    /// Subtotals that are part of nothing may together be a second way to split a larger total, as city and state
    /// shares are.
    /// </summary>
    private static void AddOtherSplits(List<Node> nodes)
    {
        var totals = nodes
            .Where(node => node.IsDefined)
            .Select(node => (Node: node, Leaves: Arrangement.LeavesOf(node)))
            .Where(entry => entry.Leaves is not null)
            .OrderBy(entry => entry.Leaves!.Count)
            .ThenBy(entry => entry.Node.Label, StringComparer.Ordinal)
            .ToList();
        if (totals.Count > MaxLines)
            return;
        foreach (var (total, leaves) in totals)
        {
            var (left, parts) = (leaves!.ToHashSet(), new List<Node>());
            foreach (
                var (other, its) in totals
                    .AsEnumerable()
                    .Reverse()
                    .Where(entry => entry.Node.Uses == 0 && entry.Leaves!.Count < leaves!.Count)
            )
            {
                if (!left.IsSupersetOf(its!))
                    continue;
                left.ExceptWith(its!);
                parts.Add(other);
            }

            if (parts.Count > 0 && left.Count <= parts.Count + 2)
                Identity.Sum(total, parts.Concat(left).OrderByDescending(node => node.Size)).Adopt();
        }
    }
}
