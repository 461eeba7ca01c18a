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
    public Grid Grid { get; } = grid;

    public TableLayout Kind { get; set; } = kind;

    public List<int> HeaderRows { get; } = headerRows;

    /// <summary>The rows that hold values.</summary>
    public List<int> Rows { get; } = rows;

    /// <summary>Rows between those, with a label and no values.</summary>
    public List<int> HeadingRows { get; init; } = [];

    public RowStamps Stamps { get; set; } = RowStamps.None(rows.Count);

    public List<CodedColumn> Keys { get; set; } = [];

    /// <summary>The columns that together hold one outline, in which each row is a line of its own whatever its label.</summary>
    public List<int> OutlineColumns { get; set; } = [];

    /// <summary>The column that gives each row's depth in the outline as a number.</summary>
    public int? DepthColumn { get; set; }

    /// <summary>The names of the keys that the headings give.</summary>
    public List<string> HeaderKeys { get; set; } = [];

    public List<ValueColumn> Values { get; set; } = [];

    public string? ValueName { get; set; }

    /// <summary>The column or measure that was chosen, where there was a choice.</summary>
    public string? ChosenValue { get; set; }

    public DateOrder? DateOrder { get; set; }

    /// <summary>Whether many rows make up each period, so that a period with no row is 0.</summary>
    public bool IsTransactions { get; set; }

    /// <summary>The `level` column of a file that this product wrote.</summary>
    public CodedColumn? Level { get; set; }

    public Offer Offer { get; set; } = new();

    /// <summary>The text above the table.</summary>
    public IEnumerable<string> Titles =>
        Enumerable
            .Range(0, Math.Min(20, HeaderRows.Count > 0 ? HeaderRows[0] : 0))
            .SelectMany(row =>
                Enumerable
                    .Range(0, Math.Min(20, Grid.Width(row)))
                    .Where(column => !Grid.IsEmpty(row, column))
                    .Select(column => Labels.Tidy(Grid[row, column]))
            );
}

/// <summary>What else could be chosen for a table.</summary>
internal sealed record Offer
{
    public IReadOnlyList<string> Periods { get; init; } = [];

    public IReadOnlyList<string> Values { get; init; } = [];

    public IReadOnlyList<string> Keys { get; init; } = [];

    public IReadOnlyList<string> Measures { get; init; } = [];
}

/// <summary>What a reading needs at every step.</summary>
/// <param name="Options">The user's choices.</param>
/// <param name="Limits">The sizes allowed.</param>
/// <param name="IsLiteral">Whether keys and periods are taken as they stand, as for forecasts made elsewhere.</param>
/// <param name="Cancellation">Stops the reading.</param>
internal sealed record ReadContext(
    ReadOptions Options,
    ReadLimits Limits,
    bool IsLiteral,
    CancellationToken Cancellation
)
{
    public FindingList Findings { get; } = new();

    /// <summary>Whether the frequency among the options is that of saved actuals, which a few dates could not show.</summary>
    public bool KnowsFrequency { get; init; }

    public FiscalCalendar Calendar => Options.FiscalYearEnd is { } month ? FiscalCalendar.EndingIn(month) : default;

    /// <summary>The columns that the user's structure names.</summary>
    public IReadOnlyList<string> NamedKeys =>
        Options.Structure is { } text ? [.. Structure.Parse(text).Dimensions.SelectMany(dimension => dimension)] : [];

    public bool Names(string column) => NamedKeys.Any(name => Labels.Same(name, column));
}
