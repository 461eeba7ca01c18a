using ForecastDashboard.Files.Reading.Deliveries;

namespace ForecastDashboard.Files.Reading.Ledgers;

/// <summary>A data set's actuals as its files state them: in their own keys, signs and currencies.</summary>
/// <param name="Lines">The lines, on which each delivery is laid.</param>
/// <param name="ValueName">What their values are: "Amount".</param>
internal sealed record Ledger(SavedHistory Lines, string ValueName)
{
    /// <summary>The further measures from other columns and sheets of the same files, the oldest first.</summary>
    public IReadOnlyList<MeasureTable> Measures { get; init; } = [];

    public ReadLimits Limits { get; init; } = ReadLimits.Default;

    /// <summary>The ledger behind what a data set shows. Without a set-up, the two are one.</summary>
    public static Ledger Of(SavedHistory shown) => shown.Ledger ?? new(shown, shown.Reading.Value ?? "Value");
}

/// <summary>One row of further measures as its file states it.</summary>
internal sealed record MeasureRow(IReadOnlyList<string> Labels, double[] Values, SeriesKind Kind)
{
    /// <summary>The file and the cell that name it.</summary>
    public string? Place { get; init; }
}

/// <summary>The further measures of one value column, or one sheet, as its file states them.</summary>
/// <param name="Name">What the values are, or else what the sheet or the file is called.</param>
/// <param name="Columns">The key columns.</param>
/// <param name="First">The period of each row's first value.</param>
/// <param name="Rows">The rows, all of one length.</param>
internal sealed record MeasureTable(
    string Name,
    IReadOnlyList<string> Columns,
    Period First,
    IReadOnlyList<MeasureRow> Rows
)
{
    /// <summary>The column whose labels name the measures; null where the table holds the one that is named.</summary>
    public string? LineColumn { get; init; }

    /// <summary>The subtotals among those labels, as in a balance sheet.</summary>
    public IReadOnlyList<Formula> Formulas { get; init; } = [];

    /// <summary>
    /// Whether it is another column of the ledger's own rows, and so shares their currencies and signs.
    /// </summary>
    public bool IsOfLedgerRows { get; init; }

    /// <summary>Whether a row that it lacks is 0 in each period that it states.</summary>
    public bool NoRowIsZero { get; init; }

    /// <summary>
    /// Whether its rows are transactions, which stand for the whole of each period that they fall in.
    /// </summary>
    public bool IsPostings { get; init; }

    /// <summary>The periods in which its transactions are late postings, and add to those known.</summary>
    public IReadOnlyList<Period> AddedTo { get; init; } = [];

    /// <summary>Whether its flows are year-to-date.</summary>
    public bool IsCumulative { get; init; }

    public Period Last => First + (Rows[0].Values.Length - 1);
}
