using ForecastDashboard.Files.Reading.Layouts;
using ForecastDashboard.Files.Reading.Values;

namespace ForecastDashboard.Files.Reading.Deliveries;

/// <summary>A line as its file states it, which may be a total.</summary>
/// <param name="Labels">Its label in each of the file's key columns.</param>
/// <param name="Values">Its value in each of the file's periods; NaN where the file states none.</param>
/// <param name="Cell">The cell that names it.</param>
internal sealed record StatedLine(IReadOnlyList<string> Labels, double[] Values, CellAddress Cell)
{
    /// <summary>What it stands under in an outline, from the outermost in.</summary>
    public IReadOnlyList<string> Headings { get; init; } = [];

    /// <summary>Whether its label, or its having none, marks it as a total.</summary>
    public bool SaysTotal { get; init; }

    /// <summary>Whether it is a percentage or the like, which no total takes in.</summary>
    public bool IsRatio { get; init; }

    public string Name => string.Join(" / ", Labels.Where(label => label != "").DefaultIfEmpty("Value"));
}

/// <summary>Every line of a file as it stands, with no search for totals and no gap filled.</summary>
internal sealed record StatedFile(IReadOnlyList<string> Columns, Period First, IReadOnlyList<StatedLine> Lines)
{
    /// <summary>The column in which each row is a line of its own, even where labels repeat.</summary>
    public int? OutlineColumn { get; init; }

    /// <summary>Whether its rows are transactions, which may be only some of a period's.</summary>
    public bool IsPostings { get; init; }

    /// <summary>The last day that it covers, where its own periods are shorter than the saved ones.</summary>
    public DateOnly? LastDay { get; init; }

    public WeekDates? Dates { get; init; }

    public Units Units { get; init; } = new();

    /// <summary>The last place that its numbers use, which is at most 1 as they were written.</summary>
    public double LastPlace { get; init; } = 1;

    public int Periods => Lines[0].Values.Length;

    public Period Last => First + (Periods - 1);

    /// <summary>How far a stated total can miss the sum of so many parts through rounding alone.</summary>
    public double RoundingOf(int parts, double total) =>
        (LastPlace * (parts + 1) / 2) + (1e-9 * Math.Abs(total)) + 1e-9;

    /// <summary>Whether any line has a value in a period.</summary>
    public bool States(Period period) =>
        period >= First && period <= Last && Lines.Any(line => !double.IsNaN(line.Values[period - First]));
}
