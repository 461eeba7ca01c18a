namespace ForecastDashboard.Files.Writing.Packs;

/// <summary>
/// The board pack as plain data. The deck, the workbook and the printed report are all written from it, so they cannot
/// disagree. All its text is plain text.
/// </summary>
/// <param name="Title">What the cover says.</param>
/// <param name="Subtitle">The lines under it.</param>
/// <param name="Source">The line at the foot of every page.</param>
/// <param name="Pages">The pages after the cover.</param>
internal sealed record Pack(string Title, IReadOnlyList<string> Subtitle, string Source, IReadOnlyList<PackPage> Pages);

/// <summary>A slide, a printed page or a sheet. From the top it has its figures, its table and its charts.</summary>
/// <param name="Name">What its sheet is named after.</param>
/// <param name="Title">Its heading.</param>
/// <param name="Lead">What it shows, in a sentence or two.</param>
internal sealed record PackPage(string Name, string Title, string Lead)
{
    public const int MaxFigures = 4;
    public const int MaxCharts = 4;

    public IReadOnlyList<PackFigure> Figures { get; init; } = [];

    public PackTable? Table { get; init; }

    /// <summary>They stand two abreast.</summary>
    public IReadOnlyList<PackChart> Charts { get; init; } = [];

    /// <summary>The numbers of the figures and the charts, which the workbook has in their place.</summary>
    public PackTable? Data { get; init; }

    public IReadOnlyList<string> Notes { get; init; } = [];
}

/// <summary>An amount in large type, with a line above it and a few below.</summary>
internal sealed record PackFigure(string Label, string Value, IReadOnlyList<PackCell> Remarks);
