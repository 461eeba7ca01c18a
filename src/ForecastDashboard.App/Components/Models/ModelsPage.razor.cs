namespace ForecastDashboard.App.Components.Models;

public sealed partial class ModelsPage
{
    private static readonly (string? Tab, string Title)[] Tabs =
    [
        (null, "Model"),
        ("compare", "Compare"),
        ("residuals", "Residuals"),
        ("components", "Trend and season"),
        ("outliers", "Outliers and exclusions"),
        ("drivers", "Drivers and calendar"),
    ];

    private string? Tab => Array.Find(Tabs, entry => entry.Tab == View.State.Tab).Tab;
}
