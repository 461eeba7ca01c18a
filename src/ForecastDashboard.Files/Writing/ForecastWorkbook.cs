using ForecastDashboard.Files.Writing.Excel;

namespace ForecastDashboard.Files.Writing;

/// <summary>Writes a forecast as a workbook: the outline, then its ranges, its accuracy and its assumptions.</summary>
internal static class ForecastWorkbook
{
    private const double TextWidth = 110;

    private static readonly CellStyle NumberHeading = CellStyle.Heading with { AlignRight = true };

    /// <summary>Each measure's heading, number format (null for an amount) and meaning.</summary>
    private static readonly (Measure Measure, string Heading, string? Format, string Meaning)[] Measures =
    [
        (Measure.Rmse, "RMSE", null, "The typical miss, with large misses counting for more."),
        (Measure.Mae, "MAE", null, "The average miss."),
        (Measure.Mase, "MASE", "0.00", "The average miss over that of repeating the season before."),
        (Measure.Mape, "MAPE", "0.0\"%\"", "The average miss as a share of the actual."),
        (Measure.Mpe, "Bias", "0.0\"%\"_);(0.0\"%\")", "Above zero, the forecasts ran high."),
        (Measure.Smape, "sMAPE", "0.0\"%\"", "The average miss as a share of the mean of actual and forecast."),
        (Measure.Crps, "CRPS", null, "The miss of the whole range, not only of its middle."),
        (Measure.Coverage80, "In 80% range", "0%", "The share of actuals inside the 80% range."),
        (Measure.Coverage95, "In 95% range", "0%", "The share of actuals inside the 95% range."),
    ];

    /// <param name="stream">Where to write. It stays open.</param>
    /// <param name="export">The forecast.</param>
    /// <param name="amounts">The units and the scale; by default none.</param>
    /// <param name="table">A command's own table. It becomes the first sheet, where scripts look, though the workbook opens on the outline.</param>
    /// <exception cref="InputException">There are more series than a sheet has rows.</exception>
    public static void Write(
        Stream stream,
        ForecastExport export,
        AmountFormat? amounts = null,
        OutputTable? table = null
    )
    {
        amounts ??= new AmountFormat();
        var outline = new OutlineSheet(export, amounts);
        WorkbookWriter.Write(stream, workbook =>
        {
            if (table is not null)
                ExcelOutput.Add(workbook, "Table", table);
            outline.AddTo(workbook);
            AddRanges(workbook, export, outline);
            AddAccuracy(workbook, export, outline);
            AddAssumptions(workbook, export, amounts);
            outline.AddWorkingsTo(workbook);
        });
    }

    private static void AddRanges(WorkbookWriter workbook, ForecastExport export, OutlineSheet outline)
    {
        var (forecast, hierarchy) = (export.Forecast, export.Hierarchy);
        var periods = Outlook.Periods(forecast, export.Frequency);
        string[] amounts = ["Forecast", "80% low", "80% high", "95% low", "95% high", "Base forecast"];
        var models = SheetLayout.WidthOf(forecast.Base.Fits.Select(fit => fit.Model));
        workbook.AddList(
            new SheetLayout(
                "Ranges",
                [.. outline.LabelWidths, 13, .. amounts.Select(_ => Math.Max(18, outline.AmountWidth)), models + 2]
            )
            {
                FrozenRows = 1,
                Filtered = true,
            },
            sheet =>
            {
                sheet.Row();
                foreach (var heading in hierarchy.Shape.Columns.Append("level"))
                    sheet.Text(heading, CellStyle.Heading);

                // The indent keeps a heading clear of its filter button.
                foreach (var heading in amounts.Prepend("Period"))
                    sheet.Text(heading, NumberHeading with { Indent = 2 });
                sheet.Text("Model", CellStyle.Heading with { Indent = 1 });
            },
            outline.Series.SelectMany(series =>
                periods.Select(period => (Series: series, Point: Outlook.PointIn(forecast, series, period)))
            ),
            (sheet, row) =>
            {
                var (inner, outer) = (row.Point.Interval(0.80), row.Point.Interval(0.95));
                foreach (var label in row.Series.Cells)
                    sheet.Text(label);
                sheet.Text(row.Series.Level).Period(row.Point.Period, new CellStyle { AlignRight = true });
                foreach (
                    var amount in (ReadOnlySpan<double>)
                        [row.Point.Mean, inner.Low, inner.High, outer.Low, outer.High, row.Point.Base]
                )
                    sheet.Number(amount, new CellStyle { Format = outline.AmountCode });
                sheet.Text(forecast.Base.Fits[row.Series.Index].Model, new CellStyle { Indent = 1 });
            }
        );
    }

    private static void AddAccuracy(WorkbookWriter workbook, ForecastExport export, OutlineSheet outline)
    {
        var (accuracy, note) = export.Backtest();
        using var sheet = workbook.Add(
            new SheetLayout(
                "Accuracy",
                [Math.Max(16, outline.LabelWidths[^1]), .. Measures.Select(_ => Math.Max(14, outline.AmountWidth))]
            )
        );
        sheet.Row().Text($"Accuracy: {export.Forecast.Method.Title}", CellStyle.Title);
        sheet.Row().Text(note, CellStyle.Note);
        if (accuracy is null)
            return;

        sheet.Row().Row().Text("Level", CellStyle.Heading);
        foreach (var measure in Measures)
            sheet.Text(measure.Heading, NumberHeading);
        foreach (var (level, scores) in accuracy.ByLevel)
        {
            var style = new CellStyle { Bold = level == Accuracy.AllLevels };
            sheet.Row().Text(level, style);
            foreach (var measure in Measures)
                sheet.Number(
                    scores[measure.Measure] ?? double.NaN,
                    style with
                    {
                        Format = measure.Format ?? outline.AmountCode,
                    }
                );
        }

        sheet.Row();
        foreach (var measure in Measures)
            sheet.Row().Text(measure.Heading, CellStyle.Note).Text(measure.Meaning, CellStyle.Note);
    }

    private static void AddAssumptions(WorkbookWriter workbook, ForecastExport export, AmountFormat amounts)
    {
        var scaled =
            amounts.Thousands > 0
                ? ". Cells hold the amounts as the data gave them, and their format scales them."
                : "";
        Assumption[] assumptions =
        [
            new("Data", export.Title),
            .. amounts.Units == "" ? (Assumption[])[] : [new("Amounts", amounts.Units + scaled)],
            .. export.Assumptions(),
            .. export.Hierarchy.Structure.Formulas.Select(formula => new Assumption("Formula", formula.ToString())),
            .. export.Forecast.Notes.Select(note => new Assumption("Note", note)),
        ];
        using var sheet = workbook.Add(
            new SheetLayout(
                "Assumptions",
                [SheetLayout.WidthOf(assumptions.Select(assumption => assumption.Name)) + 2, TextWidth]
            )
        );
        sheet.Row().Text("Assumptions", CellStyle.Title).Row();
        foreach (var (name, value) in assumptions)
            sheet
                .Row(lines: 1 + (int)(value.Length / (TextWidth - 10)))
                .Text(name, new CellStyle { Bold = true, Wrap = true })
                .Text(value, new CellStyle { Wrap = true });
    }
}
