using ForecastDashboard.Files.Writing.Excel;
using ForecastDashboard.Files.Writing.Packs;
using static ForecastDashboard.Files.Writing.Slides.DrawingXml;

namespace ForecastDashboard.Files.Writing.Slides;

/// <summary>A chart's axes, with labels of this size: periods or steps across, and amounts up.</summary>
internal sealed class ChartAxes(PackChart chart, double points)
{
    /// <summary>What each group of series says to be drawn on these axes.</summary>
    public const string References = """<c:axId val="1"/><c:axId val="2"/>""";

    private const double AxisWidth = 0.75;
    private const double GridlineWidth = 0.5;

    /// <summary>
    /// Labels stay level. At an angle of exactly 0 LibreOffice draws them all, whatever their step, and so on top of
    /// one another. At the least other angle it leaves some out.
    /// </summary>
    public string TextStyle(Tone tone, int step = 1)
    {
        var angle = $"""rot="{(step == 1 ? 0 : 1)}" vert="horz" """;
        return $"""<c:txPr><a:bodyPr {angle}/><a:p><a:pPr>{Font("defRPr", points, tone)}</a:pPr></a:p></c:txPr>""";
    }

    public string Categories(int step, bool isGrouped)
    {
        return $"""
            <c:catAx><c:axId val="1"/><c:scaling><c:orientation val="minMax"/></c:scaling>
            <c:delete val="0"/><c:axPos val="b"/>
            <c:numFmt formatCode="General" sourceLinked="0"/>
            <c:majorTickMark val="none"/><c:minorTickMark val="none"/><c:tickLblPos val="low"/>
            <c:spPr>{Stroke(Tone.Grey, AxisWidth)}</c:spPr>{TextStyle(chart.IsBridge ? Tone.Text : Tone.Muted, step)}
            <c:crossAx val="2"/><c:crosses val="autoZero"/><c:auto val="0"/>
            <c:lblOffset val="{(isGrouped ? 0 : 100)}"/><c:tickLblSkip val="{step}"/><c:noMultiLvlLbl val="{(
                isGrouped ? 0 : 1
            )}"/></c:catAx>
            """;
    }

    /// <summary>Every bar of a bridge is labelled, so it needs neither labels nor gridlines here.</summary>
    public string Values()
    {
        var axis = ValueAxis.Of(chart);
        var bounds = $"""<c:max val="{Number(axis.High)}"/><c:min val="{Number(axis.Low)}"/>""";
        var gridlines = $"<c:majorGridlines><c:spPr>{Stroke(Tone.Gridline, GridlineWidth)}</c:spPr></c:majorGridlines>";
        var step = $"""<c:majorUnit val="{Number(axis.Step)}"/>""";
        return $"""
            <c:valAx><c:axId val="2"/><c:scaling><c:orientation val="minMax"/>{bounds}</c:scaling>
            <c:delete val="{(chart.IsBridge ? 1 : 0)}"/><c:axPos val="l"/>{(chart.IsBridge ? "" : gridlines)}
            <c:numFmt formatCode="{new AmountFormat().Code(axis.Decimals)}" sourceLinked="0"/>
            <c:majorTickMark val="none"/><c:minorTickMark val="none"/><c:tickLblPos val="nextTo"/>
            <c:spPr>{NoStroke}</c:spPr>{TextStyle(Tone.Muted)}
            <c:crossAx val="1"/><c:crosses val="autoZero"/><c:crossBetween val="between"/>{step}</c:valAx>
            """;
    }
}
