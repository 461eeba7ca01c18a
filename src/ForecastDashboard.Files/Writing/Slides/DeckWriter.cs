using DocumentFormat.OpenXml.Packaging;
using DocumentFormat.OpenXml.Presentation;
using ForecastDashboard.Files.Writing.Packs;
using static ForecastDashboard.Files.Writing.Slides.DrawingXml;

namespace ForecastDashboard.Files.Writing.Slides;

/// <summary>Writes a pack as a PowerPoint file, in which every chart, table and text can be edited.</summary>
internal sealed class DeckWriter
{
    /// <summary>The format's lowest id for a slide.</summary>
    private const uint FirstSlideId = 256;

    // In points, on the usual slide.
    private const double LeadSize = 13;
    private const double NoteSize = 8.5;
    private const double FigureSize = 22;
    private const double RemarkSize = 11;
    private const double CardInset = 12;
    private const double Gap = 10;

    /// <summary>The share of the body that a lead, or the notes, may take before their type shrinks.</summary>
    private const double MaxTextShare = 0.16;

    /// <summary>The share of the body that a table may take when there is a chart under it.</summary>
    private const double TableShareAboveChart = 0.5;

    private readonly PresentationPart _presentation;
    private readonly SlideIdList _slides = new();
    private readonly DeckLayouts _layouts;
    private readonly string _source;

    private DeckWriter(PresentationPart presentation, string source)
    {
        _presentation = presentation;
        _layouts = new DeckLayouts(presentation);
        _source = source;
        presentation.Presentation!.SlideIdList = _slides;
    }

    private double Zoom => _layouts.Zoom;

    /// <param name="pack">What to write.</param>
    /// <param name="template">A result of <see cref="DeckTemplate.From"/>; null for the plain one.</param>
    public static byte[] Write(Pack pack, byte[]? template = null)
    {
        using var stream = new MemoryStream();
        stream.Write(template ?? PlainTemplate.Content());
        using (var document = PresentationDocument.Open(stream, isEditable: true))
        {
            var writer = new DeckWriter(document.PresentationPart!, pack.Source);
            writer.AddCover(pack);
            foreach (var page in pack.Pages)
                writer.Add(page);
        }

        return stream.ToArray();
    }

    private void AddCover(Pack pack)
    {
        var layout = _layouts.Cover;
        var shapes = new SlideShapes();
        shapes.AddText("Title", layout.Title, pack.Title);
        if ((layout.Find("subTitle") ?? layout.Find("body")) is { } subtitle)
        {
            shapes.AddText("Subtitle", subtitle, pack.Subtitle);
        }
        else
        {
            var under = layout.Title.Box with { Top = layout.Title.Box.Bottom + (Gap * Zoom) };
            shapes.AddTextBox(
                "Subtitle",
                under,
                pack.Subtitle.Select(line => Paragraph(line, LeadSize * Zoom, Tone.Muted))
            );
        }

        AddSlide(layout, shapes);
    }

    /// <summary>A table that is too long for a slide goes on over several. Any charts are on the last.</summary>
    private void Add(PackPage page)
    {
        var lead = Block(page.Lead == "" ? [] : [page.Lead], LeadSize);
        var notes = Block([.. page.Notes, _source], NoteSize);
        var body = _layouts.Body.Below(lead.Height + (Gap * Zoom));
        body = body with { Height = body.Height - notes.Height - (Gap * Zoom / 2) };

        var figuresHeight = page.Figures.Count == 0 ? 0 : CardHeight(page.Figures) + (Gap * Zoom);
        var room = body.Below(figuresHeight);
        var tableRoom = page.Charts.Count == 0 ? room : room with { Height = TableShareAboveChart * room.Height };
        var tables = page.Table is null ? [] : new SlideTable(page.Table.Summary(), tableRoom, Zoom).Parts();
        var count = Math.Max(1, tables.Count);
        for (var i = 0; i < count; i++)
        {
            var shapes = new SlideShapes();
            shapes.AddText(
                "Title",
                _layouts.Content.Title,
                count == 1 ? page.Title : $"{page.Title} ({i + 1} of {count})"
            );
            lead.AddTo(shapes, "Lead", _layouts.Body, Tone.Text);
            AddFigures(shapes, page.Figures, body);

            var table = tables.ElementAtOrDefault(i);
            if (table is not null)
                shapes.AddFrame("Table", page.Title, room with { Height = table.Height }, TableUri, table.Xml);
            var charts = i == count - 1 ? page.Charts : [];
            var boxes = AddCharts(shapes, charts, table is null ? room : room.Below(table.Height + (Gap * Zoom)));
            notes.AddTo(shapes, "Notes", _layouts.Body.Below(_layouts.Body.Height - notes.Height), Tone.Muted);
            AddFooters(shapes);

            var slide = AddSlide(_layouts.Content, shapes);
            foreach (var (k, chart) in charts.Index())
                new ChartWriter(chart, boxes[k], Zoom).WriteTo(slide.AddNewPart<ChartPart>($"chart{k}"));
        }
    }

