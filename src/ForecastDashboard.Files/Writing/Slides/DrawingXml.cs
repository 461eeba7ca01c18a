using System.Globalization;
using System.Security;
using System.Text;
using System.Text.RegularExpressions;
using DocumentFormat.OpenXml.Packaging;

namespace ForecastDashboard.Files.Writing.Slides;

/// <summary>The pieces of DrawingML that slides and charts share. Every text enters the XML through <see cref="Escape"/>.</summary>
internal static partial class DrawingXml
{
    public const string Namespaces =
        """xmlns:a="http://schemas.openxmlformats.org/drawingml/2006/main" xmlns:r="http://schemas.openxmlformats.org/officeDocument/2006/relationships" """;
    public const string SlideNamespaces =
        Namespaces + """xmlns:p="http://schemas.openxmlformats.org/presentationml/2006/main" """;
    public const string ChartUri = "http://schemas.openxmlformats.org/drawingml/2006/chart";

    /// <summary>Lengths in these files are counted in 12,700ths of a point.</summary>
    public static string Length(double points) => Number(Math.Round(points * 12_700));

    public static string Number(double number) =>
        number == 0 ? "0" : number.ToString("R", CultureInfo.InvariantCulture);

    /// <summary>Text for an element or an attribute. What XML cannot carry becomes a space.</summary>
    public static string Escape(string text) => SecurityElement.Escape(Unwritable().Replace(text, " "));

    public static string Fill(string colour, double opacity = 1) =>
        $"""<a:solidFill><a:srgbClr val="{colour}">{(opacity < 1 ? $"""<a:alpha val="{Number(Math.Round(opacity * 100_000))}"/>""" : "")}</a:srgbClr></a:solidFill>""";

    public static string Stroke(string colour, double points, bool isDashed = false, string element = "ln") =>
        $"""<a:{element} w="{Length(points)}">{Fill(colour)}{(isDashed ? """<a:prstDash val="sysDash"/>""" : "")}<a:round/></a:{element}>""";

    public static string Font(
        string element,
        double points,
        string colour,
        bool isBold = false,
        string typeface = "+mn-lt"
    ) =>
        $"""<a:{element} sz="{Number(Math.Round(points * 100))}" b="{(isBold ? 1 : 0)}">{Fill(colour)}<a:latin typeface="{typeface}"/></a:{element}>""";

    public static string Paragraph(
        string text,
        double points,
        string colour,
        bool isBold = false,
        string align = "l",
        double spaceAbove = 0
    ) =>
        $"""
            <a:p><a:pPr algn="{align}"><a:spcBef><a:spcPts val="{Number(spaceAbove * 100)}"/></a:spcBef></a:pPr>
            <a:r>{Font("rPr", points, colour, isBold)}<a:t>{Escape(text)}</a:t></a:r>{Font(
                "endParaRPr",
                points,
                colour
            )}</a:p>
            """;

    public static T Holding<T>(this T part, string xml)
        where T : OpenXmlPart
    {
        using var content = new MemoryStream(
            Encoding.UTF8.GetBytes($"""<?xml version="1.0" encoding="UTF-8" standalone="yes"?>{xml}""")
        );
        part.FeedData(content);
        return part;
    }

    [GeneratedRegex(@"[\x00-\x1F\uFFFE\uFFFF]|[\uD800-\uDBFF](?![\uDC00-\uDFFF])|(?<![\uD800-\uDBFF])[\uDC00-\uDFFF]")]
    private static partial Regex Unwritable();
}

/// <summary>A place on a slide, in points from its top left corner.</summary>
internal readonly record struct Box(double Left, double Top, double Width, double Height)
{
    public string Xml =>
        $"""<a:off x="{DrawingXml.Length(Left)}" y="{DrawingXml.Length(Top)}"/><a:ext cx="{DrawingXml.Length(Width)}" cy="{DrawingXml.Length(Height)}"/>""";

    /// <summary>The largest type, up to <paramref name="points"/>, in which a text fits.</summary>
    public double TypeFor(string text, double points)
    {
        while (points > 8 && LinesOf(text, points) * points * 1.2 > Height)
            points--;
        return points;
    }

    public int LinesOf(string text, double points) => Math.Max(1, (int)Math.Ceiling(Ems(text) * points / Width));

    /// <summary>About how wide a text is, in multiples of its type's size.</summary>
    public static double Ems(string text) =>
        text.Sum(letter =>
            letter >= 0x2E80 || letter == '%' ? 1
            : char.IsUpper(letter) ? 0.76
            : 0.56
        );
}
