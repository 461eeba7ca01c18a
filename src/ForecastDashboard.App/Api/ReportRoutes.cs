using ForecastDashboard.App.Components.Report;
using ForecastDashboard.Engine;
using ForecastDashboard.Workspace.UseCases;

namespace ForecastDashboard.App.Api;

/// <summary>The month's statement, and the board pack.</summary>
internal static class ReportRoutes
{
    private static readonly QueryOption Against = new(
        "Against",
        "The version to compare with; by default the newest budget."
    );
    private static readonly QueryOption Period = new(
        "Period",
        "The period to report; by default the last with actuals."
    );
    private static readonly QueryOption Slice = new("Slice", "Only this slice, such as Entity=Britain, or Total.");

    public static void Map(RouteGroupBuilder one)
    {
        QueryOption[] options = [Against, Period, ExportRoutes.Scenario];
        one.MapGet("statement.csv", StatementAsync)
            .Described(
                "getStatement",
                "The period, the year to date and the year against a version.",
                [.. options, Slice, ExportRoutes.Vintage]
            )
            .Produces<string>(contentType: CsvResult.MediaType);

        foreach (var format in new[] { PackFormat.Deck, PackFormat.Workbook, PackFormat.Pages })
        {
            one.MapGet($"pack.{format.Extension}", (Guid id, HttpRequest request, Packs packs) =>
                    PackAsync(id, request, packs, format)
                )
                .Described(
                    $"getPack{format.Extension.ToUpperInvariant()}",
                    "The board pack, with its saved sections.",
                    options
                )
                .Produces<Stream>(contentType: format.ContentType);
        }
    }

    private static async Task<IResult> StatementAsync(
        Guid id,
        HttpRequest request,
        Forecasts forecasts,
        Statements statements
    )
    {
        var shown = await forecasts.RequireAsync(id, ExportRoutes.Scenario.Text(request));
        var hierarchy = shown.Fitted.Hierarchy;
        var choice = ChoiceOf(request, hierarchy) with { Version = ExportRoutes.Vintage.Text(request) };
        var slice = Slice.Text(request) is { } key ? SliceIn(hierarchy, key) : null;
        var source = await statements.OpenAsync(shown, choice);

        ExportRoutes.WarnOf(shown, request);
        return new CsvResult(StatementOutput.Of(source, slice));
    }

    /// <summary>Each kind is sent as a download, so that a browser never shows the pages as this site's own.</summary>
    private static async Task<IResult> PackAsync(Guid id, HttpRequest request, Packs packs, PackFormat format)
    {
        var asked = await packs.RequestAsync(id, PackWords.Describe, ExportRoutes.Scenario.Text(request));
        var choice = ChoiceOf(request, asked.Shown.Fitted.Hierarchy);
        var pack = await packs.WriteAsync(asked with { Choice = choice }, format);

        ExportRoutes.WarnOf(asked.Shown, request);
        return Results.File(pack.Content, pack.ContentType, $"{pack.Title}.{pack.Extension}");
    }

    private static StatementChoice ChoiceOf(HttpRequest request, Hierarchy hierarchy)
    {
        var choice = new StatementChoice { Against = Against.Text(request) };
        if (Period.Text(request) is not { } text)
            return choice;
        var period = Statements.PeriodNamed(hierarchy, text)
            ?? throw Period.Unusable(text, $"a period such as {hierarchy.Last}");
        return choice with { Period = period };
    }

    private static SeriesKey SliceIn(Hierarchy hierarchy, string text) =>
        Statements.SliceNamed(hierarchy, text)
        ?? throw Slice.Unusable(text, "COLUMN=LABEL, for a slice that has postings");
}
