using ForecastDashboard.Files.Reading.Values;

namespace ForecastDashboard.Files.Reading.Layouts;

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
    public FindingList Findings { get; private init; } = new();

    /// <summary>The rows whose numbers were set aside for a reason that a finding gives.</summary>
    public HashSet<int> ExplainedRows { get; private init; } = [];

    /// <summary>The columns whose numbers were set aside for a reason that a finding gives.</summary>
    public HashSet<int> ExplainedColumns { get; private init; } = [];

    /// <summary>
    /// Null unless the file is a later delivery, whose frequency among the options is that of the saved actuals.
    /// </summary>
    public SavedHabits? Saved { get; init; }

    public FiscalCalendar Calendar => Options.FiscalYearEnd is { } month ? FiscalCalendar.EndingIn(month) : default;

    /// <summary>The first row that may belong to the table, counted from 0.</summary>
    public int TopRow => (Options.HeaderRow ?? 1) - 1;

    /// <summary>Whether the data set was first read under the defaults of the first release.</summary>
    public bool IsFirstEdition => Options.Edition == ReadOptions.FirstEdition;

    /// <summary>The columns that the user's structure names.</summary>
    public IReadOnlyList<string> NamedKeys =>
        Options.Structure is { } text ? [.. Structure.Parse(text).Dimensions.SelectMany(dimension => dimension)] : [];

    /// <summary>Whether the user's structure names a column.</summary>
    public bool Names(string column) => NamedKeys.Any(name => Labels.Same(name, column));

    /// <summary>Whether the user named a column as that of the values.</summary>
    public bool IsValue(string column) => Options.Value is { } value && Labels.Same(value, column);

    /// <summary>Whether the user asked to keep what has this label.</summary>
    public bool Includes(string label) => Options.Include?.Any(kept => Labels.Same(kept, label)) == true;

    /// <summary>The same choices with nothing found yet, for another sheet or for a step that may be undone.</summary>
    public ReadContext Afresh() => this with { Findings = new(), ExplainedRows = [], ExplainedColumns = [] };
}
