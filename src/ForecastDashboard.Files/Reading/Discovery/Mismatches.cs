using ForecastDashboard.Files.Reading.Layouts;
using ForecastDashboard.Files.Reading.Lines;

namespace ForecastDashboard.Files.Reading.Discovery;

/// <summary>Compares a stated total with its parts, and reports where they disagree.</summary>
internal sealed class Mismatches(LineTable table, ReadContext context)
{
    public const string Unallocated = "Unallocated";
    private const int MostLocated = 30;

    /// <summary>Parts that are themselves sums of rounded figures miss by a few units. That passes where it is this small a share.</summary>
    private const double Trifle = 1e-6;
    private int _reported;

    /// <summary>The total less its parts in each period in which they disagree, and 0 in the others; null where they always agree.</summary>
    public static double[]? Differences(double[] total, IReadOnlyList<(double[] Values, int Sign)> parts)
    {
        var sum = Sums.Of(parts, total.Length);
        var differences = total
            .Select(
                (value, t) => double.IsNaN(value) ? 0 : Rounding.Difference(value, double.IsNaN(sum[t]) ? 0 : sum[t])
            )
            .ToArray();
        double Size(int t) =>
            Math.Abs(total[t]) + parts.Sum(part => double.IsNaN(part.Values[t]) ? 0 : Math.Abs(part.Values[t]));
        var inexact = Enumerable
            .Range(0, total.Length)
            .Where(t => differences[t] != 0 && Math.Abs(differences[t]) > Agreement.Tolerance(0, 0, Size(t)))
            .ToList();
        if (inexact.Count == 0)
            return null;

        // Round figures that nearly always add up exactly were not rounded to thousands: they are just round.
        var unit = parts.Take(50).Select(part => part.Values).Append(total).Min(Rounding.Unit);
        if (inexact.Count * 5 <= total.Length || differences.Distinct().Count() <= 2)
            unit = Math.Min(unit, 1);
        var wrong = inexact
            .Where(t =>
                Math.Abs(differences[t])
                > Math.Max(
                    Agreement.Tolerance(unit, parts.Count, Size(t)),
                    Math.Min(5 * unit, Trifle * Math.Abs(total[t]))
                )
            )
            .ToHashSet();
        return wrong.Count == 0 ? null : [.. differences.Select((difference, t) => wrong.Contains(t) ? difference : 0)];
    }

    /// <summary>Reports a disagreement. A gap in a part is closed with 0 where the total shows that it is 0.</summary>
    /// <returns>The values of an Unallocated line, where one is wanted.</returns>
    public double[]? Check(
        Line total,
        string name,
        IReadOnlyList<(double[] Values, int Sign)> parts,
        bool mayAdd = true
    )
    {
        var differences = Differences(total.Values, parts);
        foreach (var values in parts.Select(part => part.Values).Where(values => values.Contains(double.NaN)))
        {
            for (var t = values.AsSpan().IndexOfAnyExcept(double.NaN) + 1; t > 0 && t < values.Length; t++)
            {
                if (double.IsNaN(values[t]) && !double.IsNaN(total.Values[t]) && (differences?[t] ?? 0) == 0)
                    values[t] = 0;
            }
        }

        if (differences is null)
            return null;
        var periods = Enumerable.Range(0, differences.Length).Where(t => differences[t] != 0).ToList();
        var worst = periods.MaxBy(t => Math.Abs(differences[t]));
        var isPartial = total
            .Values.Index()
            .All(entry => double.IsNaN(entry.Item) || differences[entry.Index] / entry.Item > 0.1);
        var isUnsplit =
            periods.Count > 1 && periods.TrueForAll(t => parts.All(part => part.Values[t] is 0 or double.NaN));
        var adds =
            mayAdd
            && (context.Options.Mismatch ?? (isPartial || isUnsplit ? MismatchRule.Unallocated : MismatchRule.Parts))
                == MismatchRule.Unallocated;
        Phrase size = $"by {Words.Amount(differences[worst])}";
        if (periods.Count > 1)
            size = $"by up to {Words.Amount(differences[worst])} (in {table.First + worst})";
        var outcome =
            adds ? "The difference is kept as an Unallocated line."
            : mayAdd ? "The parts are used."
            : "Its first formula is used.";
        var remedy = adds
            ? Advice.ToSet("To use the parts alone, say so", nameof(ReadOptions.Mismatch), "parts")
            : Advice.ToSet(
                "To keep the stated total, add an Unallocated line",
                nameof(ReadOptions.Mismatch),
                "unallocated"
            );
        var fix = new Answer(adds ? "Use the parts" : "Add Unallocated", options =>
            options with
            {
                Mismatch = adds ? MismatchRule.Parts : MismatchRule.Unallocated,
            }
        );
        var cell = _reported++ < MostLocated ? table.CellOf(total, periods[0]) : total.Cell;
        context.Findings.Warn(
            FindingKind.Mismatch,
            cell,
            $"{Words.Quote(name)} disagrees with its parts in {table.First.Frequency.Count(periods.Count)} ({Words.Periods(table.First, periods)}), {size}. {outcome}",
            mayAdd ? remedy : null,
            mayAdd ? fix : null
        );
        return adds ? differences : null;
    }

    /// <summary>Checks every identity within each combination of the other keys, and gives totals the Unallocated parts that are wanted.</summary>
    public void Check(List<Node> nodes, Axis axis)
    {
        foreach (var identity in nodes.Where(node => !node.IsHeading).SelectMany(node => node.Definitions).ToList())
        {
            var (head, added) = (identity.Head, new List<Line>());
            var parts = identity
                .Terms.SelectMany(Stated)
                .ToLookup(part => axis.Rest(part.Line), part => (part.Line.Values, part.Sign));
            foreach (var line in head.Lines)
            {
                var name = axis.Rest(line) == "" ? head.Label : line.Name;
                if (
                    Check(line, name, [.. parts[axis.Rest(line)]], mayAdd: identity == head.Definitions[0])
                    is not { } values
                )
                    continue;
                added.Add(
                    new Line(
                        [.. line.Labels.Select((label, column) => column == axis.Columns[^1] ? Unallocated : label)],
                        values,
                        line.Cell
                    )
                );
            }

            if (added.Count == 0)
                continue;
            var rest = new Node(Unallocated, head.Cell, added)
            {
                Section = head.Label,
                Under = head,
                Uses = 1,
            };
            head.Definitions[0] = identity with { Terms = [.. identity.Terms, new(rest, 1)] };
            nodes.Add(rest);
        }
    }

    /// <summary>A term's lines; for a total that only a formula gives, those of its own terms.</summary>
    private static IEnumerable<(Line Line, int Sign)> Stated(Term term)
    {
        var weights = new Dictionary<Node, List<(Line Line, int Sign)>>();
        List<(Line Line, int Sign)> Of(Node node) =>
            weights.TryGetValue(node, out var known)
                ? known
                : weights[node] =
                    !node.IsHeading || node.Definitions.Count == 0
                        ? node.Lines.ConvertAll(line => (line, 1))
                        :
                        [
                            .. node.Definitions[0]
                                .Terms.SelectMany(inner =>
                                    Of(inner.Node).Select(part => (part.Line, Sign: part.Sign * inner.Sign))
                                )
                                .GroupBy(part => part.Line, (line, same) => (line, same.Sum(part => part.Sign))),
                        ];
        return Of(term.Node).Select(part => (part.Line, part.Sign * term.Sign));
    }
}
