using Microsoft.Playwright;
using static Microsoft.Playwright.Assertions;

namespace ForecastDashboard.Browser.Tests;

public sealed class HomeJourneys : BrowserTest
{
    [Fact]
    public async Task A_sample_opens_with_one_click_and_is_there_after_a_restart()
    {
        await Tab.GoAsync("/");
        await Page.GetByRole(AriaRole.Button, new() { Name = "Small tree" }).ClickAsync();
        await Expect(Tab.Heading).ToHaveTextAsync("Total");
        await Tab.SettleAsync();

        await Server.StopAsync();
        await Expect(Page.GetByRole(AriaRole.Alert).GetByRole(AriaRole.Button, new() { Name = "Reload" }))
            .ToBeVisibleAsync();
        await Page.GotoAsync("about:blank");
        Tab.ForgetErrors();
        await Server.RestartAsync();
        await Tab.GoAsync("/");
        await Expect(Tab.Link("Small tree (generated sample)")).ToBeVisibleAsync();
        await Tab.Link("Small tree (generated sample)").ClickAsync();
        await Expect(Page.Locator("plotly-figure[data-drawn]").First).ToBeVisibleAsync();
    }
}
