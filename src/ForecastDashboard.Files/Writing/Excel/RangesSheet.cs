namespace ForecastDashboard.Files.Writing.Excel;

/// <summary>A row for each series and period, with its forecast, its bounds, its base forecast and its model.</summary>
internal sealed class RangesSheet(ForecastExport export, OutlineSheet outline)
{
    private const double PeriodWidth = 13;
    private const double MinAmountWidth = 18;
    private const double ModelPadding = 2;

    private static readonly string[] AmountHeadings =
    [
        "Forecast",
        "80% low",
        "80% high",
        "95% low",
        "95% high",
        "Base forecast",
    ];

    public void AddTo(WorkbookWriter workbook)
    {
        var amountWidths = AmountHeadings.Select(_ => Math.Max(MinAmountWidth, outline.AmountWidth));
        var modelWidth = SheetLayout.WidthOf(export.Forecast.Base.Fits.Select(fit => fit.Model)) + ModelPadding;
        double[] widths = [.. outline.LabelWidths, PeriodWidth, .. amountWidths, modelWidth];
        var layout = new SheetLayout("Ranges", widths) { FrozenRows = 1, Filtered = true };
        workbook.AddList(layout, WriteHeader, Rows(), (sheet, row) => WriteRow(sheet, row.Series, row.Point));
    }

    private IEnumerable<(Series Series, OutlookPoint Point)> Rows()
    {
        var periods = Outlook.Periods(export.Forecast, export.Frequency);
        foreach (var series in outline.Series)
        {
            foreach (var period in periods)
                yield return (series, Outlook.PointIn(export.Forecast, series, period));
        }
    }

    private void WriteHeader(SheetWriter sheet)
    {
        sheet.Row();
        foreach (var heading in export.Hierarchy.Shape.Columns.Append("level"))
            sheet.Text(heading, CellStyle.Heading);

        // The indent keeps a heading clear of its filter button.
        foreach (var heading in AmountHeadings.Prepend("Period"))
            sheet.Text(heading, CellStyle.NumberHeading with { Indent = 2 });
        sheet.Text("Model", CellStyle.Heading with { Indent = 1 });
    }

    private void WriteRow(SheetWriter sheet, Series series, OutlookPoint point)
    {
        foreach (var label in series.Cells)
            sheet.Text(label);
        sheet.Text(series.Level);
        sheet.Period(point.Period, new CellStyle { AlignRight = true });

        var inner = point.Interval(0.80);
        var outer = point.Interval(0.95);
        ReadOnlySpan<double> amounts = [point.Mean, inner.Low, inner.High, outer.Low, outer.High, point.Base];
        foreach (var amount in amounts)
            sheet.Number(amount, new CellStyle { Format = outline.CodeOf(series) });
        sheet.Text(export.Forecast.Base.Fits[series.Index].Model, new CellStyle { Indent = 1 });
    }
}
