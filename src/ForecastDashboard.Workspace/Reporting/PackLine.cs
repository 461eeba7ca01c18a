using ForecastDashboard.Analysis.Statements;
using ForecastDashboard.Files.Writing.Packs;

namespace ForecastDashboard.Workspace.Reporting;

/// <summary>A row of a statement in a pack: one of the statement's own, "Other" for several, or a heading.</summary>
/// <param name="Label">What it is called.</param>
/// <param name="Style">How it looks.</param>
/// <param name="Rows">The statement's rows that it stands for, each with its sign.</param>
internal sealed record PackLine(string Label, RowStyle Style, IReadOnlyList<(StatementRow Row, int Sign)> Rows)
{
    /// <summary>The statement's row, where it is just one.</summary>
    public StatementRow? Own { get; init; }

    public int Indent { get; init; }

    public bool IsDetail { get; init; }

    /// <summary>+1 where more of it is favourable.</summary>
    public int Favour { get; init; } = 1;

    /// <summary>The places of the rows whose signed sum it is.</summary>
    public IReadOnlyList<(int Row, int Sign)> Terms { get; init; } = [];

    /// <summary>The places of the rows whose ratio it is.</summary>
    public (int Top, int Bottom)? Ratio { get; init; }

    public bool IsShare => Own?.Kind == RowKind.Margin;

    /// <summary>Whether it is money, and so shares the table's scale.</summary>
    public bool IsMoney => Own?.Kind is not (RowKind.Margin or RowKind.Memo or RowKind.Measure);

    /// <summary>Whether its year is the sum of its periods.</summary>
    public bool IsFlow => Own?.Kind is not (RowKind.Margin or RowKind.Memo) && !Rows.Any(part => part.Row.IsBalance);

    public double Of(Func<StatementRow, double> read) =>
        Rows.Count == 0 ? double.NaN : Rows.Sum(part => part.Sign * read(part.Row));
}
