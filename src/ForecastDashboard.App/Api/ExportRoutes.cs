using ForecastDashboard.Engine;
using ForecastDashboard.Workspace.UseCases;

namespace ForecastDashboard.App.Api;

/// <summary>A data set's numbers as files.</summary>
internal static class ExportRoutes
{
    public static readonly QueryOption Scenario = new("Scenario", "The scenario; by default the main plan.");
    public static readonly QueryOption Vintage = new("Vintage", "A published forecast, in place of the one on show.");

    /// <summary>A CSV has no room for what a screen would say above the numbers.</summary>
    private const string WarningHeader = "Forecast-Warning";

    private static readonly QueryOption RollUp = QueryOption.Choice<Frequency>(
        "RollUp",
        "Longer periods, with actuals filling the part already past."
    );

    private static readonly QueryOption Version = QueryOption.Many(
        "Version",
        "Only these: actual, forecast or a label."
    );

    public static void Map(RouteGroupBuilder one)
    {
        one.MapGet("facts.csv", FactsAsync)
            .Described("getFacts", "Every version side by side, leaves only, for a pivot.", Scenario, Version)
            .Produces<string>(contentType: CsvResult.MediaType);
        one.MapGet("forecast.csv", ForecastAsync)
            .Described("getForecast", "Every series' forecast with its ranges.", Scenario, Vintage, RollUp)
            .Produces<string>(contentType: CsvResult.MediaType);
    }

    public static void WarnOf(ShownForecast? shown, HttpRequest request)
    {
        var headers = request.HttpContext.Response.Headers;
        if (shown is null)
            headers.Append(WarningHeader, "no-forecast");
        if (shown?.IsOutOfDate == true)
            headers.Append(WarningHeader, "out-of-date");
        if (shown?.Scenario.Result.Problems.Count > 0)
            headers.Append(WarningHeader, "plan-partly-applied");
    }

    private static async Task<IResult> FactsAsync(Guid id, HttpRequest request, Facts facts)
    {
        var feed = await facts.OpenAsync(id, Scenario.Text(request), Version.Texts(request));
        WarnOf(feed.Shown, request);
        return new CsvResult(feed.Table);
    }

    private static async Task<IResult> ForecastAsync(
        Guid id,
        HttpRequest request,
        Forecasts forecasts,
        Exporting exporting
    )
    {
        var scenario = Scenario.Text(request);
        var rollUp = RollUp.Chosen<Frequency>(request);
        if (Vintage.Text(request) is { } label)
        {
            if (scenario is not null)
                throw new BadHttpRequestException("A vintage keeps its own scenario. Give scenario or vintage.");
            return new CsvResult(await exporting.TableAsync(id, label, rollUp));
        }

        var shown = await forecasts.RequireAsync(id, scenario);
        var table = Exporting.TableWithMemos(shown, rollUp);
        WarnOf(shown, request);
        return new CsvResult(table);
    }
}
