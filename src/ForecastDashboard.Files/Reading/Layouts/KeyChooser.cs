using ForecastDashboard.Files.Reading.Values;

namespace ForecastDashboard.Files.Reading.Layouts;

/// <summary>Chooses the key columns of a table whose periods run down, and sees whether its rows are transactions.</summary>
internal static class KeyChooser
{
    /// <summary>Sets the layout's keys, and gives the columns that are left for values.</summary>
    public static List<ColumnProfile> Choose(
        Layout layout,
        List<ColumnProfile> columns,
        CodedColumn? sections,
        ReadContext context
    )
    {
        columns = columns.FindAll(column => column.Column != sections?.Column);
        CodedColumn Code(ColumnProfile column)
        {
            context.Cancellation.ThrowIfCancellationRequested();
            return CodedColumn.Of(layout.Grid, column.Column, column.Name, layout.Rows);
        }

        bool IsValue(ColumnProfile column) => context.Options.Value is { } value && Labels.Same(value, column.Name);
        var level = columns.FindIndex(column => column.Name == "level" && column.IsText);
        if (
            level >= 0
            && Labels.Same(layout.Stamps.Columns[0].Heading, "period")
            && layout.Stamps.Columns[0].Column > columns[level].Column
            && TakeOwnOutput(layout, columns[..(level + 1)].ConvertAll(Code))
        )
            return columns[(level + 1)..].FindAll(column => column.IsNumeric);

        var repeats = layout.Stamps.Stamps.Count < layout.Rows.Count;
        var last = columns.FindLast(column => column.IsNumeric && !Lexicon.IsCode(column.Name))
            ?? columns.FindLast(column => column.IsNumeric);
        var keys = columns
            .FindAll(column =>
                !IsValue(column)
                && (
                    context.Names(column.Name)
                    || column.IsText
                    || (
                        column.IsNumeric
                        && column != last
                        && (repeats || context.IsLiteral)
                        && (Lexicon.IsCode(column.Name) || Lexicon.IsParent(column.Name))
                    )
                )
            )
            .ConvertAll(Code);
        if (sections is not null)
            keys.Insert(0, sections);
        if (repeats)
            keys = WithNeededCodes(
                layout,
                keys,
                columns
                    .Where(column =>
                        column.IsWhole
                        && column != last
                        && !IsValue(column)
                        && Lexicon.ValueRank(column.Name) == 0
                        && !keys.Exists(key => key.Column == column.Column)
                    )
                    .Select(Code)
            );

        var values = columns.FindAll(column =>
            (IsValue(column) || !column.IsText) && !keys.Exists(key => key.Column == column.Column)
        );
        layout.Offer = layout.Offer with { Keys = keys.ConvertAll(key => key.Name) };
        layout.Keys = keys.FindAll(key => context.Names(key.Name) || !Lexicon.IsNote(key.Name));
        if (sections is null)
            FillDown(layout);
        if (!context.IsLiteral)
            Sift(layout, context);
        foreach (
            var key in keys.Where(key =>
                key.Count > 1 && !layout.IsTransactions && !layout.Keys.Exists(kept => kept.Column == key.Column)
            )
        )
            context.Findings.Note(
                FindingKind.SetAside,
                layout.Grid.At(layout.HeaderRows.LastOrDefault(), key.Column),
                $"the column {Words.Quote(key.Name)} does not tell series apart, and was left out."
            );
        return values;
    }

    /// <summary>In a file that this product wrote, the keys are the columns before `level`.</summary>
    public static bool TakeOwnOutput(Layout layout, List<CodedColumn> columns)
    {
        var at = columns.FindIndex(column => column.Name.Equals("level", StringComparison.OrdinalIgnoreCase));
        if (at < 0)
            return false;
        var keys = columns[..at];
        bool IsLevel(string label) =>
            label is "" or "Total"
            || label.StartsWith("Level ", StringComparison.Ordinal)
            || keys.Exists(key => label.StartsWith(key.Name, StringComparison.Ordinal));
        if (!columns[at].Labels.TrueForAll(IsLevel))
            return false;

        (layout.Keys, layout.Level) = (keys, columns[at]);
        layout.Offer = layout.Offer with { Keys = keys.ConvertAll(key => key.Name) };
        return true;
    }

