using DocumentFormat.OpenXml.Packaging;
using static ForecastDashboard.Files.Writing.Slides.DrawingXml;

namespace ForecastDashboard.Files.Writing.Slides;

/// <summary>Writes a native chart with its workbook, so that it can be edited, restyled and pasted elsewhere.</summary>
internal sealed class ChartWriter(SlideChart chart, double width)
{
    // In points.
    private const double TitleSize = 13;
    private const double TitleHeight = 20;
    private const double LeftMargin = 58;
    private const double RightMargin = 26;
    private const double LegendKeyWidth = 32;
    private const double LineWidth = 2;

    // In shares of the chart.
    private const double TitleWidth = 0.8;
    private const double PlotTop = 0.13;
    private const double PlotAndLegendHeight = 0.685;
    private const double LegendRowHeight = 0.045;
    private const double MinPlotHeight = 0.3;

    private const double ForecastBarOpacity = 0.65;

    private readonly ChartData _data = new(chart);
    private int _seriesWritten;

    public void WriteTo(ChartPart part)
    {
        using var workbook = new MemoryStream();
        _data.Write(workbook);
        workbook.Position = 0;
        part.AddEmbeddedPackagePart(EmbeddedPackagePartType.Xlsx, "data").FeedData(workbook);

        var plot = PlotBox();
        var hasRules = chart.ForecastFrom > 0 || chart.Dividers.Count > 0;
        if (hasRules)
            part.AddNewPart<ChartDrawingPart>("divider").Holding(ChartRules.Of(chart, plot));

        var rules = hasRules ? """<c:userShapes r:id="divider"/>""" : "";
        part.Holding(
            $"""
            <c:chartSpace xmlns:c="{ChartUri}" {Namespaces}><c:roundedCorners val="0"/>
            <c:chart>{Title()}<c:autoTitleDeleted val="0"/>{PlotArea(plot)}{Legend()}
            <c:plotVisOnly val="1"/><c:dispBlanksAs val="gap"/></c:chart>
            <c:spPr><a:noFill/>{NoStroke}</c:spPr>
            <c:externalData r:id="data"><c:autoUpdate val="0"/></c:externalData>{rules}</c:chartSpace>
            """
        );
    }

    /// <summary>
    /// In shares of the chart. It is fixed so that the line between actual and forecast stays on its period.
    /// </summary>
    private Box PlotBox()
    {
        var height = Math.Max(MinPlotHeight, PlotAndLegendHeight - (LegendRowHeight * LegendRows()));
        return new Box(LeftMargin / width, PlotTop, 1 - ((LeftMargin + RightMargin) / width), height);
    }

    /// <summary>A legend that is too long for one row is set in columns as wide as its longest name.</summary>
    private double LegendRows()
    {
        var seriesNames = chart.Bars.Concat(chart.Lines).Select(series => series.Name);
        var names = seriesNames.Concat(chart.Bands.Select(band => band.Name));
        double[] widths = [.. names.Select(name => LegendKeyWidth + (ChartAxes.TextSize * Box.Ems(name)))];
        if (widths.Sum() <= width)
            return 1;

        var columns = Math.Max(1, Math.Floor(width / widths.Max()));
        return Math.Ceiling(widths.Length / columns);
    }

    private string Title()
    {
        var size = new Box(0, 0, width * TitleWidth, TitleHeight).FontSizeFor(chart.Title, TitleSize);
        var paragraph = Paragraph(chart.Title, size, PrintColours.Ink, isBold: true);
        return $"""
            <c:title><c:tx><c:rich><a:bodyPr/>{paragraph}</c:rich></c:tx>
            <c:layout><c:manualLayout>
            <c:xMode val="edge"/><c:yMode val="edge"/><c:x val="0"/><c:y val="0.005"/>
            </c:manualLayout></c:layout>
            <c:overlay val="0"/></c:title>
            """;
    }

    private string PlotArea(Box plot) =>
        $"""
            <c:plotArea><c:layout><c:manualLayout>
            <c:layoutTarget val="inner"/><c:xMode val="edge"/><c:yMode val="edge"/>
            <c:x val="{Number(plot.Left)}"/><c:y val="{Number(plot.Top)}"/>
            <c:w val="{Number(plot.Width)}"/><c:h val="{Number(plot.Height)}"/>
            </c:manualLayout></c:layout>
            {AreaChart()}{BarChart()}{LineChart()}{ChartAxes.Categories(chart)}{ChartAxes.Values(chart)}</c:plotArea>
            """;

    private string Legend()
    {
        static string Removal(StackedArea area, int index) =>
            area.InLegend ? "" : $"""<c:legendEntry><c:idx val="{index}"/><c:delete val="1"/></c:legendEntry>""";

        var removals = string.Concat(_data.Areas.Select(Removal));
        var textStyle = ChartAxes.TextStyle(PrintColours.Ink);
        return $"""<c:legend><c:legendPos val="b"/>{removals}<c:overlay val="0"/>{textStyle}</c:legend>""";
    }

