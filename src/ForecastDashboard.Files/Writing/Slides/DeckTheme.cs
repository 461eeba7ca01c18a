using ForecastDashboard.Files.Writing.Packs;
using static ForecastDashboard.Files.Writing.Slides.DrawingXml;

namespace ForecastDashboard.Files.Writing.Slides;

/// <summary>A deck's colours and fonts, as PowerPoint offers them for whatever is added to it.</summary>
internal static class DeckTheme
{
    /// <summary>The master's element that gives each role on a slide its colour of the theme.</summary>
    public static string ColourMap()
    {
        var accents = string.Concat(Tone.Palette.Select(tone => $"""{tone.Theme}="{tone.Theme}" """));
        return $"""<p:clrMap bg1="lt1" tx1="dk1" bg2="lt2" tx2="dk2" {accents} hlink="hlink" folHlink="folHlink"/>""";
    }

    public static string Xml()
    {
        const string Fonts = """<a:latin typeface="Arial"/><a:ea typeface=""/><a:cs typeface=""/>""";
        const string PlainFill = """<a:solidFill><a:schemeClr val="phClr"/></a:solidFill>""";
        const string PlainLine = $"""<a:ln w="9525">{PlainFill}</a:ln>""";
        const string NoEffect = "<a:effectStyle><a:effectLst/></a:effectStyle>";
        return $"""
            <a:theme {Namespaces} name="Forecast Dashboard"><a:themeElements>
            <a:clrScheme name="Forecast Dashboard">{Colours()}</a:clrScheme>
            <a:fontScheme name="Arial">
            <a:majorFont>{Fonts}</a:majorFont><a:minorFont>{Fonts}</a:minorFont>
            </a:fontScheme>
            <a:fmtScheme name="Plain">
            {StyleList("fillStyleLst", PlainFill)}{StyleList("lnStyleLst", PlainLine)}
            {StyleList("effectStyleLst", NoEffect)}{StyleList("bgFillStyleLst", PlainFill)}
            </a:fmtScheme>
            </a:themeElements></a:theme>
            """;
    }

    private static string Colours()
    {
        static string Colour(string name, string value) => $"""<a:{name}><a:srgbClr val="{value}"/></a:{name}>""";

        string[] colours =
        [
            Colour("dk1", PrintColours.Ink),
            Colour("lt1", PrintColours.Paper),
            Colour("dk2", PrintColours.Accent),
            Colour("lt2", PrintColours.Subtle),
            .. PrintColours.Accents.Select((value, i) => Colour($"accent{i + 1}", value)),
            Colour("hlink", PrintColours.Accent),
            Colour("folHlink", PrintColours.Muted),
        ];
        return string.Concat(colours);
    }

    /// <summary>The format asks for three strengths of each style.</summary>
    private static string StyleList(string name, string style) => $"<a:{name}>{style}{style}{style}</a:{name}>";
}
