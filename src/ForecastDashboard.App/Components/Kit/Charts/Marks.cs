namespace ForecastDashboard.App.Components.Kit.Charts;

/// <summary>One thing drawn on a <see cref="Figure"/>.</summary>
public abstract record Mark(string Name, IReadOnlyList<double> Values, Ink Ink)
{
    /// <summary>Where a click on the mark, or on its entry in the legend, leads.</summary>
    public string? Link { get; init; }

    /// <summary>Where a click on each value leads, where they differ.</summary>
    public IReadOnlyList<string?>? Links { get; init; }

    /// <summary>Words to follow each value on hover.</summary>
    public IReadOnlyList<string?>? Notes { get; init; }

    public bool InLegend { get; init; } = true;

    internal virtual IEnumerable<double> Extent => Values;

    internal virtual IEnumerable<(string Name, IReadOnlyList<double> Values)> Columns => [(Name, Values)];
}

public sealed record LineMark(string Name, IReadOnlyList<double> Values, Ink Ink) : Mark(Name, Values, Ink)
{
    public Stroke Stroke { get; init; }

    public double Width { get; init; } = 2;

    /// <summary>A point that the line starts from without claiming it as its own: the last actual.</summary>
    public (int At, double Value)? Anchor { get; init; }
}

public enum Stroke
{
    Solid,
    Dashed,
    Dotted,
}

/// <summary>A range, from <see cref="Mark.Values"/> up to <paramref name="High"/>.</summary>
public sealed record BandMark(
    string Name,
    IReadOnlyList<double> Values,
    IReadOnlyList<double> High,
    Ink Ink,
    double Opacity
) : Mark(Name, Values, Ink)
{
    /// <summary>A point that the band opens from: the last actual.</summary>
    public (int At, double Value)? Anchor { get; init; }

    internal override IEnumerable<double> Extent => Values.Concat(High);

    internal override IEnumerable<(string Name, IReadOnlyList<double> Values)> Columns =>
        [($"{Name}, low", Values), ($"{Name}, high", High)];
}

public sealed record BarMark(string Name, IReadOnlyList<double> Values, Ink Ink) : Mark(Name, Values, Ink);

public sealed record DotMark(string Name, IReadOnlyList<double> Values, Ink Ink) : Mark(Name, Values, Ink)
{
    public bool Hollow { get; init; }
}

/// <summary>A bridge: each value is a step up or down from the one before, except those that are totals.</summary>
public sealed record StepsMark(string Name, IReadOnlyList<double> Values, IReadOnlyList<bool> IsTotal)
    : Mark(Name, Values, Ink.Other);

/// <summary>
/// A treemap with a tile for each category: its area is the value, and its shade runs from -1 (a fall) to 1 (a rise).
/// </summary>
public sealed record TilesMark(string Name, IReadOnlyList<double> Values, IReadOnlyList<double> Shades)
    : Mark(Name, Values, Ink.Other);

/// <summary>
/// A heat map with the categories across. Values, texts and shades run row by row; a shade is from -1 (worse) to 1
/// (better).
/// </summary>
public sealed record HeatMark(
    string Name,
    IReadOnlyList<string> Rows,
    IReadOnlyList<double> Values,
    IReadOnlyList<double> Shades,
    IReadOnlyList<string> Texts
) : Mark(Name, Values, Ink.Other);
