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

/// <summary>The theme, the master and the two layouts. Titles, footers and numbers are placeholders, so a slide pasted into a board pack takes on its look.</summary>
internal sealed class DeckTemplate
{
    public const double Width = 960;
    public const double Height = 540;

    public DeckTemplate(PresentationPart presentation)
    {
        var master = presentation.AddNewPart<SlideMasterPart>("master");
        presentation.AddPart(master.AddNewPart<ThemePart>("theme").Holding(Theme()), "theme");
        var rule = $"""
            <p:sp><p:nvSpPr><p:cNvPr id="20" name="Rule"/><p:cNvSpPr/><p:nvPr userDrawn="1"/></p:nvSpPr>
            <p:spPr><a:xfrm>{new Box(
                80,
                290,
                72,
                4
            ).Xml}</a:xfrm><a:prstGeom prst="rect"/><a:solidFill><a:schemeClr val="tx2"/></a:solidFill></p:spPr></p:sp>
            """;
        Cover = Layout(master, "cover", """type="title" """, "Title Slide", Shapes(CoverTitle, CoverLines) + rule);
        Content = Layout(master, "content", "", "Title and Lead", Shapes(Title, Lead, Footer, SlideNumber));
        master.Holding(
            $"""
            <p:sldMaster {SlideNamespaces}><p:cSld><p:bg><p:bgRef idx="1001"><a:schemeClr val="bg1"/></p:bgRef></p:bg>{Tree(
                Shapes(Title, Lead, Footer, SlideNumber)
            )}</p:cSld>
            <p:clrMap bg1="lt1" tx1="dk1" bg2="lt2" tx2="dk2" {string.Concat(
                Enumerable.Range(1, 6).Select(i => $"""accent{i}="accent{i}" """)
            )} hlink="hlink" folHlink="folHlink"/>
            <p:sldLayoutIdLst><p:sldLayoutId id="2147483649" r:id="cover"/><p:sldLayoutId id="2147483650" r:id="content"/></p:sldLayoutIdLst>
            <p:txStyles><p:titleStyle>{TextStyle("+mj-lt")}</p:titleStyle><p:bodyStyle>{TextStyle(
                "+mn-lt"
            )}</p:bodyStyle><p:otherStyle>{TextStyle("+mn-lt")}</p:otherStyle></p:txStyles></p:sldMaster>
            """
        );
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
        $"""<p:spTree><p:nvGrpSpPr><p:cNvPr id="1" name=""/><p:cNvGrpSpPr/><p:nvPr/></p:nvGrpSpPr><p:grpSpPr/>{shapes}</p:spTree>""";

    /// <summary>A placeholder's shape, with this geometry and this text body.</summary>
    public static string Shape(int id, Placeholder place, string geometry, string text) =>
        $"""
            <p:sp><p:nvSpPr><p:cNvPr id="{id}" name="{place.Name}"/><p:cNvSpPr><a:spLocks noGrp="1"/></p:cNvSpPr><p:nvPr><p:ph {place.Role}/></p:nvPr></p:nvSpPr>
            <p:spPr>{geometry}</p:spPr><p:txBody>{text}</p:txBody></p:sp>
            """;

    public static string NumberField(string shown) =>
        $$"""<a:fld id="{7C5A1E60-3B0D-4C55-9F41-2E8D6A0B4F17}" type="slidenum"><a:t>{{shown}}</a:t></a:fld>""";

    private static string Shapes(params Placeholder[] places) =>
        string.Concat(
            places.Select(
                (place, i) =>
                    Shape(
                        i + 2,
                        place,
                        $"""<a:xfrm>{place.Box.Xml}</a:xfrm><a:prstGeom prst="rect"/>""",
                        $"""
                        <a:bodyPr lIns="0" tIns="0" rIns="0" bIns="0" anchor="{place.Anchor}"/>
                        <a:lstStyle><a:lvl1pPr marL="0" indent="0" algn="{place.Align}"><a:buNone/>{Font(
                            "defRPr",
                            place.Points,
                            place.Colour,
                            place.IsBold,
                            place.IsBold ? "+mj-lt" : "+mn-lt"
                        )}</a:lvl1pPr></a:lstStyle>
                        <a:p>{(place == SlideNumber ? NumberField("‹#›") : $"<a:r><a:t>{place.Name}</a:t></a:r>")}</a:p>
                        """
                    )
            )
        );

    private static string TextStyle(string font) =>
        $"""<a:lvl1pPr><a:defRPr sz="1400"><a:solidFill><a:schemeClr val="tx1"/></a:solidFill><a:latin typeface="{font}"/></a:defRPr></a:lvl1pPr>""";

    private static SlideLayoutPart Layout(SlideMasterPart master, string id, string type, string name, string shapes)
    {
        var layout = master
            .AddNewPart<SlideLayoutPart>(id)
            .Holding(
                $"""<p:sldLayout {SlideNamespaces} {type} preserve="1"><p:cSld name="{name}">{Tree(shapes)}</p:cSld></p:sldLayout>"""
            );
        layout.AddPart(master, "master");
        return layout;
    }

    private static string Theme()
    {
        (string Name, string Colour)[] colours =
        [
            ("dk1", PrintColours.Ink),
            ("lt1", PrintColours.Paper),
            ("dk2", PrintColours.Accent),
            ("lt2", PrintColours.Subtle),
            .. PrintColours.Series.Take(6).Select((colour, i) => ($"accent{i + 1}", colour)),
            ("hlink", PrintColours.Accent),
            ("folHlink", PrintColours.Muted),
        ];
        const string Fonts = """<a:latin typeface="Arial"/><a:ea typeface=""/><a:cs typeface=""/>""";
        const string Plain = """<a:solidFill><a:schemeClr val="phClr"/></a:solidFill>""";

        // The format asks for three strengths of each style.
        static string Three(string list, string style) => $"<a:{list}>{style}{style}{style}</a:{list}>";
        return $"""
            <a:theme {Namespaces} name="Forecast Dashboard"><a:themeElements>
            <a:clrScheme name="Forecast Dashboard">{string.Concat(
                colours.Select(entry => $"""<a:{entry.Name}><a:srgbClr val="{entry.Colour}"/></a:{entry.Name}>""")
            )}</a:clrScheme>
            <a:fontScheme name="Arial"><a:majorFont>{Fonts}</a:majorFont><a:minorFont>{Fonts}</a:minorFont></a:fontScheme>
            <a:fmtScheme name="Plain">{Three("fillStyleLst", Plain)}{Three(
                "lnStyleLst",
                $"""<a:ln w="9525">{Plain}</a:ln>"""
            )}
            {Three("effectStyleLst", "<a:effectStyle><a:effectLst/></a:effectStyle>")}{Three(
                "bgFillStyleLst",
                Plain
            )}</a:fmtScheme></a:themeElements></a:theme>
            """;
    }
}
