using DocumentFormat.OpenXml;
using DocumentFormat.OpenXml.Packaging;
using ForecastDashboard.Files.Writing.Packs;
using static ForecastDashboard.Files.Writing.Slides.DrawingXml;

namespace ForecastDashboard.Files.Writing.Slides;

/// <summary>The template of a deck for which the user has supplied none: a theme, a master and two layouts.</summary>
internal static class PlainTemplate
{
    /// <summary>The format's lowest id for a master. Its layouts take the next two.</summary>
    private const uint MasterId = 2_147_483_648;

    private static readonly Prompt CoverTitle = new("Title", """type="ctrTitle" """, new(80, 130, 800, 144), 40, "b")
    {
        IsHeading = true,
    };
    private static readonly Prompt CoverLines = new(
        "Subtitle",
        """type="subTitle" idx="1" """,
        new(80, 310, 800, 150),
        18,
        "t"
    );
    private static readonly Prompt Title = new("Title", """type="title" """, new(40, 16, 880, 40), 24, "b")
    {
        IsHeading = true,
    };
    private static readonly Prompt Body = new("Text", """type="body" idx="1" """, new(40, 62, 880, 464), 14, "t");
    private static readonly Prompt Footer = new(
        "",
        """type="ftr" sz="quarter" idx="3" """,
        new(40, 526, 880, 12),
        9,
        "ctr"
    );
    private static readonly Prompt PageNumber = new(
        "",
        """type="sldNum" sz="quarter" idx="4" """,
        new(922, 512, 26, 16),
        9,
        "ctr"
    )
    {
        Align = "r",
    };

    /// <summary>A presentation with no slides.</summary>
    public static byte[] Content()
    {
        using var stream = new MemoryStream();
        using (var document = PresentationDocument.Create(stream, PresentationDocumentType.Presentation))
        {
            var presentation = document.AddPresentationPart();
            AddMaster(presentation);
            presentation
                .AddNewPart<PresentationPropertiesPart>("properties")
                .Holding($"<p:presentationPr {SlideNamespaces}/>");
            presentation.Holding(
                $"""
                <p:presentation {SlideNamespaces}>
                <p:sldMasterIdLst><p:sldMasterId id="{MasterId}" r:id="master"/></p:sldMasterIdLst>
                <p:sldSz cx="{Length(DeckLayouts.PlainWidth)}" cy="{Length(DeckLayouts.PlainHeight)}"/>
                <p:notesSz cx="6858000" cy="9144000"/></p:presentation>
                """
            );
        }

        return stream.ToArray();
    }

    private static void AddMaster(PresentationPart presentation)
    {
        var master = presentation.AddNewPart<SlideMasterPart>("master");
        presentation.AddPart(master.AddNewPart<ThemePart>("theme").Holding(DeckTheme.Xml()), "theme");
        AddLayout(master, "title", "Title Slide", Shapes(CoverTitle, CoverLines) + CoverRule());
        AddLayout(master, "titleOnly", "Title Only", Shapes(Title, Footer, PageNumber));

        var tree = SlideShapes.Tree(Shapes(Title, Body, Footer, PageNumber));
        master.Holding(
            $"""
            <p:sldMaster {SlideNamespaces}>
            <p:cSld><p:bg><p:bgRef idx="1001"><a:schemeClr val="bg1"/></p:bgRef></p:bg>{tree}</p:cSld>
            {DeckTheme.ColourMap()}
            <p:sldLayoutIdLst>
            <p:sldLayoutId id="{MasterId + 1}" r:id="title"/><p:sldLayoutId id="{MasterId + 2}" r:id="titleOnly"/>
            </p:sldLayoutIdLst>
            <p:txStyles>
            <p:titleStyle>{TextStyle(HeadingFont)}</p:titleStyle>
            <p:bodyStyle>{TextStyle(BodyFont)}</p:bodyStyle>
            <p:otherStyle>{TextStyle(BodyFont)}</p:otherStyle>
            </p:txStyles></p:sldMaster>
            """
        );
    }

    private static void AddLayout(SlideMasterPart master, string type, string name, string shapes)
    {
        var xml = $"""
            <p:sldLayout {SlideNamespaces} type="{type}" preserve="1">
            <p:cSld name="{name}">{SlideShapes.Tree(shapes)}</p:cSld>
            </p:sldLayout>
            """;
        master.AddNewPart<SlideLayoutPart>(type).Holding(xml).AddPart(master, "master");
    }

    /// <summary>The short bar under the cover's title.</summary>
    private static string CoverRule()
    {
        var box = new Box(Left: 80, Top: 290, Width: 72, Height: 4);
        return $"""
            <p:sp><p:nvSpPr><p:cNvPr id="20" name="Rule"/><p:cNvSpPr/><p:nvPr userDrawn="1"/></p:nvSpPr>
            <p:spPr>{box.Rectangle}{Fill(Tone.Accent)}</p:spPr></p:sp>
            """;
    }

    private static string Shapes(params Prompt[] prompts)
    {
        var shapes = new SlideShapes();
        foreach (var prompt in prompts)
            shapes.AddPlaceholder(prompt.Words, prompt.Role, TextOf(prompt), prompt.Box.Rectangle);
        return shapes.Xml;
    }

    /// <summary>A placeholder's text body in a layout: its style, and the words that stand in it there.</summary>
    private static string TextOf(Prompt prompt)
    {
        var font = prompt.IsHeading
            ? Font("defRPr", prompt.Points, Tone.Text, isBold: true, HeadingFont)
            : Font("defRPr", prompt.Points, Tone.Muted);
        var words = prompt == PageNumber ? SlideShapes.NumberField("‹#›") : $"<a:r><a:t>{prompt.Words}</a:t></a:r>";
        return $"""
            <a:bodyPr lIns="0" tIns="0" rIns="0" bIns="0" anchor="{prompt.Anchor}"/>
            <a:lstStyle><a:lvl1pPr marL="0" indent="0" algn="{prompt.Align}"><a:buNone/>{font}</a:lvl1pPr></a:lstStyle>
            <a:p>{words}</a:p>
            """;
    }

    private static string TextStyle(string typeface) =>
        $"""<a:lvl1pPr><a:defRPr sz="1400">{Fill(Tone.Text)}<a:latin typeface="{typeface}"/></a:defRPr></a:lvl1pPr>""";

    /// <summary>A placeholder of a layout: what it is to PowerPoint, where it stands, and its type.</summary>
    private sealed record Prompt(string Words, string Role, Box Box, double Points, string Anchor)
    {
        public bool IsHeading { get; init; }

        public string Align { get; init; } = "l";
    }
}
