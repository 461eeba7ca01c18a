using ForecastDashboard.Files.Reading.Deliveries;
using ForecastDashboard.Files.Reading.Values;

namespace ForecastDashboard.Files.Reading.Ledgers;

/// <summary>
/// Changes to the lines and slices on show. Each gives the choices with one edit more, and changes nothing itself. A
/// series stands for its innermost label: a line, an account, an entity, a cost centre.
/// </summary>
/// <param name="options">The choices so far.</param>
/// <param name="shown">What they show.</param>
internal sealed class LineEditor(ReadOptions options, Hierarchy shown)
{
    private const string GroupColumn = "Group";

    /// <exception cref="InputException">The name is empty, or is taken.</exception>
    public ReadOptions Rename(Series series, string name)
    {
        var edit = EditOf(EditKind.Rename, series);
        name = RequireName(name);
        if (Namesake(series, name) is { } taken && taken != edit.Label)
            throw new InputException(
                $"There is a {Words.Quote(taken)} already. Merge the two, or choose another name."
            );
        return name == edit.Label ? options : With(edit with { To = name });
    }

    /// <summary>Adds one label into another through all history. The bottom line stays as it is.</summary>
    /// <exception cref="InputException">They are not of one column, or one is a subtotal.</exception>
    public ReadOptions Merge(Series series, Series into)
    {
        var (edit, target) = (EditOf(EditKind.Rename, series), EditOf(EditKind.Rename, into));
        if (edit.Column != target.Column || series == into)
            throw new InputException(
                $"{Words.Quote(edit.Label)} can be merged only into another {edit.Column}. Choose one."
            );
        if (IsSubtotal(series) || IsSubtotal(into))
            throw new InputException("A subtotal cannot be merged. Merge its lines instead.");
        RequireAlike(series, into);

        var outer = PathOf(into).SkipLast(1).ToDictionary();
        var isElsewhere = !PathOf(series).SkipLast(1).SequenceEqual(PathOf(into).SkipLast(1));
        var move = edit with { Does = EditKind.Move, Under = outer };
        var rename = edit with { To = target.Label, Within = edit.Within is null ? null : outer };
        return With([.. FlipsFor(series, into), .. isElsewhere ? [move] : Array.Empty<LineEdit>(), rename]);
    }

    /// <summary>Puts a label under another group of its dimension. The bottom line stays as it is.</summary>
    /// <exception cref="InputException">The other is not one level further out.</exception>
    public ReadOptions Move(Series series, Series under)
    {
        var edit = EditOf(EditKind.Move, series);
        var dimension = DimensionOf(edit.Column);
        var depth = dimension.IndexOf(edit.Column);
        if (depth == 0 || PathOf(under)[^1].Column != dimension[depth - 1] || IsSubtotal(under))
            throw new InputException(
                $"{Words.Quote(edit.Label)} cannot go under {Words.Quote(under.Name)}. "
                    + $"Choose a group of the level above it."
            );
        RequireAlike(series, under);
        return With([.. FlipsFor(series, under), edit with { Under = PathOf(under).ToDictionary() }]);
    }

    /// <summary>
    /// Puts labels of one column together. Lines get a subtotal. Other labels go under a new group of the level above,
    /// which is made if there is none.
    /// </summary>
    /// <exception cref="InputException">The name cannot be used, or the labels do not belong together.</exception>
    public ReadOptions Group(IReadOnlyList<Series> members, string name)
    {
        name = RequireName(name);
        var edits = members.Select(member => EditOf(EditKind.Move, member)).ToList();
        var column = RequireOneColumn(edits);
        foreach (var member in members)
            RequireAlike(member, members[0]);

        var dimension = DimensionOf(column);
        var depth = dimension.IndexOf(column);
        if (depth == 0 && shown.Structure.HasLines && shown.Structure.LineColumns[0] == column)
        {
            if (Namesake(members[0], name) is { } taken)
                throw new InputException($"There is a line {Words.Quote(taken)} already. Choose another name.");
            return With(
                new LineEdit(EditKind.Subtotal, column, name) { Labels = edits.ConvertAll(edit => edit.Label) }
            );
        }

        if (depth == 0)
        {
            var made = Labels.Distinguish([.. shown.Columns, GroupColumn])[^1];
            return With([
                .. edits.Select(edit =>
                    edit with
                    {
                        Under = new Dictionary<string, string> { [made] = name },
                        MakesColumn = true,
                    }
                ),
            ]);
        }

        // A new line among formulas would be in none of them, and its accounts would leave every subtotal.
        if (depth == 1 && shown.Structure.Formulas.Count > 0 && shown.Structure.LineColumns.Contains(column))
            return WithNewLine(members, edits, name);
        var under = PathOf(members[0]).SkipLast(2).Append((dimension[depth - 1], name)).ToDictionary();
        return With([
            .. members
                .Zip(edits)
                .SelectMany(pair => FlipsFor(pair.First, members[0]).Append(pair.Second with { Under = under })),
        ]);
    }

    /// <summary>The labels change places among themselves. Subtotals follow their last part.</summary>
    public ReadOptions Reorder(IReadOnlyList<Series> inOrder)
    {
        var edits = inOrder.Select(series => EditOf(EditKind.Reorder, series)).ToList();
        return With(
            new LineEdit(EditKind.Reorder, RequireOneColumn(edits), edits[0].Label)
            {
                Labels = edits.ConvertAll(edit => edit.Label),
            }
        );
    }

