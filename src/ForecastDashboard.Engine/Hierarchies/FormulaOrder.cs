namespace ForecastDashboard.Engine.Hierarchies;

/// <summary>Orders the labels of a set of formulas so that every total comes before its terms.</summary>
internal static class FormulaOrder
{
    /// <summary>
    /// Each label's longest distance from a label that is part of nothing. Labels in or under a cycle are left out.
    /// </summary>
    public static Dictionary<string, int> Depths(IReadOnlyList<Formula> formulas)
    {
        var definitions = formulas.ToLookup(formula => formula.Total);
        var terms = formulas.SelectMany(formula => formula.Terms);
        var waiting = terms.CountBy(term => term.Label).ToDictionary();
        var ready = new Queue<string>(
            definitions.Select(group => group.Key).Where(total => !waiting.ContainsKey(total))
        );
        var depths = ready.ToDictionary(total => total, _ => 0);
        while (ready.TryDequeue(out var total))
        {
            foreach (var term in definitions[total].SelectMany(formula => formula.Terms))
            {
                if (--waiting[term.Label] > 0)
                    continue;
                depths[term.Label] = depths[total] + 1;
                ready.Enqueue(term.Label);
            }
        }

        return depths;
    }

    /// <summary>A number for each label, which is the same for labels that formulas connect.</summary>
    public static Dictionary<string, int> Statements(IReadOnlyList<Formula> formulas, IEnumerable<string> labels)
    {
        var links = formulas.SelectMany(formula => formula.Terms.Select(term => (formula.Total, term.Label))).ToList();
        var termsOf = links.ToLookup(link => link.Total, link => link.Label);
        var totalsOf = links.ToLookup(link => link.Label, link => link.Total);
        var statements = new Dictionary<string, int>();
        foreach (var (number, start) in labels.Concat(formulas.Select(formula => formula.Total)).Index())
        {
            var waiting = new Stack<string>([start]);
            while (waiting.TryPop(out var label))
            {
                if (!statements.TryAdd(label, number))
                    continue;
                foreach (var linked in termsOf[label].Concat(totalsOf[label]))
                    waiting.Push(linked);
            }
        }

        return statements;
    }

    /// <summary>The last formula of some cycle, and the cycle in words; null where there is none.</summary>
    public static (int Formula, string Message)? FindCycle(IReadOnlyList<Formula> formulas)
    {
        var ordered = Depths(formulas);
        var usedBy = new Dictionary<string, int>();
        foreach (var (i, formula) in formulas.Index().Where(entry => !ordered.ContainsKey(entry.Item.Total)))
        {
            foreach (var term in formula.Terms)
                usedBy.TryAdd(term.Label, i);
        }

        if (usedBy.Count == 0)
            return null;

        // Every label left over is used by a formula that is left over too, so climbing must come round.
        var climbed = new List<int>();
        var at = usedBy.Values.First();
        for (; !climbed.Contains(at); at = usedBy[formulas[at].Total])
            climbed.Add(at);
        var cycle = climbed.Skip(climbed.IndexOf(at)).Reverse().ToList();
        var chain = string.Join(" needs ", cycle.Append(cycle[0]).Select(i => $"\"{formulas[i].Total}\""));
        return (cycle.Max(), $"the formulas form a cycle: {chain}. Remove or rewrite one of them.");
    }
}
