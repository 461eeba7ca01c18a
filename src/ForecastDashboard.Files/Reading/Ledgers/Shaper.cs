using ForecastDashboard.Engine.Hierarchies;
using ForecastDashboard.Files.Reading.Deliveries;
using ForecastDashboard.Files.Reading.Lines;

namespace ForecastDashboard.Files.Reading.Ledgers;

/// <summary>What a ledger and its set-up show.</summary>
/// <param name="Source">The ledger, through its maps.</param>
/// <param name="Actuals">The rows on show.</param>
/// <param name="Structure">How they add up.</param>
/// <param name="Findings">What there is to say about the maps, the rates and the further measures.</param>
internal sealed record Shaped(
    MappedLedger Source,
    Actuals Actuals,
    Structure Structure,
    IReadOnlyList<Finding> Findings
)
{
    public IReadOnlyList<UnmappedLabel> Unmapped { get; init; } = [];

    /// <exception cref="InputException">The structure is too large.</exception>
    public SavedHistory ToHistory() =>
        new(Actuals, Structure, Hierarchy.From(Actuals, Structure), Source.Options)
        {
            Unit = Source.Ledger.Lines.Unit,
            FirstFile = Source.Ledger.Lines.FirstFile,
            Ledger = Source.Ledger,
        };
}

/// <summary>
/// The one step from a ledger as it is stated to the actuals on show: maps, edits, currencies, further measures and
/// formulas. It changes nothing that it is given, so each change of the set-up restates all history.
/// </summary>
internal sealed class Shaper
{
    /// <summary>A stated total may miss its parts by this share of its size before that is reported.</summary>
    private const double MaxRoundingShare = 1e-3;

    private readonly FindingList _findings = new();
    private readonly MappedLedger _source;

    /// <exception cref="InputException">A map cannot be used.</exception>
    public Shaper(Ledger ledger, ReadOptions options) => _source = new MappedLedger(ledger, options, _findings);

    /// <summary>The structure on show so far, where only the actuals have changed since.</summary>
    public Structure? Earlier { get; init; }

    /// <summary>The cells of the file that is being read, for a finding to point at.</summary>
    public SheetMap? Cells { get; init; }

    public CancellationToken Cancellation { get; init; }

    private SavedHistory Lines => _source.Ledger.Lines;

    private Mapping Mapping => _source.Mapping;

    /// <exception cref="InputException">A side file, the formulas or the structure cannot be used.</exception>
    public Shaped Shape()
    {
        var translator = Translator.For(_source.Ledger, _source.Rows, _source.Setup, _source.SideReading);
        if (translator is null && Translator.Untranslated(_source.Ledger, _source.Rows) is { } untranslated)
            _findings.Add(untranslated);

        List<MeasureTable> tables =
        [
            .. _source.Ledger.Measures,
            .. _source.Setup.FilesOf(FileRole.Measures).SelectMany(Read),
        ];
        var written = LineFormulas.Of(Lines, _source.Options, NamesForFormulas(tables, translator), Mapping);
        var axes = new AxesChoice(Lines, _source.Rows, Mapping, _source.Options)
        {
            FormulaColumn = written?.Column,
            CurrencyColumn = translator?.Column,
            HasMeasures = tables.Count > 0,
            Earlier = Earlier,
        }.Choose(_findings);

        var rows = LedgerRows(axes, translator);
        var formulas = axes.HasLines ? AddMeasuresAndFormulas(rows, tables, written, axes, translator) : [];
        translator?.RequireRates();

        var unmapped = MapReport.Unmapped(rows.Select(row => (row.Row, row.Values)));
        ReportMaps(unmapped, axes, formulas);
        if (_source.Options.FormulasAreMapped == true && formulas.Count > 0)
            MapReport.ReportLinesInNoFormula(rows, axes.Lines[0], formulas, _findings);
        var traits = new TraitList(axes, rows, Mapping, formulas, Lines.Actuals.KeepOrder).Gather(Lines.Actuals.Kind);

        // Where kinds are mixed, the balances are those that say so.
        var kind = traits.Exists(one => one.Kind == SeriesKind.Flow) ? SeriesKind.Flow : Lines.Actuals.Kind;
        var actuals = ActualsOf(rows, axes, translator) with { Kind = kind };
        return new(_source, actuals, axes.With(formulas).With(traits), _findings.ToList()) { Unmapped = unmapped };
    }

