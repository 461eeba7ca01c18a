using ForecastDashboard.Analysis.Planning.Scenarios;

namespace ForecastDashboard.Workspace.UseCases;

/// <summary>A series in a period, or with <paramref name="Rate"/> a named rate in a slice and a period.</summary>
internal sealed record PlanCell(SeriesKey Series, Period Period, string? Rate = null)
{
    /// <summary>What its row is called.</summary>
    public string Name
    {
        get
        {
            if (Rate is null)
                return Adjustment.NameOf(Series);
            return Series.Parts.Count == 0 ? Rate : $"{Rate} / {Adjustment.NameOf(Series)}";
        }
    }

    /// <summary>Null for an entry that is not typed into one cell.</summary>
    public static PlanCell? Of(PlanEntry entry) =>
        entry switch
        {
            Override one => new(one.Series, one.Period),
            RateOverride rate => new(rate.Slice, rate.Period, rate.Rate),
            _ => null,
        };

    /// <summary>What a scenario has of its own in each cell.</summary>
    public static Dictionary<PlanCell, Adjustment> EntriesIn(PlanBook book, string scenario)
    {
        Dictionary<PlanCell, Adjustment> entries = [];
        foreach (var entry in book.Of(scenario))
        {
            if (Of(entry) is { } cell)
                entries[cell] = entry;
        }

        return entries;
    }
}

/// <summary>What was typed over a cell of the forecast on show. With no kind, it clears the cell's override.</summary>
internal sealed record CellEdit(PlanCell Cell, OverrideKind? Kind, double Value = 0)
{
    public Spreading Spread { get; init; } = Spreading.Direct;

    /// <summary>The lines that give way, where the series is a total that subtracts.</summary>
    public IReadOnlyList<SeriesKey> GiveWay { get; init; } = [];

    /// <summary>The change that makes these edits together, each in place of what its cell holds.</summary>
    public static PlanChange Making(IReadOnlyList<CellEdit> edits, PlannedScenario plan, string reason = "")
    {
        var present = PlanCell.EntriesIn(plan.Book, plan.Scenario);
        var added = edits.Select(edit => edit.EntryIn(plan)).OfType<Adjustment>();
        var removed = edits.Select(edit => present.GetValueOrDefault(edit.Cell)).OfType<Adjustment>();
        return new PlanChange([.. added.Select(entry => entry with { Reason = reason })], [.. removed]);
    }

    /// <summary>Null where the edit clears its cell.</summary>
    public Adjustment? EntryIn(PlannedScenario plan)
    {
        if (Kind is not { } kind)
            return null;
        var (series, period, rate) = Cell;
        if (rate is not null)
            return RateOverride.Typed(plan.Result, plan.Scenario, rate, series, period, kind, Value);

        var isOwnPeriod = period.Frequency == plan.Forecast.Hierarchy.Frequency;
        var spread = Spread == Spreading.Tie && isOwnPeriod ? Spreading.Direct : Spread;
        return Override.Typed(plan.Result, plan.Scenario, series, period, kind, Value, spread) with
        {
            GiveWay = spread == Spreading.LeastChange ? [] : GiveWay,
        };
    }
}
