using DocumentFormat.OpenXml;
using DocumentFormat.OpenXml.Packaging;
using static ForecastDashboard.Files.Writing.Slides.DrawingXml;

namespace ForecastDashboard.Files.Writing.Slides;

/// <summary>Writes a deck as a PowerPoint file, in which every chart, table and text can be edited.</summary>
internal sealed class DeckWriter
{
    private const double TableWidth = 350;
    private const double Gutter = 12;

    /// <summary>The format's lowest id for a slide.</summary>
    private const int FirstSlideId = 256;

    // The shapes of a slide.
    private const int TitleId = 2;
    private const int LeadId = 3;
    private const int FooterId = 4;
    private const int NumberId = 5;
    private const int ChartId = 6;
    private const int FiguresId = 7;
    private const int TableId = 8;

    private readonly PresentationPart _presentation;
    private readonly DeckTemplate _template;
    private readonly string _source;
    private int _slides;

    private DeckWriter(PresentationPart presentation, string source)
    {
        _presentation = presentation;
        _template = new DeckTemplate(presentation);
        _source = source;
    }

    public static byte[] Write(Deck deck)
    {
        using var stream = new MemoryStream();
        using (var document = PresentationDocument.Create(stream, PresentationDocumentType.Presentation))
        {
            var writer = new DeckWriter(document.AddPresentationPart(), deck.Source);
            writer.AddCover(deck);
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

    /// <summary>A placeholder's text, at the layout's font size unless that would not fit.</summary>
    private static string Text(int id, Placeholder place, params string[] lines)
    {
        if (lines is [] or [""])
            return "";

        var points = place.Box.FontSizeFor(string.Concat(lines), place.Points);
        var size = points < place.Points ? $"""<a:rPr sz="{Centipoints(points)}"/>""" : "";
        var paragraphs = lines.Select(line => $"<a:p><a:r>{size}<a:t>{Escape(line)}</a:t></a:r></a:p>");
        return DeckTemplate.Shape(id, place, geometry: "", "<a:bodyPr/>" + string.Concat(paragraphs));
    }

    private static string Frame(int id, string name, string description, Box box, string uri, string content) =>
        $"""
            <p:graphicFrame><p:nvGraphicFramePr>
            <p:cNvPr id="{id}" name="{name}" descr="{Escape(description)}"/><p:cNvGraphicFramePr/><p:nvPr/>
            </p:nvGraphicFramePr>
            <p:xfrm>{box.Xml}</p:xfrm>
            <a:graphic><a:graphicData uri="{uri}">{content}</a:graphicData></a:graphic></p:graphicFrame>
            """;

    private static string TableFrame(string description, Box box, (string Xml, double Height) table) =>
        Frame(TableId, "Table", description, box with { Height = table.Height }, TableUri, table.Xml);

    /// <summary>The table or the figures at the right of a chart, and the width that they take from it.</summary>
    private static (string Xml, double Width) SidePanel(ChartSlide slide)
    {
        static Box AtRight(double width) =>
            DeckTemplate.Body with
            {
                Left = DeckTemplate.Body.Right - width,
                Width = width,
            };

        if (slide.Table is { } table)
        {
            var rows = new SlideTable(table, TableWidth).Whole();
            return (TableFrame(table.Title, AtRight(TableWidth), rows), TableWidth + Gutter);
        }

        if (slide.Figures.Count > 0)
            return (KeyFigures.Shape(FiguresId, slide.Figures, AtRight(KeyFigures.Width)), KeyFigures.Width + Gutter);
        return ("", 0);
    }

    private void AddCover(Deck deck)
    {
        var title = Text(TitleId, DeckTemplate.CoverTitle, deck.Title);
        var subtitle = Text(LeadId, DeckTemplate.CoverLines, [.. deck.Subtitle]);
        AddSlide(_template.Cover, title + subtitle);
    }

    private void Add(ChartSlide slide)
    {
        const string ChartReference = $"""<c:chart xmlns:c="{ChartUri}" r:id="chart"/>""";
        var panel = SidePanel(slide);
        var box = DeckTemplate.Body with { Width = DeckTemplate.Body.Width - panel.Width };
        var frame = Frame(ChartId, "Chart", slide.Chart.Title, box, ChartUri, ChartReference);
        var part = AddContent(slide, frame + panel.Xml).AddNewPart<ChartPart>("chart");
        new ChartWriter(slide.Chart, box.Width).WriteTo(part);
    }

    private void Add(TableSlide slide)
    {
        var pages = new SlideTable(slide, DeckTemplate.Body.Width).Pages();
        foreach (var (i, page) in pages.Index())
        {
            var title = pages.Count == 1 ? slide.Title : $"{slide.Title} ({i + 1} of {pages.Count})";
            AddContent(slide with { Title = title }, TableFrame(slide.Title, DeckTemplate.Body, page));
        }
    }

    private SlidePart AddContent(Slide slide, string shapes)
    {
        var title = Text(TitleId, DeckTemplate.Title, slide.Title);
        var lead = Text(LeadId, DeckTemplate.Lead, slide.Lead);
        var footer = Text(FooterId, DeckTemplate.Footer, _source);
        var numberText = $"<a:bodyPr/><a:p>{DeckTemplate.NumberField(Number(_slides + 1))}</a:p>";
        var number = DeckTemplate.Shape(NumberId, DeckTemplate.SlideNumber, geometry: "", numberText);
        return AddSlide(_template.Content, title + lead + shapes + footer + number);
    }

    private SlidePart AddSlide(SlideLayoutPart layout, string shapes)
    {
        _slides++;
        var slide = _presentation.AddNewPart<SlidePart>($"slide{_slides}");
        slide.Holding($"<p:sld {SlideNamespaces}><p:cSld>{DeckTemplate.Tree(shapes)}</p:cSld></p:sld>");
        slide.AddPart(layout, "layout");
        return slide;
    }

    private void Close()
    {
        var properties = _presentation.AddNewPart<PresentationPropertiesPart>("properties");
        properties.Holding($"<p:presentationPr {SlideNamespaces}/>");

        static string SlideEntry(int index) => $"""<p:sldId id="{FirstSlideId + index}" r:id="slide{index + 1}"/>""";
        var slides = string.Concat(Enumerable.Range(0, _slides).Select(SlideEntry));
        _presentation.Holding(
            $"""
            <p:presentation {SlideNamespaces}>
            <p:sldMasterIdLst><p:sldMasterId id="{DeckTemplate.MasterId}" r:id="master"/></p:sldMasterIdLst>
            <p:sldIdLst>{slides}</p:sldIdLst>
            <p:sldSz cx="{Length(DeckTemplate.Width)}" cy="{Length(DeckTemplate.Height)}"/>
            <p:notesSz cx="6858000" cy="9144000"/></p:presentation>
            """
        );
    }
}
