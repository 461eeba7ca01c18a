using ForecastDashboard.Files.Reading.Values;

namespace ForecastDashboard.Files.Reading.Layouts;

/// <summary>Decides whether the label columns beside the periods are keys, or together make one outline.</summary>
internal static class AcrossKeys
{
    public static void Choose(Layout layout, List<ColumnProfile> labels, ReadContext context)
    {
        var grid = layout.Grid;
        var unnamed = labels.Count(column => column.Name == "");
        var names = Labels.Distinguish(
            labels.Select(
                (column, i) =>
                    column.Name != "" ? column.Name
                    : labels.Count == 1 ? "Series"
                    : FormattableString.Invariant($"Level {i + 1}")
            )
        );
        var keys = labels.Select((column, i) => CodedColumn.Of(grid, column.Column, names[i], layout.Rows)).ToList();
        layout.Offer = layout.Offer with { Keys = [.. names, .. layout.HeaderKeys] };
        if (keys.Count == 0 && layout.Rows.Count > layout.Stamps.Stamps.Count && layout.Stamps.Columns.Count == 0)
            throw new ReadException(
                "these rows have no labels. Add a column that names each row.",
                grid.At(layout.Rows[0], 0)
            );

        if (KeyChooser.TakeOwnOutput(layout, keys))
            return;
        if (
            keys.Count > 1
            && keys.Find(key =>
                Lexicon.IsDepth(key.Name)
                && !context.Names(key.Name)
                && key.Labels.TrueForAll(label => label is [] or [>= '0' and <= '9'])
            )
                is { } depth
        )
        {
            layout.DepthColumn = depth.Column;
            keys.Remove(depth);
        }

        if (
            keys.Count > 1
            && IsLineNumber(keys[0])
            && !context.Names(keys[0].Name)
            && !keys.Exists(key => Lexicon.IsParent(key.Name))
        )
            keys.RemoveAt(0);

        var isStaggered =
            keys.Count > 1
            && Enumerable.Range(0, layout.Rows.Count).All(i => keys.Count(key => key.Codes[i] != 0) <= 1);
        if (!isStaggered)
            keys = KeyChooser.WithoutConstants(layout, keys, context);
        var isOneOutline =
            keys.Count == 1
            || isStaggered
            || (
                keys is [var code, var name]
                && IsNumbering(code, labels)
                && !context.Names(code.Name)
                && !Lexicon.IsParent(name.Name)
            );
        if (
            isOneOutline
            && layout.Stamps is { Columns.Count: 0, Stamps.Count: 1 }
            && layout.HeaderKeys.Count == 0
            && !(keys.Count == 1 && KeyChooser.IsMeasure(keys[0], context) && Lexicon.AreMeasures(keys[0].Labels[1..]))
        )
        {
            layout.OutlineColumns = keys.ConvertAll(key => key.Column);
            layout.Keys = [keys[^1] with { Name = isStaggered && unnamed > 0 ? "Series" : keys[^1].Name }];
            return;
        }

        layout.Keys = keys;
        KeyChooser.FillDown(layout);
    }

    private static bool IsLineNumber(CodedColumn column) =>
        Labels.Plain(column.Name) is "line" or "row" or "#" or "line no" or "level 1"
        && column.Count == column.Codes.Length
        && column
            .Labels.Skip(1)
            .Select((label, i) => label == FormattableString.Invariant($"{i + 1}"))
            .All(fits => fits);

    /// <summary>Whether a column gives each row a code of its own, such as 1.1.01 or 4000. Totals may go without.</summary>
    private static bool IsNumbering(CodedColumn column, List<ColumnProfile> profiles) =>
        column.Count > 0
        && column.Codes.Count(code => code != 0) <= column.Count * 1.1
        && (
            profiles.Exists(profile => profile.Column == column.Column && profile.IsNumeric)
            || column.Labels.Skip(1).Count(label => label.Length <= 16 && char.IsAsciiDigit(label[0]))
                > 0.8 * column.Count
        );
}
