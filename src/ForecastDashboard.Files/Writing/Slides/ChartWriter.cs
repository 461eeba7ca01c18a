using DocumentFormat.OpenXml.Packaging;
using ForecastDashboard.Engine.Models;
using ForecastDashboard.Files.Writing.Excel;
using static ForecastDashboard.Files.Writing.Slides.DrawingXml;

namespace ForecastDashboard.Files.Writing.Slides;

/// <summary>Writes a native chart with its workbook, so that it can be edited, restyled and pasted elsewhere.</summary>
internal sealed class ChartWriter(SlideChart chart, double width)
{
    private const string Axes = """<c:axId val="1"/><c:axId val="2"/>""";
    private const double TextSize = 11;

    /// <summary>The plot, in shares of the chart. It is fixed so that the line between actual and forecast stays on its period.</summary>
    private readonly Box _plot = new(
        58 / width,
        0.13,
        1 - (84 / width),
        Math.Max(0.3, 0.685 - (0.045 * LegendRows(chart, width)))
    );

    private readonly ChartData _data = new(chart);
    private int _series;

    public void WriteTo(ChartPart part)
    {
        using var workbook = new MemoryStream();
        _data.Write(workbook);
        workbook.Position = 0;
        part.AddEmbeddedPackagePart(EmbeddedPackagePartType.Xlsx, "data").FeedData(workbook);

        var divider =
            chart.ForecastFrom > 0 || chart.Dividers.Count > 0
                ? part.AddNewPart<ChartDrawingPart>("divider").Holding(ChartRules.Of(chart, _plot))
                : null;
        var unlisted = _data
            .Areas.Index()
            .Where(area => !area.Item.InLegend)
            .Select(area => $"""<c:legendEntry><c:idx val="{area.Index}"/><c:delete val="1"/></c:legendEntry>""");
        part.Holding(
            $"""
            <c:chartSpace xmlns:c="{ChartUri}" {Namespaces}><c:roundedCorners val="0"/><c:chart>
            <c:title><c:tx><c:rich><a:bodyPr/>{Paragraph(
                chart.Title,
                new Box(0, 0, width * 0.8, 20).TypeFor(chart.Title, 13),
                PrintColours.Ink,
                isBold: true
            )}</c:rich></c:tx>
            <c:layout><c:manualLayout><c:xMode val="edge"/><c:yMode val="edge"/><c:x val="0"/><c:y val="0.005"/></c:manualLayout></c:layout><c:overlay val="0"/></c:title>
            <c:autoTitleDeleted val="0"/>
            <c:plotArea><c:layout><c:manualLayout><c:layoutTarget val="inner"/><c:xMode val="edge"/><c:yMode val="edge"/>
            <c:x val="{Number(_plot.Left)}"/><c:y val="{Number(_plot.Top)}"/><c:w val="{Number(
                _plot.Width
            )}"/><c:h val="{Number(_plot.Height)}"/></c:manualLayout></c:layout>
            {AreaChart()}{BarChart()}{LineChart()}{CategoryAxis()}{ValueAxis()}</c:plotArea>
            <c:legend><c:legendPos val="b"/>{string.Concat(unlisted)}<c:overlay val="0"/>{Lettering(
                PrintColours.Ink
            )}</c:legend>
            <c:plotVisOnly val="1"/><c:dispBlanksAs val="gap"/></c:chart>
            <c:spPr><a:noFill/><a:ln><a:noFill/></a:ln></c:spPr>
            <c:externalData r:id="data"><c:autoUpdate val="0"/></c:externalData>{(
                divider is null ? "" : """<c:userShapes r:id="divider"/>"""
            )}</c:chartSpace>
            """
        );
    }

    /// <summary>A legend that is too long for one row is set in columns as wide as its longest name.</summary>
    private static double LegendRows(SlideChart chart, double width)
    {
        double[] entries =
        [
            .. chart
                .Bars.Concat(chart.Lines)
                .Select(series => series.Name)
                .Concat(chart.Bands.Select(band => band.Name))
                .Select(name => 32 + (TextSize * Box.Ems(name))),
        ];
        return entries.Sum() <= width
            ? 1
            : Math.Ceiling(entries.Length / Math.Max(1, Math.Floor(width / entries.Max())));
    }

