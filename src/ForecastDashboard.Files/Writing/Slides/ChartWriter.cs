using DocumentFormat.OpenXml.Packaging;
using ForecastDashboard.Files.Writing.Packs;
using static ForecastDashboard.Files.Writing.Slides.DrawingXml;

namespace ForecastDashboard.Files.Writing.Slides;

/// <summary>Writes a native chart with its workbook, so that it can be edited, restyled and pasted elsewhere.</summary>
internal sealed class ChartWriter(PackChart chart, Box box, double zoom)
{
    // In points, on the usual slide.
    private const double TitleSize = 12;
    private const double LargeChartTextSize = 12;
    private const double SmallChartTextSize = 10;
    private const double LargeChartWidth = 600;
    private const double LineWidth = 2;
    private const double LinkWidth = 0.5;

    // In ems of the chart's text.
    private const double TitleHeight = 3.5;
    private const double LeftMargin = 4.6;
    private const double RightMargin = 2.2;
    private const double RowHeight = 1.9;
    private const double LegendKeyWidth = 4;

    // In shares of the chart.
    private const double TitleWidth = 0.8;
    private const double MinPlotHeight = 0.3;

    private int _seriesWritten;

    private ChartData Data => field ??= new(chart, LettersAcross);

    private double LettersAcross => ((box.Width / TextSize) - LeftMargin - RightMargin) / TextWidth.Letter;

    private int LabelStep => chart.IsBridge || Data.Groups.Count > 0 ? 1 : chart.LabelStep(LettersAcross);

    private double TextSize => zoom * (box.Width > LargeChartWidth * zoom ? LargeChartTextSize : SmallChartTextSize);

    private ChartAxes Axes => new(chart, chart.IsBridge ? StepLabelSize() : TextSize);

    public void WriteTo(ChartPart part)
    {
        using var workbook = new MemoryStream();
        Data.Write(workbook);
        workbook.Position = 0;
        part.AddEmbeddedPackagePart(EmbeddedPackagePartType.Xlsx, "data").FeedData(workbook);

        var plot = PlotBox();
        var hasRules = chart.ForecastFrom > 0 || chart.Dividers.Count > 0;
        if (hasRules)
            part.AddNewPart<ChartDrawingPart>("divider")
                .Holding(new ChartRules(TextSize, Box.LineSpacing * TextSize / box.Height).Of(chart, plot));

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
        var across = TextSize / box.Width;
        var down = TextSize / box.Height;
        var labelRows = Data.Groups.Count > 0 ? 2 : 1;
        var under = chart.IsBridge ? 1 + (Box.LineSpacing * StepLabelLines()) : RowHeight * (labelRows + LegendRows());
        var height = Math.Max(MinPlotHeight, 1 - (down * (TitleHeight + under)));
        return chart.IsBridge
            ? new Box(0, down * TitleHeight, 1, height)
            : new Box(across * LeftMargin, down * TitleHeight, 1 - (across * (LeftMargin + RightMargin)), height);
    }

    private double StepWidth => 0.96 * box.Width / chart.Categories.Count;

    /// <summary>No word under a bridge's bar may be broken.</summary>
    private double StepLabelSize() =>
        Math.Clamp(Math.Floor(StepWidth / chart.Categories.Max(TextWidth.OfLongestWord)), TextSize / 2, TextSize);

    private int StepLabelLines() =>
        chart.Categories.Max(label => TextWidth.LinesOf(label, StepWidth / StepLabelSize()));

    /// <summary>A legend that is too long for one row is set in columns as wide as its longest name.</summary>
    private double LegendRows()
    {
        if (!chart.HasLegend)
            return 0;

        var names = chart.Lines.Select(line => line.Name).Concat(chart.Bands.Select(band => band.Name));
        double[] widths =
        [
            .. names
                .Append(chart.Bars?.Name)
                .OfType<string>()
                .Select(name => TextSize * (LegendKeyWidth + TextWidth.Of(name))),
        ];
        if (widths.Sum() <= box.Width)
            return 1;

        var columns = Math.Max(1, Math.Floor(box.Width / widths.Max()));
        return Math.Ceiling(widths.Length / columns);
    }