    public ReadOptions FlipSign(Series series)
    {
        var edit = EditOf(EditKind.FlipSign, series);
        var isUndoing = options.Company?.Edits is [.., { Does: EditKind.FlipSign, Within: null } last] && last == edit;
        return isUndoing
            ? options.WithCompany(setup => setup with { Edits = [.. setup.Edits.SkipLast(1)] })
            : With(edit);
    }

    /// <summary>A subtotal has the kind of its lines, so they all take it.</summary>
    public ReadOptions SetKind(Series series, SeriesKind kind)
    {
        IEnumerable<Series> WithParts(Series line) =>
            shown
                .FormulasOf(line)
                .SelectMany(formula => formula.Parts)
                .SelectMany(part => WithParts(part.Series))
                .Prepend(line);
        return With([
            .. WithParts(series).Distinct().Select(line => EditOf(EditKind.Describe, line) with { Kind = kind }),
        ]);
    }

    public ReadOptions SetSense(Series series, Sense sense) =>
        With(EditOf(EditKind.Describe, series) with { Sense = sense });

    public ReadOptions Without(LineEdit edit) =>
        options.WithCompany(setup =>
            setup with
            {
                Edits = [.. setup.Edits.Where(other => !ReferenceEquals(other, edit))],
            }
        );

    private static string RequireName(string name) =>
        Labels.Tidy(name) is not ("" or Series.All) and var tidy ? tidy : throw new InputException("Give it a name.");

    private static string RequireOneColumn(List<LineEdit> edits) =>
        edits.Select(edit => edit.Column).Distinct().ToList() is [var column]
            ? column
            : throw new InputException("Choose labels of one level, such as some accounts or some cost centres.");

    private ReadOptions With(params IReadOnlyList<LineEdit> edits) =>
        options.WithCompany(setup => setup with { Edits = [.. setup.Edits, .. edits] });

    /// <summary>The new line stands beside that of its first account, in every formula that has that one.</summary>
    private ReadOptions WithNewLine(IReadOnlyList<Series> members, List<LineEdit> edits, string name)
    {
        var (column, beside) = PathOf(members[0])[0];
        if (Namesake(shown[SeriesKey.Of((column, beside))], name) is { } taken)
            throw new InputException(
                $"There is a line {Words.Quote(taken)} already. Move the accounts under it, or choose another name."
            );
        var under = new Dictionary<string, string> { [column] = name };
        var moves = members
            .Zip(edits)
            .SelectMany(pair => FlipsFor(pair.First, members[0]).Append(pair.Second with { Under = under }));
        return With([.. moves, new(EditKind.Split, column, beside) { To = name }]);
    }

    private List<string> DimensionOf(string column) =>
        [.. shown.Structure.Dimensions.FirstOrDefault(dimension => dimension.Contains(column)) ?? [column]];

    /// <summary>A series' labels in the dimension of its last one, from the outermost in.</summary>
    private List<(string Column, string Label)> PathOf(Series series)
    {
        if (series.Key.Parts is not [.., var last])
            throw new InputException("The total cannot be edited. Choose one of its parts.");
        return [.. series.Key.Parts.Where(part => DimensionOf(last.Column).Contains(part.Column))];
    }

    private LineEdit EditOf(EditKind does, Series series)
    {
        var path = PathOf(series);
        var (column, label) = path[^1];
        bool IsNamesake(Series other) => other.Key.LabelIn(column) == label && !path.All(other.Key.Parts.Contains);
        var hasNamesakes = path.Count > 1 && shown.Series.Any(IsNamesake);
        return new(does, column, label == Series.Blank ? "" : label)
        {
            Within = hasNamesakes ? path.SkipLast(1).ToDictionary() : null,
        };
    }

    /// <summary>The label beside a series that has this name, in any spelling.</summary>
    private string? Namesake(Series series, string name)
    {
        var path = PathOf(series);
        var siblings = shown.Series.Where(other => path.SkipLast(1).All(other.Key.Parts.Contains));
        var labels = siblings.Select(other => other.Key.LabelIn(path[^1].Column)).OfType<string>().Distinct();
        return labels.FirstOrDefault(label => Spelling.Same(label, name));
    }

    private bool IsSubtotal(Series series) =>
        PathOf(series)[^1].Column == shown.Columns[0] && shown.FormulasOf(series).Count > 0;

    private void RequireAlike(Series one, Series other)
    {
        if (shown.IsMeasure(one) != shown.IsMeasure(other) || shown.KindOf(one) != shown.KindOf(other))
            throw new InputException(
                $"{Words.Quote(one.Name)} and {Words.Quote(other.Name)} are different kinds of thing, "
                    + "and cannot be added together. Keep them apart."
            );
    }

    /// <summary>
    /// An amount that goes from income to a cost changes sign, so that the bottom line does not change.
    /// </summary>
    private IEnumerable<LineEdit> FlipsFor(Series moved, Series destination) =>
        WeightOf(moved) * WeightOf(destination) < 0 ? [EditOf(EditKind.FlipSign, moved)] : [];

    /// <summary>
    /// Whether a series' line is added to the bottom line or taken from it; 0 where it is in no formula.
    /// </summary>
    private int WeightOf(Series series)
    {
        var (column, label) = PathOf(series)[0];
        var uses = shown.Structure.Formulas.SelectMany(
            formula => formula.Terms,
            (formula, term) => (formula.Total, Term: term)
        );
        var firstUses = uses.DistinctBy(use => use.Term.Label).ToDictionary(use => use.Term.Label);
        if (!firstUses.ContainsKey(label) || column != shown.Structure.LineColumns[0])
            return 0;

        var weight = 1;
        for (var line = label; firstUses.TryGetValue(line, out var use); line = use.Total)
            weight *= use.Term.IsSubtracted ? -1 : 1;
        return weight;
    }
}