    public static bool IsMeasure(CodedColumn key, ReadContext context) =>
        key.Count > 1
        && !context.Names(key.Name)
        && (
            Lexicon.IsMeasureHeading(key.Name)
            || (key.Count <= 12 && key.Labels.Skip(1).All(Lexicon.IsScenario) && key.Labels.Exists(Lexicon.IsActual))
            || (
                key.Count <= 6
                && (
                    Lexicon.IsAmountAndCounts(key.Labels[1..])
                    || Lexicon.CreditMark(key.Name, key.Labels[1..]) is not null
                )
            )
        );

    /// <summary>A column with one label throughout says nothing, unless it is the only name that the series has.</summary>
    public static List<CodedColumn> WithoutConstants(Layout layout, List<CodedColumn> keys, ReadContext context)
    {
        var varied = keys.FindAll(key =>
            context.Names(key.Name) || key.Count > 1 || (key.Count == 1 && key.Codes.Contains(0))
        );
        return varied.Count > 0
            ? varied
            : keys.FindAll(key =>
                key.Count > 0
                && !Lexicon.IsMeasureHeading(key.Name)
                && layout.Stamps.Columns.All(period => period.Column != key.Column)
            );
    }

    /// <summary>Repeats each outer label that is written once above its rows. A parent column is blank for another reason.</summary>
    public static void FillDown(Layout layout)
    {
        var (keys, grid) = (layout.Keys, layout.Grid);
        var blankBefore = new bool[layout.Rows.Count];
        Array.Fill(blankBefore, true);
        foreach (var (k, key) in keys.Index())
        {
            var headings = layout.HeadingRows.FindAll(row => row < layout.Rows[^1] && !grid.IsEmpty(row, key.Column));
            var hasInner = k < keys.Count - 1 || layout.Stamps.Columns.Any(period => period.Column > key.Column);
            if (
                !hasInner
                || Lexicon.IsParent(key.Name)
                || !(key.IsGivenOnce() || (headings.Count > 0 && key.Codes[0] == 0))
            )
                return;

            var (current, next) = (0, 0);
            for (var i = 0; i < key.Codes.Length; i++)
            {
                for (; next < headings.Count && headings[next] < layout.Rows[i]; next++)
                {
                    var label = Labels.Tidy(grid[headings[next], key.Column]).TrimEnd(':');
                    if (!key.Labels.Contains(label))
                        key.Labels.Add(label);
                    current = key.Labels.IndexOf(label);
                }

                if (key.Codes[i] != 0 || !blankBefore[i])
                    (current, blankBefore[i]) = (key.Codes[i], false);
                key.Codes[i] = current;
            }
        }
    }

    /// <summary>Whole numbers are codes where they make the rows of a period differ, and leave each series most of its periods.</summary>
    private static List<CodedColumn> WithNeededCodes(
        Layout layout,
        List<CodedColumn> keys,
        IEnumerable<CodedColumn> wholeNumbers
    )
    {
        var most = 2.0 * layout.Rows.Count / layout.Stamps.Stamps.Count;
        var codes = wholeNumbers.Where(column => column.Count <= most).ToList();
        if (codes.Count == 0 || Census.Of(layout, keys).Repeats == 0)
            return keys;
        foreach (var code in codes)
        {
            if (
                Census.Of(layout, [.. keys, code]) is var with
                && with.Series <= most
                && with.Repeats < Census.Of(layout, keys).Repeats
            )
                keys = [.. keys.Append(code).OrderBy(key => key.Column)];
        }

        return keys;
    }

    private static void Sift(Layout layout, ReadContext context)
    {
        var (rows, stamps) = (layout.Rows.Count, layout.Stamps.Stamps);
        var keys = layout.Keys.FindAll(key =>
            context.Names(key.Name) || stamps.Count < 4 || (rows < 12 && key.Count < rows) || key.Count * 2 < rows
        );
        var census = Census.Of(layout, keys);
        var days = stamps
            .Where(stamp => stamp.Grain == Frequency.Day)
            .Select(stamp => stamp.ToPeriod(context.Calendar))
            .Distinct()
            .ToList();
        var isDaily = days.Count * 2 > stamps.Count && Rhythm.Of(days, default).Frequency == Frequency.Day;
        var span = isDaily ? days.Max() - days.Min() + 1 : stamps.Count;
        var isSparse = rows - census.Repeats < (isDaily ? 0.4 : 0.1) * census.Series * span;
        var repeatsOften =
            census.Repeats > rows * (isDaily ? 0.1 : 0.3)
            && (isDaily || keys.Count < layout.Keys.Count || census.Repeats > rows * 0.55);
        layout.IsTransactions = repeatsOften || (isSparse && (isDaily || rows < 3 * census.Series));

        keys = WithoutConstants(layout, keys, context);
        if (layout.IsTransactions)
            keys = ForTransactions(layout, keys, context);
        else
            keys = WithoutAttributes(layout, keys, census, context);
        layout.Keys = keys;
    }

