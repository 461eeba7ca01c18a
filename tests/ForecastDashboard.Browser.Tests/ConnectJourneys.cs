using Microsoft.Playwright;
using static Microsoft.Playwright.Assertions;

namespace ForecastDashboard.Browser.Tests;

public sealed class ConnectJourneys : BrowserTest
{
    [Fact]
    public async Task The_query_that_Connect_copies_asks_for_the_facts_and_types_only_their_own_columns()
    {
        var dataSet = await Server.Workspace.DataSets.CreateAsync("Sales", TestWorkspace.Generated());
        var run = await Server.Workspace.Runs.StartAsync(dataSet.Latest.Id, TestWorkspace.Quick);
        await Server.Workspace.Runs.WaitAsync(run.Id).WaitAsync(Patience.Limit);
        await Tab.GoAsync($"/data/{dataSet.Id}/explore");

        await Tab.ChooseAsync("Export", "Connect");
        await Tab.Button("Copy: Power Query").ClickAsync();
        await Expect(Tab.Role(AriaRole.Group, "Power Query")).ToContainTextAsync("Copied");
        await AssertAccessibleAsync();

        var query = await Page.EvaluateAsync<string>("navigator.clipboard.readText()");
        var address = query.Split('"')[1];
        await Expect(Tab.Role(AriaRole.Group, "Address")).ToContainTextAsync(address);
        var facts = (await (await Page.APIRequest.GetAsync(address)).TextAsync()).TrimEnd().Split('\n');
        Assert.Equal(1 + (5 * (48 + 6)), facts.Length);
        Assert.Equal(
            ["date", "value", "sign", "signed", "order", "line_order"],
            facts[0].Split(',').Where(column => query.Contains($"{{\"{column}\", "))
        );

        await Tab.Button("Close").ClickAsync();
        await Expect(Page.GetByRole(AriaRole.Dialog)).ToBeHiddenAsync();
    }
}
