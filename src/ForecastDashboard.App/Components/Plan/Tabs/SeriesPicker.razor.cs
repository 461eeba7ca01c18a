using ForecastDashboard.Analysis.Planning.Scenarios;
using ForecastDashboard.Engine;
using Microsoft.AspNetCore.Components;
using MudBlazor;

namespace ForecastDashboard.App.Components.Plan.Tabs;

public sealed partial class SeriesPicker
{
    private const int MostListed = 200;

    private string _search = "";

    [Parameter, EditorRequired]
    public string Label { get; set; } = "";

    [Parameter]
    public SeriesKey Value { get; set; } = SeriesKey.Total;

    [Parameter]
    public EventCallback<SeriesKey> ValueChanged { get; set; }

    private IEnumerable<(SeriesKey, string)> Listed =>
        View
            .Hierarchy.Series.Where(series => series.Name.Contains(_search.Trim(), StringComparison.OrdinalIgnoreCase))
            .Take(MostListed)
            .Select(series => series.Key)
            .Union([Value])
            .Select(key => (key, Adjustment.NameOf(key)));
}
