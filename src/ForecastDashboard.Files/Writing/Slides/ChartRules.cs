using ForecastDashboard.Files.Writing.Packs;
using static ForecastDashboard.Files.Writing.Slides.DrawingXml;

namespace ForecastDashboard.Files.Writing.Slides;

/// <summary>
/// The line between actual and forecast and the other upright lines, with their words. They are shapes that belong to
/// the chart, so they move and stretch with it. Every box here is in shares of the chart.
/// </summary>
/// <param name="points">The size of the words.</param>
/// <param name="lineHeight">Their height.</param>
internal sealed class ChartRules(double points, double lineHeight)
{
    private const double LabelWidth = 0.25;

    // In points.
    private const double LabelInset = 3;
    private const double RuleWidth = 0.75;

    public string Of(PackChart chart, Box plot)
    {
        double LeftOf(int category) => plot.Left + (plot.Width * category / chart.Categories.Count);

        List<ChartShape> shapes = [];
        if (chart.ForecastFrom > 0)
        {
            var x = LeftOf(chart.ForecastFrom.Value);
            var top = plot.Top - lineHeight;
            shapes.Add(Rule("First forecast", x, top, plot.Bottom, isDashed: false));
            shapes.Add(Label("Actual", x, top, isBefore: true));
            shapes.Add(Label("Forecast", x, top, isBefore: false));
        }

        foreach (var (category, label) in chart.Dividers)
        {
            var x = LeftOf(category);
            shapes.Add(Rule(label, x, plot.Top, plot.Bottom, isDashed: true));
            shapes.Add(Label(label, x, plot.Top, isBefore: x > LabelWidth));
        }

        var anchored = string.Concat(shapes.Select(Anchored));
        return $"""
            <c:userShapes xmlns:c="{ChartUri}" xmlns:cdr="{ChartUri}Drawing" {Namespaces}>{anchored}</c:userShapes>
            """;
    }

    private static ChartShape Rule(string name, double x, double top, double bottom, bool isDashed)
    {
        var stroke = Stroke(Tone.Grey, RuleWidth, isDashed);
        return new(name, new Box(x, top, 0, bottom - top), $"""<a:prstGeom prst="line"/>{stroke}""", Text: "");
    }

    private ChartShape Label(string words, double x, double top, bool isBefore)
    {
        var box = new Box(isBefore ? x - LabelWidth : x, top, LabelWidth, lineHeight);
        var inset = Length(LabelInset);
        var paragraph = Paragraph(words, points, Tone.Muted, align: isBefore ? "r" : "l");
        var text = $"""
            <cdr:txBody><a:bodyPr lIns="{inset}" tIns="0" rIns="{inset}" bIns="0"/>{paragraph}</cdr:txBody>
            """;
        return new(words, box, """<a:prstGeom prst="rect"/><a:noFill/>""", text);
    }

    private static string Anchored(ChartShape shape, int index)
    {
        var left = Number(Math.Max(0, shape.Box.Left));
        var right = Number(Math.Min(1, shape.Box.Right));
        return $"""
            <cdr:relSizeAnchor>
            <cdr:from><cdr:x>{left}</cdr:x><cdr:y>{Number(shape.Box.Top)}</cdr:y></cdr:from>
            <cdr:to><cdr:x>{right}</cdr:x><cdr:y>{Number(shape.Box.Bottom)}</cdr:y></cdr:to>
            <cdr:sp>
            <cdr:nvSpPr><cdr:cNvPr id="{FirstShapeId + index}" name="{Escape(shape.Name)}"/><cdr:cNvSpPr/></cdr:nvSpPr>
            <cdr:spPr>{shape.Drawing}</cdr:spPr>{shape.Text}
            </cdr:sp>
            </cdr:relSizeAnchor>
            """;
    }

    private sealed record ChartShape(string Name, Box Box, string Drawing, string Text);
}
