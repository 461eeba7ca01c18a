using System.Globalization;
using ForecastDashboard.Engine.Hierarchies;
using ForecastDashboard.Engine.Numerics;
using ForecastDashboard.Engine.Temporal;

namespace ForecastDashboard.Files.Writing.Excel;

/// <summary>
/// The sheet that an analyst works in: the series down as an outline, actuals and forecasts across, and totals as
/// formulas.
/// </summary>
internal sealed class OutlineSheet
{
    private const string Name = "Forecast";
    private const string Workings = "Workings";

    /// <summary>Shows a minus before a label, and leaves the cell's text as it is.</summary>
    private const string Subtracted = "\"− \"@";

    private const int ActualsInView = 4;

    /// <summary>The first row of the workings holds a note.</summary>
    private const int FirstWorkingsRow = 2;

    // Widths are in characters.
    private const double MaxFrozenWidth = 75;
    private const int MinAmountWidth = 12;
    private const int MaxAmountWidth = 40;
    private const int AmountPadding = 4;

    private readonly ForecastExport _export;
    private readonly AmountFormat _amounts;
    private readonly Shape _shape;
    private readonly OutlineRows _outline;
    private readonly OutlineFormulas _formulas;
    private readonly List<Bucket> _periods;
    private readonly int _pastPeriods;
    private readonly Matrix _values;
    private readonly string _measureCode;
    private readonly List<(Series Total, RowRange[] Parts)> _workings = [];

    public OutlineSheet(ForecastExport export, AmountFormat amounts)
    {
        _export = export;
        _amounts = amounts;
        _shape = export.Hierarchy.Shape;
        if (_shape.Count > SpreadsheetXml.MaxRows - HeaderRows)
        {
            var cause = FormattableString.Invariant(
                $"There are {_shape.Count:N0} series, and an Excel sheet holds {SpreadsheetXml.MaxRows:N0} rows."
            );
            throw new InputException($"{cause} Save the forecast as CSV.");
        }

        var past = export.Hierarchy.Buckets(export.Frequency, 0, export.Hierarchy.Periods);
        var future = Outlook.Periods(export.Forecast, export.Frequency);
        _periods = [.. past.Concat(future).TakeLast(SpreadsheetXml.MaxColumns - LabelColumns)];
        _pastPeriods = _periods.Count - future.Count;
        _outline = new OutlineRows(export.Hierarchy);
        _values = ValuesIn(export.Forecast, _periods);
        _formulas = new OutlineFormulas(_outline, _values, HeaderRows + 1, LabelColumns);

        AmountCode = amounts.CodeFor(MedianLeafSize());
        _measureCode = new AmountFormat().Code(decimals: 1);
        AmountWidth = Math.Clamp(LongestAmount().Length + AmountPadding, MinAmountWidth, MaxAmountWidth);
        LabelWidths = [.. _shape.Columns.Select(WidthOfKeyColumn), SheetLayout.WidthOf(_shape.Levels)];
    }

    /// <summary>The number format of amounts, which suits the middle-sized leaf.</summary>
    public string AmountCode { get; }

    public double AmountWidth { get; }

    /// <summary>The widths of the key columns and the level.</summary>
    public IReadOnlyList<double> LabelWidths { get; }

    public IEnumerable<Series> Series => _outline.Rows.Select(row => row.Series);

    private int LabelColumns => _shape.Columns.Count + 1;

    /// <summary>Whether the periods' names are not dates, so that a row of dates stands above them.</summary>
    private bool HasDateRow => _export.Frequency is not (Frequency.Month or Frequency.Day);

    private int HeaderRows => HasDateRow ? 6 : 5;

    private double[] Widths => [.. LabelWidths, .. _periods.Select(_ => AmountWidth)];

    /// <summary>A further measure may not be money, so it is never scaled.</summary>
    public string CodeOf(Series series) => _export.Hierarchy.IsMeasure(series) ? _measureCode : AmountCode;

