using ForecastDashboard.Engine.Hierarchies;
using ForecastDashboard.Files.Reading.Deliveries;

namespace ForecastDashboard.Files.Reading.Ledgers;

/// <summary>A budget or another version in a data set's own columns, signs and currency.</summary>
/// <param name="Columns">
/// The data set's key columns that the file has or its maps make, and then the file's others.
/// </param>
/// <param name="Entries">One for each cell. They are not added up, and those of totals are among them.</param>
/// <param name="Findings">What there is to say about the labels that the maps lack.</param>
internal sealed record VersionFile(
    IReadOnlyList<string> Columns,
    IReadOnlyList<Entry> Entries,
    IReadOnlyList<Finding> Findings
)
{
    /// <summary>The rates that it was translated at; null where it was in the reporting currency.</summary>
    public ExchangeRates? Rates { get; init; }
}

/// <summary>Reads a budget, or a forecast made elsewhere, through a saved data set's maps and rates.</summary>
internal static class VersionReader
{
    /// <param name="file">The version.</param>
    /// <param name="saved">The data set, with a set-up or without.</param>
    /// <param name="own">How to read the file, where that is not left to be guessed.</param>
    /// <param name="rates">Rates of its own, which go before the data set's.</param>
    /// <exception cref="InputException">The file cannot be read, or a currency has no rate.</exception>
    public static VersionFile Read(
        DataFile file,
        SavedHistory saved,
        ReadOptions? own = null,
        CompanyFile? rates = null
    )
    {
        var source = MappedLedger.Of(saved);
        var known = source.Known;
        var (headings, stated) = file.ReadEntries(InTheLightOf(saved, own ?? new()), known.IsKey);
        var columns = known.NamesFor(headings, [.. stated.Select(entry => entry.Labels)]);
        var translator = IsInLocalCurrency(columns, source, saved) ? TranslatorFor(source, saved, rates) : null;
        var rows = RowsOf(stated, columns, known, saved.Structure);

        var filled = rows.Distinct().SelectMany(row => row.Labels).Where(part => part.Value != "");
        var shown = saved.Hierarchy.Columns.Intersect(columns.Concat(filled.Select(part => part.Key)));
        var others = columns.Except(known.Columns).Where(column => translator is null || !known.IsKey(column));
        List<string> kept = [.. shown.Union(others)];
        Entry Mapped(Entry entry, MappedRow row)
        {
            string AsStated(string column) => entry.Labels.ElementAtOrDefault(Array.IndexOf(columns, column)) ?? "";
            var currency = translator?.ForeignCurrencyOf(row);
            var rate = currency is null ? 1 : RateOf(currency, entry, translator!, saved.Hierarchy);
            return entry with
            {
                Labels = kept.ConvertAll(column => row.Labels.GetValueOrDefault(column) ?? AsStated(column)),
                Value = (row.Sign * rate * entry.Value) + 0,
            };
        }

        var entries = stated.Zip(rows, Mapped).ToList();
        return new(kept, entries, Lacking(rows, entries)) { Rates = translator?.Rates };
    }

    /// <summary>
    /// Amounts by the ledger's own accounts are in the currencies of its maps. Amounts by the lines on show are in the
    /// reporting currency, unless the file names theirs.
    /// </summary>
    private static bool IsInLocalCurrency(string[] columns, MappedLedger source, SavedHistory saved)
    {
        var accounts = source.Mapping.MakerOf(saved.Structure.LineColumns is [var lines, ..] ? lines : "")?.Key;
        return Translator.ColumnAmong(columns) is not null || accounts is null || columns.Contains(accounts);
    }

    private static Translator? TranslatorFor(MappedLedger source, SavedHistory saved, CompanyFile? rates)
    {
        var setup = source.Setup;
        if (rates is not null)
            setup = setup with { Files = [.. setup.Files, rates], Currency = saved.Hierarchy.Currency };
        return Translator.For(source.Ledger, source.Rows, setup, source.SideReading);
    }

    /// <summary>One for each entry. Entries with the same labels share theirs.</summary>
    private static List<MappedRow> RowsOf(
        IReadOnlyList<Entry> entries,
        string[] columns,
        KnownLabels known,
        Structure structure
    )
    {
        Dictionary<string, MappedRow> rows = [];
        foreach (var labels in entries.Select(entry => entry.Labels).DistinctBy(Spelling.RowKey))
        {
            var row = rows[Spelling.RowKey(labels)] = known.Map(columns, labels);
            foreach (var dimension in structure.Dimensions)
                known.FillOuterColumns(row, dimension);
        }

        return [.. entries.Select(entry => rows[Spelling.RowKey(entry.Labels)])];
    }

    private static ReadOptions InTheLightOf(SavedHistory saved, ReadOptions own)
    {
        var calendar = saved.Hierarchy.Calendar;
        return own with
        {
            Frequency = own.Frequency ?? saved.Hierarchy.Frequency,
            FiscalYearEnd = own.FiscalYearEnd ?? (calendar.IsFiscal ? calendar.YearEndMonth : null),
        };
    }

    /// <summary>
    /// A year takes the average of its periods' rates, and a period with none takes the last before it.
    /// </summary>
    private static double RateOf(string currency, Entry entry, Translator translator, Hierarchy actuals)
    {
        var periods = RateTable.PeriodsOf(entry.Period, actuals.Frequency, actuals.Calendar);
        var rate = periods.Average(period => translator.Rates.At(currency, period));
        return double.IsNaN(rate)
            ? throw new ReadException(
                $"there is no rate into {translator.Rates.Currency} for {currency} in {entry.Period}.",
                entry.Cell,
                new Remedy("Add the rates", new Setting(CompanySetup.Rates))
            )
            : rate;
    }

    private static List<Finding> Lacking(List<MappedRow> rows, List<Entry> entries)
    {
        var unmapped = MapReport.Unmapped(rows.Zip(entries, (row, entry) => (row, new[] { entry.Value })));
        CellAddress CellOf(UnmappedLabel label) =>
            entries[rows.FindIndex(row => row.Lacking.Contains((label.Map, label.Label)))].Cell;
        var byMap = unmapped.GroupBy(label => label.Map);
        return
        [
            .. byMap.Select(labels => MapReport.Lacking([.. labels], isInNoSubtotal: false, CellOf(labels.First()))),
        ];
    }
}
