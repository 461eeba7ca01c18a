using Bunit;
using ForecastDashboard.Analysis.Planning.Scenarios;
using ForecastDashboard.Workspace.Access;
using Microsoft.Extensions.DependencyInjection;

namespace ForecastDashboard.App.Tests.Screens;

public sealed class ConnectTests : ScreenTest
{
    [Theory]
    [InlineData(PlanBook.Untouched, $"?scenario={PlanBook.Untouched}")]
    [InlineData("No such scenario", "")]
    public async Task Connect_gives_the_address_of_the_scenario_on_show(string scenario, string query)
    {
        await StartAsync($"explore?scenario={Uri.EscapeDataString(scenario)}");

        await ChooseAsync("Export", "Connect");

        await UntilAsync(() =>
            Assert.Equal(
                $"http://localhost/api/v1/data-sets/{DataSet.Id}/facts.csv{query}",
                Uri.UnescapeDataString(Text("[aria-label=Address] pre"))
            )
        );
        Assert.Contains("Connect as Anonymous", Text(".steps"));
    }

    [Fact]
    public async Task A_token_is_made_as_chosen_and_a_name_that_is_taken_is_refused()
    {
        var ann = await Test.SignInAsync("Ann");
        Context.Services.AddSingleton(ann);
        await OpenAsync("tokens");

        await App.InvokeAsync(() => Field("What it is for").InputAsync("<b>Ledger</b>"));
        await SetAsync("It can", "Read, add");
        await SetAsync("It lasts", "7 days");
        await App.InvokeAsync(() => App.Find("form").SubmitAsync());

        await UntilAsync(() =>
            Assert.StartsWith("<b>Ledger</b> | Read, add actuals and publish", Rows("Your tokens").Single())
        );
        var holder = await Tokens.FindHolderAsync(Test.Database, Text("[aria-label=Token] pre"));
        Assert.Equal((ann.Me.Id, false), (holder.Person.Id, holder.IsReadOnly));
        var token = Assert.Single(await ann.Tokens.ListAsync());
        Assert.Equal(7, (token.ExpiresAt - token.CreatedAt).TotalDays);

        await App.InvokeAsync(() => Field("What it is for").InputAsync("<b>Ledger</b>"));
        await App.InvokeAsync(() => App.Find("form").SubmitAsync());
        await UntilAsync(() => Assert.StartsWith("You have a token named", Text("main [role=alert].bad")));

        await ClickAsync("Revoke <b>Ledger</b>");
        await UntilAsync(() => Assert.Empty(App.FindAll("[aria-label=Token]")));
    }
}
