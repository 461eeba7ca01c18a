using ForecastDashboard.Files.Reading.Values;

namespace ForecastDashboard.Files.Reading.Layouts;

/// <summary>
/// Finds the label columns beside the periods, and decides whether they are keys or together make one outline.
/// </summary>
internal static class AcrossKeys
{
    private const int MinLengthOfProse = 80;
    private const int MaxLengthOfNumbering = 16;

    public static void Choose(Layout layout, int firstColumn, ReadContext context)
    {
        var columns = LabelColumns(layout, firstColumn, context);
        context.ExplainedColumns.UnionWith(columns.Select(column => column.Column));
        var names = Labels.Distinguish(
            columns.Select((column, i) => column.Name == "" ? Labels.ForUnnamedKey(i, columns.Count) : column.Name)
        );
        var keys = columns
            .Zip(names, (column, name) => CodedColumn.Of(layout.Grid, column.Column, name, layout.Rows))
            .ToList();
        layout.Offer = layout.Offer with { Keys = [.. names, .. layout.HeaderKeys] };
        if (keys.Count == 0 && layout.Rows.Count > layout.Stamps.Stamps.Count && layout.Stamps.Columns.Count == 0)
            throw new ReadException(
                "these rows have no labels. Add a column that names each row.",
                layout.Grid.At(layout.Rows[0], 0)
            );
        if (KeyColumns.TakeOwnOutput(layout, keys))
            return;

        TakeDepthsAndLineNumbers(layout, keys, context);
        SetAsideDescriptions(layout, keys, context);

        // Each row has its label in one column only, and the column gives its depth.
        var isStaggered =
            keys.Count > 1
            && Enumerable.Range(0, layout.Rows.Count).All(place => keys.Count(key => key.Codes[place] != 0) <= 1);
        if (!isStaggered)
            keys = KeyColumns.WithoutConstants(layout, keys, context);
        if (MayBeOutline(layout) && (isStaggered || AreOneOutline(layout, keys, columns, context)))
        {
            var isUnnamed = isStaggered && columns.Exists(column => column.Name == "");
            layout.OutlineColumns = keys.ConvertAll(key => key.Column);
            layout.Keys = [isUnnamed ? keys[^1] with { Name = "Series" } : keys[^1]];
            return;
        }

        layout.Keys = keys;
        KeyColumns.FillDown(layout);
    }

    /// <summary>
    /// The columns before the periods; and those among or after them, where the rows need them to differ.
    /// </summary>
    private static List<ColumnProfile> LabelColumns(Layout layout, int firstColumn, ReadContext context)
    {
        var grid = layout.Grid;
        List<ColumnProfile> Profiles(IEnumerable<int> columns) =>
            [
                .. columns
                    .Where(column => !layout.Stamps.HasColumn(column))
                    .Select(column => ColumnProfile.Of(grid, column, NameOf(layout, column, firstColumn), layout.Rows)),
            ];

        var before = Profiles(Enumerable.Range(0, firstColumn));
        var firstText = before.Find(column => column.IsText)?.Column ?? firstColumn;
        bool HoldsHeadings(int column) =>
            layout.HeadingRows.Exists(row => row < layout.Rows[^1] && !grid.IsEmpty(row, column));
        bool HoldsCodes(ColumnProfile column) =>
            Lexicon.IsCode(column.Name)
            || Lexicon.IsParent(column.Name)
            || (column.Column < firstText && !Lexicon.IsDerived(column.Name));
        bool HoldsLabels(ColumnProfile column) =>
            column.IsNumeric ? HoldsCodes(column) : column.IsText || HoldsHeadings(column.Column);
        var labels = before.FindAll(column =>
            context.Names(column.Name) || (!Lexicon.IsNote(column.Name) && HoldsLabels(column))
        );

        var after = Profiles(Enumerable.Range(firstColumn, grid.Columns - firstColumn).Except(layout.NumberColumns));
        after.RemoveAll(column => !column.IsText);
        if (labels.Count == 0)
            return after;

        // A remark beside a few rows is no key, but a column with a heading and a label in every row may be.
        after.RemoveAll(column =>
            column.Name == ""
            || Lexicon.IsNote(column.Name)
            || layout.Rows.Exists(row => grid.IsEmpty(row, column.Column))
        );
        bool RowsRepeat() =>
            layout.Rows.DistinctBy(row => Labels.Key(labels.Select(column => grid.Label(row, column.Column)))).Count()
            < layout.Rows.Count;
        return [.. labels, .. after.Where(column => context.Names(column.Name) || RowsRepeat())];
    }

