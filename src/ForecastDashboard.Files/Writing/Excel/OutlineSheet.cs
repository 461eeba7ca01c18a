using System.Globalization;
using System.Text;
using ForecastDashboard.Engine.Hierarchies;
using ForecastDashboard.Engine.Numerics;
using ForecastDashboard.Engine.Temporal;

namespace ForecastDashboard.Files.Writing.Excel;

/// <summary>The sheet that an analyst works in: the series down as an outline, actuals and forecasts across, and totals as formulas.</summary>
internal sealed class OutlineSheet
{
    private const string Name = "Forecast";
    private const string Workings = "Workings";

    /// <summary>Shows a minus before a label, and leaves the cell's text as it is.</summary>
    private const string Subtracted = "\"− \"@";

    /// <summary>The longest term, "+SUM(Forecast!XFD1048576:XFD1048576)", has 36 characters.</summary>
    private const int MostTerms = SpreadsheetXml.LongestFormula / 36;
    private const int ActualsInView = 4;
    private const double WidestFrozen = 75;

    private readonly ForecastExport _export;
    private readonly AmountFormat _amounts;
    private readonly Shape _shape;
    private readonly OutlineRows _outline;
    private readonly List<Bucket> _periods;
    private readonly int _past;
    private readonly Matrix _values;
    private readonly List<(Series Total, RowRun[] Runs)> _workings = [];

