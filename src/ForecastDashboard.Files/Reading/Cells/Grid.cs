namespace ForecastDashboard.Files.Reading.Cells;

/// <summary>What a workbook says a cell holds. Every cell of a text file is text.</summary>
internal enum CellKind
{
    Text,

    /// <summary>A number, written with a decimal point whatever the file's own habit.</summary>
    Number,

    /// <summary>A number that the workbook shows as a percentage.</summary>
    Percent,
}

/// <summary>
/// The cells of one sheet, as text. A cell costs four bytes and its characters, and repeated text is mostly stored
/// once, so that millions of rows make no objects for the collector to trace.
/// </summary>
internal sealed class Grid(string? name, ReadLimits limits)
{
    private const int MaxTextLength = 4000;
    private const int ChunkBits = 16;
    private const int ChunkSize = 1 << ChunkBits;

    /// <summary>A cell's id has its kind in the top two bits, and the place of its text in the rest.</summary>
    private const int KindShift = 30;

    private readonly List<char[]> _text = [new char[ChunkSize]];

    /// <summary>By hash, the place of the text that was last stored with that hash.</summary>
    private readonly uint[] _recent = new uint[1 << 16];
    private readonly Chunks _cells = new();
    private readonly Chunks _rowEnds = new();
    private int _used = 1;
    private int _pendingBlanks;

    /// <summary>The sheet's name; null for a text file.</summary>
    public string? Name { get; } = name;

    public int Rows => _rowEnds.Count;

    public int Columns { get; private set; }

    /// <summary>What separates the fields of a text file.</summary>
    public char? Separator { get; init; }

    /// <summary>What was noticed while the cells were loaded.</summary>
    public List<Finding> Findings { get; } = [];

    public SheetMarkup Markup { get; init; } = new();

    /// <summary>The cell's text without the spaces around it.</summary>
    public ReadOnlySpan<char> this[int row, int column] => Raw(row, column).TrimStart();

    /// <summary>The cell's text with its indent.</summary>
    public ReadOnlySpan<char> Raw(int row, int column) => TextAt(Id(row, column));

    public CellKind Kind(int row, int column) => (CellKind)(Id(row, column) >> KindShift);

    public bool IsEmpty(int row, int column) => Id(row, column) == 0;

    /// <summary>One past the last column in which the row has anything.</summary>
    public int Width(int row) => (int)_rowEnds[row] - Start(row);

    /// <summary>
    /// Cells with one id have the same text, though cells with the same text may have different ids. An empty cell has
    /// 0.
    /// </summary>
    public uint Id(int row, int column)
    {
        var at = Start(row) + column;
        return at < _rowEnds[row] ? _cells[at] : 0;
    }

    public CellAddress At(int row, int column) => new(Name, row, column);

    public IEnumerable<int> FilledColumns(int row, int from = 0) =>
        Enumerable.Range(from, Math.Max(0, Width(row) - from)).Where(column => !IsEmpty(row, column));

    public IEnumerable<int> FilledRows(int from = 0) =>
        Enumerable.Range(from, Math.Max(0, Rows - from)).Where(row => Width(row) > 0);

    public void AddBlanks(int count) => _pendingBlanks += count;

    public void Add(ReadOnlySpan<char> text, CellKind kind = CellKind.Text)
    {
        text = text.TrimEnd();
        if (text.IsEmpty)
        {
            _pendingBlanks++;
            return;
        }

        if (_cells.Count - Start(Rows) + _pendingBlanks >= limits.Columns)
            throw ReadLimits.Beyond(
                $"Row {Rows + 1} has more than the limit of {limits.Columns:N0} columns.",
                nameof(limits.Columns),
                "Put the periods down the rows"
            );
        for (; _pendingBlanks > 0; _pendingBlanks--)
            _cells.Add(0);
        _cells.Add(IdOf(text, kind));
    }

    public void EndRow()
    {
        _pendingBlanks = 0;
        Columns = Math.Max(Columns, _cells.Count - Start(Rows));
        _rowEnds.Add((uint)_cells.Count);
        if (Rows > limits.Rows)
            throw ReadLimits.Beyond(
                $"The file has more than the limit of {limits.Rows:N0} rows.",
                nameof(limits.Rows),
                "Sum it to fewer rows"
            );
        if (_cells.Count > Math.Min(limits.Cells, int.MaxValue / 2))
            throw ReadLimits.Beyond(
                $"The file has more than the limit of {limits.Cells:N0} cells.",
                nameof(limits.Cells),
                "Remove the columns you do not need"
            );
    }

    /// <summary>Gives a filled cell another text of the same kind, or empties it.</summary>
    public void Replace(int row, int column, ReadOnlySpan<char> text) =>
        _cells[Start(row) + column] = text.IsEmpty ? 0 : IdOf(text, Kind(row, column));

    /// <summary>
    /// Repeats a label in the empty cells under it, as a merged cell shows it. A number is never repeated.
    /// </summary>
    public void RepeatDown(int row, int lastRow, int column)
    {
        if (row >= Rows || Kind(row, column) != CellKind.Text)
            return;
        for (var below = row + 1; below <= lastRow && below < Rows; below++)
        {
            if (column < Width(below) && IsEmpty(below, column))
                _cells[Start(below) + column] = Id(row, column);
        }
    }

    private int Start(int row) => row == 0 ? 0 : (int)_rowEnds[row - 1];

    private uint IdOf(ReadOnlySpan<char> text, CellKind kind) =>
        Store(text[..Math.Min(text.Length, MaxTextLength)]) | ((uint)kind << KindShift);

    /// <summary>A text is stored as its length, in one character, and then its characters.</summary>
    private ReadOnlySpan<char> TextAt(uint id)
    {
        var at = (int)(id & ((1u << KindShift) - 1));
        var chunk = _text[at >> ChunkBits];
        return chunk.AsSpan((at & (ChunkSize - 1)) + 1, chunk[at & (ChunkSize - 1)]);
    }

    private uint Store(ReadOnlySpan<char> text)
    {
        ref var recent = ref _recent[string.GetHashCode(text) & (_recent.Length - 1)];
        if (TextAt(recent).SequenceEqual(text))
            return recent;
        if (_used + text.Length + 1 > ChunkSize)
        {
            if (_text.Count == 1 << (KindShift - ChunkBits))
                throw new ReadException(
                    "The sheet holds more than a thousand million characters, which is too much to read. "
                        + "Remove the columns you do not need."
                );
            _text.Add(new char[ChunkSize]);
            _used = 0;
        }

        _text[^1][_used] = (char)text.Length;
        text.CopyTo(_text[^1].AsSpan(_used + 1));
        recent = (uint)(((_text.Count - 1) << ChunkBits) + _used);
        _used += text.Length + 1;
        return recent;
    }

    /// <summary>A list that grows without copying.</summary>
    private sealed class Chunks
    {
        private const int Bits = 14;
        private readonly List<uint[]> _chunks = [];

        public int Count { get; private set; }

        public ref uint this[int index] => ref _chunks[index >> Bits][index & ((1 << Bits) - 1)];

        public void Add(uint value)
        {
            if (Count >> Bits == _chunks.Count)
                _chunks.Add(new uint[1 << Bits]);
            this[Count++] = value;
        }
    }
}
