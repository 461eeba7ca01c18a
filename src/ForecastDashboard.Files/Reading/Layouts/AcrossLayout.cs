using ForecastDashboard.Files.Reading.Cells;
using ForecastDashboard.Files.Reading.Values;

namespace ForecastDashboard.Files.Reading.Layouts;

/// <summary>Lays out a table with a column for each period.</summary>
internal static class AcrossLayout
{
    public static Layout Build(Grid grid, PeriodHeader header, List<PeriodColumn> down, ReadContext context)
    {
        var headerRows = HeaderRows(grid, header, (context.Options.HeaderRow ?? 1) - 1);
        var firstColumn = headerRows
            .Select(row => PeriodHeader.Examine(grid, row))
            .Where(found => found is { Count: > 1 })
            .Append(header)
            .Min(found => found!.FirstColumn);
        var headings = AcrossHeadings.Read(grid, headerRows, firstColumn, context);
        var blocks = YearBlocks.Find(grid, headerRows, headings.Values, firstColumn);
        var (rows, headingRows) = Body(grid, headerRows, headings.Values, blocks, context);
        Sections.KeepOneVersion(grid, rows, headingRows, firstColumn, context);

        var needsYears = headings.Values.TrueForAll(value => value.Stamp.Year == 0);
        var onlyYears = headings.Values.TrueForAll(value => value.Stamp.Grain == Frequency.Year);
        down = down.FindAll(column =>
            column.Column < firstColumn
            && (needsYears ? column.Typical.Year > 0 : onlyYears && column.Typical.Year == 0)
        );
        var stamps =
            down.Count > 0
                ? RowStamps.Read(grid, down, rows, headings.Values.ConvertAll(value => value.Column), context)
                : RowStamps.None(rows.Count);
        if (rows.Count == 0)
            throw new ReadException(
                "there are no numbers under these periods. Add the actuals.",
                grid.At(header.Row, firstColumn)
            );

        var layout = new Layout(grid, TableLayout.Across, headerRows, rows)
        {
            HeadingRows = headingRows,
            Stamps = stamps,
            Values = headings.Values,
            DateOrder = headings.Order,
        };
        if (blocks is not null && down.Count == 0)
            blocks.Apply(layout);
        else if (needsYears && down.Count == 0)
            TakeYearFromTitle(layout, context);
        layout.ValueName = headings.IsYearToDate ? "Year to date" : null;
        HeaderKeys.Resolve(layout, [.. layout.Values[0].Labels.Select(_ => "")], context);
        if (context.Options.Value is { } wanted && layout.ChosenValue is null)
            throw new ReadException(
                $"There is no measure {Words.Quote(wanted)} in this table.",
                remedy: layout.Offer.Values.Count > 0
                    ? Advice.ToSet($"Choose among {Words.List(layout.Offer.Values)}", nameof(ReadOptions.Value))
                    : Advice.ToSet("Its values stand under their periods, so name none", nameof(ReadOptions.Value))
            );

        ChooseLabels(layout, firstColumn, context);
        return layout;
    }

    /// <summary>The row of periods, with the rows of years, measures or scenarios that touch it.</summary>
    private static List<int> HeaderRows(Grid grid, PeriodHeader header, int top)
    {
        List<int> Filled(int row) =>
            [
                .. Enumerable
                    .Range(header.FirstColumn, Math.Max(0, grid.Width(row) - header.FirstColumn))
                    .Where(column => !grid.IsEmpty(row, column)),
            ];
        bool IsYear(int row, int column) => StampParser.Any(grid[row, column]) is { Year: > 0, Grain: Frequency.Year };
        bool IsWords(int row) =>
            Filled(row).TrueForAll(column => NumberText.Classify(grid[row, column]) == NumberKind.None);
        bool IsYears(int row) =>
            !header.HasYears
            && Filled(row).Exists(column => IsYear(row, column))
            && Filled(row)
                .TrueForAll(column => IsYear(row, column) || NumberText.Classify(grid[row, column]) == NumberKind.None);

        List<int> rows = [header.Row];
        bool EndsPeriods(int row) =>
            row >= top
            && Filled(row) is [var first, ..]
            && grid[row, first].Contains(" end", StringComparison.OrdinalIgnoreCase)
            && PeriodHeader.Read(grid[row, first]).Stamp is { Year: 0, Day: > 0 };
        if (
            header.Row > 1
            && Filled(header.Row - 1).Count == 0
            && EndsPeriods(header.Row - 2)
            && Filled(header.Row - 2).Count > 1
        )
            rows.Insert(0, header.Row - 2);
        for (var row = header.Row - 1; row >= Math.Max(top, header.Row - 3) && Filled(row).Count > 0; row--)
        {
            var isKey =
                IsWords(row)
                && Filled(row)[0] == header.FirstColumn
                && header.FirstColumn > 0
                && (Filled(row).Count > 1 || Lexicon.IsYearToDate(grid[row, header.FirstColumn].ToString()));
            if (!isKey && !IsYears(row))
                break;
            rows.Insert(0, row);
        }

        for (var row = header.Row + 1; row < Math.Min(grid.Rows, header.Row + 4); row++)
        {
            if (grid.Width(row) == 0 && !header.HasYears)
                continue;
            if (
                Filled(row).Count == 0
                || !(IsWords(row) || IsYears(row) || AcrossHeadings.CountsParts(grid, row, header))
            )
                break;
            rows.Add(row);
        }

        return rows;
    }