    public OutlineSheet(ForecastExport export, AmountFormat amounts)
    {
        (_export, _amounts, _shape) = (export, amounts, export.Hierarchy.Shape);
        if (_shape.Count > SpreadsheetXml.MostRows - HeaderRows)
            throw new InputException(
                FormattableString.Invariant(
                    $"There are {_shape.Count:N0} series, and an Excel sheet holds {SpreadsheetXml.MostRows:N0} rows. Save the forecast as CSV."
                )
            );

        var (hierarchy, future) = (export.Hierarchy, Outlook.Periods(export.Forecast, export.Frequency));
        _periods =
        [
            .. hierarchy
                .Buckets(export.Frequency, 0, hierarchy.Periods)
                .Concat(future)
                .TakeLast(SpreadsheetXml.MostColumns - LabelColumns),
        ];
        _past = _periods.Count - future.Count;
        _outline = new OutlineRows(_shape);
        _values = new Matrix(_shape.Count, _periods.Count);
        for (var i = 0; i < _shape.Count; i++)
        {
            for (var t = 0; t < _periods.Count; t++)
                _values[i, t] = hierarchy.Landing(i, _periods[t], export.Forecast.Mean.Row(i));
        }

        var sizes = _shape.Leaves.Select(leaf => Largest(_values.Row(leaf))).Where(size => size > 0).Order().ToList();
        AmountCode = amounts.CodeFor(sizes.Count == 0 ? 0 : sizes[sizes.Count / 2]);
        var digits = (Largest(_values.Values) / Math.Pow(1000, amounts.Thousands))
            .ToString(AmountCode.Split('_')[0].TrimEnd(','), CultureInfo.InvariantCulture)
            .Length;
        AmountWidth = Math.Clamp(digits + 4, 12, 40);
        LabelWidths =
        [
            .. _shape.Columns.Select(
                (column, c) =>
                    SheetLayout.WidthOf(
                        _outline
                            .Rows.Select(row =>
                                row.Series.Cells[c].PadLeft(row.Series.Cells[c].Length + (2 * IndentOf(row.Depth)))
                            )
                            .Append(column)
                    )
            ),
            SheetLayout.WidthOf(_shape.Levels),
        ];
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

    public void AddTo(WorkbookWriter workbook)
    {
        var frozen = Enumerable
            .Range(0, _shape.Columns.Count + 1)
            .Last(count => LabelWidths.Take(count).Sum() <= WidestFrozen);
        using var sheet = workbook.Add(
            new SheetLayout(Name, [.. LabelWidths, .. _periods.Select(_ => AmountWidth)])
            {
                FrozenRows = HeaderRows,
                FrozenColumns = Math.Max(1, frozen),
                ScrolledTo =
                    frozen == _shape.Columns.Count && _past > ActualsInView ? LabelColumns + _past - ActualsInView : 0,
                OutlineDepth = Math.Min(_outline.Rows.Max(row => row.Depth), SpreadsheetXml.DeepestOutline),
                OpensFirst = true,
            }
        );
        WriteHeader(sheet);
        foreach (var row in _outline.Rows)
            WriteRow(sheet.Row(row.Depth), row);
    }

    /// <summary>Adds the partial sums of totals whose parts are too many and too scattered for one formula, if there are any.</summary>
    public void AddWorkingsTo(WorkbookWriter workbook)
    {
        if (_workings.Count == 0)
            return;
        using var sheet = workbook.Add(
            new SheetLayout(Workings, [.. LabelWidths, .. _periods.Select(_ => AmountWidth)])
        );
        sheet
            .Row()
            .Text(
                $"Partial sums of the totals on the sheet {Name} that have too many parts for one formula. The columns are the same as there.",
                CellStyle.Note
            );
        foreach (var (total, runs) in _workings)
        {
            sheet.Row();
            foreach (var label in total.Cells.Append(total.Level))
                sheet.Text(label);
            for (var t = 0; t < _periods.Count; t++)
                sheet.Number(Sum(runs, t).Value, new CellStyle { Format = AmountCode }, Formula(runs, t, $"{Name}!"));
        }
    }

    private static double Largest(ReadOnlySpan<double> values)
    {
        double largest = 0;
        foreach (var value in values)
            largest = double.MaxNumber(largest, Math.Abs(value));
        return largest;
    }

    /// <summary>Key columns show a tree's depth themselves. Under formulas there is only one, so it is indented.</summary>
    private int IndentOf(int depth) => _shape.Structure.Formulas.Count > 0 ? Math.Min(depth, 15) : 0;

    private void WriteHeader(SheetWriter sheet)
    {
        var (hierarchy, forecast) = (_export.Hierarchy, _export.Forecast);
        var totals =
            _shape.Totals.Length == 0 ? ""
            : forecast.AddsUp ? "Totals are formulas"
            : "Not reconciled: forecast totals are values, and differ from their parts";
        sheet.Row().Text(_export.Title, CellStyle.Title);
        sheet
            .Row()
            .Text(
                string.Join(
                    " · ",
                    new[] { _amounts.Units == "" ? "" : $"In {_amounts.Units}", _export.Scenario ?? "", totals }.Where(
                        part => part != ""
                    )
                ),
                CellStyle.Note
            );
        sheet.Row();

        void Across(Action<Bucket, CellStyle> write)
        {
            sheet.Row();
            for (var c = 0; c < LabelColumns; c++)
                sheet.Blank();
            foreach (var (t, period) in _periods.Index())
                write(
                    period,
                    new CellStyle { AlignRight = true, Colour = t < _past ? PrintColours.Muted : PrintColours.Accent }
                );
        }

        Across(
            (period, style) =>
                sheet.Text(
                    period.Last < hierarchy.Periods ? "Actual"
                        : period.First < hierarchy.Periods ? "Part actual"
                        : "Forecast",
                    style
                )
        );
        if (HasDateRow)
            Across((period, style) => sheet.Date((hierarchy.First + period.Last).End, style));

        sheet.Row();
        foreach (var column in _shape.Columns.Append("level"))
            sheet.Text(column, CellStyle.Heading);
        foreach (var (t, period) in _periods.Index())
            sheet.Period(
                period.Period,
                CellStyle.Heading with
                {
                    AlignRight = true,
                    Fill = t < _past ? PrintColours.Ink : PrintColours.Accent,
                }
            );
    }

    private void WriteRow(SheetWriter sheet, OutlineRow row)
    {
        var (series, depth, sign) = row;
        var style = new CellStyle
        {
            Bold = !series.IsLeaf,
            Fill = depth == 0 && !series.IsLeaf ? PrintColours.Line : null,
        };
        var quiet = style with { Bold = false, Colour = PrintColours.Muted };
        foreach (var label in series.Cells)
            sheet.Text(
                label,
                label == Engine.Series.All
                    ? quiet
                    : style with
                    {
                        Indent = IndentOf(depth),
                        Format = sign < 0 ? Subtracted : null,
                    }
            );
        sheet.Text(series.Level, quiet);

        var parts = _outline.PartsOf(series);
        var firstWorking = _workings.Count;
        if (parts.Count > MostTerms)
            _workings.AddRange(parts.Chunk(MostTerms).Select(runs => (series, runs)));
        for (var t = 0; t < _periods.Count; t++)
        {
            var (value, column) = (_values[series.Index, t], SpreadsheetXml.ColumnName(LabelColumns + t));
            var (sum, size) = Sum(parts, t);
            // A total that was forecast alone stays a value, so that recalculating changes nothing.
            var isSum =
                parts.Count > 0
                && (t < _past || _export.Forecast.AddsUp)
                && Math.Abs(sum - value) <= 1e-9 * Math.Max(size, 1e-3);
            var formula =
                !isSum ? null
                : parts.Count > MostTerms
                    ? FormattableString.Invariant(
                        $"SUM({Workings}!{column}{firstWorking + 2}:{column}{_workings.Count + 1})"
                    )
                : Formula(parts, t, "");
            sheet.Number(
                value,
                style with
                {
                    Format = AmountCode,
                    Fill = style.Fill ?? (t < _past ? null : PrintColours.AccentSoft),
                },
                formula
            );
        }
    }

    /// <summary>What a spreadsheet makes of these rows, counting an empty cell as 0, and the sum of their sizes.</summary>
    private (double Value, double Size) Sum(IReadOnlyList<RowRun> runs, int period)
    {
        double sum = 0,
            size = 0;
        foreach (var run in runs)
        {
            for (var row = run.First; row <= run.Last; row++)
            {
                var value = _values[_outline.Rows[row].Series.Index, period];
                if (!double.IsNaN(value))
                    (sum, size) = (sum + (run.Sign * value), size + Math.Abs(value));
            }
        }

        return (sum, size);
    }

    private string Formula(IReadOnlyList<RowRun> runs, int period, string sheet)
    {
        var (text, column, top) = (
            new StringBuilder(),
            SpreadsheetXml.ColumnName(LabelColumns + period),
            HeaderRows + 1
        );
        foreach (var (first, last, sign) in runs)
        {
            text.Append(
                sign < 0 ? "-"
                : text.Length > 0 ? "+"
                : ""
            );
            if (first == last)
                text.Append(CultureInfo.InvariantCulture, $"{sheet}{column}{top + first}");
            else
                text.Append(CultureInfo.InvariantCulture, $"SUM({sheet}{column}{top + first}:{column}{top + last})");
        }

        return text.ToString();
    }
}
