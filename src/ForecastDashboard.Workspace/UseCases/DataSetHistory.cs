using ForecastDashboard.Analysis.Planning;
using ForecastDashboard.Files.Reading;
using ForecastDashboard.Files.Reading.Deliveries;
using ForecastDashboard.Workspace.Services;

namespace ForecastDashboard.Workspace.UseCases;

/// <summary>A version with the step that made it.</summary>
internal sealed record HistoryEntry(VersionInfo Version, VersionStep Step)
{
    /// <summary>The choices with which its data set's files were read then.</summary>
    public ReadOptions Reading => ReadOptions.FromJson(Version.Reading).AsReleased();
}

/// <summary>A data set's versions in the order in which they were made, those taken back included.</summary>
internal sealed class DataSetHistory
{
    private DataSetHistory(List<VersionInfo> oldestFirst)
    {
        Entries =
        [
            .. oldestFirst.Select(
                (version, i) =>
                    new HistoryEntry(
                        version,
                        version.Step ?? InferredStep(version, oldestFirst.ElementAtOrDefault(i - 1))
                    )
            ),
        ];
        InForce = [.. Entries.Where(entry => !entry.Version.IsTakenBack)];
    }

    public IReadOnlyList<HistoryEntry> Entries { get; }

    /// <summary>Those that are not taken back.</summary>
    public IReadOnlyList<HistoryEntry> InForce { get; }

    public HistoryEntry Current => InForce[^1];

    /// <summary>The file that the structure comes from: the first, or the last that replaced the history.</summary>
    public HistoryEntry First => InForce.Last(entry => entry.Step.Kind is StepKind.Import or StepKind.Replacement);

    /// <summary>
    /// The choices with which <see cref="First"/> was last read, and the side files and edits up to now.
    /// </summary>
    public ReadOptions FirstReading => LastReadingOfFirst with { Company = Current.Reading.Company };

    private ReadOptions LastReadingOfFirst =>
        InForce
            .Last(entry =>
                entry == First
                || (
                    entry.Step.Kind == StepKind.Rereading
                    && entry.Version.UploadId == First.Version.UploadId
                    && entry.Version.Number > First.Version.Number
                )
            )
            .Reading;

    /// <summary>The files that were laid on <see cref="First"/>, in order.</summary>
    public IEnumerable<HistoryEntry> Deliveries =>
        InForce.Where(entry => entry.Step.Kind == StepKind.Delivery && entry.Version.Number > First.Version.Number);

    public NameChanges Names => new([.. Entries.SelectMany(RenamingsMadeBy)]);

    public static async Task<DataSetHistory> OfAsync(UserWorkspace workspace, Guid dataSetId) =>
        new([.. (await workspace.DataSets.VersionsAsync(dataSetId)).Reverse()]);

    public HistoryEntry? Before(HistoryEntry entry) =>
        Entries.FirstOrDefault(other => other.Version.Id == entry.Step.Follows);

    public IEnumerable<Renaming> RenamingsMadeBy(HistoryEntry entry) =>
        entry.Step.Kind == StepKind.Delivery
            ? entry.Step.Renamings.Skip(Before(entry)?.Step.Renamings.Count ?? 0)
            : entry.Step.Renamings.Except(Before(entry)?.Step.Renamings ?? []);

    /// <summary>
    /// The storage versions Initial and SharedCalibration kept no step. They read each file on its own and asked
    /// nothing, so such a delivery keeps its own sheet and columns, and the answers that give what it did then.
    /// </summary>
    private static VersionStep InferredStep(VersionInfo version, VersionInfo? previous)
    {
        if (previous is null)
            return new(StepKind.Import);
        if (version.UploadId is not null && version.UploadId == previous.UploadId)
            return new(StepKind.Rereading) { Follows = previous.Id };
        if (version.First.Frequency != previous.First.Frequency || version.First > previous.First)
            return new(StepKind.Replacement) { Follows = previous.Id };

        var own = ReadOptions.FromJson(version.Reading);
        var choices = new DeliveryChoices
        {
            File = DeliveryChoices.OwnPartOf(own),
            Late = LateRule.Replace,
            Skipped = GapRule.Missing,
            Signs = SignRule.Keep,
            Scale = 1,
            NewLines = true,
        };
        return new(StepKind.Delivery) { Follows = previous.Id, Choices = choices };
    }
}
