using System.Net;
using System.Text;
using System.Text.RegularExpressions;
using Deque.AxeCore.Playwright;
using ForecastDashboard.Workspace.Basics;
using ForecastDashboard.Workspace.Services;
using Microsoft.AspNetCore.Components.Endpoints;
using Microsoft.AspNetCore.Routing;
using Microsoft.AspNetCore.StaticAssets;
using Microsoft.EntityFrameworkCore;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Playwright;
using static Microsoft.Playwright.Assertions;

namespace ForecastDashboard.App.Hosting.Tests;

public sealed partial class TeamTests(Team team) : IClassFixture<Team>
{
    private static readonly string[] OpenToAll = ["/health", "/signed-out", "/sign-in-failed", "/openapi/v1.json"];

    [Fact]
    public async Task Two_users_are_kept_apart_on_every_route()
    {
        await using var ann = await team.SignInAsync("Ann");
        await using var bob = await team.SignInAsync("Bob");
        using var nobody = new HttpClient(new HttpClientHandler { AllowAutoRedirect = false })
        {
            BaseAddress = new Uri(team.Url),
            Timeout = Patience.Limit,
        };
        var dataSet = await Team.SecretDataSetAsync(ann.Workspace, "routes");
        var bobsFile = await bob.Workspace.Uploads.StoreAsync(
            "mine.csv",
            new MemoryStream("Month,Project,Cost\n2024-01,A,1\n2024-02,A,2\n2024-03,A,3\n"u8.ToArray())
        );
        var routes = await RoutesAsync();
        Assert.Contains(routes, route => route.Pattern.EndsWith("/explore", StringComparison.Ordinal));

        foreach (var (pattern, isPage) in routes.Append(($"/import/{bobsFile.Id}?into={dataSet.Id}", true)))
        {
            var path = PathOf(pattern, dataSet);
            var answer = await nobody.GetAsync(path);
            Assert.True(
                OpenToAll.Contains(path)
                    ? answer.IsSuccessStatusCode
                    : answer.Headers.Location?.ToString().StartsWith(team.Provider.Url, StringComparison.Ordinal)
                        == true,
                $"{path}: {answer}"
            );

            // That Ann does see it shows that the look is a fair one.
            if (pattern.Contains('{') || path is "/" or "/backup/file")
                Assert.True(await SeesSecretAsync(ann, path, isPage, expected: true), $"Ann at {path}");
            Assert.False(await SeesSecretAsync(bob, path, isPage, expected: false), $"Bob at {path}");
        }

        Assert.Equal(
            HttpStatusCode.Unauthorized,
            (await nobody.PostAsync("/_blazor/negotiate?negotiateVersion=1", null)).StatusCode
        );
        Assert.Equal(404, (await bob.GetAsync($"/uploads/{dataSet.Latest.UploadId}")).Status);
        Assert.Contains(ann.Received, frame => frame.Contains(Team.Secret));
        Assert.DoesNotContain(bob.Received, frame => frame.Contains(Team.Secret));
    }

    [Fact]
    public async Task Sharing_and_removing_access_take_effect_in_an_open_tab()
    {
        await using var ann = await team.SignInAsync("Ann");
        await using var bob = await team.SignInAsync("Bob");
        var dataSet = await Team.SecretDataSetAsync(ann.Workspace, "shared");
        await ann.Tab.GoAsync($"/data/{dataSet.Id}/explore");

        await ann.Page.GetByRole(AriaRole.Banner).GetByRole(AriaRole.Button, new() { Name = "Share" }).ClickAsync();
        await ann.Tab.Field("Add someone").FillAsync("bob@");
        await ann.Tab.Button("Add Bob").ClickAsync();
        await bob.Tab.Link(dataSet.Name).ClickAsync();
        await bob.Page.Locator("plotly-figure[data-drawn]").First.WaitForAsync();
        Assert.Equal(Role.Viewer, (await bob.Workspace.DataSets.GetAsync(dataSet.Id)).Role);

        await bob.Page.GetByRole(AriaRole.Banner).GetByRole(AriaRole.Button, new() { Name = "Share" }).ClickAsync();
        await ann.Tab.PickAsync("Role of Bob", "Editor");
        await Expect(bob.Page.Locator("[aria-label='People with access'] li").Last).ToContainTextAsync("Editor");
        Assert.Empty((await ann.Page.RunAxe()).Violations.Select(rule => $"{rule.Id}: {rule.Nodes[0].Html}"));

        await ann.Tab.Button("Remove Bob").ClickAsync();
        await Expect(bob.Page.GetByText("is not shared with you")).ToBeVisibleAsync();
        await Expect(bob.Page.Locator("html")).Not.ToContainTextAsync(Team.Secret);
        Assert.Empty(ann.Tab.Errors);
    }