    /// <summary>Drops a column that changes from period to period within a series, such as a mark for provisional figures.</summary>
    private static List<CodedColumn> WithoutAttributes(
        Layout layout,
        List<CodedColumn> keys,
        Census census,
        ReadContext context
    )
    {
        foreach (
            var key in keys.AsEnumerable()
                .Reverse()
                .Where(key => !context.Names(key.Name) && !IsMeasure(key, context) && !key.Labels.Contains(Series.All))
                .ToList()
        )
        {
            var rest = keys.FindAll(other => other != key);
            var series = CodedColumn
                .Group(rest.Select(other => census.FirstRows.Select(row => other.Codes[row]).ToArray()), census.Series)
                .FirstRows.Count;
            var isSparse = key.Codes.AsSpan().Count(0) > 0.8 * key.Codes.Length;
            if (
                series == census.Series
                || (!isSparse && (series > 0.8 * census.Series || rest.Count == 0 && Lexicon.IsUsualKey(key.Name)))
                || (long)series * layout.Stamps.Stamps.Count < layout.Rows.Count - census.Repeats
            )
                continue;
            if (Census.Of(layout, rest) is var without && without.Repeats == census.Repeats)
                (keys, census) = (rest, without);
        }

        return keys;
    }

    /// <summary>The user's columns; or else the usual ones with few labels, for as long as most series have rows in most months.</summary>
    private static List<CodedColumn> ForTransactions(Layout layout, List<CodedColumn> keys, ReadContext context)
    {
        var measures = keys.FindAll(key => IsMeasure(key, context));
        if (context.NamedKeys.Count > 0 || context.Options.Structure?.Trim() == "")
            return keys.FindAll(key => context.Names(key.Name) || measures.Contains(key));
        if (context.Options.Formulas is not null)
            return keys;

        var months = layout.Stamps.Stamps.DistinctBy(stamp => (stamp.Year, stamp.Month)).Count();
        List<CodedColumn> chosen = [];
        foreach (var key in keys.Except(measures).OrderBy(key => (!Lexicon.IsUsualKey(key.Name), key.Count)))
        {
            var fits =
                chosen.Count < 3
                && Census.Of(layout, [.. chosen, key]).Series <= Math.Max(24, layout.Rows.Count / months / 2);
            if (fits || (chosen.Count == 0 && key.Count * 8 <= layout.Rows.Count))
                chosen.Add(key);
        }

        return keys.FindAll(key => chosen.Contains(key) || measures.Contains(key));
    }

    /// <summary>How many series some keys make, and how many rows repeat a series and period.</summary>
    private sealed record Census(List<int> FirstRows, int Repeats)
    {
        public int Series => FirstRows.Count;

        public static Census Of(Layout layout, IEnumerable<CodedColumn> keys)
        {
            var (groups, firstRows) = CodedColumn.Group(keys.Select(key => key.Codes), layout.Rows.Count);
            var stamps = layout.Stamps;
            var cells = (long)firstRows.Count * stamps.Stamps.Count;
            if (cells > 64L * groups.Length + 1024 || cells > int.MaxValue)
                return new(
                    firstRows,
                    groups.Length - CodedColumn.Group([groups, stamps.OfRow], groups.Length).FirstRows.Count
                );

            var seen = new System.Collections.BitArray((int)cells);
            var repeats = 0;
            for (var row = 0; row < groups.Length; row++)
            {
                var cell = (groups[row] * stamps.Stamps.Count) + stamps.OfRow[row];
                if (seen[cell])
                    repeats++;
                seen[cell] = true;
            }

            return new(firstRows, repeats);
        }
    }
}
