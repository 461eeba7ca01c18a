using ForecastDashboard.Files.Reading.Cells;
using ForecastDashboard.Files.Reading.Values;

namespace ForecastDashboard.Files.Reading.Layouts;

/// <summary>
/// Reads the period of each row, and takes out the rows that are notes, totals, balances or repeated headings.
/// </summary>
internal sealed class RowStampReader
{
    private static readonly SharedCause OverSeveralPeriods = new("A row covers several periods", "row");
    private static readonly SharedCause Balances = new("A row is a balance among postings", "row");

    private readonly Grid _grid;
    private readonly IReadOnlyList<int> _valueColumns;
    private readonly ReadContext _context;
    private readonly Part[] _parts;

    private RowStampReader(Grid grid, Part[] parts, IReadOnlyList<int> valueColumns, ReadContext context)
    {
        _grid = grid;
        _parts = parts;
        _valueColumns = valueColumns;
        _context = context;
    }

    /// <param name="grid">The cells.</param>
    /// <param name="columns">The columns that state periods.</param>
    /// <param name="rows">The rows under the header that are not blank. Those with no period are removed.</param>
    /// <param name="valueColumns">The columns in which a number makes a row one of data.</param>
    /// <param name="context">The choices, and the list of findings.</param>
    public static RowStamps Read(
        Grid grid,
        IReadOnlyList<PeriodColumn> columns,
        List<int> rows,
        IReadOnlyList<int> valueColumns,
        ReadContext context
    )
    {
        Part[] parts = [.. columns.Select(column => new Part(grid, column, rows, context.Options.DateOrder))];
        var (stamps, ofRow) = new RowStampReader(grid, parts, valueColumns, context).Read(rows);

        // Months under a column of fiscal years may lie in the calendar year before.
        if (columns.Any(column => column.IsFiscal && column.Typical.Grain == Frequency.Year))
            stamps = stamps.ConvertAll(stamp =>
                stamp.Grain.IsShorterThan(Frequency.Quarter) ? stamp with { IsFiscal = true } : stamp
            );
        return new(columns, stamps, ofRow, parts.Max(part => part.Order));
    }

    private (List<Stamp> Stamps, int[] OfRow) Read(List<int> rows)
    {
        var numbers = new Dictionary<Stamp, int>();
        var ofRow = new int[rows.Count];
        var lastWithValue = rows.FindLast(HasNumber);
        var kept = 0;
        var year = default(Stamp);
        for (var place = 0; place < rows.Count; place++)
        {
            var row = rows[place];
            var (stamp, isStated, unread) = StampAt(place);
            if (stamp.Year > 0)
                year = stamp.YearOnly;
            if (unread is not null || (!isStated && !_parts[^1].IsGivenOnce))
            {
                SetAside(row, (unread ?? _parts[^1]).Column, isLast: row == lastWithValue);
                continue;
            }

            var mayBeHeading =
                !isStated || _parts[0].IsGivenOnce || stamp.Grain.IsLongerThan(_parts[^1].Column.Typical.Grain);
            if (mayBeHeading && IsBlank(row))
                continue;
            stamp = stamp.With(year);
            numbers.TryAdd(stamp, numbers.Count);
            rows[kept] = row;
            ofRow[kept++] = numbers[stamp];
        }

        rows.RemoveRange(kept, rows.Count - kept);
        Array.Resize(ref ofRow, kept);
        return ([.. numbers.Keys], ofRow);
    }

    /// <returns>
    /// The row's stamp, whether the row itself states any of it, and the first part that could not be read.
    /// </returns>
    private (Stamp Stamp, bool IsStated, Part? Unread) StampAt(int place)
    {
        var stamp = default(Stamp);
        var isStated = false;
        Part? unread = null;
        foreach (var part in _parts)
        {
            var isFilled = part.MoveTo(place);
            if ((isFilled || part.IsGivenOnce) && part.Current is { } known)
            {
                stamp = stamp.With(known);
                isStated |= isFilled || _parts.Length == 1;
            }
            else if (isFilled || part == _parts[0])
            {
                unread ??= part;
            }
        }

        return (stamp, isStated, unread);
    }

    private bool HasNumber(int row) => _valueColumns.Any(column => _grid.IsNumber(row, column));

    private bool IsBlank(int row) => _valueColumns.All(column => _grid.IsEmpty(row, column));

