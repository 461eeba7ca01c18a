using static ForecastDashboard.Files.Writing.Slides.DrawingXml;

namespace ForecastDashboard.Files.Writing.Slides;

/// <summary>
/// The line between actual and forecast and the other upright lines, with their words. They are shapes that belong to
/// the chart, so they move and stretch with it. Every box here is in shares of the chart.
/// </summary>
internal static class ChartRules
{
    private const double LineHeight = 0.05;
    private const double LabelWidth = 0.2;

    public static string Of(SlideChart chart, Box plot)
    {
        double X(int before) => plot.Left + (plot.Width * before / chart.Categories.Count);
        List<(string Name, Box Box, string Drawing, string Text)> shapes = [];
        void Line(string name, double x, double top, string stroke) =>
            shapes.Add(
                (name, new Box(x, top, 0, plot.Top + plot.Height - top), $"""<a:prstGeom prst="line"/>{stroke}""", "")
            );
        void Words(string words, double x, double top, bool isBefore) =>
            shapes.Add(
                (
                    words,
                    new Box(isBefore ? x - LabelWidth : x, top, LabelWidth, LineHeight),
                    """<a:prstGeom prst="rect"/><a:noFill/>""",
                    $"""<cdr:txBody><a:bodyPr lIns="{Length(3)}" tIns="0" rIns="{Length(3)}" bIns="0"/>{Paragraph(words, 10, PrintColours.Muted, align: isBefore ? "r" : "l")}</cdr:txBody>"""
                )
            );

        if (chart.ForecastFrom is > 0 and var first)
        {
            Line("First forecast", X(first), plot.Top - LineHeight, Stroke(PrintColours.Muted, 0.75));
            Words("Actual", X(first), plot.Top - LineHeight, isBefore: true);
            Words("Forecast", X(first), plot.Top - LineHeight, isBefore: false);
        }

        foreach (var (before, label) in chart.Dividers)
        {
            Line(label, X(before), plot.Top, Stroke(PrintColours.Muted, 0.75, isDashed: true));
            Words(label, X(before), plot.Top, isBefore: X(before) > LabelWidth);
        }

        return $"""<c:userShapes xmlns:c="{ChartUri}" xmlns:cdr="{ChartUri}Drawing" {Namespaces}>"""
            + string.Concat(
                shapes.Select(
                    (shape, i) =>
                        $"""
                            <cdr:relSizeAnchor><cdr:from><cdr:x>{Number(
                                Math.Max(0, shape.Box.Left)
                            )}</cdr:x><cdr:y>{Number(shape.Box.Top)}</cdr:y></cdr:from>
                            <cdr:to><cdr:x>{Number(
                                Math.Min(1, shape.Box.Left + shape.Box.Width)
                            )}</cdr:x><cdr:y>{Number(shape.Box.Top + shape.Box.Height)}</cdr:y></cdr:to>
                            <cdr:sp><cdr:nvSpPr><cdr:cNvPr id="{i + 2}" name="{Escape(
                                shape.Name
                            )}"/><cdr:cNvSpPr/></cdr:nvSpPr><cdr:spPr>{shape.Drawing}</cdr:spPr>{shape.Text}</cdr:sp></cdr:relSizeAnchor>
                            """
                )
            )
            + "</c:userShapes>";
    }
}
