using ForecastDashboard.Engine;
using ForecastDashboard.Workspace.Services;
using ForecastDashboard.Workspace.UseCases;

namespace ForecastDashboard.App.Api;

/// <summary>A data set, with the id of its latest delivery and its newest run in any state.</summary>
internal sealed record DataSetSummary(
    Guid Id,
    string Name,
    string Role,
    string Frequency,
    string First,
    string Last,
    Guid Delivery,
    RunSummary? Run
)
{
    public static DataSetSummary Of(DataSetInfo info) =>
        new(
            info.Id,
            info.Name,
            QueryOption.Spell(info.Role.ToString()),
            info.Latest.First.Frequency.Noun(),
            info.Latest.First.ToString(),
            info.Latest.Last.ToString(),
            info.Latest.Id,
            info.LastRun is { } run ? RunSummary.Of(run) : null
        );
}

/// <summary>Finding data sets.</summary>
internal static class DataSetRoutes
{
    private static readonly QueryOption Name = new("Name", "Only those with this name, in any case.");

    public static void Map(RouteGroupBuilder all, RouteGroupBuilder one)
    {
        all.MapGet("", ListAsync).Described("listDataSets", "The data sets that you can open, by name.", Name);
        one.MapGet("", GetAsync).Described("getDataSet", "One data set.");
        one.MapGet("vintages", ListVintagesAsync).Described("listVintages", "What has been published, oldest first.");
    }

    private static async Task<IEnumerable<DataSetSummary>> ListAsync(HttpRequest request, UserWorkspace workspace)
    {
        var name = Name.Text(request)?.Trim();
        var all = await workspace.DataSets.ListAsync();
        var named = all.Where(info => name is null || info.Name.Equals(name, StringComparison.OrdinalIgnoreCase));
        return named.OrderBy(info => info.Name, StringComparer.OrdinalIgnoreCase).Select(DataSetSummary.Of);
    }

    private static async Task<DataSetSummary> GetAsync(Guid id, UserWorkspace workspace) =>
        DataSetSummary.Of(await workspace.DataSets.GetAsync(id));

    private static async Task<IEnumerable<PublishedVintage>> ListVintagesAsync(Guid id, Vintages vintages) =>
        (await vintages.ListAsync(id)).Select(PublishedVintage.Of);
}
