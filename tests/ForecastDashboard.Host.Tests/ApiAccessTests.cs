using System.Net;
using System.Text;
using Deque.AxeCore.Playwright;
using ForecastDashboard.Workspace.Basics;
using ForecastDashboard.Workspace.Services;
using Microsoft.AspNetCore.Routing;
using Microsoft.EntityFrameworkCore;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Playwright;
using static Microsoft.Playwright.Assertions;

namespace ForecastDashboard.App.Hosting.Tests;

public sealed class ApiAccessTests(Team team) : IClassFixture<Team>
{
    private const string NextMonth =
        $"Month,Project,Cost\n2022-01,{Team.Secret} 0,7654897\n2022-01,{Team.Secret} 1,7654898\n";

    [Fact]
    public async Task On_every_listed_route_each_caller_gets_what_they_may_and_nothing_more()
    {
        Team.Require();
        var owner = await team.Backstage.SignInAsync("Olga");
        var viewer = await team.Backstage.SignInAsync("Vic");
        var editor = await team.Backstage.SignInAsync("Ed");
        var dataSet = await Team.SecretDataSetAsync(owner, "by API");
        var run = (await owner.DataSets.GetAsync(dataSet.Id)).LastRun.Id;
        await owner.Sharing.SetAsync(dataSet.Id, viewer.Me.Id, Role.Viewer);
        await owner.Sharing.SetAsync(dataSet.Id, editor.Me.Id, Role.Editor);

        using var stranger = Bearer(await TokenAsync(await team.Backstage.SignInAsync("Stan")));
        using var viewing = Bearer(await TokenAsync(viewer));
        using var readOnly = Basic(await TokenAsync(owner, isReadOnly: true));
        using var editing = Basic(await TokenAsync(editor));
        ApiClient[] nobodies =
        [
            new(team.Url),
            Bearer(await RevokedAsync(owner)),
            Basic(await ExpiredAsync(owner)),
            Bearer("fd_0123"),
            new(team.Url, "Basic not-base64"),
        ];
        var routes = await stranger.RoutesAsync();
        var before = await StoredAsync();

        foreach (var (method, pattern, _) in routes)
        {
            Task<ApiAnswer> CallAsync(ApiClient caller, Guid id) => SendAsync(caller, method, pattern, id, run);
            foreach (var nobody in nobodies)
            {
                var refused = await CallAsync(nobody, dataSet.Id);
                Assert.Contains("token", refused.Problem(HttpStatusCode.Unauthorized));
                Assert.Equal(["Basic", "Bearer"], refused.Message.Headers.WwwAuthenticate.Select(way => way.Scheme));
            }

            var real = await CallAsync(stranger, dataSet.Id);
            var absent = await CallAsync(stranger, Guid.NewGuid());
            Assert.Equal((absent.Status, absent.Text), (real.Status, real.Text));
            Assert.Equal(pattern.Contains("{id}") ? HttpStatusCode.NotFound : HttpStatusCode.OK, real.Status);

            foreach (var reader in new[] { viewing, readOnly })
            {
                var answer = await CallAsync(reader, dataSet.Id);
                if (method == HttpMethod.Get)
                    answer.Success();
                else
                    answer.Problem(HttpStatusCode.Forbidden);
            }
        }

        Assert.Equal(before, await StoredAsync());
        Assert.Contains(Team.Secret, (await viewing.GetAsync($"/{dataSet.Id}/forecast.csv")).Text);

        // That an editor can make the very same calls shows that the refusals were for want of access.
        foreach (var (method, pattern, _) in routes)
        {
            (await SendAsync(editing, method, pattern, dataSet.Id, run)).Success();
            await editing.FinishAsync(dataSet.Id);
        }

        Assert.Equal("Ed (token: Script)", (await owner.DataSets.GetAsync(dataSet.Id)).Latest.Author);
        await owner.Sharing.SetAsync(dataSet.Id, editor.Me.Id, null);
        (await editing.GetAsync($"/{dataSet.Id}")).Problem(HttpStatusCode.NotFound);
        Array.ForEach(nobodies, nobody => nobody.Dispose());
    }

