using ForecastDashboard.Workspace.Basics;
using ForecastDashboard.Workspace.Services;
using ForecastDashboard.Workspace.UseCases;
using Microsoft.AspNetCore.Http.HttpResults;

namespace ForecastDashboard.App.Api;

/// <summary>A published forecast, from its first period to its last.</summary>
internal sealed record PublishedVintage(
    Guid Id,
    string Name,
    string First,
    string Last,
    string Note,
    string Author,
    DateTimeOffset PublishedAt
)
{
    public static PublishedVintage Of(Publication<VintageSummary> published)
    {
        var summary = published.Summary;
        var last = summary.First + (summary.Horizon - 1);
        return new(
            published.Id,
            published.Name,
            summary.First.ToString(),
            last.ToString(),
            summary.Note,
            published.Author,
            published.PublishedAt
        );
    }
}

/// <summary>Publishing.</summary>
internal static class VintageRoutes
{
    private static readonly QueryOption Label = new("As", "The vintage's name.") { IsRequired = true };
    private static readonly QueryOption Note = new("Note", "What the vintage is for.");
    private static readonly QueryOption Run = new("Run", "Publish only if the forecast on show is from this run.");

    public static void Map(RouteGroupBuilder changing) =>
        changing
            .MapPost("vintages", PublishAsync)
            .Described(
                "publish",
                "Publish the current forecast as a vintage.",
                Label,
                ExportRoutes.Scenario,
                Note,
                Run
            );

    private static async Task<Created<PublishedVintage>> PublishAsync(
        Guid id,
        HttpRequest request,
        Forecasts forecasts,
        Vintages vintages
    )
    {
        var label = Label.Text(request)!.Trim();
        var expected = Run.Id(request);
        var shown = await forecasts.RequireAsync(id, ExportRoutes.Scenario.Text(request));
        if (expected is not null && expected != shown.Run.Id)
            throw new StaleException("The forecast on show is from another run, so nothing was published.");
        if (shown.IsOutOfDate)
            throw new StaleException(Vintages.ObstacleTo(shown)!);
        if ((await vintages.ListAsync(id)).Any(earlier => earlier.Name == label))
            throw new StaleException($"\"{label}\" is published already, and cannot be changed. Choose another name.");

        var published = await vintages.PublishAsync(
            new(Guid.NewGuid(), label, shown) { Note = Note.Text(request) ?? "" }
        );
        var query = QueryString.Create(ExportRoutes.Vintage.Name, published.Name);
        return TypedResults.Created(
            $"{request.PathBase}{ApiRoutes.DataSets}/{id}/forecast.csv{query}",
            PublishedVintage.Of(published)
        );
    }
}
