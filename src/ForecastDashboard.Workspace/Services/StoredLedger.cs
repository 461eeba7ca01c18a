using System.Text.Json.Serialization;
using ForecastDashboard.Analysis.Planning;
using ForecastDashboard.Files.Reading;
using ForecastDashboard.Files.Reading.Deliveries;
using ForecastDashboard.Files.Reading.Ledgers;

namespace ForecastDashboard.Workspace.Services;

/// <summary>
/// The ledger as stated, and its side files, which a version's blob holds beside the actuals on show.
/// </summary>
/// <param name="Actuals">Its lines.</param>
/// <param name="Structure">How they add up, for checking the totals that a delivery states.</param>
/// <param name="ValueName">What their values are.</param>
/// <param name="Renamings">What deliveries have renamed in it.</param>
/// <param name="Measures">The further measures from its own files.</param>
/// <param name="Files">The bytes of each side file that is read.</param>
internal sealed record StoredLedger(
    Actuals Actuals,
    Structure Structure,
    string ValueName,
    IReadOnlyList<Renaming> Renamings,
    IReadOnlyList<MeasureTable> Measures,
    IReadOnlyDictionary<Guid, byte[]> Files
)
{
    /// <summary>Null where the actuals on show are the ledger.</summary>
    public static StoredLedger? Of(Ledger? ledger, ReadOptions reading)
    {
        if (ledger is null)
            return null;
        var files = (reading.Company?.Files ?? []).Where(file => file.IsRead).DistinctBy(file => file.Id);
        var lines = ledger.Lines;
        var contents = files.ToDictionary(file => file.Id, file => file.Content!);
        return new(lines.Actuals, lines.Structure, ledger.ValueName, lines.Renamings, ledger.Measures, contents);
    }

    /// <summary>
    /// What a data set shows, with this ledger behind it and the bytes of its side files in its reading.
    /// </summary>
    public SavedHistory Behind(SavedHistory shown, ReadLimits limits)
    {
        var reading = shown.Reading.WithCompany(setup => setup.WithContents(Files));
        var lines = shown.With(Actuals, Structure) with { Reading = reading, Renamings = Renamings };
        return shown with
        {
            Reading = reading,
            Ledger = new(lines, ValueName) { Measures = Measures, Limits = limits },
        };
    }
}

/// <summary>All that a version's blob holds. Opening it to forecast passes over the ledger.</summary>
internal sealed record StoredVersion(
    Actuals Actuals,
    Structure Structure,
    [property: JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)] StoredLedger? Ledger
);
