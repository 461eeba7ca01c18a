using ForecastDashboard.Files.Reading.Layouts;
using ForecastDashboard.Files.Reading.Lines;

namespace ForecastDashboard.Files.Reading.Discovery;

/// <summary>
/// Compares each stated total with its parts, and puts any difference in an Unallocated line so that the total stands.
/// </summary>
internal sealed class Mismatches(LineTable table, ReadContext context)
{
    public const string Unallocated = "Unallocated";

    /// <summary>Figures that look rounded to thousands excuse a difference only if it is this small a share.</summary>
    private const double MaxShareOfSecondRounding = 1e-7;
    private const double MaxShareOfCoarseRounding = 1e-5;

    private const int PartsSampled = 50;

    private static readonly SharedCause Disagreement = new("A total disagrees with its parts", "total", MaxApart: 3);
    private static readonly SharedCause SecondFormula = new(
        "A total disagrees with a second formula",
        "total",
        MaxApart: 3
    );

    /// <summary>The periods in which a total shows each blank line to be 0.</summary>
    private readonly Dictionary<Line, HashSet<int>> _zeros = [];

    /// <summary>
    /// The blanks under a total that is stated as 0 and has no other part, so that it would be lost without them.
    /// </summary>
    private readonly HashSet<(Line Line, int Period)> _neededZeros = [];

    /// <summary>Each stated total that was checked.</summary>
    public Dictionary<Line, Addend> Totals { get; } = [];

    /// <summary>The lines that the totals checked so far are made of.</summary>
    public HashSet<Line> NeededParts() =>
        [.. Totals.Values.SelectMany(total => total.Parts, (_, part) => part.Addend.Line).OfType<Line>()];

    /// <summary>Checks one total.</summary>
    /// <param name="line">The total as the file states it.</param>
    /// <param name="name">What to call it.</param>
    /// <param name="parts">Its parts.</param>
    /// <param name="makeUnallocated">Adds a line with these values to the table.</param>
    public Addend Check(
        Line line,
        string name,
        List<(Addend Addend, int Sign)> parts,
        Func<double[], Line> makeUnallocated
    )
    {
        var total = Compare(line, parts, out var differences, out var wrong);
        NoteZeros(
            total,
            [.. Enumerable.Range(0, table.Periods).Except(wrong).Where(t => !double.IsNaN(line.Values[t]))]
        );
        if (wrong.Count > 0)
        {
            var allocates = Allocates(line, total, differences, wrong);
            Report(line, name, differences, wrong, allocates);
            if (allocates)
                total = total with { Parts = [.. parts, (Addend.Leaf(makeUnallocated(differences)), 1)] };

            // The totals above are compared with the stated figure, so that a difference is reported once.
            total = total with
            {
                Values = [.. line.Values.Zip(total.Values, (stated, sum) => double.IsNaN(stated) ? sum : stated)],
            };
        }

        Totals[line] = total;
        return total;
    }

    /// <summary>Checks every identity from the bottom up, within each combination of the other keys.</summary>
    public void Check(List<Node> nodes, Axis axis)
    {
        var shown = new Dictionary<Node, Dictionary<string, Addend>>();
        IEnumerable<KeyValuePair<string, Addend>> Shown(Node node) =>
            shown.TryGetValue(node, out var totals)
                ? totals
                : node.Lines.Select(line => KeyValuePair.Create(axis.Rest(line), Addend.Leaf(line)));
        ILookup<string, (Addend, int)> PartsOf(Identity identity) =>
            identity
                .Terms.SelectMany(term => Shown(term.Node), (term, part) => (part.Key, part.Value, term.Sign))
                .ToLookup(part => part.Key, part => (part.Value, part.Sign));

        foreach (var head in BottomUp(nodes))
        {
            var parts = PartsOf(head.Definitions[0]);
            var added = new List<Line>();
            shown[head] = parts.ToDictionary(slice => slice.Key, slice => Sum([.. slice]));
            foreach (var line in head.Lines)
            {
                Line MakeUnallocated(double[] values)
                {
                    added.Add(
                        new(
                            [
                                .. line.Labels.Select(
                                    (label, column) => column == axis.Columns[^1] ? Unallocated : label
                                ),
                            ],
                            values,
                            line.Cell
                        )
                    );
                    return added[^1];
                }

                var rest = axis.Rest(line);
                var name = rest == "" ? head.Label : line.Name;
                shown[head][rest] = Check(line, name, [.. parts[rest]], MakeUnallocated);
                foreach (var other in head.Definitions.Skip(1))
                    CheckSecondFormula(line, name, [.. PartsOf(other)[rest]]);
            }

            if (added.Count == 0)
                continue;
            nodes.Add(
                new Node(Unallocated, head.Cell, added)
                {
                    Section = head.Label,
                    Under = head,
                    Uses = 1,
                }
            );
            head.Definitions[0] = head.Definitions[0] with
            {
                Terms = [.. head.Definitions[0].Terms, new(nodes[^1], 1)],
            };
        }
    }

