using System.Xml.Linq;
using DocumentFormat.OpenXml.Packaging;

namespace ForecastDashboard.Files.Writing.Slides;

/// <summary>A place for text that a layout offers.</summary>
/// <param name="Type">What it is for, in the format's word: "title", "ftr".</param>
/// <param name="Role">The attributes by which a slide takes it.</param>
/// <param name="Box">The room for its text.</param>
/// <param name="Points">Its font size.</param>
/// <param name="Text">The words that the layout has in it.</param>
internal sealed record Placeholder(string Type, string Role, Box Box, double Points, string Text)
{
    /// <summary>Whether its words are the company's own, and no prompt such as "Footer".</summary>
    public bool HasOwnText => Text.Trim('<', '>', ' ').ToUpperInvariant() is not ("" or "FOOTER" or "FOOTER TEXT");

    public bool IsTitle => Type is "title" or "ctrTitle";

    /// <summary>Whether it is for text, a table, a chart or a picture, unlike the title and the footers.</summary>
    public bool IsContent => !IsTitle && Type is not ("ftr" or "sldNum" or "dt" or "hdr");
}

/// <summary>A layout that has a title.</summary>
internal sealed record SlideLayout(SlideLayoutPart Part, string Type, IReadOnlyList<Placeholder> Places)
{
    public Placeholder Title => Places.First(place => place.IsTitle);

    public Placeholder? Find(string type) => Places.FirstOrDefault(place => place.Type == type);
}

/// <summary>Finds in a template the layouts for the cover and for the other slides, and the room on those.</summary>
internal sealed class DeckLayouts
{
    // PowerPoint's usual slide, for which all sizes in the writers are given. In points.
    public const double PlainWidth = 960;
    public const double PlainHeight = 540;

    // The format's defaults, in points.
    private const double DefaultFontSize = 18;
    private const double DefaultInset = 7.2;

    // In shares of the slide.
    private const double Margin = 0.045;
    private const double GapUnderTitle = 0.011;
    private const double MinBodyWidth = 0.6;
    private const double MinBodyHeight = 0.45;

    private static readonly XNamespace P = "http://schemas.openxmlformats.org/presentationml/2006/main";
    private static readonly XNamespace A = "http://schemas.openxmlformats.org/drawingml/2006/main";

    private readonly Box _slide;

    /// <exception cref="InputException">No layout has a title with room under it.</exception>
    public DeckLayouts(PresentationPart presentation)
    {
        var size = presentation.Presentation?.SlideSize;
        var width = (size?.Cx?.Value / DrawingXml.EmusPerPoint) ?? PlainWidth;
        var height = (size?.Cy?.Value / DrawingXml.EmusPerPoint) ?? PlainHeight;
        _slide = new Box(0, 0, width, height);
        Zoom = Math.Min(width / PlainWidth, height / PlainHeight);

        List<SlideLayout> layouts = [.. MastersOf(presentation).SelectMany(LayoutsOf)];
        if (layouts.Count == 0)
            throw new InputException(
                "None of its slide layouts has a title. "
                    + "In PowerPoint, add a \"Title Only\" layout under View, Slide Master."
            );

        var roomy = layouts.Where(layout => !IsCover(layout) && IsRoomy(BodyOf(layout)));
        var plainestFirst = roomy.OrderBy(layout =>
            layout.Type == "titleOnly" ? -1 : layout.Places.Count(place => place.IsContent)
        );
        Content = plainestFirst.ThenByDescending(layout => TextAreaOf(layout)?.Height ?? 0).FirstOrDefault()
            ?? throw new InputException(
                "None of its slide layouts has room for a table under the title. "
                    + "In PowerPoint, add a \"Title Only\" layout under View, Slide Master."
            );
        Cover = layouts.Find(IsCover) ?? Content;
        Body = BodyOf(Content);
    }

    public SlideLayout Cover { get; }

    public SlideLayout Content { get; }

    /// <summary>What is left of a content slide between its title and its footers.</summary>
    public Box Body { get; }

    /// <summary>How much larger the slide is than the usual one. Type grows and shrinks with it.</summary>
    public double Zoom { get; }

    private static bool IsCover(SlideLayout layout) => layout.Type == "title" || layout.Title.Type == "ctrTitle";

    /// <summary>In the order in which PowerPoint lists them.</summary>
    private static IEnumerable<SlideMasterPart> MastersOf(PresentationPart presentation)
    {
        var listed =
            presentation.Presentation?.SlideMasterIdList?.Elements<DocumentFormat.OpenXml.Presentation.SlideMasterId>();
        List<string?> order = [.. listed?.Select(master => master.RelationshipId?.Value) ?? []];
        return presentation.SlideMasterParts.OrderBy(master => order.IndexOf(presentation.GetIdOfPart(master)));
    }

