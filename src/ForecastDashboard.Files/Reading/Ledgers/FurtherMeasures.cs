using ForecastDashboard.Files.Reading.Lines;
using ForecastDashboard.Files.Reading.Values;

namespace ForecastDashboard.Files.Reading.Ledgers;

/// <summary>A row of the actuals on show, before it is cut down to the columns of the structure.</summary>
/// <param name="Row">Its labels.</param>
/// <param name="Values">Its values from the ledger's first period on, which may run past the last.</param>
internal sealed record ShownRow(MappedRow Row, double[] Values)
{
    /// <summary>The foreign currency that it was posted in.</summary>
    public string? Currency { get; init; }

    /// <summary>The kind of a further measure; null for a row of the ledger.</summary>
    public SeriesKind? MeasureKind { get; init; }
}

/// <summary>Lays tables of further measures on one another, as lines in the ledger's slices and periods.</summary>
/// <param name="axes">The columns on show.</param>
/// <param name="known">The ledger's labels.</param>
/// <param name="mapping">Its maps and edits.</param>
/// <param name="ledger">Its periods.</param>
/// <param name="findings">Takes what there is to say.</param>
internal sealed class FurtherMeasures(
    Axes axes,
    KnownLabels known,
    Mapping mapping,
    Hierarchy ledger,
    FindingList findings
)
{
    private static readonly SharedCause UnknownLabel = new("A measure has a label that the actuals lack", "label");

    private static readonly SharedCause Gap = new("A measure has a gap");

    private readonly OrderedDictionary<string, Held> _rows = [];
    private readonly OrderedDictionary<string, List<Formula>> _formulas = [];
    private readonly HashSet<(string Column, string Label)> _reported = [];
    private int _periods;

    /// <summary>The subtotals of the statements among them.</summary>
    public IEnumerable<Formula> Formulas => _formulas.Values.SelectMany(formulas => formulas);

    /// <summary>The names that some tables give their lines, for formulas to use.</summary>
    public static IEnumerable<string> NamesIn(IEnumerable<MeasureTable> tables) =>
        tables.SelectMany(table =>
            table.LineColumn is null
                ? [table.Name]
                : table.Rows.Select(row => row.Labels[0]).Concat(table.Formulas.Select(formula => formula.Total))
        );

    /// <param name="tables">The oldest first.</param>
    /// <param name="taken">The names of the ledger's own lines and subtotals.</param>
    /// <param name="translator">Null where nothing is translated.</param>
    public List<ShownRow> Lay(IReadOnlyList<MeasureTable> tables, IReadOnlySet<string> taken, Translator? translator)
    {
        _periods = tables.Select(table => table.Last - ledger.First + 1).Append(ledger.Periods).Max();
        Dictionary<string, string> owners = [];
        foreach (var table in tables.Where(IsUsable))
        {
            string Unique(string line) => UniqueName(line, table, taken, owners);
            var rows = table.Rows.Select(row => Place(row, table, Unique, translator));
            foreach (var line in rows.GroupBy(row => row.Shown.Row[axes.Lines[0]]))
                Write(table, line.Key, [.. line]);

            foreach (var formulas in table.Formulas.GroupBy(formula => Unique(formula.Total)))
                _formulas[formulas.Key] = [.. formulas.Select(formula => LineFormulas.Renamed(formula, Unique))];
        }

        var shown = _rows.Values.Select(held => Finish(held, translator)).ToList();
        shown.RemoveAll(row => !row.Values.Any(double.IsFinite));
        foreach (var line in shown.GroupBy(row => row.Row[axes.Lines[0]]))
            ReportGaps(line);
        return shown;
    }

    /// <summary>A slice with no value in a period that others have leaves the measure's total short there.</summary>
    private void ReportGaps(IGrouping<string, ShownRow> line)
    {
        string NameOf(ShownRow row) =>
            string.Join(" / ", axes.Columns.Select(column => row.Row[column]).Where(label => label != ""));
        int DepthOf(ShownRow row) => row.Row.Labels.Values.Count(label => label != "");
        foreach (var alike in line.GroupBy(DepthOf))
        {
            var stated = Enumerable
                .Range(0, ledger.Periods)
                .Where(t => alike.Any(row => !double.IsNaN(row.Values[t])))
                .ToList();
            foreach (var slice in alike.GroupBy(NameOf))
            {
                var gaps = stated.FindAll(t => slice.All(row => double.IsNaN(row.Values[t])));
                if (gaps.Count == 0)
                    continue;
                Phrase cause =
                    $"{Words.Quote(slice.Key)} has no value for {Words.Periods(ledger.First, gaps)}, "
                    + $"so its totals go without it.";
                findings.Add(Gap, slice.Key, stake: 0, () => new(FindingKind.Gap, cause, null));
            }
        }
    }

    /// <summary>
    /// Two statements may each have a line of one name, such as the net income that a cash flow starts from.
    /// </summary>
    private static string UniqueName(
        string line,
        MeasureTable table,
        IReadOnlySet<string> taken,
        Dictionary<string, string> owners
    )
    {
        var isOfAnotherStatement =
            table.Formulas.Count > 0 && !owners.TryAdd(line, table.Name) && owners[line] != table.Name;
        if (!taken.Contains(line) && !isOfAnotherStatement)
            return line;
        return table.LineColumn is not null
            ? $"{table.Name}: {line}"
            : throw new InputException(
                new Problem(
                    $"{Words.Quote(line)} is a line of the actuals already.",
                    new Remedy("Give the further measure another heading")
                )
                {
                    Place = table.Rows[0].Place,
                }
            );
    }

    private bool IsUsable(MeasureTable table)
    {
        void Warn(string cause) =>
            findings.Add(new(FindingKind.SetAside, cause, null) { Place = table.Rows[0].Place, Stake = 0 });

        var name = Words.Quote(table.Name);
        var isTooEarly = table.Last < ledger.First;
        var isRatio = table.LineColumn is null && Lexicon.IsRatio(table.Name) && table.Rows.Count > 1;
        var others = table.Columns.Where(column => column != table.LineColumn && !known.IsKey(column)).ToList();
        if (isTooEarly)
            Warn($"{name} ends in {table.Last}, before the actuals start, and was set aside.");
        else if (isRatio)
            Warn($"{name} is a rate or a ratio, which cannot be added up, and was set aside.");
        else if (others.Count > 0)
            Warn($"the actuals are not divided by {Words.List(others)}, so {name} is summed over it.");
        return !isTooEarly && !isRatio;
    }

    /// <summary>A row under its line, with only the labels that the structure shows.</summary>
    private Placed Place(MeasureRow stated, MeasureTable table, Func<string, string> unique, Translator? translator)
    {
        var mapped = known.Map(table.Columns, stated.Labels);
        var lineColumn = axes.Lines[0];

        // A map of the ledger's accounts may place those of a balance sheet too.
        var isMapped =
            table.LineColumn is { } column
            && table.Formulas.Count == 0
            && mapping.MakerOf(lineColumn)?.Key == column
            && mapped[lineColumn] is not ("" or Mapping.Unmapped);
        var name = table.LineColumn is null ? table.Name : stated.Labels[0];
        var row = isMapped ? mapped : mapping.OfOther([lineColumn], [unique(name)]);
        var labels = (isMapped ? axes.Lines : [lineColumn]).ToDictionary(own => own, own => row[own]);
        foreach (var dimension in axes.Slices)
        {
            known.FillOuterColumns(mapped, dimension);
            foreach (var slice in dimension)
                labels[slice] = slice == table.LineColumn ? "" : mapped[slice];
        }

        if (!table.IsOfLedgerRows)
            ReportUnknownLabels(stated, table);

        // Only its own column says what a side file's currency is: a map's is that of the ledger.
        var isMoney = !Lexicon.CountsThings(name);
        var hasCurrency = table.IsOfLedgerRows || Translator.ColumnAmong(table.Columns) is not null;
        var shown = new MappedRow(labels) { Sign = row.Sign * (isMoney && table.IsOfLedgerRows ? mapped.Sign : 1) };
        shown.Traits.AddRange(row.Traits);
        var currency = isMoney && hasCurrency ? translator?.ForeignCurrencyOf(mapped) : null;

        // The ledger's own rows stay apart, since a later delivery may correct only some of those in a slice.
        var own = table.IsOfLedgerRows ? table.Columns.Select(heading => mapped[heading]) : [];
        var key = Labels.Key([.. axes.Columns.Select(heading => shown[heading]), currency, .. own]);
        return new(key, new(shown, stated.Values) { Currency = currency, MeasureKind = stated.Kind });
    }

    private void ReportUnknownLabels(MeasureRow row, MeasureTable table)
    {
        foreach (var (column, label) in table.Columns.Zip(row.Labels))
        {
            var isSlice =
                column != table.LineColumn && known.Columns.Contains(column) && !Lexicon.IsCurrencyHeading(column);
            if (!isSlice || label == "" || known.Has(column, label) || !_reported.Add((column, label)))
                continue;
            Phrase cause =
                $"the actuals have no {column} {Words.Quote(label)}, so it has only further measures. "
                + $"If it is another name for one that they have, rename it.";
            findings.Add(UnknownLabel, label, stake: 0, () =>
                new(FindingKind.Assumption, cause, null) { Place = row.Place }
            );
        }
    }

    /// <summary>Adds a measure's rows that fall together, in place of what earlier tables said of them.</summary>
    private void Write(MeasureTable table, string line, List<Placed> rows)
    {
        var start = table.First - ledger.First;
        var length = table.Last - table.First + 1;
        bool IsStated(int t) => start + t >= 0 && rows.Exists(row => !double.IsNaN(row.Shown.Values[t]));
        var stated = Enumerable.Range(0, length).Where(IsStated).ToList();
        var replaced = stated.Where(t => !table.AddedTo.Contains(table.First + t)).ToHashSet();
        var depth = rows.Max(row => row.Shown.Row.Labels.Values.Count(label => label != ""));

        var ofLine = _rows.Values.Where(held => held.Line == line);
        foreach (var held in ofLine.Where(held => table.IsPostings || held.Depth != depth))
        {
            foreach (var t in replaced)
                held.Values[start + t] = double.NaN;
        }

        foreach (var same in rows.GroupBy(row => row.Key, row => row.Shown))
        {
            var held = HeldFor(same.Key, same.First(), line, depth, table);
            var sum = Sums.Of(same.Select(row => (row.Values, row.Row.Sign)), length);
            foreach (var t in stated.Where(t => !double.IsNaN(sum[t])))
                held.Values[start + t] = sum[t] + (replaced.Contains(t) ? 0 : Sums.OrZero(held.Values[start + t]));
        }

        foreach (var held in ofLine.Where(_ => table.NoRowIsZero))
            stated.ForEach(t => held.Values[start + t] = Sums.OrZero(held.Values[start + t]));
    }

    private Held HeldFor(string key, ShownRow row, string line, int depth, MeasureTable table)
    {
        if (!_rows.TryGetValue(key, out var held))
        {
            var isCumulative = table.IsCumulative && row.MeasureKind == SeriesKind.Flow;
            _rows[key] = held = new(row, line, depth, [.. Enumerable.Repeat(double.NaN, _periods)], isCumulative);
        }

        return held;
    }

    private ShownRow Finish(Held held, Translator? translator)
    {
        var values = held.Values.ToArray();
        Period YearOf(int t) => (ledger.First + t).Within(Frequency.Year, ledger.Calendar);
        for (var t = 0; held.IsCumulative && t < values.Length; t++)
        {
            if (YearOf(t) == YearOf(t - 1))
                values[t] -= t > 0 ? held.Values[t - 1] : double.NaN;
        }

        var currency = held.Row.Currency;
        return held.Row with
        {
            Values = currency is null ? values : translator!.Translate(values, currency, ledger.Periods),
        };
    }

    /// <summary>A row of one table, with its values from that table's first period, and what tells it apart.</summary>
    private sealed record Placed(string Key, ShownRow Shown);

    /// <summary>A row as the tables so far have it.</summary>
    /// <param name="Row">Its labels.</param>
    /// <param name="Line">Its measure.</param>
    /// <param name="Depth">
    /// How many key columns its table has, since one with other keys covers the same amounts.
    /// </param>
    /// <param name="Values">Its values in its own currency.</param>
    /// <param name="IsCumulative">Whether they are year-to-date.</param>
    private sealed record Held(ShownRow Row, string Line, int Depth, double[] Values, bool IsCumulative);
}