    /// <summary>
    /// Makes each blank 0 that a total showed to be so, but for the years before a line began or after it ended.
    /// </summary>
    public void FillZeros()
    {
        foreach (var (line, periods) in _zeros)
        {
            var (first, last) = (line.FirstStated, line.LastStated);
            var stated = Enumerable
                .Range(0, table.Periods)
                .Where(t => line.Values[t] is not (double.NaN or 0))
                .ToList();
            var longestPause = stated
                .Zip(stated.Skip(1), (earlier, later) => later - earlier)
                .DefaultIfEmpty(table.Periods)
                .Max();
            var longAbsence = Math.Max(3 * longestPause, 2 * table.First.Frequency.PerYear());
            var start = first > longAbsence || context.IsFirstEdition ? first : 0;
            var end = table.Periods - 1 - last > longAbsence && !context.IsFirstEdition ? last : table.Periods;
            line.FillWithZeros(
                periods.Where(t => (t >= start && t <= end) || _neededZeros.Contains((line, t))),
                table.First
            );
        }

        _zeros.Clear();
    }

    /// <summary>The totals, each after all that it is made of.</summary>
    private static List<Node> BottomUp(List<Node> nodes)
    {
        var order = new List<Node>();
        var seen = new HashSet<Node>();
        var waiting = new Stack<(Node Node, bool IsReady)>(Enumerable.Reverse(nodes).Select(node => (node, false)));
        while (waiting.TryPop(out var next))
        {
            if (next.IsReady)
                order.Add(next.Node);
            if (next.IsReady || !next.Node.IsDefined || !seen.Add(next.Node))
                continue;
            waiting.Push((next.Node, true));
            foreach (var part in next.Node.Definitions.SelectMany(identity => identity.Parts))
                waiting.Push((part, false));
        }

        return order;
    }

    private Addend Sum(List<(Addend Addend, int Sign)> parts) =>
        new(Sums.Of(parts.Select(part => (part.Addend.Values, part.Sign)), table.Periods), null, parts)
        {
            Leaves = (int)Math.Min(int.MaxValue / 2, parts.Sum(part => (long)part.Addend.Leaves)),
        };

    private Addend Compare(
        Line line,
        List<(Addend Addend, int Sign)> parts,
        out double[] differences,
        out List<int> wrong
    )
    {
        var total = Sum(parts) with { Line = line, Allowance = new double[table.Periods] };
        var sampled = parts.Take(PartsSampled).Select(part => part.Addend.Line?.Values ?? line.Values);
        var unit = sampled.Append(line.Values).Min(Rounding.Unit);
        differences = new double[table.Periods];
        wrong = [];
        for (var t = 0; t < table.Periods; t++)
        {
            var stated = line.Values[t];
            var size = Math.Abs(stated) + parts.Sum(part => Math.Abs(Sums.OrZero(part.Addend.Values[t])));
            var coarse = Math.Min(
                Rounding.Tolerance(unit, total.Leaves, size),
                MaxShareOfCoarseRounding * Math.Abs(stated)
            );
            var fine = Rounding.Tolerance(Math.Min(unit, 1), total.Leaves, size);

            // A part may itself be a sum of rounded amounts, which shows only in the last digit of a very large total.
            var roundedTwice = Math.Min(2 * fine, MaxShareOfSecondRounding * Math.Abs(stated));
            total.Allowance[t] = Math.Max(Math.Max(fine, roundedTwice), coarse);
            var difference = Rounding.Difference(stated, Sums.OrZero(total.Values[t]));
            if (Math.Abs(difference) > total.Allowance[t])
                wrong.Add(t);

            var isAbsent = double.IsNaN(stated) && double.IsNaN(total.Values[t]);
            var isNoise = !(Math.Abs(difference) > Rounding.Noise * size);
            differences[t] = isNoise && !isAbsent ? 0 : difference;
        }

        return total;
    }

