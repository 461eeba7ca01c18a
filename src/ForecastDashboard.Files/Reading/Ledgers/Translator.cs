using ForecastDashboard.Engine.Hierarchies;
using ForecastDashboard.Files.Reading.Values;

namespace ForecastDashboard.Files.Reading.Ledgers;

/// <summary>Turns amounts in the currencies that they were posted in into the reporting currency.</summary>
internal sealed class Translator
{
    private static readonly Remedy AddRates = new("Add the rates", new Setting(CompanySetup.Rates));

    private readonly SortedDictionary<string, SortedSet<int>> _missing = new(StringComparer.Ordinal);

    private Translator(ExchangeRates rates, string? column)
    {
        Rates = rates;
        Column = column;
    }

    public ExchangeRates Rates { get; }

    /// <summary>The ledger's column of currencies, its own or made by a map; null where it has none.</summary>
    public string? Column { get; }

    /// <summary>Null where the set-up asks for no translation.</summary>
    /// <exception cref="InputException">The rates cannot be used, or the reporting currency is not known.</exception>
    public static Translator? For(Ledger ledger, IReadOnlyList<MappedRow> rows, CompanySetup setup, SideReading reading)
    {
        if (!setup.Translates)
            return null;
        var files = setup.FilesOf(FileRole.Rates);
        var table = new RateTable(files, reading);
        var column = ColumnAmong(rows[0].Labels.Keys);
        if (column is null && files.Count > 0)
        {
            var remedy = new Remedy("Add a column Currency to the actuals or to a map", new Setting(CompanySetup.Map));
            throw new InputException(
                new Problem("There are rates, and nothing says which currency an amount is in.", remedy)
            );
        }

        var inUse = rows.Select(row => CurrencyCodes.Of(row[column ?? ""])).Distinct();
        var reporting = string.IsNullOrWhiteSpace(setup.Currency)
            ? table.GuessReportingCurrency(inUse) ?? throw WhichCurrency()
            : CurrencyCodes.Of(setup.Currency);
        if (column is not null && inUse.Any(currency => currency != reporting))
            RequireLocalAmounts(ledger.ValueName, reporting, files.Count > 0);
        return new(table.For(reporting, ledger.Lines.Actuals.First, reading.Calendar), column);
    }

    /// <summary>The warning for amounts in several currencies that are added as they stand; otherwise null.</summary>
    public static Finding? Untranslated(Ledger ledger, IReadOnlyList<MappedRow> rows)
    {
        var column = ColumnAmong(rows[0].Labels.Keys);
        var currencies = rows.Select(row => CurrencyCodes.Of(row[column ?? ""])).Distinct().ToList();
        if (currencies.Count < 2 || Lexicon.IsInOneCurrency(ledger.ValueName))
            return null;
        var cause = $"The amounts are in {Words.List(currencies)}, and totals add them as they stand.";
        return new(FindingKind.Assumption, cause, null) { Remedy = AddRates };
    }

    public static string? ColumnAmong(IEnumerable<string> columns) => columns.FirstOrDefault(Lexicon.IsCurrencyHeading);

    /// <summary>A row's currency; null where it is the reporting one, or the row has no column for it.</summary>
    /// <exception cref="InputException">It has such a column, and no currency in it.</exception>
    public string? ForeignCurrencyOf(MappedRow row)
    {
        if (ColumnAmong(row.Labels.Keys) is not { } column)
            return null;
        if (row[column] is not ("" or Mapping.Unmapped))
            return CurrencyCodes.Of(row[column]) == Rates.Currency ? null : CurrencyCodes.Of(row[column]);

        var lack = row.Lacking.Find(lack => lack.Map.Columns.Contains(column));
        var name = lack.Label ?? string.Join(" / ", row.Labels.Values.Where(label => label != ""));
        var remedy = lack.Map is null
            ? new Remedy($"Fill in its {Words.Quote(column)}")
            : new Remedy("Add it to the map", new Setting(CompanySetup.Map));
        throw new InputException(new Problem($"{Words.Quote(name)} has no currency.", remedy));
    }

    /// <summary>
    /// Values from the ledger's first period on. Those past the last actual may take an earlier rate.
    /// </summary>
    public double[] Translate(double[] values, string currency, int actualPeriods)
    {
        var rates = Rates.Rates.GetValueOrDefault(currency, []);
        var translated = values.ToArray();
        for (var t = 0; t < values.Length; t++)
        {
            if (values[t] is 0 or double.NaN)
                continue;
            var own = t < rates.Length ? rates[t] : double.NaN;
            var rate = t < actualPeriods ? own : Rates.At(currency, Rates.First + t);
            if (double.IsNaN(rate))
            {
                _missing.TryAdd(currency, []);
                _missing[currency].Add(t);
            }

            translated[t] *= rate;
        }

        return translated;
    }

    /// <exception cref="InputException">An amount that was translated had no rate.</exception>
    public void RequireRates()
    {
        if (_missing.Count == 0)
            return;
        var gaps = _missing.Select(gap => $"{gap.Key} in {Words.Periods(Rates.First, [.. gap.Value])}");
        var cause = $"There is no rate into {Rates.Currency} for {string.Join(", nor for ", gaps)}.";
        throw new InputException(new Problem(cause, AddRates));
    }

    private static InputException WhichCurrency() =>
        new(
            new Problem(
                "The rates do not show which currency they are given in.",
                new Remedy("Name the reporting currency", new Setting(nameof(CompanySetup.Currency)))
            )
        );

    /// <summary>Amounts that the ledger has converted already would be converted twice.</summary>
    private static void RequireLocalAmounts(string valueName, string reporting, bool hasRates)
    {
        var words = Labels.PlainWords(valueName);
        var isConverted =
            words.Contains(reporting, StringComparer.OrdinalIgnoreCase)
            || words.Any(word => word is "group" or "reporting" or "converted");
        if (!isConverted)
            return;
        var without = hasRates ? "the rates and the currency" : "the currency";
        var remedy = Advice.ToSet(
            $"Leave out {without}, or name the column of local amounts",
            nameof(ReadOptions.Value)
        );
        throw new ReadException(
            $"The amounts under {Words.Quote(valueName)} are in one currency already.",
            remedy: remedy
        );
    }
}
