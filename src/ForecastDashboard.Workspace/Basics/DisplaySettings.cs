namespace ForecastDashboard.Workspace;

/// <summary>
/// How a data set's amounts are written. It is kept with the data set, and is public for components to take.
/// </summary>
public sealed record DisplaySettings
{
    /// <summary>A symbol or a code such as "$" or "CHF"; empty for plain quantities.</summary>
    public string Currency { get; init; } = "";

    /// <summary>
    /// What is counted where there is no currency, such as "Trips"; null for the name of the file's column.
    /// </summary>
    public string? Quantity { get; init; }

    /// <summary>What 1 in the file stands for: 1,000,000 where the file is in millions.</summary>
    public double Unit { get; init; } = 1;

    /// <summary>The scale to show, such as 1,000 for thousands; null to suit each figure.</summary>
    public double? Scale { get; init; }
}
