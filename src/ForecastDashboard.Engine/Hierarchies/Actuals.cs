using System.Text.Json.Serialization;
using ForecastDashboard.Engine.Hierarchies;

namespace ForecastDashboard.Engine;

/// <summary>One line of actuals.</summary>
/// <param name="Labels">Its label in each key column. An empty label means that the branch ended higher up.</param>
/// <param name="Values">Its value in each period, with NaN where there is none.</param>
public sealed record ActualsRow(IReadOnlyList<string> Labels, double[] Values)
{
    /// <summary>What it was posted in. Its values are in the reporting currency, each at its period's rate.</summary>
    [JsonInclude, JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    internal string? Currency { get; init; }
}

/// <summary>Actuals before any totals are formed: a row for each line, a value for each period.</summary>
/// <param name="Columns">The names of the key columns.</param>
/// <param name="First">The period of each row's first value.</param>
/// <param name="Rows">The lines, all of one length. Rows that the structure does not tell apart are added.</param>
public sealed record Actuals(IReadOnlyList<string> Columns, Period First, IReadOnlyList<ActualsRow> Rows)
{
    /// <summary>Whether the values are flows or balances.</summary>
    public SeriesKind Kind { get; init; }

    /// <summary>The calendar by which months, weeks and days roll up. Years and quarters carry their own.</summary>
    public FiscalCalendar Calendar { get; init; }

    /// <summary>
    /// Whether the order of the rows means something, as in an outline. Otherwise series are sorted by label.
    /// </summary>
    public bool KeepOrder { get; init; }

    /// <summary>The rates at which the rows were translated, and those given for the future.</summary>
    [JsonInclude]
    internal ExchangeRates? Rates { get; init; }

    /// <summary>The values of further measures that lie past the last actual.</summary>
    [JsonInclude]
    internal IReadOnlyList<PlannedValue> Planned { get; init; } = [];
}