    /// <summary>
    /// Passes over a row with numbers and no period if it is a total, a balance or a heading. Any other is refused.
    /// </summary>
    private void SetAside(int row, PeriodColumn column, bool isLast)
    {
        if (!HasNumber(row))
            return;
        _context.ExplainedRows.Add(row);
        var cell = _grid.At(row, column.Column);
        var text = _grid.Label(row, column.Column);
        if (text != "" && Labels.Same(text, column.Heading))
            return;

        var labels = _grid
            .FilledColumns(row)
            .Where(other => _grid.IsWords(row, other))
            .Select(other => _grid.Label(row, other))
            .ToList();
        var balance = labels.Find(label => Lexicon.IsOpeningBalance(label) || Lexicon.IsClosingBalance(label));
        var isOverPeriods = Lexicon.IsDerived(text) || Labels.Plain(text) is "year" or "fy";
        if (column.IsPeriodZero(text))
            Note(
                Balances,
                "",
                cell,
                "period 0 holds opening balances, which are no postings, so this row was set aside."
            );
        else if (balance is not null && (text == "" || text == balance))
            Note(Balances, "", cell, $"the row {Words.Quote(balance)} is a balance and no posting, and was set aside.");
        else if ((isOverPeriods ? text : labels.Find(label => text == "" && Lexicon.IsTotal(label))) is { } total)
            Note(
                OverSeveralPeriods,
                total,
                cell,
                $"the row {Words.Quote(total)} covers several periods, and was set aside."
            );
        else if (isLast && (text == "" ? labels.Count == 0 : text.EndsWith(':')))
            _context.Findings.Warn(
                FindingKind.SetAside,
                cell,
                "the last row has no period, and was set aside as a total."
            );
        else if (text == "")
            throw new ReadException("this row has a value and no period. Fill in its period, or delete the row.", cell);
        else
            throw new ReadException(
                $"{Words.Quote(text)} is not a period. Write it like the others in its column, or delete the row.",
                cell
            );
    }

    private void Note(SharedCause shared, string name, CellAddress cell, Phrase cause) =>
        _context.Findings.Add(shared, name, stake: 0, () => new(FindingKind.SetAside, cause, cell, IsWarning: false));

    /// <summary>One of the columns that state the periods, with each of its different texts read once.</summary>
    private sealed class Part
    {
        private readonly int[] _codes;
        private readonly Stamp?[] _stampOfCode;

        public Part(Grid grid, PeriodColumn column, List<int> rows, DateOrder? order)
        {
            var coded = CodedColumn.Of(grid, column.Column, column.Heading, rows);
            var firstRows = new int[coded.Labels.Count];
            for (var place = rows.Count - 1; place >= 0; place--)
                firstRows[coded.Codes[place]] = rows[place];

            var texts = coded.Labels.ConvertAll(label => column.Spell(WithoutTime(label)));
            var distinct = texts.Index().DistinctBy(text => text.Item).ToList();
            var dated = distinct.FindAll(text => column.LastDate is null && CouldBeDate(text.Item));
            var cells = dated.ConvertAll(text => (text.Item, grid.At(firstRows[text.Index], column.Column)));
            var (style, decided) = StampStyles.Choose(cells, order);
            style = style with { CountsFrom1904 = grid.Markup.CountsFrom1904 };
            var stamps = distinct.ToDictionary(text => text.Item, text => column.Read(text.Item, style));

            Column = column;
            Order = decided;
            IsGivenOnce = coded.IsGivenOnce() && coded.Codes.AsSpan().Count(0) * 3 >= rows.Count;
            _codes = coded.Codes;
            _stampOfCode = [.. texts.Select(text => stamps[text])];
        }

        public PeriodColumn Column { get; }

        public DateOrder? Order { get; }

        /// <summary>Whether a blank cell takes the stamp above it.</summary>
        public bool IsGivenOnce { get; }

        /// <summary>The stamp of the last filled cell; null where that could not be read.</summary>
        public Stamp? Current { get; private set; }

        /// <returns>Whether the row's cell is filled.</returns>
        public bool MoveTo(int place)
        {
            if (_codes[place] != 0)
                Current = _stampOfCode[_codes[place]];
            return _codes[place] != 0;
        }

        private static bool CouldBeDate(string text) =>
            StampParser.Any(text) is not null || (text.Length == 5 && text.All(char.IsAsciiDigit));

        /// <summary>Drops the time of day early, so that a million timestamps are parsed as a thousand dates.</summary>
        private static string WithoutTime(string text)
        {
            const int MinLengthOfDateAndHour = 10;
            var colon = text.IndexOf(':');
            if (colon < MinLengthOfDateAndHour || !char.IsAsciiDigit(text[colon - 1]))
                return text;
            var cut = text.LastIndexOfAny([' ', 'T'], colon);
            return colon - cut is 2 or 3 ? text[..cut].TrimEnd(',') : text;
        }
    }
}
