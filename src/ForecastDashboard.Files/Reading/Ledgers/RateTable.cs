using ForecastDashboard.Engine.Hierarchies;
using ForecastDashboard.Files.Reading.Values;

namespace ForecastDashboard.Files.Reading.Ledgers;

/// <summary>One cell of a file of rates.</summary>
/// <param name="Currency">The currency whose worth it gives.</param>
/// <param name="Period">Its period, which may be longer or shorter than the ledger's.</param>
/// <param name="Rate">What one unit is worth.</param>
/// <param name="Place">Its file and cell.</param>
internal sealed record StatedRate(string Currency, Period Period, double Rate, string Place)
{
    /// <summary>The currency that it is given in, where the file says.</summary>
    public string? In { get; init; }
}

/// <summary>The exchange rates of some files, which may be long or wide.</summary>
internal sealed class RateTable
{
    /// <summary>The rates of each file, the oldest file first.</summary>
    private readonly List<List<StatedRate>> _files;

    /// <exception cref="InputException">A file cannot be read, or has a rate that is not above 0.</exception>
    public RateTable(IEnumerable<CompanyFile> files, SideReading reading) =>
        _files = [.. files.Select(file => file.Read(reading.Limits, data => RatesIn(data, file, reading)))];

    private IEnumerable<StatedRate> All => _files.SelectMany(rates => rates);

    /// <summary>The one currency that the rates are given in or hold at 1, or else that they alone lack.</summary>
    public string? GuessReportingCurrency(IEnumerable<string> inUse)
    {
        var byCurrency = All.ToLookup(rate => rate.Currency);
        IEnumerable<string>[] clues =
        [
            All.Select(rate => rate.In).OfType<string>(),
            byCurrency.Where(rates => rates.All(rate => rate.Rate == 1)).Select(rates => rates.Key),
            inUse.Where(currency => !byCurrency.Contains(currency)),
        ];
        var telling = clues.Select(clue => clue.Distinct().ToList()).FirstOrDefault(clue => clue.Count > 0);
        return telling is [var only] ? only : null;
    }

    /// <summary>The rates for each of the ledger's periods from its first, and as far on as any is given.</summary>
    /// <exception cref="InputException">They are given in another currency.</exception>
    public ExchangeRates For(string reporting, Period first, FiscalCalendar calendar)
    {
        Dictionary<(string Currency, int Offset), double> known = [];
        foreach (var file in _files)
        {
            var cells = InCurrency(file, reporting)
                .SelectMany(rate =>
                    PeriodsOf(rate.Period, first.Frequency, calendar).Select(period => (rate, Offset: period - first))
                );

            // A month's own rate goes before that of its year, and the rates of its days are averaged.
            foreach (var same in cells.GroupBy(cell => (cell.rate.Currency, cell.Offset), cell => cell.rate))
            {
                var finest = same.GroupBy(rate => rate.Period.Frequency).MaxBy(rates => rates.Key.PerYear())!;
                known[same.Key] = finest.Average(rate => rate.Rate);
            }
        }

        var periods = known.Keys.Select(key => key.Offset + 1).Append(1).Max();
        double[] RatesOf(string currency) =>
            [.. Enumerable.Range(0, periods).Select(t => known.GetValueOrDefault((currency, t), double.NaN))];
        var currencies = known.Keys.Select(key => key.Currency).Distinct();
        return new ExchangeRates(reporting, first, currencies.ToDictionary(currency => currency, RatesOf));
    }

    /// <summary>The periods of one length whose middle lies in a longer one, or the one that holds a shorter.</summary>
    public static IEnumerable<Period> PeriodsOf(Period stated, Frequency frequency, FiscalCalendar calendar)
    {
        static DateOnly Middle(Period period) =>
            period.Start.AddDays((period.End.DayNumber - period.Start.DayNumber) / 2);
        if (!stated.Frequency.IsLongerThan(frequency))
            return [Period.Containing(Middle(stated), frequency, calendar)];

        var first = Period.Containing(stated.Start, frequency, calendar);
        var last = Period.Containing(stated.End, frequency, calendar);
        var touched = Enumerable.Range(0, last - first + 1).Select(t => first + t);
        return touched.Where(period => Middle(period) >= stated.Start && Middle(period) <= stated.End);
    }

