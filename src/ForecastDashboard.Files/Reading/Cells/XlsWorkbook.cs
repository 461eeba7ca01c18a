using System.Globalization;
using ExcelDataReader;

namespace ForecastDashboard.Files.Reading.Cells;

/// <summary>A workbook in the binary format of Excel 2003 and earlier.</summary>
internal sealed class XlsWorkbook : Workbook
{
    private readonly IExcelDataReader _reader;
    private readonly Dictionary<(int Sheet, int Row, int Column), string> _errors;
    private readonly Dictionary<string, NumberMeaning> _formats = [];

    public XlsWorkbook(Stream stream, ReadLimits limits)
        : base(limits)
    {
        _errors = XlsErrors.Find(stream);
        stream.Position = 0;
        _reader = ExcelReaderFactory.CreateReader(stream, new ExcelReaderConfiguration { LeaveOpen = true });
        if (_reader.ResultsCount == 0)
            throw new InvalidDataException();

        var sheets = new List<SheetInfo>();
        do sheets.Add(new(_reader.Name ?? "", _reader.VisibleState is "hidden" or "veryhidden"));
        while (_reader.NextResult());
        Sheets = sheets;
    }

    public override IReadOnlyList<SheetInfo> Sheets { get; }

    public override void Dispose() => _reader.Dispose();

    protected override Grid Fill(Grid grid, int sheet, Func<double, bool> wantsMore)
    {
        _reader.Reset();
        for (var skipped = 0; skipped < sheet; skipped++)
            _reader.NextResult();

        while (_reader.Read())
        {
            if (_reader.RowHeight == 0)
                grid.Markup.HiddenRows.Add(grid.Rows);
            for (var column = 0; column < _reader.FieldCount; column++)
                AddCell(grid, sheet, column);
            grid.EndRow();
            if (!wantsMore((double)grid.Rows / Math.Max(grid.Rows, _reader.RowCount)))
                break;
        }

        foreach (var merged in _reader.MergeCells ?? [])
            grid.RepeatDown(merged.FromRow, merged.ToRow, merged.FromColumn);
        return grid;
    }

    private void AddCell(Grid grid, int sheet, int column)
    {
        var value = _reader.GetValue(column);
        if (_errors.TryGetValue((sheet, grid.Rows, column), out var error))
            grid.Add(error);
        else if (value is null or string)
            grid.Add(value as string);
        else if (value is DateTime date)
            grid.AddDate(date);
        else if (value is bool flag)
            grid.Add(flag ? "TRUE" : "FALSE");
        else if (value is TimeSpan time)
            grid.Add(time.ToString("c", CultureInfo.InvariantCulture));
        else
            grid.AddNumber(Convert.ToDouble(value, CultureInfo.InvariantCulture), MeaningAt(column));
    }

    /// <summary>The library has turned dates into dates, so a number is plain or a percentage.</summary>
    private NumberMeaning MeaningAt(int column)
    {
        var code = _reader.GetNumberFormatString(column) ?? "";
        if (!_formats.TryGetValue(code, out var meaning))
            _formats[code] = meaning = NumberFormat.Of(code);
        return meaning == NumberMeaning.Percent ? meaning : NumberMeaning.Plain;
    }
}
