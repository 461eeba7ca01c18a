using System.Globalization;
using System.Security;
using System.Text;
using System.Text.RegularExpressions;
using DocumentFormat.OpenXml.Packaging;
using ForecastDashboard.Files.Writing.Excel;
using ForecastDashboard.Files.Writing.Packs;

namespace ForecastDashboard.Files.Writing.Slides;

/// <summary>
/// The pieces of DrawingML that slides and charts share. Every text enters the XML through <see cref="Escape"/>.
/// </summary>
internal static partial class DrawingXml
{
    public const string Namespaces =
        """xmlns:a="http://schemas.openxmlformats.org/drawingml/2006/main" """
        + """xmlns:r="http://schemas.openxmlformats.org/officeDocument/2006/relationships" """;
    public const string SlideNamespaces =
        Namespaces + """xmlns:p="http://schemas.openxmlformats.org/presentationml/2006/main" """;
    public const string ChartUri = "http://schemas.openxmlformats.org/drawingml/2006/chart";
    public const string TableUri = "http://schemas.openxmlformats.org/drawingml/2006/table";
    public const string NoFill = "<a:noFill/>";
    public const string NoStroke = "<a:ln><a:noFill/></a:ln>";

    // The theme's two typefaces.
    public const string HeadingFont = "+mj-lt";
    public const string BodyFont = "+mn-lt";

    /// <summary>The id 1 belongs to the group that holds the shapes.</summary>
    public const int FirstShapeId = 2;

    public const double EmusPerPoint = 12_700;

    /// <summary>The format gives shares in thousandths of a percent.</summary>
    private const double Whole = 100_000;

    /// <summary>Heights are worked out for this, whatever a template would have.</summary>
    private const string SingleSpacing = """
        <a:lnSpc><a:spcPct val="100000"/></a:lnSpc>
        <a:spcBef><a:spcPts val="0"/></a:spcBef><a:spcAft><a:spcPts val="0"/></a:spcAft>
        """;

    /// <summary>A length in English Metric Units.</summary>
    public static string Length(double points) => Number(Math.Round(points * EmusPerPoint));

    /// <summary>A font size or a spacing, in hundredths of a point.</summary>
    public static string Centipoints(double points) => Number(Math.Round(points * 100));

    public static string Number(double number) =>
        number == 0 ? "0" : number.ToString("R", CultureInfo.InvariantCulture);

    /// <summary>Text for an element or an attribute. What XML cannot carry becomes a space.</summary>
    public static string Escape(string text) => SecurityElement.Escape(Unwritable().Replace(text, " "));

    public static string Fill(Tone tone, double opacity = 1)
    {
        static string Share(string name, double share) => $"""<a:{name} val="{Number(Math.Round(share * Whole))}"/>""";

        var strength = tone.Opacity * opacity;
        var alpha = strength < 1 ? Share("alpha", strength) : "";
        var light = tone.Lightening > 0 ? Share("lumMod", 1 - tone.Lightening) + Share("lumOff", tone.Lightening) : "";
        var kind = tone.Theme is null ? "srgbClr" : "schemeClr";
        return $"""<a:solidFill><a:{kind} val="{tone.Theme ?? tone.Hex}">{light}{alpha}</a:{kind}></a:solidFill>""";
    }

    public static string Stroke(Tone tone, double points, bool isDashed = false, string element = "ln")
    {
        var dashes = isDashed ? """<a:prstDash val="sysDash"/>""" : "";
        return $"""<a:{element} w="{Length(points)}">{Fill(tone)}{dashes}<a:round/></a:{element}>""";
    }

    public static string Font(string element, double points, Tone tone, bool isBold = false, string typeface = BodyFont)
    {
        var bold = isBold ? 1 : 0;
        var style = $"""{Fill(tone)}<a:latin typeface="{typeface}"/>""";
        return $"""<a:{element} sz="{Centipoints(points)}" b="{bold}">{style}</a:{element}>""";
    }

    public static string Run(string text, double points, Tone tone, bool isBold = false) =>
        text == "" ? "" : $"<a:r>{Font("rPr", points, tone, isBold)}<a:t>{Escape(text)}</a:t></a:r>";

    public static string Paragraph(string text, double points, Tone tone, bool isBold = false, string align = "l") =>
        $"""
            <a:p><a:pPr algn="{align}">{SingleSpacing}</a:pPr>
            {Run(text, points, tone, isBold)}{Font("endParaRPr", points, tone)}</a:p>
            """;

    /// <summary>Fills a part with this XML, and returns the part.</summary>
    public static T Holding<T>(this T part, string xml)
        where T : OpenXmlPart
    {
        const string Declaration = """<?xml version="1.0" encoding="UTF-8" standalone="yes"?>""";
        using var content = new MemoryStream(Encoding.UTF8.GetBytes(Declaration + xml));
        part.FeedData(content);
        return part;
    }

    [GeneratedRegex(@"[\x00-\x1F\uFFFE\uFFFF]|" + SpreadsheetXml.LoneSurrogate)]
    private static partial Regex Unwritable();
}