    private TextBlock Block(IReadOnlyList<string> lines, double size)
    {
        var body = _layouts.Body;
        double HeightAt(double points) => lines.Sum(line => body.HeightOf(line, points));
        var fitting = size * Zoom;
        while (fitting > Box.MinFontSize * Zoom && HeightAt(fitting) > MaxTextShare * body.Height)
            fitting--;
        return new(lines, fitting, HeightAt(fitting));
    }

    private double CardHeight(IReadOnlyList<PackFigure> figures)
    {
        var smallLines = 1 + figures.Max(figure => figure.Remarks.Count);
        return Zoom * ((Box.LineSpacing * (FigureSize + (smallLines * RemarkSize))) + CardInset);
    }

    private void AddFigures(SlideShapes shapes, IReadOnlyList<PackFigure> figures, Box body)
    {
        foreach (var (i, figure) in figures.Index())
        {
            var card = body.Column(i, figures.Count, Gap * Zoom) with { Height = CardHeight(figures) };
            string OneLine(string text, double size, Tone tone, bool isBold = false)
            {
                var line = new Box(0, 0, card.Width - (2 * CardInset * Zoom), size * Zoom * Box.LineSpacing);
                return Paragraph(text, line.FontSizeFor(text, size * Zoom), tone, isBold);
            }

            string[] paragraphs =
            [
                OneLine(figure.Label, RemarkSize, Tone.Muted, isBold: true),
                OneLine(figure.Value, FigureSize, Tone.Text, isBold: true),
                .. figure.Remarks.Select(remark => OneLine(remark.Text, RemarkSize, remark.Tone ?? Tone.Muted)),
            ];
            shapes.AddTextBox("Key figure", card, paragraphs, CardInset * Zoom);
        }
    }

    private List<Box> AddCharts(SlideShapes shapes, IReadOnlyList<PackChart> charts, Box room)
    {
        var across = Math.Min(charts.Count, 2);
        List<Box> boxes = [];
        foreach (var (k, chart) in charts.Index())
        {
            boxes.Add(room.Row(k / across, (charts.Count + 1) / 2).Column(k % across, across, Gap * Zoom));
            var reference = $"""<c:chart xmlns:c="{ChartUri}" r:id="chart{k}"/>""";
            shapes.AddFrame("Chart", chart.Title, boxes[k], ChartUri, reference);
        }

        return boxes;
    }

    private void AddFooters(SlideShapes shapes)
    {
        if (_layouts.Content.Find("ftr") is { HasOwnText: true } footer)
            shapes.AddText("Footer", footer, footer.Text);

        if (_layouts.Content.Find("sldNum") is { } number)
        {
            var field = SlideShapes.NumberField(Number(_slides.ChildElements.Count + 1));
            shapes.AddPlaceholder("Slide number", number.Role, $"<a:bodyPr/><a:p>{field}</a:p>");
        }
    }

    private SlidePart AddSlide(SlideLayout layout, SlideShapes shapes)
    {
        var slide = _presentation.AddNewPart<SlidePart>();
        slide.Holding($"<p:sld {SlideNamespaces}><p:cSld>{SlideShapes.Tree(shapes.Xml)}</p:cSld></p:sld>");
        slide.AddPart(layout.Part, "layout");

        var id = FirstSlideId + (uint)_slides.ChildElements.Count;
        _slides.Append(new SlideId { Id = id, RelationshipId = _presentation.GetIdOfPart(slide) });
        return slide;
    }

    /// <summary>Paragraphs across the body, with the size and the height in which they fit.</summary>
    private sealed record TextBlock(IReadOnlyList<string> Lines, double Points, double Height)
    {
        public void AddTo(SlideShapes shapes, string name, Box corner, Tone tone)
        {
            if (Lines.Count > 0)
                shapes.AddTextBox(
                    name,
                    corner with
                    {
                        Height = Height,
                    },
                    Lines.Select(line => Paragraph(line, Points, tone))
                );
        }
    }
}