    private static IEnumerable<SlideLayout> LayoutsOf(SlideMasterPart masterPart)
    {
        var master = XmlOf(masterPart);
        foreach (var part in masterPart.SlideLayoutParts)
        {
            var xml = XmlOf(part);
            List<Placeholder> places = [.. PlacesIn(xml, master)];
            if (places.Exists(place => place.IsTitle))
                yield return new(part, (string?)xml.Attribute("type") ?? "", places);
        }
    }

    private static XElement XmlOf(OpenXmlPart part) => XElement.Parse(part.RootElement!.OuterXml);

    /// <summary>What a layout's shape does not say, it takes from the master's shape of the same kind.</summary>
    private static IEnumerable<Placeholder> PlacesIn(XElement layout, XElement master)
    {
        foreach (var shape in layout.Descendants(P + "sp").Where(shape => MarkOf(shape) is not null))
        {
            var type = TypeOf(shape);
            var kind = KindOf(type);
            var inherited = master
                .Descendants(P + "sp")
                .Where(own => MarkOf(own) is not null && KindOf(TypeOf(own)) == kind);
            XElement[] chain = [shape, .. inherited.Take(1)];
            if (BoxOf(chain) is not { } box)
                continue;

            var styles = chain.Descendants(A + "lstStyle").Concat(master.Descendants(P + $"{kind}Style"));
            var sizes = styles.Elements(A + "lvl1pPr").Elements(A + "defRPr").Attributes("sz");
            var points = ((double?)sizes.FirstOrDefault() / 100) ?? DefaultFontSize;
            var role = MarkOf(shape)!
                .Attributes()
                .Where(attribute => attribute.Name.LocalName is "type" or "idx" or "sz");
            var text = string.Concat(shape.Descendants(A + "t").Select(run => run.Value));
            yield return new(type, string.Join(' ', role), box, points, text);
        }
    }

    private static XElement? MarkOf(XElement shape) => shape.Descendants(P + "ph").FirstOrDefault();

    private static string TypeOf(XElement shape) => (string?)MarkOf(shape)?.Attribute("type") ?? "obj";

    /// <summary>The type of the master's placeholder that one of this type is based on.</summary>
    private static string KindOf(string type) =>
        type switch
        {
            "title" or "ctrTitle" => "title",
            "ftr" or "sldNum" or "dt" or "hdr" => type,
            _ => "body",
        };

    /// <summary>The room inside the first of these shapes that has a place of its own.</summary>
    private static Box? BoxOf(XElement[] chain)
    {
        static double? PointsOf(XAttribute? emus) => (double?)emus / DrawingXml.EmusPerPoint;

        var frame = chain.Elements(P + "spPr").Elements(A + "xfrm").FirstOrDefault();
        if (frame?.Element(A + "off") is not { } corner || frame.Element(A + "ext") is not { } extent)
            return null;

        var inset = PointsOf(chain.Descendants(A + "bodyPr").Attributes("lIns").FirstOrDefault()) ?? DefaultInset;
        var box = new Box(
            (PointsOf(corner.Attribute("x")) ?? 0) + inset,
            PointsOf(corner.Attribute("y")) ?? 0,
            (PointsOf(extent.Attribute("cx")) ?? 0) - (2 * inset),
            PointsOf(extent.Attribute("cy")) ?? 0
        );
        return box is { Width: > 0, Height: > 0 } ? box : null;
    }

    private bool IsRoomy(Box body) =>
        body.Width >= MinBodyWidth * _slide.Width && body.Height >= MinBodyHeight * _slide.Height;

    private static Box? TextAreaOf(SlideLayout layout)
    {
        var master = XmlOf(layout.Part.SlideMasterPart!);
        return PlacesIn(master, master).FirstOrDefault(place => place.Type == "body")?.Box;
    }

    /// <summary>The master's place for text keeps clear of its logo and rules, so its edges are the body's.</summary>
    private Box BodyOf(SlideLayout layout)
    {
        var text = TextAreaOf(layout);
        var inset = Margin * _slide.Width;
        var frame =
            text is { } own && IsRoomy(own)
                ? own
                : new Box(inset, 0, _slide.Width - (2 * inset), _slide.Height - inset);

        var top = Math.Max(frame.Top, layout.Title.Box.Bottom + (GapUnderTitle * _slide.Height));
        var footers = layout.Places.Where(place =>
            !place.IsTitle && !place.IsContent && place.Box.Top > top && place.Box.Left < frame.Right
        );
        var bottom = footers.Select(place => place.Box.Top).Append(frame.Bottom).Min();
        return frame with { Top = top, Height = bottom - top };
    }
}
