namespace ForecastDashboard.Workspace.Reporting;

/// <summary>The parts that a pack can have, in their usual order. The names are stored.</summary>
internal enum PackSection
{
    Outlook,
    Statement,
    YearByPeriod,
    BySlice,
    BudgetBridge,
    ForecastBridge,
    LastYearBridge,
    Variances,
    YearByYear,
    Scenarios,
    Fans,
    Assumptions,
    Accuracy,
}

/// <summary>What the analyst has chosen for a data set's pack. It is saved with the data set.</summary>
internal sealed record PackSettings
{
    public const int MaxFans = 40;

    /// <summary>In her order; null for the usual ones.</summary>
    public IReadOnlyList<PackSection>? Sections { get; init; }

    /// <summary>The series that get a fan; null for the key lines.</summary>
    public IReadOnlyList<SeriesKey>? Fans { get; init; }

    /// <summary>The name of the file that her PowerPoint template came from; null where she has given none.</summary>
    public string? Template { get; init; }
}