    [Fact]
    public async Task The_document_lists_every_route_of_the_API()
    {
        await using var server = await DashboardServer.StartAsync("--Workspace:RunJobs=false");
        using var client = new ApiClient(server.Url);
        var endpoints = server.Services.GetRequiredService<EndpointDataSource>().Endpoints.OfType<RouteEndpoint>();
        var mapped = endpoints.Where(route => route.RoutePattern.RawText.StartsWith("/api", StringComparison.Ordinal));

        var listed = (await client.RoutesAsync()).Select(route => (string)route.Operation["operationId"]);

        Assert.Contains("addDelivery", listed);
        Assert.Equal(
            mapped.Select(route => route.Metadata.GetMetadata<IEndpointNameMetadata>()?.EndpointName).Order(),
            listed.Order()
        );
    }

    [Fact]
    public async Task Alone_no_web_page_can_reach_any_listed_route()
    {
        await using var server = await DashboardServer.StartAsync();
        using var client = new ApiClient(server.Url);
        var dataSet = await Team.SecretDataSetAsync(server.Workspace, "alone");
        var run = (await server.Workspace.DataSets.GetAsync(dataSet.Id)).LastRun.Id;
        (string Header, string Value, HttpStatusCode Status)[] fromPages =
        [
            ("Host", "other.test", HttpStatusCode.BadRequest),
            ("Origin", "http://other.test", HttpStatusCode.Forbidden),
            ("Origin", "null", HttpStatusCode.Forbidden),
            ("Sec-Fetch-Site", "cross-site", HttpStatusCode.Forbidden),
            ("Sec-Fetch-Site", "same-site", HttpStatusCode.Forbidden),
        ];

        foreach (var (method, pattern, _) in await client.RoutesAsync())
        {
            foreach (var (header, value, status) in fromPages)
                (await SendAsync(client, method, pattern, dataSet.Id, run, (header, value))).Problem(status);
            var own = (await SendAsync(client, method, pattern, dataSet.Id, run)).Success();
            Assert.False(own.Message.Headers.Contains("Access-Control-Allow-Origin"));
            await client.FinishAsync(dataSet.Id);
        }
    }

    [Fact]
    public async Task A_token_is_made_on_screen_shown_once_opens_only_the_API_and_can_be_revoked()
    {
        await using var ann = await team.SignInAsync("Ann");
        var dataSet = await Team.SecretDataSetAsync(ann.Workspace, "on screen");
        await ann.Tab.ChooseAsync("Ann", "Personal tokens");
        await ann.Tab.Role(AriaRole.Textbox, "What it is for").FillAsync("Power BI");
        await ann.Tab.Button("Make the token").ClickAsync();
        await ann.Tab.Button("Copy: Token").ClickAsync();
        await Expect(ann.Page.GetByText("Copied")).ToBeVisibleAsync();
        await ann.Tab.Button("Revoke Power BI").WaitForAsync();
        var secret = await ann.Page.EvaluateAsync<string>("navigator.clipboard.readText()");
        Assert.Empty((await ann.Page.RunAxe()).Violations.Select(rule => $"{rule.Id}: {rule.Nodes[0].Html}"));

        using var feed = Basic(secret);
        Assert.Contains(dataSet.Name, (await feed.GetAsync("")).Success().Text);
        Assert.Contains("read-only", (await feed.PostAsync($"/{dataSet.Id}/runs")).Problem(HttpStatusCode.Forbidden));
        using var outside = new HttpClient(new HttpClientHandler { AllowAutoRedirect = false });
        outside.DefaultRequestHeaders.Authorization = new("Bearer", secret);
        foreach (var path in new[] { "/tokens", "/backup/file", $"/uploads/{dataSet.Latest.UploadId}" })
            Assert.Equal(HttpStatusCode.Redirect, (await outside.GetAsync(team.Url + path)).StatusCode);

        await ann.Tab.GoAsync("/tokens");
        await ann.Tab.Button("Revoke Power BI").WaitForAsync();
        Assert.DoesNotContain(secret, await ann.Page.ContentAsync());
        await ann.Tab.Button("Revoke Power BI").ClickAsync();
        await Expect(ann.Page.GetByText("You have none.")).ToBeVisibleAsync();
        (await feed.GetAsync("")).Problem(HttpStatusCode.Unauthorized);
        Assert.DoesNotContain(secret, team.Server.Text);
        Assert.Empty(ann.Tab.Errors);
    }

