using ForecastDashboard.Files.Reading.Ledgers;
using ForecastDashboard.Files.Reading.Values;

namespace ForecastDashboard.Files.Reading;

/// <summary>A file as it was understood.</summary>
/// <param name="Actuals">The lines that are parts. No subtotal is among them, except those that formulas
/// define.</param>
/// <param name="Structure">How they add up.</param>
/// <param name="Hierarchy">Every series, totals included.</param>
/// <param name="Choices">The options given, with the guesses filled in that should hold for next month's file
/// too.</param>
/// <param name="Findings">What the analyst should know, warnings first.</param>
internal sealed record FileReading(
    Actuals Actuals,
    Structure Structure,
    Hierarchy Hierarchy,
    ReadOptions Choices,
    IReadOnlyList<Finding> Findings
)
{
    /// <summary>What the values are: "Trips".</summary>
    public required string ValueName { get; init; }

    public required Units Units { get; init; }

    /// <summary>What each cell was taken for.</summary>
    public required SheetMap Map { get; init; }

    /// <summary>The file as it is stated, where a set-up shows it otherwise.</summary>
    public Ledger? Ledger { get; init; }
}

/// <summary>A file's rows as they stand, with no search for subtotals.</summary>
internal sealed record Table(Actuals Actuals, string ValueName, IReadOnlyList<Finding> Findings);

/// <summary>One value of a file whose periods may differ in length.</summary>
internal sealed record Entry(IReadOnlyList<string> Labels, Period Period, double Value, CellAddress Cell);
