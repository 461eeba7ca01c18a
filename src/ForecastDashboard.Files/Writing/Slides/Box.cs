using static ForecastDashboard.Files.Writing.Slides.DrawingXml;

namespace ForecastDashboard.Files.Writing.Slides;

/// <summary>A place on a slide, in points from its top left corner.</summary>
internal readonly record struct Box(double Left, double Top, double Width, double Height)
{
    /// <summary>The height of a line, in multiples of its font size.</summary>
    public const double LineSpacing = 1.2;

    private const double MinFontSize = 8;

    // Typical widths of Arial's letters, in ems. East Asian scripts, from U+2E80 on, take a whole em.
    private const double CapitalWidth = 0.76;
    private const double LetterWidth = 0.56;
    private const char FirstWideCharacter = '\u2E80';

    public double Right => Left + Width;

    public double Bottom => Top + Height;

    public string Xml =>
        $"""<a:off x="{Length(Left)}" y="{Length(Top)}"/><a:ext cx="{Length(Width)}" cy="{Length(Height)}"/>""";

    /// <summary>The geometry of a shape that fills the box.</summary>
    public string Rectangle => $"""<a:xfrm>{Xml}</a:xfrm><a:prstGeom prst="rect"/>""";

    /// <summary>About how wide a text is, in multiples of its font size.</summary>
    public static double Ems(string text) => text.Sum(EmsOf);

    /// <summary>The largest font size, up to <paramref name="points"/>, in which a text fits.</summary>
    public double FontSizeFor(string text, double points)
    {
        while (points > MinFontSize && LinesOf(text, points) * points * LineSpacing > Height)
            points--;
        return points;
    }

    public int LinesOf(string text, double points) => Math.Max(1, (int)Math.Ceiling(Ems(text) * points / Width));

    private static double EmsOf(char letter) =>
        letter switch
        {
            >= FirstWideCharacter or '%' => 1,
            _ when char.IsUpper(letter) => CapitalWidth,
            _ => LetterWidth,
        };
}
