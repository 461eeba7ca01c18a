using ForecastDashboard.Files.Reading.Lines;

namespace ForecastDashboard.Files.Reading.Discovery;

/// <summary>The lines that are read, and how they add up.</summary>
/// <param name="Table">The parts; under formulas, the stated totals too.</param>
/// <param name="Structure">How they add up.</param>
internal sealed record Found(LineTable Table, Structure Structure)
{
    /// <summary>The lines of the file that are totals of others, each with what it is made of.</summary>
    public Dictionary<Line, Addend> Totals { get; init; } = [];

    /// <summary>The lines that were set aside, with a finding or at the user's wish.</summary>
    public HashSet<Line> SetAside { get; init; } = [];

    /// <summary>The sums of a tree, to remember for the next file.</summary>
    public List<KnownTotal> KnownTotals { get; init; } = [];

    /// <summary>Whether the order of the lines means something.</summary>
    public bool KeepOrder { get; init; }

    /// <summary>What the file calls its grand total, where that says what the values are.</summary>
    public string? TotalName { get; init; }
}
