namespace ForecastDashboard.Files.Writing;

/// <summary>The light theme of wwwroot/css/theme.css, for workbooks and slides.</summary>
internal static class PrintColours
{
    public const string Paper = "FFFFFF";
    public const string Ink = "182130";
    public const string Muted = "566173";
    public const string Accent = "1D5FC2";
    public const string AccentSoft = "EAF1FC";
    public const string Subtle = "F4F6F9";
    public const string Line = "E1E6ED";
    public const string Other = "A5AEBB";
    public const string Favourable = "0B7A52";
    public const string Adverse = "C62F25";

    /// <summary>The six accents of a deck's theme.</summary>
    public static IReadOnlyList<string> Accents { get; } = [Accent, "E69F00", "009E73", "CC79A7", "56B4E9", "D55E00"];
}
