namespace ForecastDashboard.Files.Writing.Excel;

/// <summary>How a cell looks. Colours are six hexadecimal digits; the default is Excel's plain cell.</summary>
internal readonly record struct CellStyle
{
    public const string DateFormat = "d mmm yyyy";

    public static CellStyle Title { get; } =
        new()
        {
            Bold = true,
            Size = 14,
            Colour = PrintColours.Ink,
        };

    public static CellStyle Note { get; } = new() { Colour = PrintColours.Muted };

    public static CellStyle Heading { get; } =
        new()
        {
            Bold = true,
            Colour = PrintColours.Paper,
            Fill = PrintColours.Ink,
        };

    public static CellStyle NumberHeading { get; } = Heading with { AlignRight = true };

    /// <summary>An Excel number format; null for General.</summary>
    public string? Format { get; init; }

    public bool Bold { get; init; }

    /// <summary>In points; null for the body size.</summary>
    public int? Size { get; init; }

    public string? Colour { get; init; }

    public string? Fill { get; init; }

    public bool AlignRight { get; init; }

    public bool Centred { get; init; }

    public bool Wrap { get; init; }

    public int Indent { get; init; }

    /// <summary>Whether the cell stays text even after someone edits it, as if typed with an apostrophe.</summary>
    public bool Quoted { get; init; }
}