    private List<MeasureTable> Read(CompanyFile file)
    {
        var reading = _source.SideReading with { Cancellation = Cancellation };
        var frequency = Lines.Hierarchy.Frequency;
        return file.Read(reading.Limits, data =>
            new MeasureReader(data, file, _source.Known, reading, frequency).Read(_findings)
        );
    }

    /// <summary>
    /// The columns that formulas may be written over, the likeliest first, with the names that each has.
    /// </summary>
    private IEnumerable<(string, IEnumerable<string>)> NamesForFormulas(
        List<MeasureTable> tables,
        Translator? translator
    )
    {
        var given = _source.Options.Structure is { } text ? Structure.Parse(text).LineColumns : [];
        var measures = FurtherMeasures.NamesIn(tables).Distinct().ToList();
        var columns = _source.Known.Columns.Where(column => column != translator?.Column);
        bool IsGiven(string column) => given is [var first, ..] && Spelling.Same(first, column);
        bool IsName(string column) => Mapping.MakerOf(column)?.NameColumn == column;
        foreach (
            var column in columns.OrderBy(column => (!IsGiven(column), Mapping.MakerOf(column) is null, IsName(column)))
        )
        {
            var names = _source.Rows.Select(row => row[column]).Union(_source.StatedLabels(column));
            var edited = Mapping.Edits.Where(edit => edit.Column == column).Select(edit => edit.To ?? edit.Label);
            yield return (column, [.. names, .. edited, .. measures, Mapping.Unmapped]);
        }

        yield return (Axes.Measure, [_source.Ledger.ValueName, .. measures]);
    }

    private List<ShownRow> LedgerRows(Axes axes, Translator? translator)
    {
        var measure = Mapping.OfOther([Axes.Measure], [_source.Ledger.ValueName]);
        var hasMeasureKey = axes.Columns.Contains(Axes.Measure) && !_source.Known.Columns.Contains(Axes.Measure);
        List<ShownRow> rows = [];
        foreach (var (stated, row) in _source.Stated.Zip(_source.Rows))
        {
            var sign = row.Sign;
            if (hasMeasureKey)
            {
                row.Labels[Axes.Measure] = measure[Axes.Measure];
                row.Traits.AddRange(measure.Traits);
                sign *= measure.Sign;
            }

            var currency = translator?.ForeignCurrencyOf(row);
            var signed = sign > 0 ? stated.Values : Array.ConvertAll(stated.Values, value => 0 - value);
            var values = currency is null ? signed : translator!.Translate(signed, currency, signed.Length);
            rows.Add(new(row, values) { Currency = currency });
        }

        return rows;
    }

    /// <returns>The formulas over the lines that there are.</returns>
    private List<Formula> AddMeasuresAndFormulas(
        List<ShownRow> rows,
        List<MeasureTable> tables,
        LineFormulas? written,
        Axes axes,
        Translator? translator
    )
    {
        var column = axes.Lines[0];
        written ??= new(column, [], AreStated: false);
        var taken = rows.Select(row => row.Row[column]).Concat(written.Formulas.Select(formula => formula.Total));
        var measures = new FurtherMeasures(axes, _source.Known, Mapping, Lines.Hierarchy, _findings);
        rows.AddRange(measures.Lay(tables, taken.ToHashSet(), translator));

        var formulas = written.Through(Mapping, measures.Formulas);
        var totals = formulas.Select(formula => formula.Total).ToHashSet();
        var stated = rows.FindAll(row => totals.Contains(row.Row[column]));
        rows.RemoveAll(stated.ToHashSet().Contains);
        formulas = LineFormulas.Over(formulas, rows.Select(row => row.Row[column]).ToHashSet());
        foreach (var total in stated.GroupBy(row => row.Row[column]))
            RequireSumOfParts(total, column, rows, formulas);
        return formulas;
    }

