using System.Text;
using ForecastDashboard.App.Components.Report;
using ForecastDashboard.Workspace.Reporting;
using ForecastDashboard.Workspace.Services;
using ForecastDashboard.Workspace.UseCases;

namespace ForecastDashboard.App.Tests.Report;

/// <summary>Data sets that are nothing like a monthly P&amp;L.</summary>
public sealed class PackShapeTests
{
    [Theory]
    [InlineData("year", 12, 3, 2, "none", "Statement for 2021")]
    [InlineData("month", 40, 12, 30, "none", "These are the 14 largest of 30 lines")]
    [InlineData("month", 3, 1, 1, "none", "so 2020 has no outlook")]
    [InlineData("month", 7, 2, 3, "Item", "Outlook for 2020-Q3")]
    [InlineData("week", 120, 8, 3, "Item", "2022 by month")]
    [InlineData("day", 400, 14, 2, "Item", "2021 by month")]
    public async Task Each_gives_valid_files_with_no_stray_number(
        string frequency,
        int periods,
        int horizon,
        int items,
        string structure,
        string words
    )
    {
        var first = frequency switch
        {
            "year" => Period.Year(2010),
            "month" => Period.Month(2020, 1),
            "week" => Period.Week(2020, 1),
            _ => Period.Containing(new DateOnly(2020, 1, 1), Frequency.Day),
        };
        var rows = TestWorkspace
            .Generated(items, periods)
            .Actuals.Rows.Select(row => new ActualsRow([row.Labels[1]], row.Values));
        var version = new NewVersion(new Actuals(["Item"], first, [.. rows]), Structure.Parse(structure));
        await using var test = await TestWorkspace.StartAsync();
        var dataSet = await test.ForecastAsync("Shop", version, TestWorkspace.Quick with { Horizon = horizon });
        var packs = new Packs(test.Workspace);
        await packs.ChangeAsync(dataSet.Id, settings => settings with { Sections = Enum.GetValues<PackSection>() });
        async Task<byte[]> AsAsync(PackFormat format) =>
            (await packs.WriteAsync(dataSet.Id, format, PackWords.Describe)).Content;

        var pages = Encoding.UTF8.GetString(await AsAsync(PackFormat.Pages));

        Assert.Contains(words, pages);
        Assert.DoesNotMatch("NaN|Infinity|∞", pages);
        Office.AssertValidDeck(await AsAsync(PackFormat.Deck));
        Office.AssertValidWorkbook(await AsAsync(PackFormat.Workbook));
    }
}
