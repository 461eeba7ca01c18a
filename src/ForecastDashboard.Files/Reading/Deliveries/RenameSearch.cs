using ForecastDashboard.Analysis.Planning;

namespace ForecastDashboard.Files.Reading.Deliveries;

/// <summary>Looks among the lines that a file drops and those that it brings for one line under two names.</summary>
internal sealed class RenameSearch
{
    private const int MaxOffers = 5;

    /// <summary>Beyond this many pairs, lines come and go as a matter of course, and none is offered.</summary>
    private const int MaxPairsOffered = 100_000;

    private readonly MatchedFile _matched;
    private readonly SavedHistory _saved;
    private readonly List<MatchedLine> _placed;
    private readonly List<Arrival> _arrivals;
    private readonly List<ActualsRow> _absent;

    public RenameSearch(MatchedFile matched)
    {
        _matched = matched;
        _saved = matched.Saved;
        _placed = matched.Lines().FindAll(line => !line.IsTotal);

        var present = _placed.Select(line => Spelling.RowKey(line.Labels)).ToHashSet();
        _absent = [.. matched.Rows.Where(row => !present.Contains(row.Key)).Select(row => row.Value)];
        var newRows = _placed
            .Where(line => matched.RowOf(line) is null)
            .Select(line => new Arrival(line.Stated, line.Labels, null));
        var newNames = matched
            .Names.Where(name => name.IsUnknown && !name.SaysTotal)
            .SelectMany(name => name.Lines.Select(line => new Arrival(line, matched.LabelsOf(line, null), name)));
        _arrivals = [.. newRows.Concat(newNames).Where(arrival => !arrival.Line.IsRatio)];
    }

    /// <summary>The renamings that identical values in the saved periods show.</summary>
    public List<Renaming> Recognised()
    {
        Dictionary<Period, ILookup<float, ActualsRow>> absentByValue = [];
        List<(Arrival Arrival, ActualsRow Row)> twins = [];
        foreach (var arrival in _arrivals)
        {
            var overlap = OverlapOf(arrival.Line);
            var evidence = overlap.FindAll(cell => cell.Value != 0);
            if (evidence.Count == 0 || (evidence.Count == 1 && !IsRestatedInFull(evidence[0].Period)))
                continue;

            var (period, value) = evidence[0];
            if (!absentByValue.TryGetValue(period, out var byValue))
                absentByValue[period] = byValue = _absent.ToLookup(row => (float)AsStated(row, period));
            var alike = byValue[(float)value]
                .Where(row => overlap.TrueForAll(cell => Spelling.SameAmount(cell.Value, AsStated(row, cell.Period))));
            twins.AddRange(alike.Select(row => (arrival, row)));
        }

        return RenamingsOf(twins);
    }

    /// <summary>
    /// Where a line that had a value in the last saved period goes just as another comes in its place.
    /// </summary>
    public List<Renaming> Offered()
    {
        if (_matched.File.Last <= _saved.Hierarchy.Last)
            return [];
        var gone = _absent.FindAll(row => row.Values[^1] is not (0 or double.NaN));
        if ((long)gone.Count * _arrivals.Count > MaxPairsOffered)
            return [];

        var pairs = _arrivals.SelectMany(arrival =>
            gone.Where(row => IsBeside(arrival, row)).Select(row => (arrival, row))
        );
        var renamings = RenamingsOf([.. pairs]);

        // In a ledger any account may have no posting in a month, so only a label that vanishes everywhere counts.
        return
        [
            .. renamings
                .Where(renaming => !_matched.File.IsPostings || renaming.Within == SeriesKey.Total)
                .Take(MaxOffers),
        ];
    }

    private List<(Period Period, double Value)> OverlapOf(StatedLine line) =>
        [
            .. line
                .Values.Select((value, t) => (Period: _matched.File.First + t, Value: value))
                .Where(cell =>
                    !double.IsNaN(cell.Value)
                    && cell.Period >= _saved.Hierarchy.First
                    && cell.Period <= _saved.Hierarchy.Last
                ),
        ];

    /// <summary>A saved value as a file would state it.</summary>
    private double AsStated(ActualsRow row, Period period) =>
        _saved.Reading.Cumulative == true
            ? RunningTotals.Through(_saved, row.Values, period)
            : _saved.ValueIn(row.Values, period);