    [Fact]
    public async Task A_tab_that_misses_the_news_can_do_no_more_than_its_person_now_may()
    {
        await using var ann = await team.SignInAsync("Ann");
        await using var cy = await team.SignInAsync("Cy");
        var dataSet = await Team.SecretDataSetAsync(ann.Workspace, "stale");
        await ann.Workspace.Sharing.SetAsync(dataSet.Id, cy.Workspace.Me.Id, Role.Editor);
        await cy.Tab.GoAsync($"/data/{dataSet.Id}/explore");
        await cy.Tab.Button("Run settings").ClickAsync();
        await Expect(cy.Tab.Button("Run the forecast again")).ToBeEnabledAsync();

        // Written behind the workspace's back, so that no tab is told and the button stays live.
        await team.Backstage.Database.WriteAsync(tables =>
            tables
                .Shares.Where(share => share.DataSetId == dataSet.Id)
                .ExecuteUpdateAsync(set => set.SetProperty(share => share.Role, Role.Viewer))
        );
        await cy.Tab.Button("Run the forecast again").ClickAsync();

        await Expect(cy.Page.GetByText("You can view this data set but not change it.")).ToBeVisibleAsync();
        Assert.Single(await ann.Workspace.Runs.ListAsync(dataSet.Id));
    }

    [Fact]
    public async Task Signing_out_needs_the_sites_own_page_closes_the_other_tabs_and_ends_the_cookie()
    {
        await using var ann = await team.SignInAsync("Ann");
        var other = new Tab(await ann.Page.Context.NewPageAsync());
        await other.GoAsync("/");

        Assert.Equal(
            400,
            (await ann.Page.APIRequest.PostAsync("/sign-out", new() { Timeout = Chromium.Patience })).Status
        );
        var cookies = await ann.Page.Context.CookiesAsync();
        await ann.Tab.ChooseAsync("Ann", "Sign out");

        await Expect(ann.Page.GetByText("You have signed out.")).ToBeVisibleAsync();
        await Expect(other.Page.GetByText("You have signed out.")).ToBeVisibleAsync();
        await ann.Page.Context.AddCookiesAsync(
            cookies.Select(kept => new Microsoft.Playwright.Cookie
            {
                Name = kept.Name,
                Value = kept.Value,
                Domain = kept.Domain,
                Path = kept.Path,
            })
        );
        await ann.Tab.Link("Sign in").ClickAsync();
        await ann.Tab.Link("Cancel").ClickAsync();
        await Expect(ann.Page.GetByText("Signing in did not work.")).ToBeVisibleAsync();
    }

    [Fact]
    public async Task Even_the_most_detailed_log_holds_no_names_values_or_secrets()
    {
        await using var ann = await team.SignInAsync("Ann");
        var dataSet = await Team.SecretDataSetAsync(ann.Workspace, "logged");
        await ann.Tab.GoAsync($"/import/{dataSet.Latest.UploadId}");
        await ann.Tab.GoAsync($"/data/{dataSet.Id}/explore?series=Project%3D{Team.Secret}%201");
        await ann.Page.GetByRole(AriaRole.Treeitem, new() { Name = $"{Team.Secret} 0" }).ClickAsync();
        await Expect(ann.Tab.Heading).ToContainTextAsync($"{Team.Secret} 0");
        await ann.GetAsync($"/{Team.Secret}?q={Team.Secret}");

        // The log is written in order, so once this run is in it, so is all that came before.
        await team.Server.LineAsync(
            $"of run {(await ann.Workspace.Runs.StartAsync(dataSet.Latest.Id, TestWorkspace.Quick)).Id}"
        );
        foreach (
            var secret in new[]
            {
                Team.Secret,
                "7654321",
                "ann@example",
                IdentityProvider.ClientSecret,
                (await PostgresCluster.Shared).Password,
                "eyJ",
            }
        )
            Assert.DoesNotContain(secret, team.Server.Text);
    }