    private static (List<int> Rows, List<int> Headings) Body(
        Grid grid,
        List<int> headerRows,
        List<ValueColumn> values,
        YearBlocks? blocks,
        ReadContext context
    )
    {
        List<int> rows = [],
            headings = [];
        var hasParents = Enumerable
            .Range(0, values[0].Column)
            .Any(column => Lexicon.IsParent(grid[headerRows[^1], column].ToString()));
        for (var row = headerRows[^1] + 1; row < grid.Rows; row++)
        {
            if (grid.Width(row) == 0 || blocks?.IsHeader(row) == true)
                continue;
            var filled = values.Where(value => !grid.IsEmpty(row, value.Column));
            if (hasParents && !filled.Any() && grid.Width(row) > 1)
            {
                rows.Add(row);
            }
            else if (
                !filled.Any()
                || headerRows.Exists(header =>
                    values.TrueForAll(value => grid[row, value.Column].SequenceEqual(grid[header, value.Column]))
                )
            )
            {
                if (filled.Any() && headings.Count == 0 && rows.Count > 0)
                    headings.Add(headerRows[^1]);
                headings.Add(row);
            }
            else if (StartsAnotherTable(grid, row, values, headerRows))
            {
                context.Findings.Warn(
                    FindingKind.SetAside,
                    grid.At(row, filled.First().Column),
                    "another table starts here, with other periods, and was set aside.",
                    Advice.ToSet("To read it instead, give this row as the header", nameof(ReadOptions.HeaderRow)),
                    Answer.ReadFromRow(row)
                );
                break;
            }
            else if (filled.Any(value => NumberText.Classify(grid[row, value.Column]) != NumberKind.None))
            {
                rows.Add(row);
            }
            else
            {
                context.Findings.Add(
                    new(
                        FindingKind.SetAside,
                        "this row has text and no numbers, and was set aside.",
                        grid.At(row, filled.First().Column),
                        IsWarning: filled.Skip(1).Any()
                    )
                );
            }
        }

        return (rows, headings);
    }

    /// <summary>A row of numbers may look like years by chance, so it counts only after a blank row, under a header of years.</summary>
    private static bool StartsAnotherTable(Grid grid, int row, List<ValueColumn> values, List<int> headerRows)
    {
        var first = values.Find(value => !grid.IsEmpty(row, value.Column))!;
        if (NumberText.Classify(grid[row, first.Column]) == NumberKind.None)
            return PeriodHeader.Examine(grid, row) is { Count: > 1 };
        return grid.Width(row - 1) <= values[0].Column
            && grid[row, first.Column].Length == 4
            && (grid.IsEmpty(row, 0) || grid[row, 0].SequenceEqual(grid[headerRows[^1], 0]))
            && PeriodHeader.Examine(grid, row) is { Count: > 2 };
    }

    private static void TakeYearFromTitle(Layout layout, ReadContext context)
    {
        var cell = layout.Grid.At(layout.HeaderRows[^1], layout.Values[0].Column);
        var corner = layout.HeaderRows.SelectMany(row =>
            Enumerable.Range(0, cell.Column).Select(column => layout.Grid[row, column].ToString())
        );
        var years = layout
            .Titles.Concat(corner)
            .Append(layout.Grid.Name ?? "")
            .SelectMany(YearBlocks.YearsIn)
            .Distinct()
            .ToList();
        if (years is not [var year])
            throw new ReadException(
                $"{Words.Quote(layout.Grid[cell.Row, cell.Column])} has no year. Add a row of years above the periods, or write them like Jan-24.",
                cell
            );

        layout.Values = layout.Values.ConvertAll(value => value with { Stamp = value.Stamp.With(year) });
        context.Findings.Warn(
            FindingKind.Assumption,
            cell,
            FormattableString.Invariant($"the periods have no year, so {year.Year} was taken from the title.")
        );
    }

    private static void ChooseLabels(Layout layout, int firstColumn, ReadContext context)
    {
        var grid = layout.Grid;
        string NameOf(int column) =>
            layout.HeaderRows.Select(row => Labels.Tidy(grid[row, column])).LastOrDefault(text => text != "", "")
                is var name
            && firstColumn == 1
            && PeriodColumns.IsPeriodHeading(name)
            && name.Contains(" end", StringComparison.OrdinalIgnoreCase)
                ? ""
                : name;
        List<ColumnProfile> Profiles(IEnumerable<int> columns) =>
            [
                .. columns
                    .Where(column => layout.Stamps.Columns.All(period => period.Column != column))
                    .Select(column => ColumnProfile.Of(grid, column, NameOf(column), layout.Rows)),
            ];
        bool HoldsHeadings(int column) =>
            layout.HeadingRows.Exists(row => row < layout.Rows[^1] && !grid.IsEmpty(row, column));

        var left = Profiles(Enumerable.Range(0, firstColumn));
        var firstText = left.Find(column => column.IsText)?.Column ?? firstColumn;
        var labels = left.FindAll(column =>
            context.Names(column.Name)
            || (
                !Lexicon.IsNote(column.Name)
                && (
                    column.IsNumeric
                        ? Lexicon.IsCode(column.Name)
                            || Lexicon.IsParent(column.Name)
                            || (column.Column < firstText && !Lexicon.IsDerived(column.Name))
                        : column.IsText || HoldsHeadings(column.Column)
                )
            )
        );
        if (labels.Count == 0)
            labels = Profiles(Enumerable.Range(firstColumn, grid.Columns - firstColumn))
                .FindAll(column => column.IsText && layout.Values.TrueForAll(value => value.Column != column.Column));
        foreach (var column in left.Except(labels).Where(column => column.IsNumeric))
            context.Findings.Note(
                FindingKind.SetAside,
                grid.At(layout.HeaderRows[^1], column.Column),
                $"the column {Words.Quote(column.Name)} is not a period, and was set aside."
            );

        AcrossKeys.Choose(layout, labels, context);
    }
}
