using System.Globalization;
using Microsoft.Playwright;
using static Microsoft.Playwright.Assertions;

namespace ForecastDashboard.Browser.Tests;

/// <summary>Steps that the journeys through Plan and Review share.</summary>
internal static class PlanningSteps
{
    /// <summary>Types into a field and leaves it.</summary>
    public static async Task EnterAsync(this Tab tab, string field, string text)
    {
        await tab.Field(field).FillAsync(text);
        await tab.Field(field).BlurAsync();
    }

    /// <summary>Gives the reason for a change, and submits it.</summary>
    public static async Task ConfirmAsync(this Tab tab, string button, string reason)
    {
        await Expect(tab.Button(button)).ToBeVisibleAsync();
        await tab.EnterAsync("Reason", reason);
        await tab.Button(button).ClickAsync();
    }

    public static ILocator Table(this Tab tab, string title) =>
        tab.Page.GetByRole(AriaRole.Table, new() { Name = title });

    /// <summary>A table's rows in full precision, from its CSV button, each by column heading.</summary>
    public static Task<List<Dictionary<string, string>>> RowsAsync(this Tab tab, string title) =>
        tab.RowsAsync(() => tab.Page.GetByRole(AriaRole.Button, new() { Name = $"CSV of {title}" }).ClickAsync());

    public static async Task<List<Dictionary<string, string>>> RowsAsync(this Tab tab, Func<Task> download)
    {
        using var csv = new CsvHelper.CsvReader(
            new StreamReader(new MemoryStream((await tab.DownloadAsync(download)).Content)),
            CultureInfo.InvariantCulture
        );
        await csv.ReadAsync();
        csv.ReadHeader();
        List<Dictionary<string, string>> rows = [];
        while (await csv.ReadAsync())
            rows.Add(csv.HeaderRecord.ToDictionary(heading => heading, heading => csv.GetField(heading)));
        return rows;
    }

    public static double Number(this Dictionary<string, string> row, string column) =>
        double.Parse(row[column], CultureInfo.InvariantCulture);
}