    public void AddTo(WorkbookWriter workbook)
    {
        var frozen = KeyColumnsThatFit();
        var canScroll = frozen == _shape.Columns.Count && _pastPeriods > ActualsInView;
        var layout = new SheetLayout(Name, Widths)
        {
            FrozenRows = HeaderRows,
            FrozenColumns = Math.Max(1, frozen),
            ScrolledTo = canScroll ? LabelColumns + _pastPeriods - ActualsInView : 0,
            OutlineDepth = Math.Min(_outline.Rows.Max(row => row.Depth), SpreadsheetXml.MaxOutlineDepth),
            OpensFirst = true,
        };

        using var sheet = workbook.Add(layout);
        WriteHeader(sheet);
        foreach (var row in _outline.Rows)
            WriteRow(sheet.Row(row.Depth), row);
    }

    /// <summary>
    /// Adds the partial sums of totals whose parts are too many and too scattered for one formula, if there are any.
    /// </summary>
    public void AddWorkingsTo(WorkbookWriter workbook)
    {
        const string Note =
            $"Partial sums of the totals on the sheet {Name} that have too many parts for one formula. "
            + "The columns are the same as there.";
        if (_workings.Count == 0)
            return;

        using var sheet = workbook.Add(new SheetLayout(Workings, Widths));
        var style = new CellStyle { Format = AmountCode };
        sheet.Row().Text(Note, CellStyle.Note);
        foreach (var (total, parts) in _workings)
        {
            sheet.Row();
            foreach (var label in total.Cells.Append(total.Level))
                sheet.Text(label);
            for (var t = 0; t < _periods.Count; t++)
                sheet.Number(_formulas.ResultOf(parts, t), style, _formulas.TextOf(parts, t, $"{Name}!"));
        }
    }

    /// <summary>Series by periods: actuals, and then forecasts.</summary>
    private static Matrix ValuesIn(Forecast forecast, List<Bucket> periods)
    {
        var values = new Matrix(forecast.Shape.Count, periods.Count);
        for (var i = 0; i < values.Rows; i++)
        {
            for (var t = 0; t < periods.Count; t++)
                values[i, t] = forecast.Hierarchy.Landing(i, periods[t], forecast.Mean.Row(i));
        }

        return values;
    }

    private static double Largest(ReadOnlySpan<double> values)
    {
        double largest = 0;
        foreach (var value in values)
            largest = double.MaxNumber(largest, Math.Abs(value));
        return largest;
    }

    private double MedianLeafSize()
    {
        var sizes = _shape.Leaves.Select(leaf => Largest(_values.Row(leaf))).Where(size => size > 0);
        double[] sorted = [.. sizes.Order()];
        return sorted.Length == 0 ? 0 : sorted[sorted.Length / 2];
    }

    private string LongestAmount()
    {
        // The format of positive amounts, without the commas that would scale them again.
        var format = AmountCode.Split('_')[0].TrimEnd(',');
        return _amounts.Scaled(Largest(_values.Values)).ToString(format, CultureInfo.InvariantCulture);
    }

    private double WidthOfKeyColumn(string heading, int column)
    {
        return SheetLayout.WidthOf(_outline.Rows.Select(row => row.Series.Cells[column]).Append(heading));
    }

    private int KeyColumnsThatFit()
    {
        var count = _shape.Columns.Count;
        while (LabelWidths.Take(count).Sum() > MaxFrozenWidth)
            count--;
        return count;
    }

    private void WriteHeader(SheetWriter sheet)
    {
        sheet.Row().Text(_export.Title, CellStyle.Title);
        sheet.Row().Text(Subtitle(), CellStyle.Note);
        sheet.Row();

        WriteAbovePeriods(sheet, (period, style) => sheet.Text(StatusOf(period), style));
        if (HasDateRow)
            WriteAbovePeriods(sheet, (period, style) => sheet.Date((_export.Hierarchy.First + period.Last).End, style));

        sheet.Row();
        foreach (var column in _shape.Columns.Append("level"))
            sheet.Text(column, CellStyle.Heading);
        foreach (var (t, period) in _periods.Index())
        {
            var fill = t < _pastPeriods ? PrintColours.Ink : PrintColours.Accent;
            sheet.Period(period.Period, CellStyle.Heading with { AlignRight = true, Fill = fill });
        }
    }

