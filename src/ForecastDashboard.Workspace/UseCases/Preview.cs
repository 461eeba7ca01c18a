using ForecastDashboard.Analysis.Planning;
using ForecastDashboard.Analysis.Planning.Budgets;
using ForecastDashboard.Files.Reading;
using ForecastDashboard.Files.Reading.Deliveries;
using ForecastDashboard.Workspace.Services;

namespace ForecastDashboard.Workspace.UseCases;

/// <summary>A data set's current actuals with their history, as something to lay a change on.</summary>
internal sealed record Basis(DataSetInfo Info, DataSetHistory History, SavedHistory Saved)
{
    /// <summary>What she has said is a cost or is not, under the names that the lines have in these actuals.</summary>
    public IReadOnlyList<CostMark> CostMarks { get; init; } = [];
}

/// <summary>A change of a data set's actuals, worked out and not yet saved.</summary>
/// <param name="Basis">What it was worked out on.</param>
/// <param name="UploadId">The file that it shows: the new one, or the first where the reading changes.</param>
/// <param name="Step">The step to record.</param>
/// <param name="Result">The actuals afterwards.</param>
/// <param name="Changes">Every difference that it makes.</param>
internal sealed record Preview(
    Basis Basis,
    Guid UploadId,
    VersionStep Step,
    SavedHistory Result,
    DeliveryChanges Changes
)
{
    /// <summary>What each of the file's cells was taken for; null where only side files come.</summary>
    public required SheetMap? Map { get; init; }

    /// <summary>What the reader has to say about the file.</summary>
    public IReadOnlyList<Finding> Findings { get; init; } = [];

    /// <summary>What there is to say about laying it on the history.</summary>
    public IReadOnlyList<DeliveryWarning> Warnings { get; init; } = [];

    /// <summary>The file's reading on its own; null for a delivery, which has no structure of its own.</summary>
    public FileReading? Reading { get; init; }

    /// <summary>The renamings that this change makes.</summary>
    public IReadOnlyList<Renaming> Renamings { get; init; } = [];

    /// <summary>Whether it is a delivery that states only what is saved already.</summary>
    public bool AddsNothing =>
        Step.Kind == StepKind.Delivery && Changes.IsEmpty && Renamings.Count == 0 && !FillsGaps && !ChangesSetup;

    /// <summary>Newer rates or a plan of heads change no actual, but they do change the forecast.</summary>
    private bool ChangesSetup => Result.Reading.ToJson() != Basis.Saved.Reading.ToJson();

    /// <summary>A 0 in place of an unknown value changes no sum, but it does change what models see.</summary>
    private bool FillsGaps => Gaps(Result) != Gaps(Basis.Saved);

    private static long Gaps(SavedHistory history) =>
        history.LeafRows().Sum(row => (long)row.Values.Count(double.IsNaN));
}
