using ForecastDashboard.Files.Writing.Excel;

namespace ForecastDashboard.Files.Writing.Slides;

/// <summary>A column of a chart's own workbook. It may be a formula of the row's number.</summary>
internal sealed record DataColumn(
    int Index,
    string Name,
    IReadOnlyList<double> Values,
    Func<int, string>? Formula = null
)
{
    public string Letter => SpreadsheetXml.ColumnName(Index);
}

/// <summary>
/// The sheet behind a chart, which "Edit Data" opens. PowerPoint has no band, so bands are drawn as stacked areas: an
/// unseen one up to the lowest bound, and one from each bound to the next. Those are formulas, so editing a bound moves its band.
/// </summary>
internal sealed class ChartData
{
    public const string Sheet = "Data";

    private readonly SlideChart _chart;
    private readonly List<DataColumn> _columns = [];

    public ChartData(SlideChart chart)
    {
        _chart = chart;
        Bars = [.. chart.Bars.Select(bars => (bars, Add(bars.Name, bars.Values)))];
        Lines = [.. chart.Lines.Select(line => (line, Add(line.Name, line.Values)))];
        List<(ChartBand Band, DataColumn Column)> bounds =
        [
            .. chart.Bands.Select(band => (band, Add($"{band.Name}, low", band.Low))),
            .. chart.Bands.Reverse().Select(band => (band, Add($"{band.Name}, high", band.High))),
        ];
        if (bounds.Count == 0)
            return;

        // Where there is no range the empty bands hide behind the first line. On the axis they would leave a hairline up to the fan.
        var (lowest, line) = (bounds[0].Column, Lines.Count > 0 ? Lines[0].Column : bounds[0].Column);
        double[] floor =
        [
            .. lowest.Values.Zip(line.Values, (bound, value) => double.IsFinite(bound) ? bound : OrZero(value)),
        ];
        Areas.Add(
            (
                null,
                Add("Below the ranges", floor, row =>
                    $"IF(ISNUMBER({lowest.Letter}{row}),{lowest.Letter}{row},N({line.Letter}{row}))"
                ),
                false
            )
        );
        for (var i = 1; i < bounds.Count; i++)
        {
            var (below, above, isLower) = (bounds[i - 1].Column, bounds[i].Column, i <= chart.Bands.Count);
            var band = bounds[isLower ? i - 1 : i].Band;
            double[] heights = [.. above.Values.Zip(below.Values, (top, bottom) => OrZero(top) - OrZero(bottom))];
            Areas.Add(
                (
                    band,
                    Add(isLower ? band.Name : $"{band.Name}, upper part", heights, row =>
                        $"{above.Letter}{row}-{below.Letter}{row}"
                    ),
                    isLower
                )
            );
        }
    }

    public IReadOnlyList<(ChartSeries Series, DataColumn Column)> Bars { get; }

    public IReadOnlyList<(ChartSeries Series, DataColumn Column)> Lines { get; }

    /// <summary>From the bottom up. The first has no band, and is not seen.</summary>
    public List<(ChartBand? Band, DataColumn Column, bool InLegend)> Areas { get; } = [];

    public void Write(Stream stream) => WorkbookWriter.Write(stream, workbook =>
        {
            using var sheet = workbook.Add(
                new SheetLayout(
                    Sheet,
                    [14, .. _columns.Select(column => Math.Max(14, SheetLayout.WidthOf([column.Name])))]
                )
            );
            sheet.Row().Text("Period", CellStyle.Heading);
            foreach (var column in _columns)
                sheet.Text(column.Name, CellStyle.Heading with { AlignRight = true });
            foreach (var (i, category) in _chart.Categories.Index())
            {
                sheet.Row().Text(category);
                foreach (var column in _columns)
                    sheet.Number(
                        column.Values[i],
                        column.Formula is null ? default : CellStyle.Note,
                        column.Formula?.Invoke(i + 2)
                    );
            }
        });

    private static double OrZero(double value) => double.IsFinite(value) ? value : 0;

    private DataColumn Add(string name, IReadOnlyList<double> values, Func<int, string>? formula = null)
    {
        _columns.Add(new DataColumn(_columns.Count + 1, name, values, formula));
        return _columns[^1];
    }
}
