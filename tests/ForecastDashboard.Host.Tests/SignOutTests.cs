using ForecastDashboard.Workspace.Basics;
using static Microsoft.Playwright.Assertions;

namespace ForecastDashboard.App.Hosting.Tests;

public sealed class SignOutTests(Team team) : IClassFixture<Team>
{
    private const string SignedOut = "You have signed out.";

    /// <summary>What a page does while it holds something unsaved.</summary>
    private const string ObjectToLeaving = "addEventListener('beforeunload', event => event.preventDefault())";

    [Fact]
    public async Task Signing_out_ends_a_tab_that_signed_in_separately_on_another_server_and_holds_after_a_restart()
    {
        var (second, secondUrl) = await team.ServeAsync();
        await using var _ = second;
        await using var elsewhere = await team.SignInAsync("Ann");
        await using var browser = await team.Browser.OpenAsync(team.Url);
        var other = new Tab(await browser.Page.Context.NewPageAsync());

        // Both tabs are at the provider before either answers, so each gets a sign-in of its own.
        await browser.Page.GotoAsync("/");
        await other.Page.GotoAsync(secondUrl);
        await other.Link("Bob").ClickAsync();
        await other.Button("Bob").WaitForAsync();
        var bobsCookies = await CookiesAsync(browser);
        await browser.Link("Ann").ClickAsync();
        await browser.Button("Ann").WaitForAsync();
        Assert.True(await OpensAsync(secondUrl, bobsCookies));

        // The servers' ports differ, so the browser passes nothing between the tabs: the news goes by the database.
        await browser.ChooseAsync("Ann", "Sign out");

        await Expect(browser.Page.GetByText(SignedOut)).ToBeVisibleAsync();
        await Expect(other.Page.GetByText(SignedOut)).ToBeVisibleAsync();
        await second.KillAsync();
        var (restarted, restartedUrl) = await team.ServeAsync();
        await using var __ = restarted;
        Assert.False(await OpensAsync(restartedUrl, bobsCookies));
        Assert.True(await OpensAsync(restartedUrl, await CookiesAsync(elsewhere.Tab)));
    }

    [Fact]
    public async Task No_tab_can_object_to_signing_out_or_to_losing_access()
    {
        await using var ann = await team.SignInAsync("Ann");
        await using var bob = await team.SignInAsync("Bob");
        var dataSet = await Team.SecretDataSetAsync(ann.Workspace, "objecting");
        await ann.Workspace.Sharing.SetAsync(dataSet.Id, bob.Workspace.Me.Id, Role.Editor);
        var annsOther = new Tab(await ann.Page.Context.NewPageAsync());
        var questions = 0;
        foreach (var tab in new[] { ann.Tab, annsOther, bob.Tab })
        {
            await tab.GoAsync($"/data/{dataSet.Id}/explore");
            await tab.Heading.ClickAsync();
            await tab.Page.EvaluateAsync($"{ObjectToLeaving}; sessionStorage.setItem('drafts:test', '7654321')");
            tab.Page.Dialog += async (_, question) =>
            {
                Interlocked.Increment(ref questions);
                await question.DismissAsync();
            };
        }

        await ann.Workspace.Sharing.SetAsync(dataSet.Id, bob.Workspace.Me.Id, null);
        await ann.Tab.ChooseAsync("Ann", "Sign out");

        await Expect(bob.Page.GetByText("is not shared with you")).ToBeVisibleAsync();
        foreach (var tab in new[] { ann.Tab, annsOther })
        {
            await Expect(tab.Page.GetByText(SignedOut)).ToBeVisibleAsync();
            Assert.Equal(0, await tab.Page.EvaluateAsync<int>("sessionStorage.length"));
        }

        Assert.Equal(0, questions);
    }

    [Fact]
    public async Task A_sign_out_that_does_not_reach_the_server_clears_every_tab_and_says_so()
    {
        await using var ann = await team.SignInAsync("Ann");
        var dataSet = await Team.SecretDataSetAsync(ann.Workspace, "unreached");
        var other = new Tab(await ann.Page.Context.NewPageAsync());
        await other.GoAsync($"/data/{dataSet.Id}/explore");
        await ann.Page.Context.RouteAsync("**/sign-out", route => route.AbortAsync());

        await ann.Tab.ChooseAsync("Ann", "Sign out");

        await Expect(other.Page.GetByText("You are still signed in")).ToBeVisibleAsync();
        Assert.DoesNotContain(Team.Secret, await other.Page.ContentAsync());
        await ann.Page.Context.UnrouteAllAsync();
        await other.Button("Try again").ClickAsync();
        await Expect(ann.Page.GetByText(SignedOut)).ToBeVisibleAsync();
    }

