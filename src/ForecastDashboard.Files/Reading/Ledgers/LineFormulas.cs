using ForecastDashboard.Engine.Hierarchies;
using ForecastDashboard.Files.Reading.Deliveries;
using ForecastDashboard.Files.Reading.Discovery;

namespace ForecastDashboard.Files.Reading.Ledgers;

/// <summary>
/// The formulas over a mapped ledger's lines: the user's or the file's own, under the lines' present names.
/// </summary>
/// <param name="Column">The key column that they are written over.</param>
/// <param name="Formulas">The formulas, as they were written or found.</param>
/// <param name="AreStated">Whether the ledger states their totals, and so vouches for the sign of each term.</param>
internal sealed record LineFormulas(string Column, IReadOnlyList<Formula> Formulas, bool AreStated)
{
    /// <summary>Null where there are none.</summary>
    /// <param name="ledger">The ledger as stated.</param>
    /// <param name="options">The formulas and the structure that were given.</param>
    /// <param name="labelsOf">The names that formulas may use in each column that could hold the lines.</param>
    /// <param name="mapping">The maps and the edits.</param>
    /// <exception cref="FormulaException">The user's formulas fit no column.</exception>
    public static LineFormulas? Of(
        SavedHistory ledger,
        ReadOptions options,
        IEnumerable<(string Column, IEnumerable<string> Labels)> labelsOf,
        Mapping mapping
    )
    {
        var own = ledger.HasFormulas ? ledger.Actuals.Columns[ledger.FormulaColumn] : null;
        var isRegrouped = mapping.Maps.Any(map => map.Key == own && map.Columns.Count > 0);
        var statesTotals = ledger.LeafRows().Count() < ledger.Actuals.Rows.Count;
        var isGiven = !string.IsNullOrWhiteSpace(options.Formulas);
        if (own is not null && (isGiven ? options.FormulasAreMapped != true : !isRegrouped))
            return new(own, ledger.Structure.Formulas, statesTotals);
        if (!isGiven)
            return mapping.Edits.FirstOrDefault(edit => edit.Does == EditKind.Subtotal) is { } edit
                ? new(edit.Column, [], false)
                : null;

        var (column, (formulas, errors)) = labelsOf
            .Select(choice => (choice.Column, Parsed: FormulaParser.Parse(options.Formulas!, choice.Labels)))
            .MinBy(choice => choice.Parsed.Errors.Count);
        return errors.Count == 0 ? new(column, formulas, AreStated: false) : throw new FormulaException(errors);
    }

    public static Formula Renamed(Formula formula, Func<string, string> name) =>
        new(name(formula.Total), [.. formula.Terms.Select(term => term with { Label = name(term.Label) })]);

    /// <summary>Drops the terms that have no rows, such as a line of the map with no posting yet.</summary>
    public static List<Formula> Over(IEnumerable<Formula> formulas, IReadOnlySet<string> lines)
    {
        var kept = formulas.ToList();
        for (var count = -1; count != kept.Count; )
        {
            count = kept.Count;
            var totals = kept.Select(formula => formula.Total).ToHashSet();
            bool Exists(FormulaTerm term) => lines.Contains(term.Label) || totals.Contains(term.Label);
            kept = kept.ConvertAll(formula => formula with { Terms = [.. formula.Terms.Where(Exists)] });
            kept.RemoveAll(formula => formula.Terms.Count == 0);
        }

        return kept;
    }

    /// <summary>These formulas and others, after each rename, change of sign and new subtotal.</summary>
    /// <exception cref="InputException">A subtotal would be merged with another line.</exception>
    public List<Formula> Through(Mapping mapping, IEnumerable<Formula> others)
    {
        List<Formula> formulas = [.. Formulas, .. others];
        foreach (var map in mapping.Maps.Where(map => map.Key == Column))
        {
            var entries = LabelsIn(formulas).Select(label => (Label: label, Entry: map.Find(label))).ToList();
            foreach (var (label, entry) in entries.Where(found => found.Entry is not null))
                formulas = Rename(entry!.Sign < 0 ? Flip(formulas, label) : formulas, label, entry.Label);
        }

        foreach (var edit in mapping.Edits.Where(edit => edit.Column == Column))
        {
            formulas = edit.Does switch
            {
                EditKind.Rename => Rename(formulas, edit.Label, edit.To!),
                EditKind.FlipSign => Flip(formulas, edit.Label),
                EditKind.Subtotal => Group(formulas, edit.Label, edit.Labels!),
                EditKind.Split => formulas.ConvertAll(formula => Beside(formula, edit.Label, edit.To!)),
                _ => formulas,
            };
        }

        return formulas;
    }

    private static List<string> LabelsIn(List<Formula> formulas) =>
        [.. formulas.SelectMany(formula => formula.Terms.Select(term => term.Label).Append(formula.Total)).Distinct()];

    /// <summary>A merged line stands where the one that it joins stood.</summary>
    private static List<Formula> Rename(List<Formula> formulas, string from, string to)
    {
        var labels = LabelsIn(formulas);
        if (from == to || !labels.Contains(from) || !labels.Contains(to))
            return formulas.ConvertAll(formula => Renamed(formula, label => label == from ? to : label));
        if (formulas.Exists(formula => formula.Total == from || formula.Total == to))
            throw new InputException(
                $"{Words.Quote(from)} cannot be merged into {Words.Quote(to)}, "
                    + $"because one of them is a total. Merge their lines instead."
            );
        return formulas.ConvertAll(formula =>
            formula with
            {
                Terms = [.. formula.Terms.Where(term => term.Label != from)],
            }
        );
    }

    /// <summary>
    /// Where the file states its totals, a line that changes sign is subtracted in place of added, and they stay. The
    /// user's own formulas are written for the signs that she wants.
    /// </summary>
    private List<Formula> Flip(List<Formula> formulas, string label)
    {
        if (!AreStated && !formulas.Exists(formula => formula.Total == label))
            return formulas;
        Formula Flipped(Formula formula)
        {
            bool Changes(FormulaTerm term) => formula.Total == label || term.Label == label;
            return formula with
            {
                Terms =
                [
                    .. formula.Terms.Select(term => term with { IsSubtracted = term.IsSubtracted ^ Changes(term) }),
                ],
            };
        }

        return formulas.ConvertAll(Flipped);
    }

    private static Formula Beside(Formula formula, string label, string line)
    {
        var isWritten = formula.Terms.Any(term => term.Label == line);
        FormulaTerm[] WithLine(FormulaTerm term) => term.Label == label ? [term, term with { Label = line }] : [term];
        return isWritten ? formula : formula with { Terms = [.. formula.Terms.SelectMany(WithLine)] };
    }

    /// <summary>
    /// The new subtotal takes the place of its parts in each formula that has them all with one sign.
    /// </summary>
    private static List<Formula> Group(List<Formula> formulas, string total, IReadOnlyList<string> parts)
    {
        if (formulas.Exists(formula => formula.Total == total))
            return formulas;
        Formula Grouped(Formula formula)
        {
            var terms = formula.Terms.Where(term => parts.Contains(term.Label)).ToList();
            if (terms.Count < parts.Count || terms.DistinctBy(term => term.IsSubtracted).Count() > 1)
                return formula;
            var kept = formula.Terms.Except(terms.Skip(1));
            return formula with
            {
                Terms = [.. kept.Select(term => term == terms[0] ? term with { Label = total } : term)],
            };
        }

        return [.. formulas.Select(Grouped), new(total, [.. parts.Select(part => new FormulaTerm(part))])];
    }
}
