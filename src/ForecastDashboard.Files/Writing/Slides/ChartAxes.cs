using ForecastDashboard.Files.Writing.Excel;
using static ForecastDashboard.Files.Writing.Slides.DrawingXml;

namespace ForecastDashboard.Files.Writing.Slides;

/// <summary>A chart's axes: periods across, and amounts up.</summary>
internal static class ChartAxes
{
    /// <summary>What each group of series says to be drawn on these axes.</summary>
    public const string References = """<c:axId val="1"/><c:axId val="2"/>""";

    /// <summary>In points, for the axes and the legend.</summary>
    public const double TextSize = 11;

    private const double AxisWidth = 0.75;
    private const double GridlineWidth = 0.5;
    private const int MaxSteps = 5;
    private const int MaxDecimals = 10;

    /// <summary>
    /// It sets no angle. Told to keep labels level, LibreOffice ignores their step and draws them all on top of one
    /// another.
    /// </summary>
    public static string TextStyle(string colour) =>
        $"""<c:txPr><a:bodyPr/><a:p><a:pPr>{Font("defRPr", TextSize, colour)}</a:pPr></a:p></c:txPr>""";

    public static string Categories(SlideChart chart) =>
        $"""
            <c:catAx><c:axId val="1"/><c:scaling><c:orientation val="minMax"/></c:scaling>
            <c:delete val="0"/><c:axPos val="b"/>
            <c:numFmt formatCode="General" sourceLinked="0"/>
            <c:majorTickMark val="none"/><c:minorTickMark val="none"/><c:tickLblPos val="low"/>
            <c:spPr>{Stroke(PrintColours.Edge, AxisWidth)}</c:spPr>{TextStyle(PrintColours.Muted)}
            <c:crossAx val="2"/><c:crosses val="autoZero"/><c:auto val="0"/>
            <c:lblOffset val="100"/><c:tickLblSkip val="{chart.LabelStep}"/><c:noMultiLvlLbl val="1"/></c:catAx>
            """;

    /// <summary>
    /// Stacked areas would pull the axis down to zero and flatten the fan, so a series far from zero gets a round bound
    /// of its own.
    /// </summary>
    public static string Values(SlideChart chart)
    {
        var (low, high) = ExtentOf(chart);
        var spread = high - low;
        var isFarFromZero = low > spread || -high > spread;
        var leavesOutZero = chart.Bars.Count == 0 && high > low && isFarFromZero;
        var span = leavesOutZero ? spread : Math.Max(high, 0) - Math.Min(low, 0);
        var step = span > 0 ? RoundStep(span / MaxSteps) : 1;
        var bound = leavesOutZero ? BoundTowardZero(low, high, step) : "";
        var decimals = Math.Clamp((int)Math.Ceiling(-Math.Log10(step / 2)), 0, MaxDecimals);
        var format = new AmountFormat().Code(decimals);
        return $"""
            <c:valAx><c:axId val="2"/><c:scaling><c:orientation val="minMax"/>{bound}</c:scaling>
            <c:delete val="0"/><c:axPos val="l"/>
            <c:majorGridlines><c:spPr>{Stroke(PrintColours.Line, GridlineWidth)}</c:spPr></c:majorGridlines>
            <c:numFmt formatCode="{format}" sourceLinked="0"/>
            <c:majorTickMark val="none"/><c:minorTickMark val="none"/><c:tickLblPos val="nextTo"/>
            <c:spPr>{NoStroke}</c:spPr>{TextStyle(PrintColours.Muted)}
            <c:crossAx val="1"/><c:crosses val="autoZero"/><c:crossBetween val="between"/></c:valAx>
            """;
    }

    private static (double Low, double High) ExtentOf(SlideChart chart)
    {
        var points = chart.Lines.Concat(chart.Bars).SelectMany(series => series.Values);
        var bounds = chart.Bands.SelectMany(band => band.Low.Concat(band.High));
        double[] values = [.. points.Concat(bounds).Where(double.IsFinite)];
        return values.Length == 0 ? (0, 0) : (values.Min(), values.Max());
    }

    private static string BoundTowardZero(double low, double high, double step) =>
        low > 0
            ? $"""<c:min val="{Number(Math.Floor(low / step) * step)}"/>"""
            : $"""<c:max val="{Number(Math.Ceiling(high / step) * step)}"/>""";

    /// <summary>1, 2 or 5 times a power of ten, and no less than <paramref name="minStep"/>.</summary>
    private static double RoundStep(double minStep)
    {
        var power = Math.Pow(10, Math.Floor(Math.Log10(minStep)));
        var multiple = (minStep / power) switch
        {
            <= 1 => 1,
            <= 2 => 2,
            <= 5 => 5,
            _ => 10,
        };
        return power * multiple;
    }
}
