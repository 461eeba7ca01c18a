using ForecastDashboard.Files.Reading.Layouts;
using ForecastDashboard.Files.Reading.Values;

namespace ForecastDashboard.Files.Reading.Lines;

/// <summary>Gathers the value cells of a table into lines. The order of the rows does not affect any sum.</summary>
internal sealed class LineReader
{
    private static readonly SharedCause Duplicates = new("Two rows have one series and period", "value");

    private readonly Layout _layout;
    private readonly ReadContext _context;
    private readonly Timeline _timeline;
    private readonly bool _takesLast;
    private readonly int[] _groupOfRow;
    private readonly List<int> _firstRows;
    private readonly int[] _groupOfColumn;
    private readonly List<ValueColumn> _firstColumns;
    private readonly (int Offset, int Moment)[] _places;
    private readonly int[] _stampOfColumn;
    private readonly int _columnStamps;

    /// <param name="layout">Where the cells are.</param>
    /// <param name="timeline">Where their periods fall.</param>
    /// <param name="takesLast">Whether the last of several finer periods stands for them all, as for balances.</param>
    /// <param name="context">The choices, and the list of findings.</param>
    public LineReader(Layout layout, Timeline timeline, bool takesLast, ReadContext context)
    {
        _layout = layout;
        _timeline = timeline;
        _takesLast = takesLast && timeline.Accumulates;
        _context = context;
        int[][] keys = layout.IsOutline
            ?
            [
                [.. Enumerable.Range(0, layout.Rows.Count)],
            ]
            : [.. layout.Keys.Select(key => key.Codes)];
        (_groupOfRow, _firstRows) = CodedColumn.Group(keys, layout.Rows.Count);
        (_groupOfColumn, _firstColumns) = Number(layout.Values, value => string.Join('\n', value.Labels));
        (_stampOfColumn, var stamps) = Number(layout.Values, value => value.Stamp);
        _columnStamps = stamps.Count;
        _places =
        [
            .. layout.Stamps.Stamps.SelectMany(row => stamps.Select(column => timeline.Place(row.With(column.Stamp)))),
        ];
    }

    public int LineCount => _firstRows.Count * _firstColumns.Count;

    /// <summary>
    /// The number of the line that a value cell feeds, by its places in the layout's rows and values.
    /// </summary>
    public int LineAt(int row, int value) => (_groupOfRow[row] * _firstColumns.Count) + _groupOfColumn[value];

    public bool IsRead(int row, int value) => Place(row, value).Offset >= 0;

    public LineTable Read(CellValues cells)
    {
        var (grid, count) = (_layout.Grid, RequireWithinLimits());
        var lines = new List<Line>(count);
        foreach (var row in _firstRows)
        {
            foreach (var column in _firstColumns)
            {
                var values = GC.AllocateUninitializedArray<double>(_timeline.Count);
                Array.Fill(values, double.NaN);
                var cell =
                    column.Labels.Length > 0 && _layout.Keys.Count == 0
                        ? grid.At(_layout.HeaderRows.LastOrDefault(), column.Column)
                        : grid.At(_layout.Rows[row], _layout.Keys.LastOrDefault()?.Column ?? column.Column);
                lines.Add(
                    new Line(
                        [.. _layout.Keys.Select(key => key.Labels[key.Codes[row]]), .. column.Labels],
                        values,
                        cell
                    )
                    {
                        Source = lines.Count,
                    }
                );
            }
        }

        Gather(lines, cells);
        string[] columns = Labels.Distinguish([.. _layout.Keys.Select(key => key.Name), .. _layout.HeaderKeys]);
        return new LineTable(columns, lines, _timeline.First, _timeline.Calendar) { CellOf = CellOf };
    }

    private static (int[] Numbers, List<ValueColumn> Firsts) Number<T>(
        List<ValueColumn> values,
        Func<ValueColumn, T> key
    )
        where T : notnull
    {
        var firsts = values.DistinctBy(key).ToList();
        var numbers = firsts.Index().ToDictionary(first => key(first.Item), first => first.Index);
        return ([.. values.Select(value => numbers[key(value)])], firsts);
    }

    private (int Offset, int Moment) Place(int row, int value) =>
        _places[(_layout.Stamps.OfRow[row] * _columnStamps) + _stampOfColumn[value]];

