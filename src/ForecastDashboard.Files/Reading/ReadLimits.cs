namespace ForecastDashboard.Files.Reading;

/// <summary>Sizes beyond which a file is refused. The section Limits:Files of appsettings.json sets them.</summary>
internal sealed class ReadLimits
{
    public const string Section = "Limits:Files";

    public static ReadLimits Default { get; } = new();

    public long Bytes { get; init; } = 250L << 20;

    /// <summary>The size of a workbook's parts once they are unpacked.</summary>
    public long UnpackedBytes { get; init; } = 2L << 30;

    public int Rows { get; init; } = 6_000_000;

    public int Columns { get; init; } = 20_000;

    public long Cells { get; init; } = 150_000_000;

    /// <summary>Lines in the file, before totals are formed.</summary>
    public int Series { get; init; } = 300_000;

    /// <summary>Lines times periods.</summary>
    public long Values { get; init; } = 100_000_000;

    public void RequireBytes(long size)
    {
        if (size > Bytes)
            throw Beyond(
                $"The file is larger than the limit of {Bytes / 1048576.0:0.#} MB.",
                nameof(Bytes),
                "Split it, or remove the columns you do not need"
            );
    }

    public static ReadException Beyond(FormattableString cause, string setting, string remedy) =>
        new($"{FormattableString.Invariant(cause)} {remedy}, or raise {Section}:{setting} in appsettings.json.");
}