    /// <summary>A formula takes the place of the rows under its name, so they must hold nothing but its sum.</summary>
    private void RequireSumOfParts(
        IGrouping<string, ShownRow> total,
        string column,
        List<ShownRow> rows,
        List<Formula> formulas
    )
    {
        var periods = Lines.Hierarchy.Periods;
        double[] Sum(IEnumerable<ShownRow> some) => Sums.Of(some.Select(row => (row.Values[..periods], 1)), periods);
        double[] ValuesOf(string label) =>
            formulas.Find(formula => formula.Total == label) is { } formula
                ? Sums.Of(formula.Terms.Select(term => (ValuesOf(term.Label), term.IsSubtracted ? -1 : 1)), periods)
                : Sum(rows.Where(row => row.Row[column] == label));

        var stated = Sum(total);
        var misses = stated.Zip(ValuesOf(total.Key), (own, parts) => own - Sums.OrZero(parts)).ToArray();
        if (Sums.SizeOf(misses) <= MaxRoundingShare * Sums.SizeOf(stated))
            return;
        Phrase cause =
            $"{Words.Quote(total.Key)} has amounts of its own, {Words.Amount(Sums.NetOf(stated))} in all, "
            + $"and its formula gives {Words.Amount(Sums.NetOf(stated) - Sums.NetOf(misses))}.";
        var remedy = Advice.ToSet(
            "Correct the formula, or give the line or the subtotal another name",
            nameof(ReadOptions.Formulas)
        );
        throw new ReadException(cause, Cells?.CellOf(column, total.Key), remedy);
    }

    private void ReportMaps(List<UnmappedLabel> unmapped, Axes axes, List<Formula> formulas)
    {
        var isInAFormula = formulas.Exists(formula => formula.Terms.Any(term => term.Label == Mapping.Unmapped));
        foreach (var map in Mapping.Maps)
        {
            var lacking = unmapped.FindAll(label => label.Map == map);
            var isInNoSubtotal = formulas.Count > 0 && !isInAFormula && map.Columns.Contains(axes.Lines[0]);
            if (lacking.Count > 0)
                _findings.Add(MapReport.Lacking(lacking, isInNoSubtotal, Cells?.CellOf(map.Key, lacking[0].Label)));

            var totals = Lines.Structure.Formulas.Concat(formulas).Select(formula => formula.Total);
            MapReport.ReportUnused(map, _source.StatedLabels(map.Key).Concat(totals), lacking.Count > 0, _findings);
        }
    }

    private Actuals ActualsOf(List<ShownRow> rows, Axes axes, Translator? translator)
    {
        var periods = Lines.Hierarchy.Periods;
        var first = Lines.Actuals.First;
        List<ActualsRow> shown = [];
        List<PlannedValue> planned = [];
        foreach (var same in rows.GroupBy(row => Spelling.RowKey(axes.Columns.Select(column => row.Row[column]))))
        {
            string[] labels = [.. axes.Columns.Select(column => same.First().Row[column])];
            double[] Sum(IEnumerable<ShownRow> some) =>
                Sums.Of(some.Select(row => (row.Values, 1)), same.Max(row => row.Values.Length));
            foreach (var posted in same.GroupBy(row => row.Currency))
                shown.Add(new(labels, Sum(posted)[..periods]) { Currency = posted.Key });

            var ahead = Sum(same).Index().Skip(periods).Where(value => !double.IsNaN(value.Item));
            planned.AddRange(ahead.Select(value => new PlannedValue(labels, first + value.Index, value.Item)));
        }

        return Lines.Actuals with
        {
            Columns = axes.Columns,
            Rows = shown,
            Rates = translator?.Rates,
            Planned = planned,
        };
    }
}
