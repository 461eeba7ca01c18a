using ForecastDashboard.Files.Reading.Values;

namespace ForecastDashboard.Files.Reading.Layouts;

/// <summary>What is looked for in a file that is not read for its actuals.</summary>
internal enum PlanKind
{
    Budget,
    Forecast,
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
    public FindingList Findings { get; private init; } = new();

    /// <summary>The rows whose numbers were set aside for a reason that a finding gives.</summary>
    public HashSet<int> ExplainedRows { get; private init; } = [];

    /// <summary>The columns whose numbers were set aside for a reason that a finding gives.</summary>
    public HashSet<int> ExplainedColumns { get; private init; } = [];

    /// <summary>
    /// Null unless the file is a later delivery, whose frequency among the options is that of the saved actuals.
    /// </summary>
    public SavedHabits? Saved { get; init; }

    /// <summary>Whether a column is a key however it looks, as one is that a map or the rates need.</summary>
    public Func<string, bool> Keeps { get; init; } = _ => false;

    /// <summary>Null unless the file is read as a version.</summary>
    public PlanKind? Plan { get; init; }

    /// <summary>Whether a map gives the signs of its accounts, so that it is a ledger whatever its headings.</summary>
    public bool IsMapped { get; init; }

    /// <summary>Whether a statement that is repeated for each entity is to have the entities as slices.</summary>
    public bool Crosses => Options.Crossed == true || Options.Company?.Slices is not null;

    public FiscalCalendar Calendar => Options.FiscalYearEnd is { } month ? FiscalCalendar.EndingIn(month) : default;

    /// <summary>The first row that may belong to the table, counted from 0.</summary>
    public int TopRow => (Options.HeaderRow ?? 1) - 1;

    /// <summary>Whether the data set was first read under the defaults of the first release.</summary>
    public bool IsFirstEdition => Options.Edition == ReadOptions.FirstEdition;

    /// <summary>The columns that the user's structure and slices name.</summary>
    public IReadOnlyList<string> NamedKeys => [.. ColumnsIn(Options.Structure), .. ColumnsIn(Options.Company?.Slices)];

    /// <summary>Whether a column must be a key: the user names it, or it is kept.</summary>
    public bool Names(string column) => Keeps(column) || NamedKeys.Any(name => Labels.Same(name, column));

    /// <summary>Whether the user named a column or a sheet as one of further measures.</summary>
    public bool IsFurtherMeasure(string name) =>
        Options.Company?.Also.Any(also => Labels.Find([name], also) == 0) == true;

    /// <summary>Whether the user named a column as that of the values.</summary>
    public bool IsValue(string column) => Options.Value is { } value && Labels.Same(value, column);

    /// <summary>Whether the user asked to keep what has this label.</summary>
    public bool Includes(string label) => Options.Include?.Any(kept => Labels.Same(kept, label)) == true;

    /// <summary>Highest for the measure that a version is read for. In actuals, all are 0.</summary>
    public int PlanRank(string measure) => Plan is null ? 0 : Lexicon.PlanRank(measure, Plan == PlanKind.Forecast);

    /// <summary>The same choices with nothing found yet, for another sheet or for a step that may be undone.</summary>
    public ReadContext Afresh() => this with { Findings = new(), ExplainedRows = [], ExplainedColumns = [] };

    private static IEnumerable<string> ColumnsIn(string? structure) =>
        structure is null ? [] : Structure.Parse(structure).Dimensions.SelectMany(dimension => dimension);
}
