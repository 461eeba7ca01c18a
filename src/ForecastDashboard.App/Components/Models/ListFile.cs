using ForecastDashboard.Files.Reading;

namespace ForecastDashboard.App.Components.Models;

/// <summary>An uploaded file of drivers, events or holidays.</summary>
public sealed record ListFile(string Name, Stream Content)
{
    /// <summary>The analyst's answers to the reader's questions so far.</summary>
    internal ReadOptions Options { get; init; } = new();
}