    private static List<StatedRate> InCurrency(List<StatedRate> file, string reporting)
    {
        var rates = file.FindAll(rate => (rate.In ?? reporting) == reporting);
        var remedy = new Remedy($"Give what one unit of each currency is worth in {reporting}");
        if (rates.Count == 0)
        {
            var cause = $"the rates are given in {file[0].In}, and the reporting currency is {reporting}.";
            throw new InputException(new Problem(cause, remedy) { Place = file[0].Place });
        }

        if (rates.Find(rate => rate.Currency == reporting && rate.Rate != 1) is { } own)
        {
            var cause = $"{reporting} is the reporting currency, so its rate must be 1.";
            throw new InputException(new Problem(cause, remedy) { Place = own.Place });
        }

        return rates.FindAll(rate => rate.Currency != reporting);
    }

    private static List<StatedRate> RatesIn(DataFile data, CompanyFile file, SideReading reading)
    {
        var (columns, entries) = reading.Spelled(
            file,
            options => EntriesIn(data, options),
            doubtful: DecimalMark.Comma
        );
        var (from, to) = CurrencyColumns(columns, entries);
        Dictionary<(string, string?, Period), StatedRate> rates = [];
        foreach (var entry in entries)
        {
            var (currency, givenIn) = CurrencyCodes.PairIn(entry.Labels[from]);
            var rate = new StatedRate(currency, entry.Period, entry.Value, file.PlaceOf(entry.Cell))
            {
                In = to is { } column ? CurrencyCodes.Of(entry.Labels[column]) : givenIn,
            };
            if (rate.Rate <= 0)
            {
                var cause = $"the rate of {currency} for {rate.Period} is {Words.Number(rate.Rate)}.";
                throw new ReadException($"{cause} Give a rate above 0.", entry.Cell);
            }

            var key = (currency, rate.In, rate.Period);
            if (!rates.TryAdd(key, rate) && rates[key].Rate != rate.Rate)
                throw new ReadException($"{currency} has a second rate for {rate.Period}. Keep one.", entry.Cell);
        }

        return rates.Count > 0 ? [.. rates.Values] : throw new ReadException("there is no rate in it. Add the rates.");
    }

    /// <summary>Where there is no column of currencies, each column of numbers is headed by one.</summary>
    private static (IReadOnlyList<string>, IReadOnlyList<Entry>) EntriesIn(DataFile data, ReadOptions options)
    {
        var stated = data.ReadEntries(options);
        return stated.Columns.Count > 0 ? stated : data.ReadEntries(options with { Layout = TableLayout.Down });
    }

    private static (int From, int? To) CurrencyColumns(IReadOnlyList<string> columns, IReadOnlyList<Entry> entries)
    {
        List<string> LabelsIn(int column) => [.. entries.Select(entry => entry.Labels[column]).Distinct()];
        bool HoldsCurrencies(int column) =>
            LabelsIn(column).Exists(label => CurrencyCodes.IsCode(CurrencyCodes.PairIn(label).Currency));
        bool SaysTo(int column) => Labels.PlainWords(columns[column]).Any(word => word is "to" or "quote" or "target");

        var found = Enumerable.Range(0, columns.Count).Where(HoldsCurrencies);
        return found.OrderBy(column => (SaysTo(column), -LabelsIn(column).Count)).ToList() switch
        {
            [var only] => (only, null),
            [var from, var to, ..] => (from, to),
            _ => throw new ReadException(
                "no currency is named. "
                    + "Head each column of rates with a code such as USD, or add a column of such codes."
            ),
        };
    }
}
