using ForecastDashboard.Files.Writing.Excel;
using ForecastDashboard.Files.Writing.Packs;

namespace ForecastDashboard.Files.Writing.Slides;

/// <summary>A column of a chart's own workbook. It may be a formula of the row's number.</summary>
internal sealed record DataColumn(
    int Index,
    string Name,
    IReadOnlyList<double> Values,
    Func<int, string?>? Formula = null
)
{
    public string Letter => SpreadsheetXml.ColumnName(Index);
}

/// <summary>One of the stacked areas that draw a chart's bands. The lowest has no band, and is not seen.</summary>
internal sealed record StackedArea(ChartBand? Band, DataColumn Column, bool InLegend);

/// <summary>The stacked columns that draw a bridge.</summary>
/// <param name="Gap">The unseen one, from zero to the bar.</param>
/// <param name="Above">The part of the bar above zero.</param>
/// <param name="Below">The part below.</param>
/// <param name="Top">Where its label stands.</param>
/// <param name="Links">The level lines from the end of each bar to the next.</param>
internal sealed record BridgeColumns(
    DataColumn Gap,
    DataColumn Above,
    DataColumn Below,
    DataColumn Top,
    IReadOnlyList<DataColumn> Links
);

/// <summary>
/// The sheet behind a chart, which "Edit Data" opens. PowerPoint has no band, so bands are drawn as stacked areas: an
/// unseen one up to the lowest bound, and one from each bound to the next. Those are formulas, so editing a bound moves
/// its band. A bridge is likewise drawn as stacked columns that follow its amounts.
/// </summary>
internal sealed class ChartData
{
    public const string Sheet = "Data";

    /// <summary>A label that shows nothing. An empty cell would count as part of the label before it.</summary>
    private const string Blank = "\u00a0";

    private const double MinColumnWidth = 14;

    /// <summary>The first row holds the headings.</summary>
    private const int FirstDataRow = 2;

    /// <summary>A line needs a blank between two links, so three lines take turns.</summary>
    private const int LinkColumns = 3;

    private readonly PackChart _chart;
    private readonly IReadOnlyList<string> _initials;
    private readonly List<DataColumn> _columns = [];

    /// <param name="chart">What is drawn.</param>
    /// <param name="lettersAcross">The length of its axis of periods.</param>
    public ChartData(PackChart chart, double lettersAcross)
    {
        _chart = chart;
        _initials = chart.InitialsAlong(lettersAcross);
        Groups = chart
            .GroupsAlong(lettersAcross)
            .ConvertAll(group => group.Label == "" ? group with { Label = Blank } : group);
        Bars = chart.Bars is { } bars ? Add(bars.Name, bars.Values) : null;
        Lines = [.. chart.Lines.Select(line => (line, Add(line.Name, line.Values)))];
        Areas = chart.Bands.Count == 0 ? [] : AddBands(chart.Bands);
        Bridge = chart.IsBridge ? AddBridge() : null;
    }

    /// <summary>What labels the axis in place of the periods. Its two levels are the sheet's last columns.</summary>
    public IReadOnlyList<PeriodGroup> Groups { get; }

    public DataColumn? Bars { get; }

    public BridgeColumns? Bridge { get; }

    public IReadOnlyList<(ChartSeries Series, DataColumn Column)> Lines { get; }

    /// <summary>From the bottom up.</summary>
    public IReadOnlyList<StackedArea> Areas { get; }

    public void Write(Stream stream) => WorkbookWriter.Write(stream, AddSheet);

    public string InitialOf(int category) => _initials.ElementAtOrDefault(category) ?? Blank;

    public string AxisRange(int lastRow)
    {
        var outer = SpreadsheetXml.ColumnName(_columns.Count + 1);
        var inner = SpreadsheetXml.ColumnName(_columns.Count + 2);
        return FormattableString.Invariant($"${outer}${FirstDataRow}:${inner}${lastRow}");
    }

    private void AddSheet(WorkbookWriter workbook)
    {
        var widths = _columns.Select(column => Math.Max(MinColumnWidth, SheetLayout.WidthOf([column.Name])));
        double[] axisWidths = Groups.Count == 0 ? [] : [MinColumnWidth, MinColumnWidth];
        using var sheet = workbook.Add(new SheetLayout(Sheet, [MinColumnWidth, .. widths, .. axisWidths]));
        sheet.Row().Text(_chart.IsBridge ? "Step" : "Period", CellStyle.Heading);
        foreach (var column in _columns)
            sheet.Text(column.Name, CellStyle.NumberHeading);
        if (Groups.Count > 0)
            sheet.Text("Axis label", CellStyle.Heading).Text("Axis detail", CellStyle.Heading);
        foreach (var (i, category) in _chart.Categories.Index())
        {
            sheet.Row().Text(category);
            foreach (var column in _columns)
            {
                var formula = column.Formula?.Invoke(FirstDataRow + i);
                sheet.Number(column.Values[i], formula is null ? default : CellStyle.Note, formula);
            }

            if (Groups.Count > 0)
                sheet.Text(Groups.FirstOrDefault(group => group.First == i)?.Label ?? "").Text(InitialOf(i));
        }
    }