    private string AreaChart()
    {
        if (_data.Areas.Count == 0)
            return "";

        var series = string.Concat(_data.Areas.Select(area => Series(area.Column, AreaStyle(area.Band))));
        return $"""
            <c:areaChart><c:grouping val="stacked"/><c:varyColors val="0"/>
            {series}{ChartAxes.References}</c:areaChart>
            """;
    }

    private static string AreaStyle(ChartBand? band)
    {
        var fill = band is null ? "<a:noFill/>" : Fill(band.Colour, band.Opacity);
        return $"<c:spPr>{fill}{NoStroke}</c:spPr>";
    }

    private string BarChart()
    {
        if (_data.Bars.Count == 0)
            return "";

        var series = string.Concat(_data.Bars.Select(bars => Series(bars.Column, BarStyle(bars.Series))));
        return $"""
            <c:barChart><c:barDir val="col"/><c:grouping val="stacked"/><c:varyColors val="0"/>
            {series}<c:gapWidth val="30"/><c:overlap val="100"/>{ChartAxes.References}</c:barChart>
            """;
    }

    /// <summary>Forecast bars are paler, as on screen.</summary>
    private string BarStyle(ChartSeries bars)
    {
        var pale = Fill(bars.Colour, ForecastBarOpacity);
        string PaleBar(int index) =>
            $"""<c:dPt><c:idx val="{index}"/><c:invertIfNegative val="0"/><c:spPr>{pale}</c:spPr></c:dPt>""";

        var forecasts = Enumerable.Range(0, chart.Categories.Count).Where(i => i >= chart.ForecastFrom);
        var paleBars = string.Concat(forecasts.Select(PaleBar));
        return $"""<c:spPr>{Fill(bars.Colour)}</c:spPr><c:invertIfNegative val="0"/>{paleBars}""";
    }

    private string LineChart()
    {
        const string Straight = """<c:smooth val="0"/>""";
        if (_data.Lines.Count == 0)
            return "";

        var series = string.Concat(_data.Lines.Select(line => Series(line.Column, LineStyle(line.Series), Straight)));
        return $"""
            <c:lineChart><c:grouping val="standard"/><c:varyColors val="0"/>
            {series}<c:marker val="1"/>{ChartAxes.References}</c:lineChart>
            """;
    }

    /// <summary>A line of one point would not be seen, so it gets a dot.</summary>
    private static string LineStyle(ChartSeries line)
    {
        var stroke = line.IsDots ? NoStroke : Stroke(line.Colour, LineWidth, line.IsDashed);
        var hasDots = line.IsDots || line.Values.Count(double.IsFinite) == 1;
        var dotStyle = $"<c:spPr>{Fill(line.Colour)}{Stroke(line.Colour, 1)}</c:spPr>";
        var marker = hasDots
            ? $"""<c:symbol val="circle"/><c:size val="6"/>{dotStyle}"""
            : """<c:symbol val="none"/>""";
        return $"<c:spPr>{stroke}</c:spPr><c:marker>{marker}</c:marker>";
    }

    /// <summary>
    /// Each of its name, labels and values is a reference to the chart's sheet, with a copy of the cells.
    /// </summary>
    private string Series(DataColumn column, string style, string closing = "")
    {
        static string Point(int index, string value) => $"""<c:pt idx="{index}"><c:v>{value}</c:v></c:pt>""";

        var index = _seriesWritten++;
        var count = chart.Categories.Count;
        var lastRow = count + 1;
        var labels = chart.Categories.Select((label, i) => Point(i, Escape(label)));
        var values = column.Values.Select((value, i) => double.IsFinite(value) ? Point(i, Number(value)) : "");
        return $"""
            <c:ser><c:idx val="{index}"/><c:order val="{index}"/>
            <c:tx><c:strRef><c:f>{ChartData.Sheet}!${column.Letter}$1</c:f>
            <c:strCache><c:ptCount val="1"/>{Point(0, Escape(column.Name))}</c:strCache></c:strRef></c:tx>
            {style}
            <c:cat><c:strRef><c:f>{ChartData.Sheet}!$A$2:$A${lastRow}</c:f>
            <c:strCache><c:ptCount val="{count}"/>{string.Concat(labels)}</c:strCache></c:strRef></c:cat>
            <c:val><c:numRef><c:f>{ChartData.Sheet}!${column.Letter}$2:${column.Letter}${lastRow}</c:f>
            <c:numCache><c:formatCode>General</c:formatCode><c:ptCount val="{count}"/>
            {string.Concat(values)}</c:numCache></c:numRef></c:val>
            {closing}</c:ser>
            """;
    }
}
