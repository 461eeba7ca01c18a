using ForecastDashboard.Files.Reading.Cells;
using ForecastDashboard.Files.Reading.Values;

namespace ForecastDashboard.Files.Reading.Layouts;

/// <summary>Lays out a table with a column for each period.</summary>
internal static class AcrossLayout
{
    public static Layout Build(Grid grid, PeriodHeader header, List<PeriodColumn> down, ReadContext context)
    {
        var headerRows = new AcrossHeader(grid, header, context.TopRow).Rows();
        var rowsOfPeriods = headerRows
            .Select(row => PeriodHeader.Examine(grid, row))
            .Where(found => found is { Count: > 1 });
        var firstColumn = rowsOfPeriods.Append(header).Min(found => found!.FirstColumn);
        var headings = new AcrossHeadings(grid, headerRows, firstColumn, context);
        var blocks = YearBlocks.Find(grid, headerRows, headings.Values, firstColumn);
        var body = new AcrossBody(grid, headerRows, headings.Values, context);
        body.Sort(blocks);

        var layout = new Layout(grid, TableLayout.Across, headerRows, body.Rows)
        {
            HeadingRows = body.Headings,
            Values = headings.Values,
            DateOrder = headings.Order,
            PeriodLength = headings.PeriodLength,
            ValueName = headings.IsYearToDate ? "Year to date" : null,
        };
        new Versions(layout, firstColumn, context).KeepOne(body.RepeatedHeaders);
        CompletePeriods(layout, down.FindAll(column => column.Column < firstColumn), blocks, context);

        HeaderKeys.Resolve(layout, headings.Levels, context);
        RequireValue(layout, context);
        AcrossKeys.Choose(layout, firstColumn, context);
        return layout;
    }

    /// <summary>
    /// Headings that state only years, or only their parts, get the rest from the rows or from the title.
    /// </summary>
    private static void CompletePeriods(
        Layout layout,
        List<PeriodColumn> beside,
        YearBlocks? blocks,
        ReadContext context
    )
    {
        var needsYears = layout.Values.TrueForAll(value => value.Stamp.Year == 0);
        var hasOnlyYears = layout.Values.TrueForAll(value => value.Stamp.Grain == Frequency.Year);
        var completing = beside.FindAll(column => column.Typical.Year > 0 ? needsYears : hasOnlyYears && !needsYears);
        layout.Stamps =
            completing.Count > 0
                ? RowStampReader.Read(layout.Grid, completing, layout.Rows, layout.NumberColumns, context)
                : RowStamps.None(layout.Rows.Count);
        if (layout.Rows.Count == 0)
            throw new ReadException(
                "there are no numbers under these periods. Add the actuals.",
                layout.HeadingOf(layout.Values[0].Column)
            );

        if (completing.Count == 0 && blocks is not null)
            blocks.Apply(layout);
        else if (completing.Count == 0 && needsYears)
            TakeYearFromTitle(layout, context);
    }

    private static void TakeYearFromTitle(Layout layout, ReadContext context)
    {
        var grid = layout.Grid;
        var cell = layout.HeadingOf(layout.Values[0].Column);
        var corner = layout.HeaderRows.SelectMany(row => grid.LabelsIn(row, cell.Column));
        string[] texts = [.. layout.Titles, .. corner, grid.Name ?? ""];
        if (texts.SelectMany(YearBlocks.YearsIn).Distinct().ToList() is not [var year])
            throw new ReadException(
                $"{Words.Quote(grid[cell.Row, cell.Column])} has no year. "
                    + $"Add a row of years above the periods, or write them like Jan-24.",
                cell
            );

        layout.Values = layout.Values.ConvertAll(value => value with { Stamp = value.Stamp.With(year) });
        var isNameOfSheet = YearBlocks.YearsIn(grid.Name ?? "").Any();
        Phrase cause =
            $"the periods have no year, so {year.Year} was taken from the "
            + $"{(isNameOfSheet ? "name of the sheet" : "title")}.";
        context.Findings.Add(new(FindingKind.Assumption, cause, cell, IsWarning: !isNameOfSheet));
    }

    private static void RequireValue(Layout layout, ReadContext context)
    {
        if (context.Options.Value is not { } wanted || layout.ChosenValue is not null)
            return;
        var advice =
            layout.Offer.Values.Count > 0
                ? $"Choose among {Words.List(layout.Offer.Values)}"
                : "Its values stand under their periods, so name none";
        var remedy = Advice.ToSet(advice, nameof(ReadOptions.Value));
        throw new ReadException($"There is no measure {Words.Quote(wanted)} in this table.", remedy: remedy);
    }
}