    private string Title()
    {
        var caption = chart.FullCaption == "" ? "" : $" ({chart.FullCaption})";
        var line = new Box(0, 0, box.Width * TitleWidth / TextWidth.Bolder, TitleSize * zoom * Box.LineSpacing);
        var size = line.FontSizeFor(chart.Title + caption, TitleSize * zoom);
        var runs = Run(chart.Title, size, Tone.Text, isBold: true) + Run(caption, size, Tone.Muted);
        return $"""
            <c:title><c:tx><c:rich><a:bodyPr/><a:p><a:pPr algn="l"/>{runs}</a:p></c:rich></c:tx>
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
            {AreaChart()}{BarChart()}{LineChart()}{Axes.Categories(
                LabelStep,
                isGrouped: Data.Groups.Count > 0
            )}{Axes.Values()}
            <c:spPr>{NoFill}</c:spPr></c:plotArea>
            """;

    private string Legend()
    {
        static string Removal(StackedArea area, int index) =>
            area.InLegend ? "" : $"""<c:legendEntry><c:idx val="{index}"/><c:delete val="1"/></c:legendEntry>""";

        if (!chart.HasLegend)
            return "";

        var removals = string.Concat(Data.Areas.Select(Removal));
        var textStyle = Axes.TextStyle(Tone.Muted);
        return $"""<c:legend><c:legendPos val="b"/>{removals}<c:overlay val="0"/>{textStyle}</c:legend>""";
    }

    private string AreaChart()
    {
        if (Data.Areas.Count == 0)
            return "";

        var series = string.Concat(Data.Areas.Select(area => Series(area.Column, AreaStyle(area.Band))));
        return $"""
            <c:areaChart><c:grouping val="stacked"/><c:varyColors val="0"/>
            {series}{ChartAxes.References}</c:areaChart>
            """;
    }

    private static string AreaStyle(ChartBand? band)
    {
        var fill = band is null ? NoFill : Fill(Tone.Accent, band.Opacity);
        return $"<c:spPr>{fill}{NoStroke}</c:spPr>";
    }

    private string BarChart()
    {
        var series = Data.Bridge is { } bridge ? BridgeBars(bridge) : PeriodBars();
        if (series == "")
            return "";

        return $"""
            <c:barChart><c:barDir val="col"/><c:grouping val="stacked"/><c:varyColors val="0"/>
            {series}<c:gapWidth val="45"/><c:overlap val="100"/>{ChartAxes.References}</c:barChart>
            """;
    }

    /// <summary>Forecast bars are paler, as on screen.</summary>
    private string PeriodBars()
    {
        if (chart.Bars is not { Tone: var tone })
            return "";
        return Series(
            Data.Bars!,
            BarStyle(Fill(tone), i => Fill(tone, i >= chart.ForecastFrom ? PackChart.ForecastOpacity : 1))
        );
    }

    private string BridgeBars(BridgeColumns bridge)
    {
        var coloured = BarStyle(Fill(Tone.Accent), i => Fill(chart.Steps[i].Tone));
        return Series(bridge.Gap, BarStyle(NoFill, _ => NoFill))
            + Series(bridge.Above, coloured)
            + Series(bridge.Below, coloured);
    }

    private string BarStyle(string usual, Func<int, string> fillAt)
    {
        string Bar(int index) =>
            $"""<c:dPt><c:idx val="{index}"/><c:invertIfNegative val="0"/><c:spPr>{fillAt(index)}</c:spPr></c:dPt>""";

        var unusual = Enumerable.Range(0, chart.Categories.Count).Where(i => fillAt(i) != usual);
        return $"""<c:spPr>{usual}</c:spPr><c:invertIfNegative val="0"/>{string.Concat(unusual.Select(Bar))}""";
    }

    private string LineChart()
    {
        const string Straight = """<c:smooth val="0"/>""";
        var linkStyle =
            $"""<c:spPr>{Stroke(Tone.Grey, LinkWidth)}</c:spPr><c:marker><c:symbol val="none"/></c:marker>""";
        var series = Data.Bridge is { } bridge
            ? Series(bridge.Top, StepLabels(), Straight)
                + string.Concat(bridge.Links.Select(links => Series(links, linkStyle, Straight)))
            : string.Concat(Data.Lines.Select(line => Series(line.Column, LineStyle(line.Series), Straight)));
        if (series == "")
            return "";

        return $"""
            <c:lineChart><c:grouping val="standard"/><c:varyColors val="0"/>
            {series}<c:marker val="1"/>{ChartAxes.References}</c:lineChart>
            """;
    }

    /// <summary>A stacked column can have no label above it, so an unseen line along the tops carries them.</summary>
    private string StepLabels()
    {
        const string ValueOnly = """
            <c:dLblPos val="t"/><c:showLegendKey val="0"/><c:showVal val="1"/><c:showCatName val="0"/>
            <c:showSerName val="0"/><c:showPercent val="0"/><c:showBubbleSize val="0"/>
            """;
        string Label(ChartStep step, int index)
        {
            var run = Run(step.Label, TextSize, step.IsTotal ? Tone.Text : step.Tone, isBold: true);
            return $"""
                <c:dLbl><c:idx val="{index}"/><c:tx><c:rich><a:bodyPr wrap="none"/><a:p>{run}</a:p></c:rich></c:tx>
                {ValueOnly}</c:dLbl>
                """;
        }

        return $"""
            <c:spPr>{NoStroke}</c:spPr><c:marker><c:symbol val="none"/></c:marker>
            <c:dLbls>{string.Concat(chart.Steps.Select(Label))}{ValueOnly}</c:dLbls>
            """;
    }

    /// <summary>A line of one point would not be seen, so it gets a dot.</summary>
    private string LineStyle(ChartSeries line)
    {
        var dotStyle = $"<c:spPr>{Fill(line.Tone)}{Stroke(line.Tone, 1)}</c:spPr>";
        var marker =
            line.Values.Count(double.IsFinite) == 1
                ? $"""<c:symbol val="circle"/><c:size val="6"/>{dotStyle}"""
                : """<c:symbol val="none"/>""";
        return $"<c:spPr>{Stroke(line.Tone, LineWidth * zoom, line.IsDashed)}</c:spPr><c:marker>{marker}</c:marker>";
    }

    /// <summary>
    /// Each of its name, labels and values is a reference to the chart's sheet, with a copy of the cells.
    /// </summary>
    private string Series(DataColumn column, string style, string closing = "")
    {
        var index = _seriesWritten++;
        var count = chart.Categories.Count;
        var lastRow = count + 1;

        var values = column.Values.Select((value, i) => double.IsFinite(value) ? Point(i, Number(value)) : "");
        return $"""
            <c:ser><c:idx val="{index}"/><c:order val="{index}"/>
            <c:tx><c:strRef><c:f>{ChartData.Sheet}!${column.Letter}$1</c:f>
            <c:strCache><c:ptCount val="1"/>{Point(0, Escape(column.Name))}</c:strCache></c:strRef></c:tx>
            {style}
            <c:cat>{Categories(lastRow)}</c:cat>
            <c:val><c:numRef><c:f>{ChartData.Sheet}!${column.Letter}$2:${column.Letter}${lastRow}</c:f>
            <c:numCache><c:formatCode>General</c:formatCode><c:ptCount val="{count}"/>
            {string.Concat(values)}</c:numCache></c:numRef></c:val>
            {closing}</c:ser>
            """;
    }

    /// <summary>Groups are the outer level of the axis, and initials or blanks the inner.</summary>
    private string Categories(int lastRow)
    {
        var count = $"""<c:ptCount val="{chart.Categories.Count}"/>""";
        if (Data.Groups.Count == 0)
        {
            var labels = string.Concat(chart.Categories.Select((label, i) => Point(i, Escape(label))));
            return $"""
                <c:strRef><c:f>{ChartData.Sheet}!$A$2:$A${lastRow}</c:f>
                <c:strCache>{count}{labels}</c:strCache></c:strRef>
                """;
        }

        var inner = string.Concat(chart.Categories.Select((_, i) => Point(i, Data.InitialOf(i))));
        var outer = string.Concat(Data.Groups.Select(group => Point(group.First, Escape(group.Label))));
        return $"""
            <c:multiLvlStrRef><c:f>{ChartData.Sheet}!{Data.AxisRange(lastRow)}</c:f>
            <c:multiLvlStrCache>{count}<c:lvl>{inner}</c:lvl><c:lvl>{outer}</c:lvl></c:multiLvlStrCache>
            </c:multiLvlStrRef>
            """;
    }

    private static string Point(int index, string value) => $"""<c:pt idx="{index}"><c:v>{value}</c:v></c:pt>""";
}
