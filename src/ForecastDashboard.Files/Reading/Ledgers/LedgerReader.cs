using ForecastDashboard.Engine.Hierarchies;
using ForecastDashboard.Files.Reading.Deliveries;
using ForecastDashboard.Files.Reading.Discovery;
using ForecastDashboard.Files.Reading.Layouts;
using ForecastDashboard.Files.Reading.Lines;
using ForecastDashboard.Files.Reading.Values;

namespace ForecastDashboard.Files.Reading.Ledgers;

/// <summary>Reads a first file as it is stated, keeping the columns that its maps, rates and slices need.</summary>
internal sealed class LedgerReader
{
    private readonly DataFile _file;
    private readonly ReadOptions _options;
    private readonly CompanySetup _setup;
    private readonly List<LabelMap> _maps;

    /// <exception cref="InputException">A map cannot be read.</exception>
    public LedgerReader(DataFile file, ReadOptions options)
    {
        _file = file;
        _setup = options.Company ?? new();
        _options = options.Crossed == true ? options with { Company = _setup } : options;
        _maps = MapReader.ReadAll(_setup, file.Limits, new FindingList());
    }

    /// <summary>
    /// Whether to give a ledger even where the set-up changes nothing, as it does once it has had one.
    /// </summary>
    public bool KeepsLedger { get; init; }

    public IProgress<double>? Progress { get; init; }

    public CancellationToken Cancellation { get; init; }

    /// <summary>The file as its set-up shows it, or as it is where the set-up changes nothing.</summary>
    public FileReading Read()
    {
        var stated = ReadStated();
        if (stated.Ledger is not { } ledger)
            return stated;
        var shaped = new Shaper(ledger, stated.Choices) { Cells = stated.Map, Cancellation = Cancellation }.Shape();
        return Shown(stated, shaped.ToHistory(), shaped.Findings);
    }

    /// <summary>A file's own reading with what its data set shows in place of its lines.</summary>
    public static FileReading Shown(FileReading stated, SavedHistory shown, IEnumerable<Finding> findings)
    {
        var all = new FindingList();
        foreach (var finding in findings.Concat(stated.Findings))
            all.Add(finding);
        return stated with
        {
            Actuals = shown.Actuals,
            Structure = shown.Structure,
            Hierarchy = shown.Hierarchy,
            Findings = all.ToList(),
            Units = stated.Units with { Currency = shown.Hierarchy.Currency ?? stated.Units.Currency },
        };
    }

    /// <summary>
    /// The file in its own keys, signs and currencies, with a <see cref="FileReading.Ledger"/> if it is shown
    /// otherwise.
    /// </summary>
    /// <exception cref="InputException">The file cannot be used, or has several equally good readings.</exception>
    public FileReading ReadStated()
    {
        var reading = MayHaveOwnFormulas() ? ReadWithOwnFormulas() : ReadLines(formulas: null);
        var choices = reading.Choices with
        {
            Structure = _options.Structure,
            Formulas = _options.Formulas,
            FormulasAreMapped = HasFormulas && reading.Choices.Formulas is null ? true : null,
            FindSubtotals = _options.FindSubtotals,
            Company = _setup,
        };
        if (_setup.IsEmpty && !KeepsLedger && !IsToBeCrossed(reading))
            return reading with { Choices = choices with { Company = _setup.Files.Count > 0 ? _setup : null } };

        reading = reading with { Choices = choices };
        var ledger = new Ledger(SavedHistory.Of(reading), reading.ValueName) { Limits = _file.Limits };
        return _setup.Also.Count == 0 ? reading with { Ledger = ledger } : WithOwnMeasures(reading, ledger);
    }

    private bool HasFormulas => !string.IsNullOrWhiteSpace(_options.Formulas);

    /// <summary>Whether formulas leave other columns over, or a guessed total would add unlike things.</summary>
    private bool IsToBeCrossed(FileReading reading)
    {
        var lines = SavedHistory.Of(reading);
        if (lines.HasFormulas)
            return _options.Company is not null && lines.Actuals.Columns.Count > 1;

        bool IsUnlike(int column) => UnlikeLabels.AreAmong(lines.Actuals.Rows.Select(row => row.Labels[column]));
        var tops = reading.Structure.Dimensions.Select(dimension => lines.ColumnNamed(dimension[0]));
        return _options is { Crossed: true, Structure: null } && reading.Choices.Totals is null && tops.Any(IsUnlike);
    }

