using ForecastDashboard.Files.Reading.Cells;
using ForecastDashboard.Files.Reading.Values;

namespace ForecastDashboard.Files.Reading.Layouts;

/// <summary>The period and the labels of each column under a header of one or more rows.</summary>
internal sealed record AcrossHeadings(List<ValueColumn> Values, DateOrder? Order, bool IsYearToDate)
{
    public static AcrossHeadings Read(Grid grid, List<int> headerRows, int firstColumn, ReadContext context)
    {
        var columns = Enumerable.Range(firstColumn, grid.Columns - firstColumn).ToList();
        var texts = HeaderKeys.Spread(grid, headerRows, columns);
        var stamps = new Stamp[columns.Count];
        var labels = columns.ConvertAll(_ => new List<string>());
        DateOrder? order = null;
        foreach (var (level, row) in headerRows.Index())
        {
            var cells = ToDateHeadings
                .Spell([.. texts.Select(text => text[level])])
                .Select((text, c) => (Text: text, Cell: grid.At(row, columns[c])))
                .ToList();
            if (level > 0 && CountedParts(grid, row, firstColumn) is { } marker)
                cells = cells.ConvertAll(cell =>
                    cell.Text is [>= '0' and <= '9', ..] and { Length: <= 2 } ? (marker + cell.Text, cell.Cell) : cell
                );
            var dated = cells
                .DistinctBy(cell => cell.Text)
                .Where(cell => PeriodHeader.Read(cell.Text).Stamp is not null)
                .ToList();
            var holdsPeriods =
                dated.Count > 0
                && cells.Count(cell => dated.Exists(known => known.Text == cell.Text)) * 3
                    >= cells.Count(cell => cell.Text != "");
            var (style, decided) = holdsPeriods ? StampStyles.Choose(dated, context.Options.DateOrder) : default;
            order ??= decided;
            for (var c = 0; c < columns.Count; c++)
            {
                var rest = "";
                var stamp = holdsPeriods ? StampParser.Parse(cells[c].Text, style, out rest) : null;
                stamps[c] = (stamp ?? default).With(stamps[c]);
                labels[c].Add(stamp is null ? cells[c].Text : Spell(rest, cells[c].Text));
            }
        }

        CarryYears(stamps);
        var values = columns.Select((column, c) => new ValueColumn(column, [.. labels[c]], stamps[c])).ToList();
        return Sift(grid, headerRows, values, order, context);
    }

    /// <summary>Whether a row under the years numbers their quarters or months: 1, 2, 3, 4, 1, 2.</summary>
    public static bool CountsParts(Grid grid, int row, PeriodHeader header) =>
        StampParser.Any(grid[header.Row, header.FirstColumn])?.Grain == Frequency.Year
        && CountedParts(grid, row, header.FirstColumn) is not null
        && Enumerable
            .Range(0, header.FirstColumn)
            .All(column =>
                grid.IsEmpty(row, column)
                || grid.IsEmpty(header.Row, column)
                || PeriodColumns.IsPeriodHeading(grid[header.Row, column].ToString())
            )
        && !grid[row, header.FirstColumn].ContainsAnyExceptInRange('0', '9')
        && (
            grid.IsEmpty(header.Row, header.FirstColumn + 1)
            || grid.Width(header.Row) - header.FirstColumn > header.Count + 1
        );

    private static string? CountedParts(Grid grid, int row, int firstColumn)
    {
        var numbers = new List<double>();
        for (var column = firstColumn; column < grid.Width(row); column++)
        {
            if (NumberText.Parse(grid[row, column], DecimalMark.Point, out var number).IsNumber())
                numbers.Add(number);
        }

        var most = numbers.DefaultIfEmpty().Max();
        return
            numbers.Count > 3
            && most is 4 or 12
            && numbers.Zip(numbers.Skip(1)).All(pair => pair.Second == (pair.First % most) + 1)
            ? (most == 4 ? "Q" : "M")
            : null;
    }

    /// <summary>The other words of a heading as it writes them, with the letters of 2024A and 2025E spelled out.</summary>
    private static string Spell(string rest, string heading) =>
        rest switch
        {
            "a" => "Actual",
            "e" => "Estimate",
            "f" => "Forecast",
            "b" => "Budget",
            _ => heading.IndexOf(rest, StringComparison.OrdinalIgnoreCase) is >= 0 and var at
                ? heading.Substring(at, Math.Min(rest.Length, heading.Length - at))
                : rest,
        };