    /// <summary>A subtotal that is blank itself passes on what the total above it shows.</summary>
    private void NoteZeros(Addend total, List<int> agreeing)
    {
        foreach (var (part, _) in total.Parts.Where(part => part.Addend.Line?.Values.Contains(double.NaN) == true))
        {
            var blank = agreeing.FindAll(t => double.IsNaN(part.Line!.Values[t]));
            if (blank.Count > 0 && part.Parts.Count > 0)
                NoteZeros(part, blank);
            else if (blank.Count > 0 && !_zeros.TryAdd(part.Line!, [.. blank]))
                _zeros[part.Line!].UnionWith(blank);
            if (!context.IsFirstEdition)
                _neededZeros.UnionWith(blank.Where(t => double.IsNaN(total.Values[t])).Select(t => (part.Line!, t)));
        }
    }

    private bool Allocates(Line line, Addend total, double[] differences, List<int> wrong)
    {
        if (context.Options.Mismatch is not null || !context.IsFirstEdition)
            return context.Options.Mismatch != MismatchRule.Parts;

        // The first release did so only for parts that always fall short by a tenth, or that are wholly absent.
        var isPartial = line
            .Values.Zip(differences)
            .All(pair => double.IsNaN(pair.First) || pair.Second / pair.First > 0.1);
        return isPartial || (wrong.Count > 1 && wrong.TrueForAll(t => total.Values[t] is 0 or double.NaN));
    }

    private Phrase Describe(string name, double[] differences, List<int> wrong)
    {
        var worst = wrong.MaxBy(t => Math.Abs(differences[t]));
        Phrase size = $"by {Words.Amount(differences[worst])}";
        if (wrong.Count > 1)
            size = $"by up to {Words.Amount(differences[worst])} (in {table.First + worst})";
        var when = $"{table.First.Frequency.Count(wrong.Count)} ({Words.Periods(table.First, wrong)})";
        return $"{Words.Quote(name)} disagrees with its parts in {when}, {size}.";
    }

    private void Report(Line line, string name, double[] differences, List<int> wrong, bool allocates)
    {
        var outcome = allocates ? "The difference is kept as an Unallocated line." : "The parts are used.";
        var remedy = allocates
            ? Advice.ToSet("To use the parts alone, say so", nameof(ReadOptions.Mismatch), "parts")
            : Advice.ToSet(
                "To keep the stated total, add an Unallocated line",
                nameof(ReadOptions.Mismatch),
                "unallocated"
            );
        var other = allocates ? MismatchRule.Parts : MismatchRule.Unallocated;
        var fix = new Answer(allocates ? "Use the parts" : "Add Unallocated", options =>
            options with
            {
                Mismatch = other,
            }
        );
        Phrase cause = $"{Describe(name, differences, wrong)} {outcome}";
        context.Findings.Add(Disagreement, name, Sums.SizeOf(differences), () =>
            new(FindingKind.Mismatch, cause, table.CellOf(line, wrong[0])) { Remedy = remedy, Fix = fix }
        );
    }

    private void CheckSecondFormula(Line line, string name, List<(Addend Addend, int Sign)> parts)
    {
        var total = Compare(line, parts, out var differences, out var wrong);
        NoteZeros(
            total,
            [.. Enumerable.Range(0, table.Periods).Except(wrong).Where(t => !double.IsNaN(line.Values[t]))]
        );
        if (wrong.Count == 0)
            return;
        Phrase cause = $"{Describe(name, differences, wrong)} Its first formula is used.";
        context.Findings.Add(SecondFormula, name, Sums.SizeOf(differences), () =>
            new(FindingKind.Mismatch, cause, table.CellOf(line, wrong[0]))
        );
    }
}