    /// <summary>
    /// One equal value is evidence only where the file gives most of that period, and not a few corrections.
    /// </summary>
    private bool IsRestatedInFull(Period period)
    {
        var stated = _matched.File.Lines.Count(line => !double.IsNaN(line.Values[period - _matched.File.First]));
        var saved = _matched.Rows.Values.Count(row => _saved.ValueIn(row.Values, period) is not (0 or double.NaN));
        return 2 * stated > saved;
    }

    /// <summary>
    /// A named line must stand under the heading of the one that has gone, where it stands under a known one at all.
    /// </summary>
    private bool IsBeside(Arrival arrival, ActualsRow row)
    {
        if (arrival.Name is not { } name || _matched.Chart is not { } chart)
            return true;
        var path = _matched.Columns.AccountColumns.Select(column => row.Labels[column]);
        var account = chart.Accounts.First(own => !own.IsTotal && own.Path.SequenceEqual(path));
        var place = Placement.ByNeighbours(name, _matched.Names, chart);
        return place is null || place.Value.Sum == account.Place?.Sum;
    }

    /// <summary>
    /// Keeps the pairs that differ in one label and have no rival, and names each label once where it goes everywhere.
    /// </summary>
    private List<Renaming> RenamingsOf(List<(Arrival Arrival, ActualsRow Row)> candidates)
    {
        var pairs = candidates
            .Select(pair => (pair.Arrival, pair.Row, Renaming: Between(pair.Row, pair.Arrival)))
            .Where(pair => pair.Renaming is not null)
            .ToList();
        var rivalsForArrival = pairs.CountBy(pair => pair.Arrival).ToDictionary();
        var rivalsForRow = pairs.CountBy(pair => pair.Row).ToDictionary();
        var sure = pairs
            .Where(pair => rivalsForArrival[pair.Arrival] == 1 && rivalsForRow[pair.Row] == 1)
            .Select(pair => pair.Renaming!);

        List<Renaming> renamings = [];
        foreach (var label in sure.GroupBy(renaming => (renaming.Column, renaming.From)))
        {
            var everywhere = label.First() with { Within = SeriesKey.Total };
            var hasOneNewName = label.All(renaming => renaming.To == everywhere.To);
            if (hasOneNewName && HoldsEverywhere(everywhere))
                renamings.Add(everywhere);
            else
                renamings.AddRange(label);
        }

        return renamings;
    }

    /// <summary>
    /// The old label is nowhere in the file, and the new one nowhere in the history. Formulas know a line by its label
    /// alone.
    /// </summary>
    private bool HoldsEverywhere(Renaming renaming)
    {
        var column = _saved.ColumnNamed(renaming.Column);
        if (column == _saved.FormulaColumn)
            return true;
        var oldRemains = _placed.Exists(line => line.Labels[column] == renaming.From);
        return !oldRemains && !_saved.Actuals.Rows.Any(row => row.Labels[column] == renaming.To);
    }

    /// <summary>Null unless the two differ in exactly one label.</summary>
    private Renaming? Between(ActualsRow row, Arrival arrival)
    {
        var labels = (string[])arrival.Labels.Clone();
        if (arrival.Name is { } name)
        {
            var accountColumns = _matched.Columns.AccountColumns;
            foreach (var column in accountColumns)
                labels[column] = row.Labels[column];
            var own = _saved.HasFormulas
                ? _saved.FormulaColumn
                : accountColumns.LastOrDefault(column => row.Labels[column] != "", accountColumns[0]);
            labels[own] = name.Label;
        }

        var differing = Enumerable
            .Range(0, labels.Length)
            .Where(column => labels[column] != row.Labels[column])
            .ToList();
        if (differing is not [var changed] || labels[changed] == "" || row.Labels[changed] == "")
            return null;
        if (
            changed == _saved.FormulaColumn
            && (arrival.Name is null || _placed.Exists(line => line.Labels[changed] == row.Labels[changed]))
        )
            return null;

        var others = _saved
            .Actuals.Columns.Zip(row.Labels)
            .Where((part, column) => column != changed && part.Second != "");
        return new Renaming(_saved.Actuals.Columns[changed], row.Labels[changed], labels[changed])
        {
            Within = SeriesKey.Of([.. others]),
        };
    }

    /// <summary>
    /// A line that the history lacks. One with an unknown name has no labels in the account columns yet.
    /// </summary>
    private sealed record Arrival(StatedLine Line, string[] Labels, NamedLine? Name);
}
