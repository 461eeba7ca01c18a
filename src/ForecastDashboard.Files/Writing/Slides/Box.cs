using ForecastDashboard.Files.Writing.Packs;
using static ForecastDashboard.Files.Writing.Slides.DrawingXml;

namespace ForecastDashboard.Files.Writing.Slides;

/// <summary>A place on a slide, in points from its top left corner.</summary>
internal readonly record struct Box(double Left, double Top, double Width, double Height)
{
    /// <summary>The height of a line, in multiples of its font size.</summary>
    public const double LineSpacing = 1.2;

    public const double MinFontSize = 7;

    public double Right => Left + Width;

    public double Bottom => Top + Height;

    public string Xml =>
        $"""<a:off x="{Length(Left)}" y="{Length(Top)}"/><a:ext cx="{Length(Width)}" cy="{Length(Height)}"/>""";

    /// <summary>The geometry of a shape that fills the box.</summary>
    public string Rectangle => $"""<a:xfrm>{Xml}</a:xfrm><a:prstGeom prst="rect"/>""";

    /// <summary>The largest font size, up to <paramref name="points"/>, in which a text fits.</summary>
    public double FontSizeFor(string text, double points)
    {
        while (points > MinFontSize && HeightOf(text, points) > Height)
            points--;
        return points;
    }

    /// <summary>The height that a text needs at this width.</summary>
    public double HeightOf(string text, double points) =>
        TextWidth.LinesOf(text, Width / points) * points * LineSpacing;

    /// <summary>What is left under a strip of this height.</summary>
    public Box Below(double height) => this with { Top = Top + height, Height = Height - height };

    /// <summary>One of so many equal boxes side by side.</summary>
    public Box Column(int index, int count, double gap)
    {
        var width = (Width - (gap * (count - 1))) / count;
        return this with { Left = Left + (index * (width + gap)), Width = width };
    }

    /// <summary>One of so many equal boxes above one another.</summary>
    public Box Row(int index, int count) => this with { Top = Top + (index * Height / count), Height = Height / count };
}
