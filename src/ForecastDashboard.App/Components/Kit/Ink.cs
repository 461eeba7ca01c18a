namespace ForecastDashboard.App.Components.Kit;

/// <summary>One of the theme's colours, by its name in wwwroot/css/theme.css, so that it follows the theme.</summary>
public readonly record struct Ink(string Name)
{
    public const int PaletteSize = 8;

    public static Ink Text { get; } = new("ink");

    public static Ink Muted { get; } = new("muted");

    public static Ink Accent { get; } = new("accent");

    public static Ink Surface { get; } = new("surface");

    /// <summary>For the long tail, and anything else that should recede.</summary>
    public static Ink Other { get; } = new("other");

    public static Ink Rise { get; } = new("rise");

    public static Ink Fall { get; } = new("fall");

    /// <summary>The colour in a style sheet.</summary>
    public string Css => $"var(--{Name})";

    /// <summary>
    /// A colour of the colour-blind-safe palette. For a series, ask <see cref="SeriesColours"/> instead.
    /// </summary>
    public static Ink Of(int index) => new($"series-{index % PaletteSize}");
}
