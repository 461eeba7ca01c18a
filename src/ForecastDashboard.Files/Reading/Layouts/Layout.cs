using ForecastDashboard.Files.Reading.Cells;
using ForecastDashboard.Files.Reading.Values;

namespace ForecastDashboard.Files.Reading.Layouts;

/// <summary>A column of numbers, with the labels and the part of the period that its headings give them.</summary>
internal sealed record ValueColumn(int Column, string[] Labels, Stamp Stamp = default)
{
    /// <summary>The column of credits, where this one holds debits and the value is their difference.</summary>
    public int? Credit { get; init; }
}

/// <summary>
/// Where a table's parts are. Every layout ends in this one form: a value's key is its row's labels and then its
/// column's, and its period is its row's stamp completed by its column's.
/// </summary>
internal sealed class Layout(Grid grid, TableLayout kind, List<int> headerRows, List<int> rows)
{
    private const int MaxTitleRows = 20;
    private const int MaxTitleColumns = 20;

    public Grid Grid { get; } = grid;

    public TableLayout Kind { get; set; } = kind;

    public List<int> HeaderRows { get; } = headerRows;

    /// <summary>The rows that hold values.</summary>
    public List<int> Rows { get; } = rows;

    /// <summary>Rows between those, with a label and no values.</summary>
    public List<int> HeadingRows { get; init; } = [];

    public RowStamps Stamps { get; set; } = RowStamps.None(rows.Count);

    public List<CodedColumn> Keys { get; set; } = [];

    /// <summary>
    /// The columns that together hold one outline, in which each row is a line of its own whatever its label.
    /// </summary>
    public List<int> OutlineColumns { get; set; } = [];

    /// <summary>The column that gives each row's depth in the outline as a number.</summary>
    public int? DepthColumn { get; set; }

    /// <summary>The names of the keys that the headings give.</summary>
    public List<string> HeaderKeys { get; set; } = [];

    public List<ValueColumn> Values { get; set; } = [];

    public string? ValueName { get; set; }

    /// <summary>The column or measure that was chosen, where there was a choice.</summary>
    public string? ChosenValue { get; set; }

    /// <summary>The block of rows that was chosen, where the same lines come in several versions.</summary>
    public string? ChosenBlock { get; set; }

    public DateOrder? DateOrder { get; set; }

    /// <summary>How long the periods are, where a heading such as "3 Months Ended" says so.</summary>
    public Frequency? PeriodLength { get; set; }

    /// <summary>Whether many rows make up each period, so that a period with no row is 0.</summary>
    public bool IsTransactions { get; set; }

    /// <summary>Whether the values are debits less credits.</summary>
    public bool IsNetted { get; set; }

    /// <summary>The `level` column of a file that this product wrote.</summary>
    public CodedColumn? Level { get; set; }

    public Offer Offer { get; set; } = new();

    /// <summary>
    /// Text that says what the values are measured in, from a row of units or the caption of their block.
    /// </summary>
    public List<string> Captions { get; } = [];

    public bool IsOutline => OutlineColumns.Count > 0;

    /// <summary>The text above the table, unless it is the caption of a block that was not chosen.</summary>
    public IEnumerable<string> Titles
    {
        get
        {
            var count = ChosenBlock is null ? Math.Min(MaxTitleRows, HeaderRows.FirstOrDefault()) : 1;
            return Enumerable.Range(0, count).SelectMany(row => Grid.LabelsIn(row, MaxTitleColumns));
        }
    }

    /// <summary>Every column whose numbers are read, those of credits included.</summary>
    public List<int> NumberColumns =>
        [.. Values.Select(value => value.Column), .. Values.Select(value => value.Credit).OfType<int>()];

    /// <summary>The cell that heads a column.</summary>
    public CellAddress HeadingOf(int column) => Grid.At(HeaderRows.LastOrDefault(), column);

    /// <summary>Takes rows out of the table, by their places in <see cref="Rows"/>.</summary>
    public void RemoveRows(IReadOnlySet<int> places)
    {
        int[] kept = [.. Enumerable.Range(0, Rows.Count).Where(place => !places.Contains(place))];
        var keptRows = Array.ConvertAll(kept, place => Rows[place]);
        Rows.Clear();
        Rows.AddRange(keptRows);
        Stamps = Stamps.Only(kept);
        Keys = Keys.ConvertAll(key => key.Only(kept));
        Level = Level?.Only(kept);
    }

    /// <summary>Changes the stamp of every row and column.</summary>
    public void ChangeStamps(Func<Stamp, Stamp> change)
    {
        Stamps = Stamps with { Stamps = [.. Stamps.Stamps.Select(change)] };
        Values = Values.ConvertAll(value => value with { Stamp = change(value.Stamp) });
    }
}

/// <summary>What else could be chosen for a table.</summary>
internal sealed record Offer
{
    public IReadOnlyList<string> Periods { get; init; } = [];

    public IReadOnlyList<string> Values { get; init; } = [];

    public IReadOnlyList<string> Keys { get; init; } = [];

    public IReadOnlyList<string> Measures { get; init; } = [];
}
