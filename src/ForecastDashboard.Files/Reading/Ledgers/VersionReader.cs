using ForecastDashboard.Engine.Hierarchies;
using ForecastDashboard.Files.Reading.Deliveries;
using ForecastDashboard.Files.Reading.Layouts;
using ForecastDashboard.Files.Reading.Values;

namespace ForecastDashboard.Files.Reading.Ledgers;

/// <summary>A budget or another version in a data set's own columns, signs and currency.</summary>
/// <param name="Columns">
/// The data set's key columns that the file has or its maps make, and then the file's others.
/// </param>
/// <param name="Entries">One for each cell. They are not added up, and those of totals are among them.</param>
/// <param name="Findings">What was guessed or set aside, and the labels that the maps lack.</param>
internal sealed record VersionFile(
    IReadOnlyList<string> Columns,
    IReadOnlyList<Entry> Entries,
    IReadOnlyList<Finding> Findings
)
{
    /// <summary>The rates that it was translated at; null where it was in the reporting currency.</summary>
    public ExchangeRates? Rates { get; init; }

    /// <summary>Whether a column or a map gave its rows their currencies.</summary>
    public bool IsTranslated { get; init; }

    /// <summary>What its titles say that 1 stands for. The entries are not multiplied by it.</summary>
    public double Scale { get; init; } = 1;
}

/// <summary>Reads a budget, or a forecast made elsewhere, through a saved data set's maps and rates.</summary>
internal static class VersionReader
{
    /// <param name="file">The version.</param>
    /// <param name="saved">The data set, with a set-up or without.</param>
    /// <param name="own">How to read the file, where that is not left to be guessed.</param>
    /// <param name="rates">Rates of its own, which go before the data set's.</param>
    /// <param name="kind">What to take where the file has a budget and a forecast side by side.</param>
    /// <exception cref="InputException">The file cannot be read, or a currency has no rate.</exception>
    public static VersionFile Read(
        DataFile file,
        SavedHistory saved,
        ReadOptions? own = null,
        CompanyFile? rates = null,
        PlanKind kind = PlanKind.Budget
    )
    {
        var source = MappedLedger.Of(saved);
        var members = new DimensionMembers(saved.Hierarchy, source.Known);
        var labels = new VersionLabels(source.Known, members);
        var options = InTheLightOf(saved, own ?? new());

        // Any labels with no heading are given this name, those of measures too.
        bool IsKey(string heading) => heading != Labels.ForUnnamedKey(0, 1) && source.Known.IsKey(heading);
        VersionFile ReadSheet(string? name, Member? namedAfter)
        {
            var sheet = file.ReadLiterally(options with { Sheet = name }, (grid, context) =>
                new VersionSheet(grid, context with { Keeps = IsKey, Plan = kind }, labels.IsLine)
            );
            var (columns, entries) = labels.Place(sheet, namedAfter);
            var read = ThroughMaps(columns, entries, source, saved, rates);
            var currency = OtherCurrency(sheet, read.IsTranslated, saved.Hierarchy.Currency);
            return read with
            {
                Findings = [.. sheet.Warnings, .. currency, .. read.Findings],
                Scale = sheet.Units.Scale,
            };
        }

        return file.Sheets.Count > 1
            ? new VersionWorkbook(file, labels, members, ReadSheet) { SheetOfActuals = saved.Reading.Sheet }.Read(
                options
            )
            : ReadSheet(options.Sheet, null);
    }

    private static VersionFile ThroughMaps(
        string[] columns,
        IReadOnlyList<Entry> stated,
        MappedLedger source,
        SavedHistory saved,
        CompanyFile? rates
    )
    {
        var known = source.Known;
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
        var isTranslated =
            translator is not null && rows.Exists(row => Translator.ColumnAmong(row.Labels.Keys) is not null);
        return new(kept, entries, Lacking(rows, entries)) { Rates = translator?.Rates, IsTranslated = isTranslated };
    }

    /// <summary>A title may name a currency, but only a column or a map has amounts translated.</summary>
    private static List<Finding> OtherCurrency(VersionSheet sheet, bool isTranslated, string? reporting)
    {
        var stated = sheet.Units.Currency;
        var mayBeReporting = stated == "" || stated.EndsWith('$') && reporting?.EndsWith('D') == true;
        if (isTranslated || reporting is null || mayBeReporting || CurrencyCodes.Of(stated) == reporting)
            return [];
        Phrase cause = $"the table is said to be in {stated}, but its amounts were taken to be in {reporting}.";
        var remedy = new Remedy("To have them translated, give the table a column headed Currency");
        return
        [
            new(FindingKind.Assumption, cause, sheet.Entries is [var first, ..] ? first.Cell : null)
            {
                Remedy = remedy,
            },
        ];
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