    /// <summary>Formulas over the file's own labels are checked against the totals that it states.</summary>
    private bool MayHaveOwnFormulas()
    {
        bool Fits(LabelMap map, string column)
        {
            var labels = map.Entries.Select(entry => entry.Values.GetValueOrDefault(column)).OfType<string>();
            return FormulaParser.Parse(_options.Formulas!, labels).Errors.Count == 0;
        }

        return HasFormulas && !_maps.Exists(map => map.HasSigns || map.Columns.Any(column => Fits(map, column)));
    }

    private FileReading ReadWithOwnFormulas()
    {
        try
        {
            return ReadLines(_options.Formulas);
        }
        catch (InputException) when (!_setup.IsEmpty)
        {
            // They may use the names of further measures, or names that a map or an edit gives.
            return ReadLines(formulas: null);
        }
    }

    private FileReading ReadLines(string? formulas)
    {
        bool Keeps(string column) =>
            _maps.Exists(map => Spelling.Same(map.Key, column))
            || (_setup.Translates && Lexicon.IsCurrencyHeading(column));
        FileReading Finish(StatedLines stated, ReadContext context)
        {
            var options =
                formulas is null && IsKeyed(stated, context) ? InOwnKeys(stated, context.Options) : context.Options;
            return SheetReader.Read(
                stated,
                context with
                {
                    Options = options,
                    IsMapped = _maps.Exists(map => map.HasSigns),
                }
            );
        }

        return _file.ReadLines(_options with { Formulas = formulas }, Keeps, Finish, Progress, Cancellation);
    }

    /// <summary>
    /// Whether the structure on show is made after the maps, so that the file must keep its own columns.
    /// </summary>
    private bool IsKeyed(StatedLines stated, ReadContext context)
    {
        bool IsOwn(string name) => stated.Table.Columns.Any(column => Labels.Same(column, name));
        var namesMadeColumn = !_setup.IsEmpty && !context.NamedKeys.All(IsOwn);
        return namesMadeColumn || HasFormulas || _maps.Exists(map => map.Columns.Count > 0);
    }

    /// <summary>
    /// Accounts that a map lists are no totals of one another, whatever their numbers happen to add up to.
    /// </summary>
    private ReadOptions InOwnKeys(StatedLines stated, ReadOptions options)
    {
        var table = stated.Table;
        bool MayBeTotal(string label, int column)
        {
            var map = _maps.Find(own => own.Columns.Count > 0 && Spelling.Same(own.Key, table.Columns[column]));
            if (map is not null && map.Find(label) is not null)
                return false;
            return label is "" or Series.All || Lexicon.IsTotal(label) || (map is not null && !Labels.IsCode(label));
        }

        bool HasTotals(int column) =>
            table.Lines.Select(line => line.Labels[column]).Distinct().Any(label => MayBeTotal(label, column));
        var isListed = _maps.Exists(map => table.Columns.Any(column => Spelling.Same(map.Key, column)));
        var searches = !isListed || Enumerable.Range(0, table.Columns.Length).Any(HasTotals);
        var structure = StructureGuess.Of(
            table.Columns,
            table.Lines.ConvertAll(line => line.Labels),
            totalsAreComplete: false
        );
        return options with
        {
            Structure = structure.ToString(),
            FindSubtotals = searches ? options.FindSubtotals : false,
        };
    }

    private FileReading WithOwnMeasures(FileReading reading, Ledger ledger)
    {
        var findings = new FindingList();
        var offered = reading.Map.Offer.Values.Where(name => name != reading.Choices.Value).ToList();
        var measures = new OwnMeasures(_file, ledger, DeliveryChoices.OwnPartOf(reading.Choices), offered)
        {
            Cancellation = Cancellation,
        };
        KnownLabels Known() => new MappedLedger(ledger, reading.Choices, new FindingList()).Known;
        List<MeasureTable> Read(string name)
        {
            var choices = offered.Concat(_file.Sheets.Where(sheet => sheet != reading.Map.Grid.Name)).ToList();
            var others = choices.Count == 0 ? "The file has no other." : $"There are {Words.List(choices)}.";
            return measures.Read(name, Known, findings)
                ?? throw new ReadException(
                    $"There is no other column of values or sheet {Words.Quote(name)}. {others}",
                    remedy: Advice.ToSet("Name one that holds a further measure", nameof(CompanySetup.Also))
                );
        }

        ledger = ledger with { Measures = [.. _setup.Also.SelectMany(Read)] };
        return reading with { Ledger = ledger, Findings = [.. reading.Findings, .. findings.ToList()] };
    }
}
