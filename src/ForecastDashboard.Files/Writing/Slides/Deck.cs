namespace ForecastDashboard.Files.Writing.Slides;

/// <summary>A presentation as plain data. All its text is plain text.</summary>
/// <param name="Title">What the first slide says.</param>
/// <param name="Subtitle">The lines under it.</param>
/// <param name="Source">The line at the foot of every other slide.</param>
/// <param name="Slides">The slides after the first.</param>
internal sealed record Deck(string Title, IReadOnlyList<string> Subtitle, string Source, IReadOnlyList<Slide> Slides);

/// <summary>A slide, with a sentence under its title.</summary>
internal abstract record Slide(string Title, string Lead);

/// <summary>A chart, with up to four figures beside it.</summary>
internal sealed record ChartSlide(string Title, string Lead, SlideChart Chart, IReadOnlyList<SlideFigure> Figures)
    : Slide(Title, Lead)
{
    /// <summary>A short table, which stands in place of the figures.</summary>
    public TableSlide? Table { get; init; }
}

/// <summary>A table of text. One that is too long for a slide goes on over several.</summary>
internal sealed record TableSlide(
    string Title,
    string Lead,
    IReadOnlyList<SlideColumn> Columns,
    IReadOnlyList<IReadOnlyList<string>> Rows
) : Slide(Title, Lead)
{
    /// <summary>The rows in bold, counted from 0.</summary>
    public IReadOnlyList<int> Strong { get; init; } = [];
}

/// <summary>A column, whose width is relative to the others'.</summary>
internal readonly record struct SlideColumn(
    string Heading,
    double Width = 1,
    bool IsNumber = false,
    bool IsForecast = false
);

/// <summary>An amount in large type, with a line above it and one below.</summary>
internal readonly record struct SlideFigure(string Label, string Value, string Note = "");

/// <summary>
/// A chart over periods. Values are in the units that the title names, one for each category, with NaN where there is
/// none.
/// </summary>
internal sealed record SlideChart(string Title, IReadOnlyList<string> Categories)
{
    /// <summary>Each lies inside the one before.</summary>
    public IReadOnlyList<ChartBand> Bands { get; init; } = [];

    /// <summary>They stand on one another, negatives downwards.</summary>
    public IReadOnlyList<ChartSeries> Bars { get; init; } = [];

    public IReadOnlyList<ChartSeries> Lines { get; init; } = [];

    /// <summary>The first category that is not wholly actual.</summary>
    public int? ForecastFrom { get; init; }

    /// <summary>Labelled upright lines, each just before its category.</summary>
    public IReadOnlyList<(int Before, string Label)> Dividers { get; init; } = [];

    /// <summary>How many categories lie from one label to the next.</summary>
    public int LabelStep { get; init; } = 1;
}

/// <summary>A line or a set of bars. The colour is six hexadecimal digits.</summary>
internal sealed record ChartSeries(string Name, IReadOnlyList<double> Values, string Colour)
{
    public bool IsDashed { get; init; }

    /// <summary>Whether it is drawn as dots, with no line between them.</summary>
    public bool IsDots { get; init; }
}

internal sealed record ChartBand(
    string Name,
    IReadOnlyList<double> Low,
    IReadOnlyList<double> High,
    string Colour,
    double Opacity
);