    private BridgeColumns AddBridge()
    {
        var spans = _chart.StepSpans();
        var amount = Add("Amount", [.. _chart.Steps.Select(step => step.Value)]).Letter;

        var start = SpreadsheetXml.ColumnName(_columns.Count + 1);
        string StartOf(int row) =>
            _chart.Steps[row - FirstDataRow].IsTotal ? "0" : $"{amount}{row - 1}+{start}{row - 1}";
        Add("Start", [.. spans.Select(span => span.From)], StartOf);

        string Ends(int row) => $"{start}{row},{start}{row}+{amount}{row}";
        var bottom = Add("Bottom", [.. spans.Select(span => Math.Min(span.From, span.To))], row => $"MIN({Ends(row)})");
        var top = Add("Top", [.. spans.Select(span => Math.Max(span.From, span.To))], row => $"MAX({Ends(row)})");

        DataColumn Stacked(string name, Func<double, double, double> height, Func<string, string, string> formula) =>
            Add(name, [.. bottom.Values.Zip(top.Values, height)], row =>
                formula($"{bottom.Letter}{row}", $"{top.Letter}{row}")
            );
        return new(
            Stacked(
                "Gap",
                (low, high) => Math.Max(low, 0) + Math.Min(high, 0),
                (low, high) => $"MAX({low},0)+MIN({high},0)"
            ),
            Stacked(
                "Above zero",
                (low, high) => Math.Max(high, 0) - Math.Max(low, 0),
                (low, high) => $"MAX({high},0)-MAX({low},0)"
            ),
            Stacked(
                "Below zero",
                (low, high) => Math.Min(low, 0) - Math.Min(high, 0),
                (low, high) => $"MIN({low},0)-MIN({high},0)"
            ),
            top,
            [
                .. Enumerable
                    .Range(0, LinkColumns)
                    .Select(turn =>
                        AddLinks(turn, [.. spans.Select(span => span.To)], row => $"{start}{row}+{amount}{row}")
                    ),
            ]
        );
    }

    /// <summary>Every third link: the level at which a bar ends, at that bar and at the next, and then a gap.</summary>
    private DataColumn AddLinks(int turn, double[] ends, Func<int, string> endIn)
    {
        int? BarAt(int step)
        {
            var bar = step - ((step + LinkColumns - turn) % LinkColumns);
            return step - bar <= 1 && bar >= 0 && bar < ends.Length - 1 ? bar : null;
        }

        var levels = ends.Select((_, step) => BarAt(step) is { } bar ? ends[bar] : double.NaN);
        return Add($"Links {turn + 1}", [.. levels], row =>
            BarAt(row - FirstDataRow) is { } bar ? endIn(FirstDataRow + bar) : null
        );
    }

    /// <summary>Adds a column for each bound, from the lowest up, and then one for each area.</summary>
    private List<StackedArea> AddBands(IReadOnlyList<ChartBand> bands)
    {
        List<(ChartBand Band, DataColumn Column)> bounds =
        [
            .. bands.Select(band => (band, Add($"{band.Name}, low", band.Low))),
            .. bands.Reverse().Select(band => (band, Add($"{band.Name}, high", band.High))),
        ];
        List<StackedArea> areas = [new(Band: null, AddFloor(bounds[0].Column), InLegend: false)];
        for (var i = 1; i < bounds.Count; i++)
        {
            // An outer band shows both below and above the one inside it, and is in the legend once.
            var startsAtLowBound = i <= bands.Count;
            var band = bounds[startsAtLowBound ? i - 1 : i].Band;
            var name = startsAtLowBound ? band.Name : $"{band.Name}, upper part";
            var heights = AddDifference(name, bounds[i].Column, bounds[i - 1].Column);
            areas.Add(new(band, heights, InLegend: startsAtLowBound));
        }

        return areas;
    }

    /// <summary>
    /// The unseen area up to the lowest bound. Where there is no range it follows the first line, which hides the empty
    /// bands. On the axis they would leave a hairline up to the fan.
    /// </summary>
    private DataColumn AddFloor(DataColumn lowest)
    {
        var line = Lines.Count > 0 ? Lines[0].Column : lowest;
        var floor = lowest.Values.Zip(line.Values, (bound, value) => double.IsFinite(bound) ? bound : OrZero(value));
        string Formula(int row) => $"IF(ISNUMBER({lowest.Letter}{row}),{lowest.Letter}{row},N({line.Letter}{row}))";
        return Add("Below the ranges", [.. floor], Formula);
    }

    private DataColumn AddDifference(string name, DataColumn above, DataColumn below)
    {
        var heights = above.Values.Zip(below.Values, (top, bottom) => OrZero(top) - OrZero(bottom));
        return Add(name, [.. heights], row => $"{above.Letter}{row}-{below.Letter}{row}");
    }

    private static double OrZero(double value) => double.IsFinite(value) ? value : 0;

    private DataColumn Add(string name, IReadOnlyList<double> values, Func<int, string?>? formula = null)
    {
        _columns.Add(new DataColumn(_columns.Count + 1, name, values, formula));
        return _columns[^1];
    }
}
