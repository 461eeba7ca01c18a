using ForecastDashboard.Analysis.Planning;
using ForecastDashboard.Files.Reading.Deliveries;
using ForecastDashboard.Files.Reading.Values;

namespace ForecastDashboard.Workspace.Services;

internal enum StepKind
{
    /// <summary>The first file.</summary>
    Import,

    /// <summary>A later file, laid on the history.</summary>
    Delivery,

    /// <summary>Every file read again with other choices.</summary>
    Rereading,

    /// <summary>A file that took the place of all before it.</summary>
    Replacement,
}

/// <summary>What a step changed, in counts, so that a list of steps need not open their actuals.</summary>
internal sealed record ChangeSummary(
    int NewPeriods,
    int DroppedPeriods,
    int NewLines,
    int DroppedLines,
    int RestatedValues,
    int FilledValues,
    int RemovedValues
)
{
    public static ChangeSummary Of(DeliveryChanges changes) =>
        new(
            changes.NewPeriods.Count,
            changes.DroppedPeriods.Count,
            changes.NewLines.Count,
            changes.DroppedLines.Count,
            changes.RestatedValues,
            changes.FilledValues,
            changes.RemovedValues
        );
}

/// <summary>A change of reading that found another currency or scale, which the data set is then shown in.</summary>
internal sealed record UnitChange(Units Before, Units After);

/// <summary>How a version came from the one before it.</summary>
internal sealed record VersionStep(StepKind Kind)
{
    /// <summary>The version that it was built on; null for the first.</summary>
    public Guid? Follows { get; init; }

    /// <summary>The answers that a delivery was read with; null for other steps.</summary>
    public DeliveryChoices? Choices { get; init; }

    /// <summary>Every renaming in force after it, oldest first.</summary>
    public IReadOnlyList<Renaming> Renamings { get; init; } = [];

    /// <summary>Null for the first version, and for those of the storage versions that kept none.</summary>
    public ChangeSummary? Changes { get; init; }

    public UnitChange? Units { get; init; }
}
