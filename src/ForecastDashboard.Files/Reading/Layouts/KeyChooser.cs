using ForecastDashboard.Files.Reading.Values;

namespace ForecastDashboard.Files.Reading.Layouts;

/// <summary>Chooses the key columns of a table whose periods run down.</summary>
internal static class KeyChooser
{
    /// <summary>Sets the layout's keys, and gives the columns that are left for values.</summary>
    public static List<ColumnProfile> Choose(Layout layout, List<ColumnProfile> columns, ReadContext context)
    {
        var sections = Sections.OverRows(layout);
        columns = columns.FindAll(column => column.Column != sections?.Column);
        var level = columns.FindIndex(column => column is { Name: "level", IsText: true });
        var period = layout.Stamps.Columns[0];
        var isLikeOwnOutput =
            level >= 0 && Labels.Same(period.Heading, "period") && period.Column > columns[level].Column;
        if (isLikeOwnOutput && KeyColumns.TakeOwnOutput(layout, Code(layout, columns[..(level + 1)], context)))
            return columns[(level + 1)..].FindAll(column => column.IsNumeric);

        var keys = Candidates(layout, columns, sections, context);
        var keyColumns = keys.Select(key => key.Column).ToHashSet();
        var rest = columns.FindAll(column =>
            !keyColumns.Contains(column.Column) && (context.IsValue(column.Name) || !column.IsText)
        );
        context.ExplainedColumns.UnionWith(keyColumns);
        if (sections is not null)
            keys = Sections.InPlaceOfTheirColumn(layout, keys);
        layout.Offer = layout.Offer with { Keys = keys.ConvertAll(key => key.Name) };

        layout.Keys = keys;
        LedgerRows.SetAside(layout, context);
        layout.Keys = layout.Keys.FindAll(key => context.Names(key.Name) || !Lexicon.IsNote(key.Name));
        if (sections is null)
            KeyColumns.FillDown(layout);

        // Whether a column of currencies parts unlike things depends on which amounts are read.
        layout.ChosenValue = ValueChooser.InOneCurrency(layout, rest, context);
        if (!context.IsLiteral)
            new KeySifter(layout, context, hasSections: sections is not null).Sift();
        return rest;
    }

    private static List<CodedColumn> Code(Layout layout, IEnumerable<ColumnProfile> columns, ReadContext context)
    {
        var coded = new List<CodedColumn>();
        foreach (var column in columns)
        {
            context.Cancellation.ThrowIfCancellationRequested();
            coded.Add(CodedColumn.Of(layout.Grid, column.Column, column.Name, layout.Rows));
        }

        return coded;
    }

    /// <summary>
    /// The columns of words, and those of numbers that serve as codes. The last column of numbers holds values.
    /// </summary>
    private static List<CodedColumn> Candidates(
        Layout layout,
        List<ColumnProfile> columns,
        CodedColumn? sections,
        ReadContext context
    )
    {
        var periodsRepeat = layout.Stamps.Stamps.Count < layout.Rows.Count;
        var last = columns.FindLast(column => column.IsNumeric && !Lexicon.IsCode(column.Name))
            ?? columns.FindLast(column => column.IsNumeric);
        bool SaysCode(ColumnProfile column) =>
            Lexicon.IsCode(column.Name)
            || Lexicon.IsParent(column.Name)
            || (column.IsWhole && Lexicon.IsContraAccount(column.Name));
        bool IsKey(ColumnProfile column) =>
            context.Names(column.Name)
            || column.IsText
            || (column.IsNumeric && column != last && (periodsRepeat || context.IsLiteral) && SaysCode(column));

        var open = columns.FindAll(column => !context.IsValue(column.Name));
        var keys = Code(layout, open.Where(IsKey), context);
        if (sections is not null)
            keys.Insert(0, sections);
        if (!periodsRepeat)
            return keys;
        var wholeNumbers = open.Where(column =>
            column.IsWhole && column != last && !IsKey(column) && Lexicon.ValueRank(column.Name) == 0
        );
        return WithNeededCodes(layout, keys, Code(layout, wholeNumbers, context));
    }

    /// <summary>
    /// Whole numbers are codes where they make the rows of a period differ, and leave each series half its periods.
    /// </summary>
    private static List<CodedColumn> WithNeededCodes(
        Layout layout,
        List<CodedColumn> keys,
        List<CodedColumn> wholeNumbers
    )
    {
        var maxSeries = 2.0 * layout.Rows.Count / layout.Stamps.Stamps.Count;
        foreach (var code in wholeNumbers.Where(column => column.Count <= maxSeries))
        {
            var repeats = Census.Of(layout, keys).Repeats;
            if (repeats == 0)
                break;
            var withCode = Census.Of(layout, [.. keys, code]);
            if (withCode.Series <= maxSeries && withCode.Repeats < repeats)
                keys = [.. keys.Append(code).OrderBy(key => key.Column)];
        }

        return keys;
    }
}
