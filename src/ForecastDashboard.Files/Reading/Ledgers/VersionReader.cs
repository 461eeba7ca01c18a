using ForecastDashboard.Files.Reading.Deliveries;

namespace ForecastDashboard.Files.Reading.Ledgers;

/// <summary>A budget or another version in a data set's own columns, signs and currency.</summary>
/// <param name="Columns">The data set's key columns that the file has or its maps make, and then the file's others.</param>
/// <param name="Entries">One for each cell. They are not added up, and those of totals are among them.</param>
/// <param name="Findings">What there is to say about the labels that the maps lack.</param>
internal sealed record VersionFile(
    IReadOnlyList<string> Columns,
    IReadOnlyList<Entry> Entries,
    IReadOnlyList<Finding> Findings
);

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
        var (headings, stated) = file.ReadEntries(InTheLightOf(saved, own ?? new()), source.Known.IsKey);
        string[] columns =
        [
            .. Values.Labels.Distinguish(
                headings.Select(
                    (heading, at) =>
                        source.Known.ColumnFor(heading, stated.Select(entry => entry.Labels[at]), headings) ?? heading
                )
            ),
        ];

        // Amounts by the ledger's own keys are written as the ledger writes them. Those by its lines are as shown.
        var ownColumns = source.Ledger.Lines.Actuals.Columns.Except(saved.Hierarchy.Columns);
        var isAsLedger =
            columns.Intersect(ownColumns).Any()
            || source.Mapping.MakerOf(saved.Structure.LineColumns.FirstOrDefault("")) is null;
        var isInOwnCurrency = Translator.ColumnAmong(columns) is not null || (isAsLedger && ownColumns.Any());
        var setup = rates is null
            ? source.Setup
            : source.Setup with
            {
                Files = [.. source.Setup.Files, rates],
                Currency = saved.Hierarchy.Currency,
            };
        var translator = isInOwnCurrency ? Translator.For(source.Ledger, source.Rows, setup, source.SideReading) : null;

        var rowOf = stated
            .Select(entry => entry.Labels)
            .DistinctBy(Spelling.RowKey)
            .ToDictionary(Spelling.RowKey, labels => source.Known.Map(columns, labels));
        var rows = stated.Select(entry => rowOf[Spelling.RowKey(entry.Labels)]).ToList();
        foreach (
            var (row, dimension) in rowOf.Values.SelectMany(row =>
                saved.Structure.Dimensions.Select(dimension => (row, dimension))
            )
        )
            source.Known.FillOuterColumns(row, dimension);

        var shown = saved.Hierarchy.Columns.Where(column =>
            columns.Contains(column) || rowOf.Values.Any(row => row[column] != "")
        );
        var others = columns.Where(column =>
            !source.Known.Columns.Contains(column) && (translator is null || !source.Known.IsKey(column))
        );
        List<string> kept = [.. shown.Union(others)];
        Entry Mapped(Entry entry, MappedRow row)
        {
            string Absent(string column) => entry.Labels.ElementAtOrDefault(Array.IndexOf(columns, column)) ?? "";
            var rate = translator?.ForeignCurrencyOf(row) is { } currency
                ? RateOf(currency, entry, translator, saved.Hierarchy)
                : 1;
            return entry with
            {
                Labels = kept.ConvertAll(column => row.Labels.GetValueOrDefault(column) ?? Absent(column)),
                Value = (row.Sign * rate * entry.Value) + 0,
            };
        }

        var entries = stated.Zip(rows, Mapped).ToList();
        return new(kept, entries, Lacking(rows, entries));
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

    /// <summary>A year takes the average of its periods' rates, and a period with none takes the last before it.</summary>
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
