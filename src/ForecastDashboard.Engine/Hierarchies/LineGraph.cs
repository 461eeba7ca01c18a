using ForecastDashboard.Engine.Numerics;

namespace ForecastDashboard.Engine.Hierarchies;

/// <summary>
/// Builds the shape that signed formulas give. A total's first formula defines it, and any others constrain the leaves.
/// </summary>
internal static class FormulaShape
{
    public static (Shape Shape, int[] LeafOfRow) Build(
        string column,
        IReadOnlyList<Formula> formulas,
        string[] rowLabels
    )
    {
        EngineLimits.Require(
            formulas.Count,
            EngineLimits.Formulas,
            "formulas",
            "Describe large trees with key columns instead."
        );
        if (FormulaOrder.FindCycle(formulas) is { } cycle)
            throw new InputException(new FormulaError(cycle.Formula + 1, cycle.Message).ToString());

        var definitions = formulas.ToLookup(formula => formula.Total);
        RequireKnownTerms(formulas, [.. rowLabels, .. formulas.Select(formula => formula.Total)]);

        var depths = FormulaOrder.Depths(formulas);
        Series Describe(string label, int index)
        {
            var level = FormattableString.Invariant($"Level {depths.GetValueOrDefault(label) + 1}");
            return new Series(index, [column], [label], level, isLeaf: !definitions.Contains(label));
        }

        var labels = formulas.SelectMany(LabelsOf).Union(rowLabels);
        Series[] series = [.. labels.OrderBy(label => depths.GetValueOrDefault(label)).Select(Describe)];
        var byLabel = series.ToDictionary(one => one.Cells[0]);
        Part PartOf(FormulaTerm term) => new(byLabel[term.Label], term.Label, term.IsSubtracted ? -1 : 1);
        Split SplitOf(Formula formula) => new(formula.ToString(), [.. formula.Terms.Select(PartOf)]);
        foreach (var total in series)
        {
            total.Splits = [.. definitions[total.Cells[0]].Select(SplitOf)];
            foreach (var part in total.Splits.SelectMany(split => split.Parts))
                part.Series.Parent ??= total;
        }

        var (summing, identities) = Expand(series);
        var shape = new Shape(
            Structure.OfFormulas(column, formulas),
            [column],
            series,
            Pack(summing, series.Length),
            Pack(identities, series.Length)
        );
        return (shape, [.. rowLabels.Select(label => byLabel[label].IsLeaf ? byLabel[label].Index : -1)]);
    }

    private static IEnumerable<string> LabelsOf(Formula formula) =>
        formula.Terms.Select(term => term.Label).Append(formula.Total);

    private static void RequireKnownTerms(IReadOnlyList<Formula> formulas, HashSet<string> known)
    {
        foreach (var (i, formula) in formulas.Index())
        {
            var unknown = LabelsOf(formula).FirstOrDefault(label => !known.Contains(label));
            if (unknown is null)
                continue;
            var message = $"\"{unknown}\" is not a line in the data, and no formula defines it. Check its spelling.";
            throw new InputException(new FormulaError(i + 1, message).ToString());
        }
    }

    private static (SparseVector[] Summing, List<SparseVector> Identities) Expand(Series[] series)
    {
        var summing = new SparseVector[series.Length];
        var identities = new List<SparseVector>();
        var echelon = new Echelon();
        var size = 0L;
        foreach (var one in series.Reverse())
        {
            if (one.IsLeaf)
                summing[one.Index] = new() { [one.Index] = 1 };
            foreach (var (i, split) in one.Splits.Index())
            {
                var row = new SparseVector();
                foreach (var part in split.Parts)
                    row.AddScaled(summing[part.Series.Index], part.Sign);
                size += row.Count;
                EngineLimits.Require(
                    size,
                    EngineLimits.Memberships,
                    "leaves times the totals that each one feeds",
                    "Use fewer levels of formulas."
                );
                if (i == 0)
                    summing[one.Index] = row;
                else if (echelon.Add(row.AddScaled(summing[one.Index], -1)) is null)
                    identities.Add(row);
            }
        }

        return (summing, identities);
    }

    private static SparseRows Pack(IEnumerable<SparseVector> rows, int columns)
    {
        var packed = new SparseRows.Builder(columns);
        foreach (var row in rows)
        {
            foreach (var (leaf, weight) in row.OrderBy(entry => entry.Key))
                packed.Add((int)leaf, weight);
            packed.EndRow();
        }

        return packed.Build();
    }
}
