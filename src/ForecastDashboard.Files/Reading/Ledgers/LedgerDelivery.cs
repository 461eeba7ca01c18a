using ForecastDashboard.Analysis.Planning;
using ForecastDashboard.Files.Reading.Deliveries;

namespace ForecastDashboard.Files.Reading.Ledgers;

/// <summary>A ledger with a delivery in it.</summary>
/// <param name="Ledger">The result.</param>
/// <param name="Stated">The file as it was read.</param>
/// <param name="Warnings">What to know before it is saved.</param>
internal sealed record DeliveredLedger(Ledger Ledger, StatedReading Stated, IReadOnlyList<DeliveryWarning> Warnings);

/// <summary>
/// Lays a later file on a ledger as it is stated, code by code, with the further measures that it holds.
/// </summary>
internal static class LedgerDelivery
{
    /// <param name="ledger">The saved ledger.</param>
    /// <param name="file">The delivery.</param>
    /// <param name="choices">The answers about it.</param>
    /// <param name="cancellation">Stops the reading.</param>
    /// <exception cref="DeliveryQuestion">The file can be taken in more than one way.</exception>
    /// <exception cref="InputException">The file cannot be read.</exception>
    public static DeliveredLedger Add(
        Ledger ledger,
        DataFile file,
        DeliveryChoices choices,
        CancellationToken cancellation
    )
    {
        var lines = ledger.Lines;
        var stated = DeliveryReader.Read(file, lines, choices.File, cancellation: cancellation);
        var setup = lines.Reading.Company;
        if (setup is { IsEmpty: false })
        {
            var source = new MappedLedger(ledger, lines.Reading, new FindingList());
            lines = RenamesTakingEffect(source, stated.File).Aggregate(lines, Relabelling.Apply);
        }

        var delivered = Delivery.Add(lines, stated.File, choices);
        var joined = ledger with { Lines = delivered.History };
        if (setup is not { Also.Count: > 0 })
            return new(joined, stated, delivered.Warnings);

        var findings = new FindingList();
        var isOneOfSeveral = file.Sheets.Count > 1 && lines.ColumnNamed(Sheets.SheetJoin.SheetColumn) < 0;
        var own = choices.File with { Sheet = choices.File.Sheet ?? (isOneOfSeveral ? stated.Map.Grid.Name : null) };
        var measures = new OwnMeasures(file, joined, own, stated.Map.Offer.Values)
        {
            AddedTo = delivered.AddedTo,
            Cancellation = cancellation,
        };
        KnownLabels Known() => new MappedLedger(joined, lines.Reading, new FindingList()).Known;
        List<MeasureTable> tables = [.. setup.Also.SelectMany(name => measures.Read(name, Known, findings) ?? [])];
        joined = joined with
        {
            Measures = [.. ledger.Measures.Where(old => !tables.Exists(table => Replaces(table, old))), .. tables],
        };
        return new(joined, stated with { Findings = [.. stated.Findings, .. findings.ToList()] }, delivered.Warnings);
    }

    /// <summary>A table that states again all that an earlier one did makes it needless to keep that.</summary>
    private static bool Replaces(MeasureTable later, MeasureTable earlier)
    {
        static HashSet<string> KeysOf(MeasureTable table) => [.. table.Rows.Select(row => Spelling.RowKey(row.Labels))];
        var coversPeriods = later.First <= earlier.First && later.Last >= earlier.Last && later.AddedTo.Count == 0;
        var isFull = later.Rows.All(row => !row.Values.Contains(double.NaN));
        return later.Name == earlier.Name && coversPeriods && isFull && KeysOf(later).IsSupersetOf(KeysOf(earlier));
    }

    /// <summary>
    /// Where the file has only the new name of a label whose periods are saved under the old one, the two are one line
    /// of the ledger too. Otherwise a period that it states again would count under both.
    /// </summary>
    private static IEnumerable<Renaming> RenamesTakingEffect(MappedLedger source, StatedFile file)
    {
        var lines = source.Ledger.Lines;
        var inFile = file.Lines.SelectMany(line => line.Labels).Select(Spelling.Of).ToHashSet();
        foreach (var (place, column) in lines.Actuals.Columns.Index())
        {
            var byLabel = source.Stated.ToLookup(row => row.Labels[place]);
            foreach (var old in byLabel.Where(rows => rows.Key != "" && !inFile.Contains(Spelling.Of(rows.Key))))
            {
                var name = source.Mapping.NameOf(column, old.Key);
                bool HasAmount(IEnumerable<ActualsRow> rows, int t) =>
                    rows.Any(row => row.Values[t] is not (0 or double.NaN));
                bool Overlap() =>
                    Enumerable
                        .Range(0, lines.Hierarchy.Periods)
                        .Any(t => HasAmount(old, t) && HasAmount(byLabel[name], t));
                var isEdited = source.Mapping.Edits.Any(edit => edit.Column == column) && byLabel.Contains(name);
                if (name != old.Key && inFile.Contains(Spelling.Of(name)) && !isEdited && !Overlap())
                    yield return new(column, old.Key, name);
            }
        }
    }
}
