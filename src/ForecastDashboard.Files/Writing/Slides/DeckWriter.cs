using DocumentFormat.OpenXml;
using DocumentFormat.OpenXml.Packaging;
using static ForecastDashboard.Files.DrawingXml;

namespace ForecastDashboard.Files;

/// <summary>Writes a deck as a PowerPoint file, in which every chart, table and text can be edited.</summary>
internal sealed class DeckWriter
{
    private const double FiguresWidth = 190;

    private readonly PresentationPart _presentation;
    private readonly DeckTemplate _template;
    private readonly string _source;
    private int _slides;

    private DeckWriter(PresentationPart presentation, string source) => (_presentation, _template, _source) = (presentation, new DeckTemplate(presentation), source);

    public static byte[] Write(Deck deck)
    {
        using var stream = new MemoryStream();
        using (var document = PresentationDocument.Create(stream, PresentationDocumentType.Presentation))
        {
            var writer = new DeckWriter(document.AddPresentationPart(), deck.Source);
            writer.AddSlide(writer._template.Cover, Text(2, DeckTemplate.CoverTitle, deck.Title) + Text(3, DeckTemplate.CoverLines, [.. deck.Subtitle]));
            foreach (var slide in deck.Slides)
            {
                if (slide is ChartSlide chart) writer.Add(chart);
                else writer.Add((TableSlide)slide);
            }

            writer.Close();
        }

        return stream.ToArray();
    }

    /// <summary>A placeholder's text, in the layout's type unless that would not fit.</summary>
    private static string Text(int id, Placeholder place, params string[] lines)
    {
        var points = place.Box.TypeFor(string.Concat(lines), place.Points);
        var size = points < place.Points ? $"""<a:rPr sz="{Number(points * 100)}"/>""" : "";
        return lines is [] or [""] ? "" : DeckTemplate.Shape(id, place, "", "<a:bodyPr/>" + string.Concat(lines.Select(line => $"<a:p><a:r>{size}<a:t>{Escape(line)}</a:t></a:r></a:p>")));
    }

    private static string Frame(string name, string description, Box box, string uri, string content) => $"""
        <p:graphicFrame><p:nvGraphicFramePr><p:cNvPr id="6" name="{name}" descr="{Escape(description)}"/><p:cNvGraphicFramePr/><p:nvPr/></p:nvGraphicFramePr>
        <p:xfrm>{box.Xml}</p:xfrm><a:graphic><a:graphicData uri="{uri}">{content}</a:graphicData></a:graphic></p:graphicFrame>
        """;

    private static string Figures(IReadOnlyList<SlideFigure> figures, Box box)
    {
        var line = box with { Width = box.Width - 32, Height = 28 };
        var paragraphs = figures.Select((figure, i) => Paragraph(figure.Label, 11, PrintColours.Muted, spaceAbove: i == 0 ? 0 : 18)
            + Paragraph(figure.Value, line.TypeFor(figure.Value, 22), PrintColours.Ink, isBold: true, spaceAbove: 2)
            + (figure.Note == "" ? "" : Paragraph(figure.Note, 11, PrintColours.Muted, spaceAbove: 2)));
        return $"""
            <p:sp><p:nvSpPr><p:cNvPr id="7" name="Key figures"/><p:cNvSpPr txBox="1"/><p:nvPr/></p:nvSpPr>
            <p:spPr><a:xfrm>{box.Xml}</a:xfrm><a:prstGeom prst="rect"/>{Fill(PrintColours.Subtle)}</p:spPr>
            <p:txBody><a:bodyPr wrap="square" lIns="{Length(16)}" rIns="{Length(12)}" anchor="ctr"><a:noAutofit/></a:bodyPr>{string.Concat(paragraphs)}</p:txBody></p:sp>
            """;
    }

    private void Add(ChartSlide slide)
    {
        var body = DeckTemplate.Body;
        var beside = slide.Figures.Count == 0 ? "" : Figures(slide.Figures, body with { Left = body.Left + body.Width - FiguresWidth, Width = FiguresWidth });
        var frame = Frame("Chart", slide.Chart.Title, beside == "" ? body : body with { Width = body.Width - FiguresWidth - 12 }, ChartUri, $"""<c:chart xmlns:c="{ChartUri}" r:id="chart"/>""");
        new ChartWriter(slide.Chart).WriteTo(AddContent(slide, frame + beside).AddNewPart<ChartPart>("chart"));
    }

    private void Add(TableSlide slide)
    {
        var pages = new SlideTable(slide).Pages();
        foreach (var (i, (xml, height)) in pages.Index())
        {
            var page = pages.Count == 1 ? slide : slide with { Title = $"{slide.Title} ({i + 1} of {pages.Count})" };
            AddContent(page, Frame("Table", slide.Title, DeckTemplate.Body with { Height = height }, "http://schemas.openxmlformats.org/drawingml/2006/table", xml));
        }
    }

    private SlidePart AddContent(Slide slide, string shapes)
    {
        var number = $$"""<a:bodyPr/><a:p><a:fld id="{7C5A1E60-3B0D-4C55-9F41-2E8D6A0B4F17}" type="slidenum"><a:t>{{_slides + 1}}</a:t></a:fld></a:p>""";
        return AddSlide(
            _template.Content,
            Text(2, DeckTemplate.Title, slide.Title) + Text(3, DeckTemplate.Lead, slide.Lead) + shapes + Text(4, DeckTemplate.Footer, _source) + DeckTemplate.Shape(5, DeckTemplate.SlideNumber, "", number));
    }

    private SlidePart AddSlide(SlideLayoutPart layout, string shapes)
    {
        var slide = _presentation.AddNewPart<SlidePart>($"slide{++_slides}").Holding($"<p:sld {SlideNamespaces}><p:cSld>{DeckTemplate.Tree(shapes)}</p:cSld></p:sld>");
        slide.AddPart(layout, "layout");
        return slide;
    }

    private void Close()
    {
        _presentation.AddNewPart<PresentationPropertiesPart>("properties").Holding($"<p:presentationPr {SlideNamespaces}/>");
        _presentation.Holding($"""
            <p:presentation {SlideNamespaces}><p:sldMasterIdLst><p:sldMasterId id="2147483648" r:id="master"/></p:sldMasterIdLst>
            <p:sldIdLst>{string.Concat(Enumerable.Range(1, _slides).Select(number => $"""<p:sldId id="{255 + number}" r:id="slide{number}"/>"""))}</p:sldIdLst>
            <p:sldSz cx="{Length(DeckTemplate.Width)}" cy="{Length(DeckTemplate.Height)}"/><p:notesSz cx="6858000" cy="9144000"/></p:presentation>
            """);
    }
}
