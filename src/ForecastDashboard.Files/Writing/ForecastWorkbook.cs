using ForecastDashboard.Files.Writing.Excel;

namespace ForecastDashboard.Files.Writing;

/// <summary>Writes a forecast as a workbook: the outline, then its ranges, its accuracy and its assumptions.</summary>
internal static class ForecastWorkbook
{
    // Widths are in characters.
    private const double MinLevelWidth = 16;
    private const double MinScoreWidth = 14;
    private const double NamePadding = 2;
    private const double TextWidth = 110;

    /// <summary>Fewer than the column holds, since lines break between words.</summary>
    private const double CharactersPerLine = 100;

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
    /// <param name="table">
    /// A command's own table. It becomes the first sheet, where scripts look, though the workbook opens on the outline.
    /// </param>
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
            new RangesSheet(export, outline).AddTo(workbook);
            AddAccuracy(workbook, export, outline);
            AddAssumptions(workbook, export, amounts);
            outline.AddWorkingsTo(workbook);
        });
    }

    private static void AddAccuracy(WorkbookWriter workbook, ForecastExport export, OutlineSheet outline)
    {
        var (accuracy, note) = export.Backtest();
        var levels = accuracy?.Levels.Select(export.Hierarchy.NameOfLevel) ?? [];
        var levelWidth = Math.Max(MinLevelWidth, SheetLayout.WidthOf(levels));
        var scoreWidths = Measures.Select(_ => Math.Max(MinScoreWidth, outline.AmountWidth));
        using var sheet = workbook.Add(new SheetLayout("Accuracy", [levelWidth, .. scoreWidths]));
        sheet.Row().Text($"Accuracy: {export.Forecast.Method.Title}", CellStyle.Title);
        sheet.Row().Text(note, CellStyle.Note);
        if (accuracy is null)
            return;

        sheet.Row();
        sheet.Row().Text("Level", CellStyle.Heading);
        foreach (var measure in Measures)
            sheet.Text(measure.Heading, CellStyle.NumberHeading);
        foreach (var (level, scores) in accuracy.ByLevel)
        {
            var style = new CellStyle { Bold = level == Accuracy.AllLevels };
            sheet.Row().Text(export.Hierarchy.NameOfLevel(level), style);
            foreach (var measure in Measures)
            {
                var format = measure.Format ?? outline.AmountCode;
                sheet.Number(scores[measure.Measure] ?? double.NaN, style with { Format = format });
            }
        }

        sheet.Row();
        foreach (var measure in Measures)
            sheet.Row().Text(measure.Heading, CellStyle.Note).Text(measure.Meaning, CellStyle.Note);
    }

    private static void AddAssumptions(WorkbookWriter workbook, ForecastExport export, AmountFormat amounts)
    {
        var assumptions = AssumptionsOf(export, amounts);
        var nameWidth = SheetLayout.WidthOf(assumptions.Select(assumption => assumption.Name)) + NamePadding;
        using var sheet = workbook.Add(new SheetLayout("Assumptions", [nameWidth, TextWidth]));
        sheet.Row().Text("Assumptions", CellStyle.Title);
        sheet.Row();
        foreach (var (name, value) in assumptions)
        {
            sheet.Row(lines: 1 + (int)(value.Length / CharactersPerLine));
            sheet.Text(name, new CellStyle { Bold = true, Wrap = true });
            sheet.Text(value, new CellStyle { Wrap = true });
        }
    }

    private static List<Assumption> AssumptionsOf(ForecastExport export, AmountFormat amounts)
    {
        const string Scaled = ". Cells hold the amounts as the data gave them, and their format scales them.";
        List<Assumption> assumptions = [new("Data", export.Title)];
        if (amounts.Units != "")
            assumptions.Add(new("Amounts", amounts.Thousands > 0 ? amounts.Units + Scaled : amounts.Units));
        assumptions.AddRange(export.Assumptions());
        foreach (var formula in export.Hierarchy.Structure.Formulas)
            assumptions.Add(new("Formula", formula.ToString()));
        foreach (var note in export.Forecast.Notes)
            assumptions.Add(new("Note", note));
        return assumptions;
    }
}
