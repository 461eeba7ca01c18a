using ClosedXML.Excel;

namespace ForecastDashboard.Testing;

/// <summary>A forecast's workbook, as a library that did not write it reads it.</summary>
internal sealed class OpenedWorkbook : IDisposable
{
    private readonly int _header;
    private readonly int _labels;

    public OpenedWorkbook(byte[] content)
    {
        Book = new XLWorkbook(new MemoryStream(content));
        Outline = Book.Worksheet("Forecast");
        var level = Outline
            .CellsUsed(cell => !cell.HasFormula && cell.Value.IsText && cell.GetText() == "level")
            .First()
            .Address;
        (_header, _labels) = (level.RowNumber, level.ColumnNumber);
    }

    public XLWorkbook Book { get; }

    public IXLWorksheet Outline { get; }

    public IXLCell[] Periods => [.. Outline.Row(_header).CellsUsed().Skip(_labels)];

    public IEnumerable<IXLRow> Rows => Outline.RowsUsed().Where(row => row.RowNumber() > _header);

    /// <summary>Every cell of a sheet, joined by bars.</summary>
    public string TextOf(string sheet) =>
        string.Join('|', Book.Worksheet(sheet).CellsUsed().Select(cell => cell.GetString()));

    /// <summary>A row's labels, joined by bars.</summary>
    public string KeyOf(IXLRow row) => string.Join('|', row.Cells(1, _labels - 1).Select(cell => cell.GetString()));

    public IXLCell[] AmountsOf(string key) => AmountsOf(Rows.Single(row => KeyOf(row) == key));

    public IXLCell[] AmountsOf(IXLRow row) => [.. row.Cells(_labels + 1, _labels + Periods.Length)];

    /// <summary>Asserts that the outline has every series once, with the actuals and forecasts that the screens show.</summary>
    public void AssertEquals(Forecast forecast, Frequency? rollUp = null)
    {
        var rows = Rows.ToDictionary(KeyOf);
        Assert.Equal(forecast.Hierarchy.Series.Count, rows.Count);
        foreach (var series in forecast.Hierarchy.Series)
        {
            var outlook = Outlook.Of(forecast, series, rollUp);
            double?[] expected =
            [
                .. outlook.Past.Select(point => point.Actual),
                .. outlook.Future.Select(point => (double?)point.Mean),
            ];
            var cells = AmountsOf(rows[string.Join('|', series.Cells)]);
            Assert.Equal(expected.Length, cells.Length);
            foreach (var (value, cell) in expected.Zip(cells))
            {
                if (value is null)
                    Assert.True(cell.CachedValue.IsBlank, $"{cell.Address} should be empty.");
                else
                    Assert.Equal(value.Value, cell.CachedValue.GetNumber(), 1e-9 * Math.Max(1, Math.Abs(value.Value)));
            }
        }
    }

    public void Dispose() => Book.Dispose();
}