    /// <summary>Gives "Feb" the year of the "Jan 2024" before it.</summary>
    private static void CarryYears(Stamp[] stamps)
    {
        var year = default(Stamp);
        for (var c = 0; c < stamps.Length; c++)
        {
            if (stamps[c].Year > 0 && stamps[c].Grain > Frequency.Year)
                year = new Stamp(stamps[c].Year) { IsFiscal = stamps[c].IsFiscal };
            else if (stamps[c] != default)
                stamps[c] = stamps[c].With(year);
        }
    }

    /// <summary>Sets aside the columns that are no period, that sum or compare others, or that cover a longer period than the rest.</summary>
    private static AcrossHeadings Sift(
        Grid grid,
        List<int> headerRows,
        List<ValueColumn> all,
        DateOrder? order,
        ReadContext context
    )
    {
        var findings = context.Findings;
        var body = Enumerable.Range(headerRows[^1] + 1, grid.Rows - headerRows[^1] - 1).ToList();
        bool HasNumbers(int column) => body.Exists(row => NumberText.Classify(grid[row, column]).IsNumber());
        bool IsDerived(ValueColumn value) => value.Labels.Any(Lexicon.IsDerived);

        var dated = all.FindAll(value => value.Stamp != default);
        var usual = dated
            .GroupBy(value => value.Stamp.Grain)
            .MaxBy(group => (group.DistinctBy(value => value.Stamp).Count(), group.Key))
            ?.ToList()
            ?? [];
        var kept = usual.Exists(value => !IsDerived(value)) ? usual.FindAll(value => !IsDerived(value)) : usual;
        if (kept.Count == 0)
            throw new ReadException(
                "these headings are not periods. Write them like 2024-03, Mar-24 or 2024-Q1.",
                grid.At(headerRows[^1], all[0].Column)
            );
        if (kept.TrueForAll(value => value.Labels.Any(label => label is "H" or "h")))
            throw new ReadException(
                "half years cannot be forecast. Give years, quarters, months, weeks or days.",
                grid.At(headerRows[^1], kept[0].Column)
            );

        for (var i = 0; i < kept.Count; i++)
        {
            var next = kept[i].Column + 1;
            if (
                !HasNumbers(kept[i].Column)
                && headerRows.TrueForAll(row => grid.IsEmpty(row, next))
                && HasNumbers(next)
            )
                kept[i] = kept[i] with { Column = next };
        }

        var used = kept.Select(value => value.Column).ToHashSet();
        foreach (var value in all.Where(value => !used.Contains(value.Column) && HasNumbers(value.Column)))
        {
            var heading = string.Join(' ', headerRows.Select(row => Labels.Tidy(grid[row, value.Column]))).Trim();
            var expected =
                IsDerived(value)
                || (value.Stamp != default && value.Stamp.Grain < kept[0].Stamp.Grain)
                || Labels.Plain(heading) is "fy" or "year";
            var cell = grid.At(headerRows[^1], value.Column);
            if (
                heading == ""
                && grid.Separator == ','
                && value.Column >= headerRows.Max(grid.Width)
                && body.Find(row => !grid.IsEmpty(row, value.Column)) is var wide
                && body.Exists(row => grid.Width(row) == value.Column)
            )
                throw DownLayout.TooManyFields(grid, wide, value.Column);
            findings.Add(
                new(
                    FindingKind.SetAside,
                    expected
                        ? $"the column {Words.Quote(heading)} sums or compares other periods, and was set aside."
                        : $"{(heading == "" ? "this column has no heading" : $"the heading {Words.Quote(heading)} is not a period like the others")}, so its numbers were set aside.",
                    cell,
                    IsWarning: !expected
                )
            );
        }

        if (context.Options.Duplicates is null && SecondBlock(kept) is > 0 and var again)
        {
            findings.Warn(
                FindingKind.Duplicate,
                grid.At(headerRows[^1], kept[again].Column),
                "the same periods start again here, so these columns were set aside.",
                Advice.ToSet("To read them instead, or add them, say so", nameof(ReadOptions.Duplicates)),
                Answer.KeepLast
            );
            kept = kept[..again];
        }

        return new(kept, order, kept.TrueForAll(value => value.Labels.Any(Lexicon.IsYearToDate)));
    }

    /// <summary>Where a run of columns starts that only repeats earlier headings, such as a budget beside the actuals; -1 for none.</summary>
    private static int SecondBlock(List<ValueColumn> values)
    {
        var seen = new HashSet<(Stamp, string)>();
        var repeats = values.ConvertAll(value => !seen.Add((value.Stamp, string.Join('\n', value.Labels))));
        var first = repeats.IndexOf(true);
        return first > 1 && values[0].Stamp.Year > 0 && first < values.Count - 1 && !repeats[first..].Contains(false)
            ? first
            : -1;
    }
}