    [Fact]
    public async Task After_signing_out_Back_and_Sign_in_ask_who_it_is_though_the_provider_remembers()
    {
        await using var ann = await team.SignInAsync("Ann");
        team.Provider.Remembers = true;
        try
        {
            await ann.Tab.GoAsync("/backup");
            await ann.Tab.ChooseAsync("Ann", "Sign out");
            await Expect(ann.Page.GetByText(SignedOut)).ToBeVisibleAsync();

            await ann.Page.GoBackAsync();
            await Expect(ann.Tab.Heading).ToHaveTextAsync("Who are you?");
            await ann.Page.GotoAsync("/signed-out");
            await ann.Tab.Link("Sign in").ClickAsync();
            await ann.Tab.Link("Bob").ClickAsync();
            await ann.Tab.Button("Bob").WaitForAsync();

            // A sign-in that has only run out is renewed with no question.
            await ann.Page.Context.ClearCookiesAsync(new() { Name = "forecast-dashboard" });
            await ann.Tab.GoAsync("/");
            await Expect(ann.Tab.Button("Bob")).ToBeVisibleAsync();
        }
        finally
        {
            team.Provider.Remembers = false;
        }
    }

    [Fact]
    public async Task A_sign_in_that_began_before_the_sign_out_has_to_begin_again()
    {
        Team.Require();
        using var visitor = new Visitor(team.Url);
        var leftOpen = await visitor.AskAsync();
        await visitor.TryAsync("Ann");
        Assert.True(await visitor.IsSignedInAsync());
        await visitor.SignOutAsync();

        var next = await visitor.AnswerAsync(leftOpen, "Ann");

        Assert.Contains("prompt=login", next.RequestMessage.RequestUri.Query);
        Assert.False(await visitor.IsSignedInAsync());
    }

    [Fact]
    public async Task A_tab_reloads_by_itself_once_a_restarted_server_answers()
    {
        Team.Require();
        await using var server = await DashboardServer.StartAsync("--Workspace:RunJobs=false");
        await using var tab = await team.Browser.OpenAsync(server.Url);
        await tab.GoAsync("/backup");
        await tab.Page.EvaluateAsync("document.body.dataset.before = 'yes'");

        await server.RestartAsync();

        await Expect(tab.Page.Locator("body:not([data-before]) h1")).ToHaveTextAsync("Back up and restore");
        await Expect(tab.Button("Reload")).ToBeHiddenAsync();
    }

    [Fact]
    public async Task A_tab_whose_sign_in_ended_while_the_server_was_away_does_not_keep_its_screen()
    {
        Team.Require();
        await using var server = await DashboardServer.StartAsync([
            .. team.Provider.Settings,
            "--Workspace:RunJobs=false",
        ]);
        await using var tab = await team.Browser.OpenAsync(server.Url);
        await tab.Page.GotoAsync("/");
        await tab.Link("Ann").ClickAsync();
        await tab.Button("Ann").WaitForAsync();

        await server.StopAsync();
        await tab.Page.Context.ClearCookiesAsync();
        await server.RestartAsync();

        await Expect(tab.Heading).ToHaveTextAsync("Who are you?");
    }

    private static async Task<string> CookiesAsync(Tab tab)
    {
        var cookies = await tab.Page.Context.CookiesAsync();
        return string.Join("; ", cookies.Select(cookie => $"{cookie.Name}={cookie.Value}"));
    }

    private static async Task<bool> OpensAsync(string url, string cookies)
    {
        using var handler = new HttpClientHandler { AllowAutoRedirect = false, UseCookies = false };
        using var client = new HttpClient(handler) { Timeout = Patience.Limit };
        var answer = await client.SendAsync(new(HttpMethod.Get, url) { Headers = { { "Cookie", cookies } } });
        return answer.IsSuccessStatusCode;
    }
}