    /// <summary>The angle is left open. Told to keep labels level, LibreOffice ignores their step and draws them all on top of one another.</summary>
    private static string Lettering(string colour) =>
        $"""<c:txPr><a:bodyPr/><a:p><a:pPr>{Font("defRPr", TextSize, colour)}</a:pPr></a:p></c:txPr>""";

    /// <summary>1, 2 or 5 times a power of ten, and no less than <paramref name="least"/>.</summary>
    private static double RoundStep(double least)
    {
        var power = Math.Pow(10, Math.Floor(Math.Log10(least)));
        return power
            * (
                (least / power) switch
                {
                    <= 1 => 1,
                    <= 2 => 2,
                    <= 5 => 5,
                    _ => 10,
                }
            );
    }

    private string AreaChart() =>
        _data.Areas.Count == 0
            ? ""
            : $"""
                <c:areaChart><c:grouping val="stacked"/><c:varyColors val="0"/>
                {string.Concat(
                    _data.Areas.Select(area =>
                        Series(
                            area.Column,
                            $"<c:spPr>{(area.Band is { } band ? Fill(band.Colour, band.Opacity) : "<a:noFill/>")}<a:ln><a:noFill/></a:ln></c:spPr>"
                        )
                    )
                )}
                {Axes}</c:areaChart>
                """;

    private string BarChart() =>
        _data.Bars.Count == 0
            ? ""
            : $"""
                <c:barChart><c:barDir val="col"/><c:grouping val="stacked"/><c:varyColors val="0"/>
                {string.Concat(_data.Bars.Select(bars => Series(bars.Column, BarStyle(bars.Series))))}
                <c:gapWidth val="30"/><c:overlap val="100"/>{Axes}</c:barChart>
                """;

    /// <summary>Forecast bars are paler, as on screen.</summary>
    private string BarStyle(ChartSeries bars) =>
        $"""<c:spPr>{Fill(bars.Colour)}</c:spPr><c:invertIfNegative val="0"/>"""
        + string.Concat(
            Enumerable
                .Range(0, chart.Categories.Count)
                .Where(i => i >= chart.ForecastFrom)
                .Select(i =>
                    $"""<c:dPt><c:idx val="{i}"/><c:invertIfNegative val="0"/><c:spPr>{Fill(bars.Colour, 0.65)}</c:spPr></c:dPt>"""
                )
        );

    private string LineChart() =>
        _data.Lines.Count == 0
            ? ""
            : $"""
                <c:lineChart><c:grouping val="standard"/><c:varyColors val="0"/>
                {string.Concat(
                    _data.Lines.Select(line => Series(line.Column, LineStyle(line.Series), """<c:smooth val="0"/>"""))
                )}
                <c:marker val="1"/>{Axes}</c:lineChart>
                """;

    /// <summary>A line of one point would not be seen, so it gets a dot.</summary>
    private static string LineStyle(ChartSeries line) =>
        (
            line.IsDots
                ? "<c:spPr><a:ln><a:noFill/></a:ln></c:spPr>"
                : $"<c:spPr>{Stroke(line.Colour, 2, line.IsDashed)}</c:spPr>"
        )
        + (
            line.IsDots || line.Values.Count(double.IsFinite) == 1
                ? $"""<c:marker><c:symbol val="circle"/><c:size val="6"/><c:spPr>{Fill(line.Colour)}{Stroke(line.Colour, 1)}</c:spPr></c:marker>"""
                : """<c:marker><c:symbol val="none"/></c:marker>"""
        );