    private int RequireWithinLimits()
    {
        var (count, limits) = ((long)_firstRows.Count * _firstColumns.Count, _context.Limits);
        if (count > limits.Series)
            throw ReadLimits.Beyond(
                $"The file has {count:N0} series, beyond the limit of {limits.Series:N0}.",
                nameof(limits.Series),
                "Remove a key column"
            );
        var span = $"{_timeline.Earliest} to {_timeline.Latest}";
        if (count * _timeline.Count > limits.Values)
            throw ReadLimits.Beyond(
                $"The file has {count:N0} series from {span}, beyond the limit of {limits.Values:N0} values.",
                nameof(limits.Values),
                "Check for a mistyped date, choose a longer period"
            );
        return (int)count;
    }

    private void Gather(List<Line> lines, CellValues cells)
    {
        var remainders = new double[]?[lines.Count];
        var moments = new int[]?[lines.Count];
        var seen = _timeline.Accumulates && !_layout.IsTransactions ? new HashSet<(int Line, int Moment)>() : null;
        for (var row = 0; row < _layout.Rows.Count; row++)
        {
            if (row % 16384 == 0)
                _context.Cancellation.ThrowIfCancellationRequested();
            for (var v = 0; v < _layout.Values.Count; v++)
            {
                var (offset, moment) = Place(row, v);
                if (offset < 0)
                    continue;
                var value = cells.Read(_layout.Rows[row], _layout.Values[v], out var kind);
                var number = LineAt(row, v);
                if (kind is NumberKind.Error or NumberKind.Pending)
                    (lines[number].Unknown ??= []).Add(_timeline.First + offset);
                if (double.IsNaN(value))
                    continue;

                lines[number].IsPercent |= kind == NumberKind.Percent;
                ref var sum = ref lines[number].Values[offset];
                var isRepeat =
                    !_layout.IsTransactions && (seen is null ? !double.IsNaN(sum) : !seen.Add((number, moment)));
                if (isRepeat)
                    ReportRepeat(lines[number], row, v, offset, Math.Abs(value), isSame: value == sum);

                var latest = _takesLast ? (moments[number] ??= new int[_timeline.Count])[offset] : moment;
                if (moment < latest)
                    continue;
                if (_takesLast)
                    moments[number]![offset] = moment;
                if (
                    double.IsNaN(sum)
                    || moment > latest
                    || (isRepeat && seen is null && _context.Options.Duplicates == DuplicateRule.Last)
                )
                {
                    sum = value;
                    remainders[number]?[offset] = 0;
                }
                else
                {
                    AddExactly(ref sum, ref (remainders[number] ??= new double[_timeline.Count])[offset], value);
                }
            }
        }

        foreach (var (line, remainder) in lines.Zip(remainders))
        {
            for (var t = 0; t < remainder?.Length; t++)
                line.Values[t] += remainder[t];
        }
    }

    /// <summary>Knuth's two-sum: what rounding takes from the sum is kept in the remainder.</summary>
    private static void AddExactly(ref double sum, ref double remainder, double value)
    {
        var rounded = sum + value;
        var taken = rounded - sum;
        remainder += (sum - (rounded - taken)) + (value - taken);
        sum = rounded;
    }

    private void ReportRepeat(Line line, int row, int value, int offset, double size, bool isSame)
    {
        var cell = _layout.Grid.At(_layout.Rows[row], _layout.Values[value].Column);
        var name = line.Name;
        var subject = line.Labels.Length == 0 ? "the series" : Words.Quote(name);
        var period = _timeline.First + offset;
        var cause = isSame
            ? $"{subject} has the same value for {period} twice, a duplicate."
            : $"{subject} has a second value for {period}, a duplicate.";
        if (_context.IsLiteral)
            throw new ReadException($"{cause} Keep one row for each series and period.", cell);

        Finding Describe() =>
            _context.Options.Duplicates == DuplicateRule.Last && !_timeline.Accumulates
                ? new(FindingKind.Duplicate, $"{cause} The later one was kept.", cell)
                : new(FindingKind.Duplicate, $"{cause} The two were added.", cell)
                {
                    Remedy = Advice.ToSet("To keep only the later one, say so", nameof(ReadOptions.Duplicates), "last"),
                    Fix = Answer.KeepLast,
                };
        _context.Findings.Add(Duplicates, "", size, Describe);
    }

    private CellAddress CellOf(Line line, int offset)
    {
        if (line.Source < 0)
            return line.Cell;
        var group = line.Source / _firstColumns.Count;
        for (var row = _firstRows[group]; row < _groupOfRow.Length; row++)
        {
            var next = _groupOfRow.AsSpan(row).IndexOf(group);
            if (next < 0)
                break;
            row += next;
            for (var v = 0; v < _layout.Values.Count; v++)
            {
                if (LineAt(row, v) == line.Source && Place(row, v).Offset == offset)
                    return _layout.Grid.At(_layout.Rows[row], _layout.Values[v].Column);
            }
        }

        return line.Cell;
    }
}
