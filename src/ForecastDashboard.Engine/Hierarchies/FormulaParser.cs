namespace ForecastDashboard.Engine.Hierarchies;

/// <summary>A mistake in a list of formulas, with its line counted from 1.</summary>
internal sealed record FormulaError(int Line, string Message)
{
    public override string ToString() => FormattableString.Invariant($"Formula line {Line}: {Message}");
}

/// <summary>
/// Reads formulas. Labels may hold the signs themselves, so a line is cut only where every piece is a known name.
/// </summary>
internal static class FormulaParser
{
    private const int MaxSignsInALabel = 12;

    public static (IReadOnlyList<Formula> Formulas, IReadOnlyList<FormulaError> Errors) Parse(
        string text,
        IEnumerable<string> labels
    )
    {
        var lines = text.ReplaceLineEndings("\n")
            .Split('\n')
            .Select((line, i) => (Text: line.Trim().TrimStart('\uFEFF'), Number: i + 1))
            .Where(line => line.Text is not ("" or ['#', ..]))
            .ToList();
        EngineLimits.Require(
            lines.Count,
            EngineLimits.Formulas,
            "formulas",
            "Describe large trees with key columns instead."
        );

        var names = new Names(labels);
        var errors = new List<FormulaError>();
        var sides = new List<(string Total, string Right, int Line)>();
        foreach (var (line, number) in lines)
        {
            var signs = Signs(line, "=");
            var at = signs
                .Take(MaxSignsInALabel)
                .LastOrDefault(i => names.Find(line[..i]) is not null, signs.FirstOrDefault());
            if (at == 0)
                errors.Add(
                    new(
                        number,
                        "there is no name and \"=\" at the start. "
                            + "Write it like: Gross margin = Revenue - Cost of revenue"
                    )
                );
            else
                sides.Add((names.Declare(line[..at]), line[(at + 1)..].Trim(), number));
        }

        var parsed = new List<(Formula Formula, int Line)>();
        foreach (var (total, right, line) in sides)
        {
            if (ReadTerms(right, names, out var problem) is { } terms)
                parsed.Add((new Formula(total, terms), line));
            else
                errors.Add(new(line, problem));
        }

        var formulas = parsed.ConvertAll(entry => entry.Formula);
        if (FormulaOrder.FindCycle(formulas) is { } cycle)
            errors.Add(new(parsed[cycle.Formula].Line, cycle.Message));
        return (formulas, [.. errors.OrderBy(error => error.Line)]);
    }

    private static List<FormulaTerm>? ReadTerms(string text, Names names, out string problem)
    {
        // Cut k stands before piece k. reach[k] is the cut at which the name that starts there ends; longer names win.
        List<int> cuts = [-1, .. Signs(text, "+-−–"), text.Length];
        EngineLimits.Require(
            cuts.Count - 1,
            EngineLimits.FormulaTerms,
            "terms in one formula",
            "Split it with subtotals."
        );
        string Between(int from, int to) => text[(cuts[from] + 1)..cuts[to]];

        var last = cuts.Count - 1;
        var reach = new int[cuts.Count];
        reach[last] = last;
        for (var k = last - 1; k >= 0; k--)
        {
            for (var end = Math.Min(last, k + MaxSignsInALabel); end > k && reach[k] == 0; end--)
            {
                if (reach[end] != 0 && names.Find(Between(k, end)) is not null)
                    reach[k] = end;
            }
        }

        problem = "";
        var first = reach[0] == 0 && cuts[1] == 0 && last > 1 ? 1 : 0;
        if (reach[first] == 0)
        {
            var stuck = Array.FindIndex(reach, first + 1, end => end != 0) - 1;
            var unknown = Between(stuck, stuck + 1).Trim();
            problem =
                unknown == ""
                    ? "a name is missing. Put one on each side of every + and -."
                    : $"\"{unknown}\" is not a line in the data, and no formula defines it. Check its spelling.";
            return null;
        }

        var terms = new List<FormulaTerm>();
        for (var k = first; k < last; k = reach[k])
            terms.Add(new(names.Find(Between(k, reach[k]))!, k > 0 && text[cuts[k]] != '+'));
        return terms;
    }

    private static List<int> Signs(string text, string signs)
    {
        var found = new List<int>();
        var quotesPair = text.Count('"') % 2 == 0;
        var quoted = false;
        for (var i = 0; i < text.Length; i++)
        {
            quoted ^= quotesPair && text[i] == '"';
            if (!quoted && signs.Contains(text[i]))
                found.Add(i);
        }

        return found;
    }

    /// <summary>The known labels. A name in another case is accepted where it fits only one of them.</summary>
    private sealed class Names
    {
        private readonly HashSet<string> _exact = [];
        private readonly Dictionary<string, string?> _anyCase = new(StringComparer.OrdinalIgnoreCase);

        public Names(IEnumerable<string> labels)
        {
            foreach (var label in labels)
                Add(label);
        }

        public string? Find(string text)
        {
            if (_exact.Contains(text.Trim()))
                return text.Trim();
            var unquoted = Unquote(text);
            return _exact.Contains(unquoted) ? unquoted : _anyCase.GetValueOrDefault(unquoted);
        }

        public string Declare(string text) => Find(text) ?? Add(Unquote(text));

        private static string Unquote(string text) =>
            text.Trim() is ['"', .. var inner, '"'] ? inner.Replace("\"\"", "\"") : text.Trim();

        private string Add(string label)
        {
            if (label != "" && _exact.Add(label) && !_anyCase.TryAdd(label, label))
                _anyCase[label] = null;
            return label;
        }
    }
}
