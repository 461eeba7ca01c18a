using ForecastDashboard.Files.Reading.Cells;
using ForecastDashboard.Files.Reading.Values;

namespace ForecastDashboard.Files.Reading.Layouts;

/// <summary>The different stamps that a table's rows have, in order of appearance, and for each row which one it has.</summary>
internal sealed record RowStamps(IReadOnlyList<PeriodColumn> Columns, List<Stamp> Stamps, int[] OfRow, DateOrder? Order)
{
    public static RowStamps None(int rows) => new([], [default], new int[rows], null);

    /// <summary>Reads the period of each row, and takes out of <paramref name="rows"/> those that are notes, totals or repeated headings.</summary>
    /// <param name="grid">The cells.</param>
    /// <param name="columns">The columns that state periods.</param>
    /// <param name="rows">The rows under the header that are not blank.</param>
    /// <param name="valueColumns">The columns in which a number makes a row one of data.</param>
    /// <param name="context">The choices, and the list of findings.</param>
    public static RowStamps Read(
        Grid grid,
        IReadOnlyList<PeriodColumn> columns,
        List<int> rows,
        IReadOnlyList<int> valueColumns,
        ReadContext context
    )
    {
        var parts = columns.Select(column => Part.Of(grid, column, rows, context.Options.DateOrder)).ToArray();
        foreach (var part in parts)
        {
            if (part.Coded.Labels.FindIndex(part.Column.IsAdjustment) is > 0 and var late)
                context.Findings.Warn(
                    FindingKind.Assumption,
                    grid.At(rows[Array.IndexOf(part.Coded.Codes, late)], part.Column.Column),
                    "periods after the twelfth were taken as closing entries, and added to it. If the year has 13 equal periods, give their dates instead."
                );
        }

        var numbers = new Dictionary<Stamp, int>();
        var ofRow = new int[rows.Count];
        var (kept, year) = (0, default(Stamp));
        bool HasValue(int row) => valueColumns.Any(column => NumberText.Classify(grid[row, column]).IsNumber());
        for (var i = 0; i < rows.Count; i++)
        {
            var (row, stamp, stated) = (rows[i], default(Stamp), false);
            Part? unread = null;
            foreach (var part in parts)
            {
                var code = part.Coded.Codes[i];
                if (code != 0)
                    part.Last = part.Stamps[code];
                if ((code != 0 || part.IsGivenOnce) && part.Last is { } known)
                    (stamp, stated) = (stamp.With(known), stated || code != 0 || parts.Length == 1);
                else if (code != 0 || parts.Length == 1 || part == parts[0])
                    unread ??= part;
            }

            if (stamp.Year > 0)
                year = new Stamp(stamp.Year) { IsFiscal = stamp.IsFiscal };
            if (unread is not null || (!stated && !parts[^1].IsGivenOnce))
            {
                if (HasValue(row))
                    SetAside(
                        grid,
                        row,
                        (unread ?? parts[^1]).Column,
                        isLast: !rows.Skip(i + 1).Any(HasValue),
                        context.Findings
                    );
                continue;
            }

            if (
                (!stated || parts[0].IsGivenOnce || stamp.Grain < parts[^1].Column.Typical.Grain)
                && !valueColumns.Any(column => !grid.IsEmpty(row, column))
            )
                continue;
            stamp = stamp.With(year);
            numbers.TryAdd(stamp, numbers.Count);
            (rows[kept], ofRow[kept]) = (row, numbers[stamp]);
            kept++;
        }

        rows.RemoveRange(kept, rows.Count - kept);
        Array.Resize(ref ofRow, kept);
        var fiscalYears = columns.Any(column => column.IsFiscal && column.Typical.Grain == Frequency.Year);
        return new(
            columns,
            [
                .. numbers.Keys.Select(stamp =>
                    fiscalYears && stamp.Grain > Frequency.Quarter ? stamp with { IsFiscal = true } : stamp
                ),
            ],
            ofRow,
            parts.Max(part => part.Order)
        );
    }

    /// <summary>Passes over a row that has numbers and no period if it is a total or a heading, and refuses it otherwise.</summary>
    private static void SetAside(Grid grid, int row, PeriodColumn column, bool isLast, FindingList findings)
    {
        var cell = grid.At(row, column.Column);
        var text = Labels.Tidy(grid[row, column.Column]);
        var labels = Enumerable
            .Range(0, grid.Width(row))
            .Where(other => NumberText.Classify(grid[row, other]) == NumberKind.None)
            .Select(other => Labels.Tidy(grid[row, other]))
            .ToList();
        if (text != "" && Labels.Same(text, column.Heading))
            return;
        if (
            text == ""
                ? labels.Exists(Lexicon.IsTotal)
                : Lexicon.IsDerived(text) || Labels.Plain(text) is "year" or "fy" or "full year"
        )
            findings.Note(
                FindingKind.SetAside,
                cell,
                $"the row {Words.Quote(text == "" ? labels.First(Lexicon.IsTotal) : text)} covers several periods, and was set aside."
            );
        else if (isLast && (text == "" ? labels.Count == 0 : text.EndsWith(':')))
            findings.Warn(FindingKind.SetAside, cell, "the last row has no period, and was set aside as a total.");
        else
            throw new ReadException(
                text == ""
                    ? "this row has a value and no period. Fill in its period, or delete the row."
                    : $"{Words.Quote(text)} is not a period. Write it like the others in its column, or delete the row.",
                cell
            );
    }

    private sealed record Part(
        PeriodColumn Column,
        CodedColumn Coded,
        Stamp?[] Stamps,
        bool IsGivenOnce,
        DateOrder? Order
    )
    {
        public Stamp? Last { get; set; }

        public static Part Of(Grid grid, PeriodColumn column, List<int> rows, DateOrder? order)
        {
            var coded = CodedColumn.Of(grid, column.Column, column.Heading, rows);
            var firstRows = new int[coded.Labels.Count];
            for (var i = rows.Count - 1; i >= 0; i--)
                firstRows[coded.Codes[i]] = rows[i];

            var texts = coded.Labels.ConvertAll(label => column.Spell(WithoutTime(label)));
            var dated = texts
                .Index()
                .DistinctBy(entry => entry.Item)
                .Where(entry =>
                    StampParser.Any(entry.Item) is not null
                    || (entry.Item.Length == 5 && entry.Item.All(char.IsAsciiDigit))
                );
            var (style, decided) = StampStyles.Choose(
                [.. dated.Select(entry => (entry.Item, grid.At(firstRows[entry.Index], column.Column)))],
                order
            );
            var stamps = texts.Distinct().ToDictionary(text => text, text => column.Read(text, style));
            var blanks = coded.Codes.AsSpan().Count(0);
            return new(
                column,
                coded,
                [.. texts.Select(text => stamps[text])],
                coded.IsGivenOnce() && blanks * 3 >= rows.Count,
                decided
            );
        }

        /// <summary>Drops the time of day early, so that a million timestamps are parsed as a thousand dates.</summary>
        private static string WithoutTime(string text) =>
            text.IndexOf(':') is > 9 and var colon
            && text.LastIndexOfAny([' ', 'T'], colon) is var cut
            && colon - cut is 2 or 3
            && char.IsAsciiDigit(text[colon - 1])
                ? text[..cut].TrimEnd(',')
                : text;
    }
}
