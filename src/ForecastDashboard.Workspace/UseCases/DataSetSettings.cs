using ForecastDashboard.Files.Reading;
using ForecastDashboard.Workspace.Services;

namespace ForecastDashboard.Workspace.UseCases;

/// <summary>How a data set is shown unless someone asks otherwise: its units, and its method.</summary>
internal sealed class DataSetSettings(UserWorkspace workspace)
{
    private const string DisplayKind = "display";
    private const string MethodKind = "method";
    private const int MaxQuantityLength = 30;

    private static readonly HashSet<string> VagueHeadings = new(
        ["value", "values", "total", "amount", "actual", "actuals"],
        StringComparer.OrdinalIgnoreCase
    );

    public async Task<DisplaySettings> DisplayAsync(Guid dataSetId) =>
        (await workspace.Documents.GetAsync<DisplaySettings>(dataSetId, DisplayKind))?.Value ?? new();

    /// <summary>
    /// Names what is counted after the file's column of values, unless that says nothing or states the scale.
    /// </summary>
    public async Task<DisplaySettings> DisplayAsync(VersionInfo version)
    {
        var display = await DisplayAsync(version.DataSetId);
        var heading = ReadOptions.FromJson(version.Reading).Value;
        var namesQuantity = heading is { Length: > 1 and <= MaxQuantityLength } && !VagueHeadings.Contains(heading);
        return display is { Quantity: null, Unit: 1 } && namesQuantity ? display with { Quantity = heading } : display;
    }

    public Task SaveDisplayAsync(Guid dataSetId, DisplaySettings display) => SaveAsync(dataSetId, DisplayKind, display);

    /// <summary>How its forecasts are reconciled where no method is asked for.</summary>
    public async Task<ReconcileOptions> MethodAsync(Guid dataSetId) =>
        (await workspace.Documents.GetAsync<ReconcileOptions>(dataSetId, MethodKind))?.Value ?? new();

    public Task SaveMethodAsync(Guid dataSetId, ReconcileOptions method) => SaveAsync(dataSetId, MethodKind, method);

    private async Task SaveAsync<T>(Guid dataSetId, string kind, T value)
    {
        var saved = await workspace.Documents.GetAsync<T>(dataSetId, kind);
        await workspace.Documents.SaveAsync(dataSetId, kind, "", value, saved?.Revision ?? 0);
    }
}