    private string Series(DataColumn column, string style, string closing = "")
    {
        var (index, count) = (_series++, chart.Categories.Count);
        var labels = chart.Categories.Select((label, i) => $"""<c:pt idx="{i}"><c:v>{Escape(label)}</c:v></c:pt>""");
        var values = column.Values.Select(
            (value, i) => double.IsFinite(value) ? $"""<c:pt idx="{i}"><c:v>{Number(value)}</c:v></c:pt>""" : ""
        );
        return $"""
            <c:ser><c:idx val="{index}"/><c:order val="{index}"/>
            <c:tx><c:strRef><c:f>{ChartData.Sheet}!${column.Letter}$1</c:f><c:strCache><c:ptCount val="1"/><c:pt idx="0"><c:v>{Escape(
                column.Name
            )}</c:v></c:pt></c:strCache></c:strRef></c:tx>
            {style}
            <c:cat><c:strRef><c:f>{ChartData.Sheet}!$A$2:$A${count
                + 1}</c:f><c:strCache><c:ptCount val="{count}"/>{string.Concat(labels)}</c:strCache></c:strRef></c:cat>
            <c:val><c:numRef><c:f>{ChartData.Sheet}!${column.Letter}$2:${column.Letter}${count + 1}</c:f>
            <c:numCache><c:formatCode>General</c:formatCode><c:ptCount val="{count}"/>{string.Concat(
                values
            )}</c:numCache></c:numRef></c:val>{closing}</c:ser>
            """;
    }

    private string CategoryAxis() =>
        $"""
            <c:catAx><c:axId val="1"/><c:scaling><c:orientation val="minMax"/></c:scaling><c:delete val="0"/><c:axPos val="b"/>
            <c:numFmt formatCode="General" sourceLinked="0"/><c:majorTickMark val="none"/><c:minorTickMark val="none"/><c:tickLblPos val="low"/>
            <c:spPr>{Stroke(PrintColours.Edge, 0.75)}</c:spPr>{Lettering(
                PrintColours.Muted
            )}<c:crossAx val="2"/><c:crosses val="autoZero"/><c:auto val="0"/>
            <c:lblOffset val="100"/><c:tickLblSkip val="{chart.LabelStep}"/><c:noMultiLvlLbl val="1"/></c:catAx>
            """;

    /// <summary>Stacked areas would pull the axis down to zero and flatten the fan, so a series far from zero gets a round bound of its own.</summary>
    private string ValueAxis()
    {
        var values = chart
            .Lines.Concat(chart.Bars)
            .SelectMany(series => series.Values)
            .Concat(chart.Bands.SelectMany(band => band.Low.Concat(band.High)))
            .Where(double.IsFinite)
            .DefaultIfEmpty()
            .ToList();
        var (low, high) = (values.Min(), values.Max());
        var bounded = chart.Bars.Count == 0 && high > low && (low > high - low || -high > high - low);
        var span = bounded ? high - low : Math.Max(high, 0) - Math.Min(low, 0);
        var step = span > 0 ? RoundStep(span / 5) : 1;
        var bound =
            !bounded ? ""
            : low > 0 ? $"""<c:min val="{Number(Math.Floor(low / step) * step)}"/>"""
            : $"""<c:max val="{Number(Math.Ceiling(high / step) * step)}"/>""";
        var decimals = Math.Clamp((int)Math.Ceiling(-Math.Log10(step / 2)), 0, 10);
        return $"""
            <c:valAx><c:axId val="2"/><c:scaling><c:orientation val="minMax"/>{bound}</c:scaling><c:delete val="0"/><c:axPos val="l"/>
            <c:majorGridlines><c:spPr>{Stroke(PrintColours.Line, 0.5)}</c:spPr></c:majorGridlines>
            <c:numFmt formatCode="{new AmountFormat().Code(
                decimals
            )}" sourceLinked="0"/><c:majorTickMark val="none"/><c:minorTickMark val="none"/><c:tickLblPos val="nextTo"/>
            <c:spPr><a:ln><a:noFill/></a:ln></c:spPr>{Lettering(
                PrintColours.Muted
            )}<c:crossAx val="1"/><c:crosses val="autoZero"/><c:crossBetween val="between"/></c:valAx>
            """;
    }
}