    [Fact]
    public async Task One_persons_rate_is_limited_over_all_her_tokens_and_takes_nothing_from_another()
    {
        var (server, url) = await team.ServeAsync("--Limits:ApiRequestsPerMinute=3");
        await using var _ = server;
        var busy = await team.Backstage.SignInAsync("Bea");
        using var first = new ApiClient(url, $"Bearer {await TokenAsync(busy)}");
        using var second = new ApiClient(url, $"Bearer {await TokenAsync(busy, name: "Other")}");
        using var another = new ApiClient(url, $"Bearer {await TokenAsync(await team.Backstage.SignInAsync("Cal"))}");

        var answers = await Task.WhenAll(new[] { first, second, first, second, first }.Select(one => one.GetAsync("")));

        var refused = answers.Where(answer => answer.Status != HttpStatusCode.OK).ToList();
        Assert.Equal(2, refused.Count);
        Assert.Contains("3 requests a minute", refused[0].Problem(HttpStatusCode.TooManyRequests));
        Assert.NotNull(refused[0].Message.Headers.RetryAfter);
        (await another.GetAsync("")).Success();
    }

    /// <summary>
    /// A well-formed call of a route. One with a parameter that is not known here fails until it is added.
    /// </summary>
    private static Task<ApiAnswer> SendAsync(
        ApiClient caller,
        HttpMethod method,
        string pattern,
        Guid id,
        Guid run,
        params (string, string)[] headers
    )
    {
        var path = pattern.Replace("{id}", $"{id}").Replace("{run}", $"{run}");
        Assert.DoesNotContain('{', path);
        var isWrite = method != HttpMethod.Get;
        var query = isWrite && path.EndsWith("/vintages", StringComparison.Ordinal) ? "?as=January" : "";
        var form = path.EndsWith("/deliveries", StringComparison.Ordinal) ? ApiClient.Form(NextMonth) : null;
        return caller.SendAsync(method, path + query, form, headers);
    }

    private static async Task<string> TokenAsync(
        UserWorkspace person,
        bool isReadOnly = false,
        string name = "Script"
    ) => (await person.Tokens.CreateAsync(name, isReadOnly, days: 7)).Secret;

    private async Task<string> RevokedAsync(UserWorkspace person)
    {
        var token = await person.Tokens.CreateAsync("Revoked", isReadOnly: false, days: 7);
        using var client = Bearer(token.Secret);
        (await client.GetAsync("")).Success();
        await person.Tokens.RevokeAsync(token.Info);
        return token.Secret;
    }

    private async Task<string> ExpiredAsync(UserWorkspace person)
    {
        var token = await person.Tokens.CreateAsync("Expired", isReadOnly: false, days: 7);
        using var client = Basic(token.Secret);
        (await client.GetAsync("")).Success();
        var past = DateTimeOffset.UtcNow.AddMinutes(-1);
        await team.Backstage.Database.WriteAsync(tables =>
            tables
                .Tokens.Where(row => row.Id == token.Info.Id)
                .ExecuteUpdateAsync(set => set.SetProperty(row => row.ExpiresAt, past))
        );
        return token.Secret;
    }

    private async Task<List<string>> StoredAsync() =>
        [.. (await team.Backstage.Database.RowsAsync()).SelectMany(table => table.Value)];

    private ApiClient Bearer(string token) => new(team.Url, $"Bearer {token}");

    private ApiClient Basic(string token) =>
        new(team.Url, $"Basic {Convert.ToBase64String(Encoding.UTF8.GetBytes($"anyone:{token}"))}");
}
