using DocumentFormat.OpenXml;
using DocumentFormat.OpenXml.Packaging;
using static ForecastDashboard.Files.Writing.Slides.DrawingXml;

namespace ForecastDashboard.Files.Writing.Slides;

/// <summary>Writes a deck as a PowerPoint file, in which every chart, table and text can be edited.</summary>
internal sealed class DeckWriter
{
    private const double FiguresWidth = 210;
    private const double TableWidth = 350;
    private const double Gutter = 12;

    private readonly PresentationPart _presentation;
    private readonly DeckTemplate _template;
    private readonly string _source;
    private int _slides;

    private DeckWriter(PresentationPart presentation, string source) =>
        (_presentation, _template, _source) = (presentation, new DeckTemplate(presentation), source);

    public static byte[] Write(Deck deck)
    {
        using var stream = new MemoryStream();
        using (var document = PresentationDocument.Create(stream, PresentationDocumentType.Presentation))
        {
            var writer = new DeckWriter(document.AddPresentationPart(), deck.Source);
            writer.AddSlide(
                writer._template.Cover,
                Text(2, DeckTemplate.CoverTitle, deck.Title) + Text(3, DeckTemplate.CoverLines, [.. deck.Subtitle])
            );
            foreach (var slide in deck.Slides)
            {
                if (slide is ChartSlide chart)
                    writer.Add(chart);
                else
                    writer.Add((TableSlide)slide);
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
        return lines is [] or [""]
            ? ""
            : DeckTemplate.Shape(
                id,
                place,
                "",
                "<a:bodyPr/>"
                    + string.Concat(lines.Select(line => $"<a:p><a:r>{size}<a:t>{Escape(line)}</a:t></a:r></a:p>"))
            );
    }

    private static string Frame(int id, string name, string description, Box box, string uri, string content) =>
        $"""
            <p:graphicFrame><p:nvGraphicFramePr><p:cNvPr id="{id}" name="{name}" descr="{Escape(
                description
            )}"/><p:cNvGraphicFramePr/><p:nvPr/></p:nvGraphicFramePr>
            <p:xfrm>{box.Xml}</p:xfrm><a:graphic><a:graphicData uri="{uri}">{content}</a:graphicData></a:graphic></p:graphicFrame>
            """;

    private static string Figures(IReadOnlyList<SlideFigure> figures, Box box)
    {
        var line = box with { Width = box.Width - 44, Height = 28 };
        var paragraphs = figures.Select(
            (figure, i) =>
                Paragraph(figure.Label, 11, PrintColours.Muted, spaceAbove: i == 0 ? 0 : 18)
                + Paragraph(figure.Value, line.TypeFor(figure.Value, 22), PrintColours.Ink, isBold: true, spaceAbove: 2)
                + (figure.Note == "" ? "" : Paragraph(figure.Note, 11, PrintColours.Muted, spaceAbove: 2))
        );
        return $"""
            <p:sp><p:nvSpPr><p:cNvPr id="7" name="Key figures"/><p:cNvSpPr txBox="1"/><p:nvPr/></p:nvSpPr>
            <p:spPr><a:xfrm>{box.Xml}</a:xfrm><a:prstGeom prst="rect"/>{Fill(PrintColours.Subtle)}</p:spPr>
            <p:txBody><a:bodyPr wrap="square" lIns="{Length(16)}" rIns="{Length(
                12
            )}" anchor="ctr"><a:noAutofit/></a:bodyPr>{string.Concat(paragraphs)}</p:txBody></p:sp>
            """;
    }

    private static string TableFrame(string description, Box box, (string Xml, double Height) table) =>
        Frame(
            8,
            "Table",
            description,
            box with
            {
                Height = table.Height,
            },
            "http://schemas.openxmlformats.org/drawingml/2006/table",
            table.Xml
        );

    private void Add(ChartSlide slide)
    {
        var (body, width) = (
            DeckTemplate.Body,
            slide.Table is not null ? TableWidth
            : slide.Figures.Count > 0 ? FiguresWidth
            : -Gutter
        );
        var (left, right) = (
            body with
            {
                Width = body.Width - width - Gutter,
            },
            body with
            {
                Left = body.Left + body.Width - width,
                Width = width,
            }
        );
        var beside =
            slide.Table is { } table ? TableFrame(table.Title, right, new SlideTable(table, width).Whole())
            : slide.Figures.Count > 0 ? Figures(slide.Figures, right)
            : "";
        var frame = Frame(
            6,
            "Chart",
            slide.Chart.Title,
            left,
            ChartUri,
            $"""<c:chart xmlns:c="{ChartUri}" r:id="chart"/>"""
        );
        new ChartWriter(slide.Chart, left.Width).WriteTo(
            AddContent(slide, frame + beside).AddNewPart<ChartPart>("chart")
        );
    }

    private void Add(TableSlide slide)
    {
        var pages = new SlideTable(slide, DeckTemplate.Body.Width).Pages();
        foreach (var (i, page) in pages.Index())
            AddContent(
                pages.Count == 1 ? slide : slide with { Title = $"{slide.Title} ({i + 1} of {pages.Count})" },
                TableFrame(slide.Title, DeckTemplate.Body, page)
            );
    }

    private SlidePart AddContent(Slide slide, string shapes)
    {
        var number = $"<a:bodyPr/><a:p>{DeckTemplate.NumberField(Number(_slides + 1))}</a:p>";
        return AddSlide(
            _template.Content,
            Text(2, DeckTemplate.Title, slide.Title)
                + Text(3, DeckTemplate.Lead, slide.Lead)
                + shapes
                + Text(4, DeckTemplate.Footer, _source)
                + DeckTemplate.Shape(5, DeckTemplate.SlideNumber, "", number)
        );
    }

    private SlidePart AddSlide(SlideLayoutPart layout, string shapes)
    {
        var slide = _presentation
            .AddNewPart<SlidePart>($"slide{++_slides}")
            .Holding($"<p:sld {SlideNamespaces}><p:cSld>{DeckTemplate.Tree(shapes)}</p:cSld></p:sld>");
        slide.AddPart(layout, "layout");
        return slide;
    }

    private void Close()
    {
        _presentation
            .AddNewPart<PresentationPropertiesPart>("properties")
            .Holding($"<p:presentationPr {SlideNamespaces}/>");
        _presentation.Holding(
            $"""
            <p:presentation {SlideNamespaces}><p:sldMasterIdLst><p:sldMasterId id="2147483648" r:id="master"/></p:sldMasterIdLst>
            <p:sldIdLst>{string.Concat(
                Enumerable.Range(1, _slides).Select(number =>
                    $"""<p:sldId id="{255 + number}" r:id="slide{number}"/>"""
                )
            )}</p:sldIdLst>
            <p:sldSz cx="{Length(DeckTemplate.Width)}" cy="{Length(
                DeckTemplate.Height
            )}"/><p:notesSz cx="6858000" cy="9144000"/></p:presentation>
            """
        );
    }
}
