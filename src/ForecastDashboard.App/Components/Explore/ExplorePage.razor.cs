using ForecastDashboard.App.Components.Frame;
using MudBlazor;

namespace ForecastDashboard.App.Components.Explore;

public sealed partial class ExplorePage
{
    internal const string PartsTab = "parts";
    internal const string MethodTab = "method";

    private static readonly (string? Name, string Title)[] AllTabs =
    [
        (null, "Forecast"),
        (PartsTab, "Parts"),
        ("statement", "Table"),
        ("chances", "Chances"),
        (MethodTab, "How it was made"),
    ];

    private string _story = "";

    private (string? Name, string Title)[] Tabs =>
        [.. AllTabs.Where(tab => tab.Name != PartsTab || View.Split is not null)];

    private string? Tab => Tabs.Any(tab => tab.Name == View.State.Tab) ? View.State.Tab : null;

    protected override void Build() =>
        _story = new Story(View.Hierarchy, View.Sense(), View.Numbers).Of(View.Outlook, View.Split);
}