    [Fact]
    public async Task A_tab_is_sent_back_to_the_provider_when_its_sign_in_runs_out()
    {
        Team.Require();
        var clock = new HurriedClock();
        using var folder = new ScratchFolder();
        await using var app = await DashboardHost.StartAsync(
            ["--urls=http://127.0.0.1:0", $"--Workspace:Folder={folder.Path}", .. team.Provider.Settings],
            services => services.AddSingleton<TimeProvider>(clock)
        );
        await using var tab = await team.Browser.OpenAsync(app.Urls.Single());
        await tab.Page.GotoAsync("/");
        await tab.Link("Ann").ClickAsync();
        await tab.Button("Ann").WaitForAsync();

        clock.Pass(TimeSpan.FromHours(10.1));

        await Expect(tab.Heading).ToHaveTextAsync("Who are you?");
        await app.StopAsync();
    }

    private static async Task<bool> SeesSecretAsync(Team.Member who, string path, bool isPage, bool expected)
    {
        if (!isPage)
            return Encoding.Latin1.GetString(await (await who.GetAsync(path)).BodyAsync()).Contains(Team.Secret);

        await who.Tab.GoAsync(path);
        if (expected)
            await Expect(who.Page.Locator("body")).ToContainTextAsync(Team.Secret);
        else if (path.Contains("/data/") || path.Contains("/import/"))
            await Expect(who.Page.GetByText("is not shared with you")).ToBeVisibleAsync();
        return (await who.Page.ContentAsync()).Contains(Team.Secret);
    }

    /// <summary>A route with a parameter that is not known here fails the test until it is added.</summary>
    private static string PathOf(string pattern, DataSetInfo dataSet) =>
        Parameter()
            .Replace(pattern, parameter => pattern.Split('/')[1] switch
                {
                    "data" when parameter.Index == "/data/".Length => $"{dataSet.Id}",
                    "import" or "uploads" => $"{dataSet.Latest.UploadId}",
                    _ => throw new InvalidOperationException($"Say what {parameter.Value} of {pattern} stands for."),
                });

    [GeneratedRegex("{[^}]*}")]
    private static partial Regex Parameter();

    /// <summary>Every route that the server maps, but for Blazor's own, the static files, and those that other tests take.</summary>
    private async Task<List<(string Pattern, bool IsPage)>> RoutesAsync()
    {
        await using var twin = await DashboardServer.StartAsync(team.Provider.Settings);
        return
        [
            .. twin
                .Services.GetRequiredService<EndpointDataSource>()
                .Endpoints.OfType<RouteEndpoint>()
                .Where(endpoint =>
                    endpoint.Metadata.GetMetadata<StaticAssetDescriptor>() is null && endpoint.Order != int.MaxValue
                )
                .Select(endpoint =>
                    (
                        Pattern: $"/{endpoint.RoutePattern.RawText.TrimStart('/')}",
                        IsPage: endpoint.Metadata.GetMetadata<ComponentTypeMetadata>() is not null
                    )
                )
                .Where(route => !route.Pattern.StartsWith("/_", StringComparison.Ordinal))
                .Where(route => !route.Pattern.StartsWith("/api/", StringComparison.Ordinal))
                .Where(route => route.Pattern != "/sign-out")
                .Select(route => route with { Pattern = route.Pattern.Replace("{documentName}", "v1") }),
        ];
    }

    /// <summary>A clock that can jump forward, setting off the timers that fall due.</summary>
    private sealed class HurriedClock : TimeProvider
    {
        private readonly System.Collections.Concurrent.ConcurrentBag<(ITimer Timer, TimeSpan Due)> _timers = [];
        private TimeSpan _ahead;

        public override DateTimeOffset GetUtcNow() => base.GetUtcNow() + _ahead;

        public override ITimer CreateTimer(TimerCallback callback, object state, TimeSpan dueTime, TimeSpan period)
        {
            var timer = base.CreateTimer(callback, state, dueTime, period);
            _timers.Add((timer, dueTime));
            return timer;
        }

        public void Pass(TimeSpan time)
        {
            _ahead += time;
            foreach (var (timer, _) in _timers.Where(timer => timer.Due > TimeSpan.FromHours(1) && timer.Due <= time))
                timer.Change(TimeSpan.Zero, Timeout.InfiniteTimeSpan);
        }
    }
}
