using static ForecastDashboard.Files.Writing.Slides.DrawingXml;

namespace ForecastDashboard.Files.Writing.Slides;

/// <summary>The shaded panel of figures beside a chart. Sizes are in points.</summary>
internal static class KeyFigures
{
    public const double Width = 210;

    private const double LeftInset = 16;
    private const double RightInset = 12;
    private const double LabelSize = 11;
    private const double ValueSize = 22;
    private const double SpaceBetweenFigures = 18;
    private const double SpaceBetweenLines = 2;

    /// <summary>One line with room to spare, since the width of a value is only estimated.</summary>
    private static readonly Box ValueLine = new(0, 0, Width - 44, 28);

    public static string Shape(int id, IReadOnlyList<SlideFigure> figures, Box box) =>
        $"""
            <p:sp><p:nvSpPr><p:cNvPr id="{id}" name="Key figures"/><p:cNvSpPr txBox="1"/><p:nvPr/></p:nvSpPr>
            <p:spPr>{box.Rectangle}{Fill(PrintColours.Subtle)}</p:spPr>
            <p:txBody>
            <a:bodyPr wrap="square" lIns="{Length(LeftInset)}" rIns="{Length(RightInset)}" anchor="ctr">
            <a:noAutofit/></a:bodyPr>
            {string.Concat(figures.Select(Paragraphs))}</p:txBody></p:sp>
            """;

    private static string Paragraphs(SlideFigure figure, int index)
    {
        var spaceAbove = index == 0 ? 0 : SpaceBetweenFigures;
        var label = Paragraph(figure.Label, LabelSize, PrintColours.Muted, spaceAbove: spaceAbove);
        var valueSize = ValueLine.FontSizeFor(figure.Value, ValueSize);
        var value = Paragraph(figure.Value, valueSize, PrintColours.Ink, isBold: true, spaceAbove: SpaceBetweenLines);
        if (figure.Note == "")
            return label + value;
        return label + value + Paragraph(figure.Note, LabelSize, PrintColours.Muted, spaceAbove: SpaceBetweenLines);
    }
}
