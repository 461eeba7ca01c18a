using DocumentFormat.OpenXml.Packaging;
using static ForecastDashboard.Files.Writing.Slides.DrawingXml;

namespace ForecastDashboard.Files.Writing.Slides;

/// <summary>A placeholder: what it is to PowerPoint, where it stands, and its type.</summary>
internal sealed record Placeholder(
    string Name,
    string Role,
    Box Box,
    double Points,
    string Colour,
    string Anchor,
    bool IsBold = false,
    string Align = "l"
);

/// <summary>
/// The theme, the master and the two layouts. Titles, footers and numbers are placeholders, so a slide pasted into a
/// board pack takes on its look.
/// </summary>
internal sealed class DeckTemplate
{
    public const double Width = 960;
    public const double Height = 540;

    /// <summary>The format's lowest id for a master. Its layouts take the next two.</summary>
    public const uint MasterId = 2_147_483_648;

    public DeckTemplate(PresentationPart presentation)
    {
        var master = presentation.AddNewPart<SlideMasterPart>("master");
        var theme = master.AddNewPart<ThemePart>("theme").Holding(DeckTheme.Xml());
        presentation.AddPart(theme, "theme");

        var coverShapes = Shapes(CoverTitle, CoverLines) + CoverRule();
        var contentShapes = Shapes(Title, Lead, Footer, SlideNumber);
        Cover = Layout(master, "cover", """type="title" """, "Title Slide", coverShapes);
        Content = Layout(master, "content", "", "Title and Lead", contentShapes);
        master.Holding(Master(contentShapes));
    }

    public static Placeholder CoverTitle { get; } =
        new("Title", """type="ctrTitle" """, new(80, 130, 800, 144), 40, PrintColours.Ink, "b", IsBold: true);

    public static Placeholder CoverLines { get; } =
        new("Subtitle", """type="subTitle" idx="1" """, new(80, 310, 800, 150), 18, PrintColours.Muted, "t");

    public static Placeholder Title { get; } =
        new("Title", """type="title" """, new(40, 22, 880, 42), 26, PrintColours.Ink, "b", IsBold: true);

    public static Placeholder Lead { get; } =
        new("Lead", """type="body" idx="1" """, new(40, 70, 880, 40), 14, PrintColours.Muted, "t");

    public static Placeholder Footer { get; } =
        new("Source", """type="ftr" sz="quarter" idx="3" """, new(40, 504, 820, 24), 9, PrintColours.Muted, "ctr");

    public static Placeholder SlideNumber { get; } =
        new(
            "Slide number",
            """type="sldNum" sz="quarter" idx="4" """,
            new(870, 504, 50, 24),
            9,
            PrintColours.Muted,
            "ctr",
            Align: "r"
        );

    /// <summary>What is left for a chart or a table.</summary>
    public static Box Body { get; } = new(40, 118, 880, 380);

    public SlideLayoutPart Cover { get; }

    public SlideLayoutPart Content { get; }

    public static string Tree(string shapes) =>
        $"""
            <p:spTree>
            <p:nvGrpSpPr><p:cNvPr id="1" name=""/><p:cNvGrpSpPr/><p:nvPr/></p:nvGrpSpPr><p:grpSpPr/>
            {shapes}</p:spTree>
            """;

    /// <summary>A placeholder's shape, with this geometry and this text body.</summary>
    public static string Shape(int id, Placeholder place, string geometry, string text) =>
        $"""
            <p:sp><p:nvSpPr><p:cNvPr id="{id}" name="{place.Name}"/>
            <p:cNvSpPr><a:spLocks noGrp="1"/></p:cNvSpPr><p:nvPr><p:ph {place.Role}/></p:nvPr></p:nvSpPr>
            <p:spPr>{geometry}</p:spPr><p:txBody>{text}</p:txBody></p:sp>
            """;

    public static string NumberField(string shown) =>
        $$"""<a:fld id="{7C5A1E60-3B0D-4C55-9F41-2E8D6A0B4F17}" type="slidenum"><a:t>{{shown}}</a:t></a:fld>""";

    private static string Master(string shapes) =>
        $"""
            <p:sldMaster {SlideNamespaces}>
            <p:cSld><p:bg><p:bgRef idx="1001"><a:schemeClr val="bg1"/></p:bgRef></p:bg>{Tree(shapes)}</p:cSld>
            {DeckTheme.ColourMap()}
            <p:sldLayoutIdLst>
            <p:sldLayoutId id="{MasterId + 1}" r:id="cover"/><p:sldLayoutId id="{MasterId + 2}" r:id="content"/>
            </p:sldLayoutIdLst>
            <p:txStyles>
            <p:titleStyle>{TextStyle(HeadingFont)}</p:titleStyle>
            <p:bodyStyle>{TextStyle(BodyFont)}</p:bodyStyle>
            <p:otherStyle>{TextStyle(BodyFont)}</p:otherStyle>
            </p:txStyles></p:sldMaster>
            """;

    /// <summary>The short bar under the cover's title.</summary>
    private static string CoverRule()
    {
        var box = new Box(Left: 80, Top: 290, Width: 72, Height: 4);
        return $"""
            <p:sp><p:nvSpPr><p:cNvPr id="20" name="Rule"/><p:cNvSpPr/><p:nvPr userDrawn="1"/></p:nvSpPr>
            <p:spPr>{box.Rectangle}<a:solidFill><a:schemeClr val="tx2"/></a:solidFill></p:spPr></p:sp>
            """;
    }

    private static string Shapes(params Placeholder[] places)
    {
        var shapes = places.Select((place, i) => Shape(FirstShapeId + i, place, place.Box.Rectangle, Prompt(place)));
        return string.Concat(shapes);
    }

    /// <summary>A placeholder's text body in a layout: its style, and the words that stand in it there.</summary>
    private static string Prompt(Placeholder place)
    {
        var typeface = place.IsBold ? HeadingFont : BodyFont;
        var font = Font("defRPr", place.Points, place.Colour, place.IsBold, typeface);
        var words = place == SlideNumber ? NumberField("‹#›") : $"<a:r><a:t>{place.Name}</a:t></a:r>";
        return $"""
            <a:bodyPr lIns="0" tIns="0" rIns="0" bIns="0" anchor="{place.Anchor}"/>
            <a:lstStyle><a:lvl1pPr marL="0" indent="0" algn="{place.Align}"><a:buNone/>{font}</a:lvl1pPr></a:lstStyle>
            <a:p>{words}</a:p>
            """;
    }

    private static string TextStyle(string typeface) =>
        $"""
            <a:lvl1pPr><a:defRPr sz="1400">
            <a:solidFill><a:schemeClr val="tx1"/></a:solidFill><a:latin typeface="{typeface}"/>
            </a:defRPr></a:lvl1pPr>
            """;

    private static SlideLayoutPart Layout(SlideMasterPart master, string id, string type, string name, string shapes)
    {
        var xml = $"""
            <p:sldLayout {SlideNamespaces} {type} preserve="1">
            <p:cSld name="{name}">{Tree(shapes)}</p:cSld>
            </p:sldLayout>
            """;
        var layout = master.AddNewPart<SlideLayoutPart>(id).Holding(xml);
        layout.AddPart(master, "master");
        return layout;
    }
}