    private string Subtitle()
    {
        const string Unreconciled = "Not reconciled: forecast totals are values, and differ from their parts";
        List<string> parts = [];
        if (_amounts.Units != "")
            parts.Add(
                $"In {_amounts.Units}"
                    + (_export.Hierarchy.Lines.Any(_export.Hierarchy.IsMeasure) ? ", but for further measures" : "")
            );
        if (!string.IsNullOrEmpty(_export.Scenario))
            parts.Add(_export.Scenario);
        if (_export.OutOfDate is { } notice)
            parts.Insert(0, notice);
        if (_shape.Totals.Length > 0)
            parts.Add(_export.Forecast.AddsUp ? "Totals are formulas" : Unreconciled);
        return string.Join(" · ", parts);
    }

    private string StatusOf(Bucket period)
    {
        if (period.Last < _export.Hierarchy.Periods)
            return "Actual";
        return period.First < _export.Hierarchy.Periods ? "Part actual" : "Forecast";
    }

    private void WriteAbovePeriods(SheetWriter sheet, Action<Bucket, CellStyle> writeCell)
    {
        sheet.Row();
        for (var c = 0; c < LabelColumns; c++)
            sheet.Blank();
        foreach (var (t, period) in _periods.Index())
        {
            var colour = t < _pastPeriods ? PrintColours.Muted : PrintColours.Accent;
            writeCell(period, new CellStyle { AlignRight = true, Colour = colour });
        }
    }

    private void WriteRow(SheetWriter sheet, OutlineRow row)
    {
        var series = row.Series;
        var isTopTotal = row.Depth == 0 && !series.IsLeaf;
        var style = new CellStyle { Bold = !series.IsLeaf, Fill = isTopTotal ? PrintColours.Line : null };
        var quiet = style with { Bold = false, Colour = PrintColours.Muted };
        var labelStyle = style with { Format = row.Sign < 0 ? Subtracted : null };
        foreach (var label in series.Cells)
            sheet.Text(label, label == Engine.Series.All ? quiet : labelStyle);
        sheet.Text(series.Level, quiet);
        WriteAmounts(sheet, series, style with { Format = CodeOf(series) });
    }

    private void WriteAmounts(SheetWriter sheet, Series series, CellStyle actualStyle)
    {
        var forecastStyle = actualStyle with { Fill = actualStyle.Fill ?? PrintColours.AccentSoft };
        var parts = _outline.PartsOf(series);
        var formulaIn = PrepareFormula(series, parts);
        for (var t = 0; t < _periods.Count; t++)
        {
            var value = _values[series.Index, t];
            var isActual = t < _pastPeriods;

            // A total that was forecast alone stays a value, so that recalculating changes nothing.
            var isSum = parts.Count > 0 && (isActual || _export.Forecast.AddsUp) && _formulas.SumTo(parts, t, value);
            sheet.Number(value, isActual ? actualStyle : forecastStyle, isSum ? formulaIn(t) : null);
        }
    }

    /// <summary>
    /// A total's formula for each period. Parts that are too many for one formula are added to the workings.
    /// </summary>
    private Func<int, string> PrepareFormula(Series total, List<RowRange> parts)
    {
        if (parts.Count <= OutlineFormulas.MaxTerms)
            return period => _formulas.TextOf(parts, period);

        var top = FirstWorkingsRow + _workings.Count;
        _workings.AddRange(parts.Chunk(OutlineFormulas.MaxTerms).Select(chunk => (total, chunk)));
        var bottom = FirstWorkingsRow + _workings.Count - 1;
        return period =>
        {
            var column = _formulas.ColumnOf(period);
            return FormattableString.Invariant($"SUM({Workings}!{column}{top}:{column}{bottom})");
        };
    }
}