    /// <summary>
    /// A corner such as "Period ending" heads the row of dates, and not the column of labels under it.
    /// </summary>
    private static string NameOf(Layout layout, int column, int firstColumn)
    {
        var name = layout
            .HeaderRows.Select(row => layout.Grid.Label(row, column))
            .LastOrDefault(text => text != "", "");
        var saysEnd = name.Contains(" end", StringComparison.OrdinalIgnoreCase) || name == "TIME";
        return firstColumn == 1 && saysEnd && CalendarWords.IsPeriodHeading(name) ? "" : name;
    }

    private static void TakeDepthsAndLineNumbers(Layout layout, List<CodedColumn> keys, ReadContext context)
    {
        bool HoldsDepths(CodedColumn key) =>
            Lexicon.IsDepth(key.Name)
            && !context.Names(key.Name)
            && key.Labels.TrueForAll(label => label is [] or [>= '0' and <= '9']);
        if (keys.Count > 1 && keys.Find(HoldsDepths) is { } depths)
        {
            layout.DepthColumn = depths.Column;
            keys.Remove(depths);
        }

        var hasParents = keys.Exists(key => Lexicon.IsParent(key.Name));
        if (keys.Count > 1 && !hasParents && !context.Names(keys[0].Name) && HoldsLineNumbers(keys[0]))
            keys.RemoveAt(0);
    }

    private static bool HoldsLineNumbers(CodedColumn key)
    {
        var counting = Enumerable.Range(1, key.Codes.Length).Select(number => FormattableString.Invariant($"{number}"));
        return Labels.Plain(key.Name) is "line" or "row" or "#" or "line no" or "level 1"
            && key.StatedLabels.SequenceEqual(counting);
    }

    /// <summary>
    /// Prose, links and second names describe a line. They go if the other columns tell the rows apart as well.
    /// </summary>
    private static void SetAsideDescriptions(Layout layout, List<CodedColumn> keys, ReadContext context)
    {
        bool Describes(CodedColumn key) =>
            !context.Names(key.Name)
            && (Lexicon.IsAlias(key.Name) || key.Labels.Average(label => label.Length) > MinLengthOfProse);
        var descriptions = keys.FindAll(Describes);
        var rest = keys.Except(descriptions).ToList();
        if (
            descriptions.Count == 0
            || rest.Count == 0
            || Census.Of(layout, rest).Series < 0.95 * Census.Of(layout, keys).Series
        )
            return;

        keys.RemoveAll(descriptions.Contains);
        context.Findings.Note(
            FindingKind.SetAside,
            layout.HeadingOf(descriptions[0].Column),
            $"the lines are only described by {Words.List(descriptions.Select(key => key.Name))}, "
                + $"which {Words.WasOrWere(descriptions.Count)} left out."
        );
    }

    /// <summary>
    /// In an outline each row is one whole line, so neither the rows nor the header may hold anything else.
    /// </summary>
    private static bool MayBeOutline(Layout layout) =>
        layout.Stamps is { Columns.Count: 0, Stamps.Count: 1 } && layout.HeaderKeys.Count == 0;

    private static bool AreOneOutline(
        Layout layout,
        List<CodedColumn> keys,
        List<ColumnProfile> profiles,
        ReadContext context
    ) =>
        keys switch
        {
            [var only] => !(KeyColumns.IsMeasure(only, layout, context) && Lexicon.AreMeasures(only.StatedLabels)),
            [var code, var name] => IsNumbering(code, profiles)
                && !context.Names(code.Name)
                && !Lexicon.IsParent(name.Name),
            _ => false,
        };

    /// <summary>
    /// Whether a column gives each row a code of its own, such as 1.1.01 or 4000. Totals may go without.
    /// </summary>
    private static bool IsNumbering(CodedColumn key, List<ColumnProfile> profiles)
    {
        var areUnique = key.Count > 0 && key.Codes.Count(code => code != 0) <= key.Count * 1.1;
        var areNumbers = profiles.Exists(profile => profile.Column == key.Column && profile.IsNumeric);
        var numbered = key.StatedLabels.Count(label =>
            label.Length <= MaxLengthOfNumbering && char.IsAsciiDigit(label[0])
        );
        return areUnique && (areNumbers || numbered > 0.8 * key.Count);
    }
}
