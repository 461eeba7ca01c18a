namespace ForecastDashboard.Files.Writing.Packs;

/// <summary>A colour by what it is for.</summary>
/// <param name="Hex">On paper, in six hexadecimal digits.</param>
/// <param name="Theme">On a slide, the theme's colour that stands for it; null where no theme may change it.</param>
/// <param name="Opacity">How much of that colour shows. Faint tones thereby suit dark slides as well as light.</param>
internal sealed record Tone(string Hex, string? Theme = null, double Opacity = 1)
{
    public static Tone Text { get; } = new(PrintColours.Ink, "tx1");

    /// <summary>It is lighter and not faint, since LibreOffice clips the ends of faint text.</summary>
    public static Tone Muted { get; } = new(PrintColours.Muted, "tx1") { Lightening = 0.25 };

    /// <summary>For what should recede: last year, or the ends of a bridge.</summary>
    public static Tone Grey { get; } = new(PrintColours.Other, "tx1", 0.4);

    public static Tone Gridline { get; } = new(PrintColours.Line, "tx1", 0.13);

    public static Tone Panel { get; } = new(PrintColours.Subtle, "tx1", 0.05);

    public static Tone Accent { get; } = new(PrintColours.Accent, "accent1");

    /// <summary>Lies under forecast columns.</summary>
    public static Tone Tint { get; } = new(PrintColours.AccentSoft, "accent1", 0.09);

    public static Tone Favourable { get; } = new(PrintColours.Favourable);

    public static Tone Adverse { get; } = new(PrintColours.Adverse);

    /// <summary>For lines that stand side by side, starting with the accent.</summary>
    public static IReadOnlyList<Tone> Palette { get; } =
    [.. PrintColours.Accents.Select((hex, i) => new Tone(hex, FormattableString.Invariant($"accent{i + 1}")))];

    /// <summary>The share of the way to white that the theme's colour is moved.</summary>
    public double Lightening { get; private init; }
}
