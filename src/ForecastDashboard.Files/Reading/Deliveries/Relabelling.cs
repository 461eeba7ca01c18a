using ForecastDashboard.Analysis.Planning;
using ForecastDashboard.Files.Reading.Lines;
using ForecastDashboard.Files.Reading.Values;

namespace ForecastDashboard.Files.Reading.Deliveries;

/// <summary>Gives saved lines their new names, through all their history.</summary>
internal static class Relabelling
{
    /// <summary>
    /// What a declared rename comes to. Its old name is a label in any column, or a line's whole name.
    /// </summary>
    /// <exception cref="InputException">Neither the history nor the file has the old name.</exception>
    public static Renaming Resolve(DeclaredRename declared, SavedHistory saved, StatedFile file)
    {
        var newLabel = Labels.Tidy(declared.New);
        if (newLabel == "")
            throw new InputException($"{Words.Quote(declared.Old)} needs a new name. Give one.");

        if (Find(saved, declared.Old) is { } label)
        {
            var existing = LabelIn(saved, label.Column, newLabel);
            return new Renaming(
                label.Column,
                label.Text,
                existing is null || existing == label.Text ? newLabel : existing
            );
        }

        if (
            saved.Hierarchy.Series.FirstOrDefault(series =>
                series.Key.Parts.Count > 1 && Spelling.Same(series.Name, declared.Old)
            ) is
            { } line
        )
        {
            var (column, from) = line.Key.Parts[^1];
            return new Renaming(column, from, LabelIn(saved, column, newLabel) ?? newLabel)
            {
                Within = SeriesKey.Of([.. line.Key.Parts.SkipLast(1)]),
            };
        }

        // The file has the other name, and the saved line keeps its own.
        var isInFile = file.Lines.Any(stated => stated.Labels.Any(own => Spelling.Same(own, declared.Old)));
        if (isInFile && Find(saved, newLabel) is { } kept)
            return new Renaming(kept.Column, Labels.Tidy(declared.Old), kept.Text);
        throw new InputException(
            $"There is no line {Words.Quote(declared.Old)} to rename. Check its spelling against the saved lines."
        );
    }

    /// <summary>
    /// The history with the label changed, and with the renaming among its own. Lines that come to share a name are
    /// added.
    /// </summary>
    /// <exception cref="InputException">A total would be merged.</exception>
    public static SavedHistory Apply(SavedHistory saved, Renaming renaming)
    {
        var column = saved.ColumnNamed(renaming.Column);
        OrderedDictionary<string, ActualsRow> rows = [];
        var isMerge = false;
        foreach (var row in saved.Actuals.Rows)
        {
            var labels = row.Labels.ToArray();
            if (renaming.Covers(name => labels.ElementAtOrDefault(saved.ColumnNamed(name))))
                labels[column] = renaming.To;

            var key = Spelling.RowKey(labels);
            if (rows.TryAdd(key, row with { Labels = labels }))
                continue;
            rows[key] = rows[key] with
            {
                Values = Sums.Of([(rows[key].Values, 1), (row.Values, 1)], row.Values.Length),
            };
            isMerge = true;
        }

        var structure = column == saved.FormulaColumn ? WithRenamedFormulas(saved, renaming) : saved.Structure;
        var renamed = saved.With(saved.Actuals with { Rows = [.. rows.Values] }, structure);
        return renamed with { Renamings = [.. saved.Renamings, renaming with { IsMerge = isMerge }] };
    }

    private static Structure WithRenamedFormulas(SavedHistory saved, Renaming renaming)
    {
        Series? Line(string label) => saved.Hierarchy.Find(SeriesKey.Of((renaming.Column, label)));
        string Renamed(string label) => label == renaming.From ? renaming.To : label;

        var (from, to) = (Line(renaming.From), Line(renaming.To));
        var isMerge = from is not null && to is not null && from != to;
        if (isMerge && !(from!.IsLeaf && to!.IsLeaf))
            throw new InputException(
                $"{Words.Quote(renaming.From)} cannot be merged into {Words.Quote(renaming.To)}, "
                    + $"because one of them is a total. Merge their lines instead."
            );

        // A merged line stands where the one that it joins stood.
        var formulas = saved
            .Structure.Formulas.Select(formula => new Formula(
                Renamed(formula.Total),
                [
                    .. formula
                        .Terms.Where(term => !isMerge || term.Label != renaming.From)
                        .Select(term => term with { Label = Renamed(term.Label) }),
                ]
            ))
            .ToList();
        if (formulas.Find(formula => formula.Terms.Count == 0) is { } emptied)
            throw new InputException(
                $"{Words.Quote(emptied.Total)} would be left with no lines. "
                    + $"Keep {Words.Quote(renaming.From)}, or change the formulas first."
            );
        return Structure.OfFormulas(renaming.Column, formulas);
    }

    /// <summary>The innermost column that has the label, and its saved spelling.</summary>
    private static (string Column, string Text)? Find(SavedHistory saved, string label)
    {
        foreach (var column in saved.Actuals.Columns.Reverse())
        {
            if (LabelIn(saved, column, label) is { } text)
                return (column, text);
        }

        return null;
    }

    private static string? LabelIn(SavedHistory saved, string column, string label)
    {
        var place = saved.ColumnNamed(column);
        var totals = place == saved.FormulaColumn ? saved.Structure.Formulas.Select(formula => formula.Total) : [];
        var labels = saved.Actuals.Rows.Select(row => row.Labels[place]).Concat(totals).Distinct().ToList();
        return labels.Contains(label) ? label : labels.Find(own => own != "" && Spelling.Same(own, label));
    }
}
