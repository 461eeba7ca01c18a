using System.Net;
using System.Security.Claims;
using System.Security.Cryptography;
using System.Text;
using ForecastDashboard.Workspace.Access;
using ForecastDashboard.Workspace.Basics;
using ForecastDashboard.Workspace.Services;
using ForecastDashboard.Workspace.Storage;
using Microsoft.EntityFrameworkCore;
using OpenIddict.Abstractions;
using static Microsoft.Playwright.Assertions;

namespace ForecastDashboard.App.Hosting.Tests;

public sealed class SignInTests(Team team) : IClassFixture<Team>
{
    private const string Tenant = "7d1c0b1e-0000-4000-8000-00000000000a";

    [Fact]
    public async Task An_address_is_kept_only_where_the_provider_vouches_for_it()
    {
        Team.Require();
        const string Cfo = "cfo@example.test";
        ClaimsIdentity Entra(ClaimsIdentity claims) =>
            claims.SetClaim("tid", Tenant).SetClaim("oid", $"{Guid.NewGuid()}");
        (Action<ClaimsIdentity> Claims, string Name, string Email)[] cases =
        [
            (claims => claims.SetClaim("email_verified", true), "A0", "a0@example.test"),
            (claims => claims.SetClaim("email", Cfo).SetClaim("email_verified", false), "A1", ""),
            (claims => claims.SetClaim("email_verified", "false").SetClaim("name", Cfo), $"{Cfo} (unverified)", ""),
            (claims => claims.SetClaim("email_verified", false).RemoveClaims("name"), "id-of-A3", ""),
            (claims => claims.SetClaim("preferred_username", Cfo).RemoveClaims("email"), "A4", ""),
            (claims => Entra(claims).SetClaim("email", Cfo), "A5", ""),
            (claims => Entra(claims).SetClaim("xms_edov", true), "A6", "a6@example.test"),
            (
                claims => Entra(claims).RemoveClaims("email").SetClaim("preferred_username", "a7@corp.test"),
                "A7",
                "a7@corp.test"
            ),
        ];

        foreach (var (index, (claims, name, email)) in cases.Index())
        {
            team.Provider.Accounts[$"A{index}"] = claims;
            using var visitor = await Visitor.SignInAsync(team.Url, $"A{index}");

            var person = await new People(team.Backstage.Database).FindAsync($"{ReleasedId($"id-of-A{index}")}");
            Assert.Equal((name, email), (person.Name, person.Email));
        }
    }

    [Fact]
    public async Task A_user_of_the_last_release_keeps_her_data_when_Entra_changes_her_subject()
    {
        var dee = await ReleasedUserAsync("Dee", ReleasedId("first-registration"));
        await dee.DataSets.CreateAsync("Dee's", TestWorkspace.Generated());
        async Task<string[]> SeenAsync(string subject, string tenant, string user)
        {
            team.Provider.Accounts["Dee"] = claims =>
                claims.SetClaim("sub", subject).SetClaim("tid", tenant).SetClaim("oid", user).RemoveClaims("email");
            using var visitor = await Visitor.SignInAsync(team.Url, "Dee");
            return await visitor.DataSetsAsync();
        }

        Assert.Equal(["Dee's: owner"], await SeenAsync("first-registration", Tenant, "dee"));
        Assert.Equal(["Dee's: owner"], await SeenAsync("second-registration", Tenant, "dee"));
        Assert.Empty(await SeenAsync("a-namesake", Tenant, "another"));
        Assert.Empty(await SeenAsync("in-another-tenant", $"{Guid.NewGuid()}", "dee"));
    }

    [Fact]
    public async Task Naming_a_former_issuer_joins_the_account_from_before_the_move_with_the_one_made_since()
    {
        const string Former = "https://old-login.example.test/realms/corp";
        var before = await ReleasedUserAsync("Eve", ReleasedId("id-of-Eve", Former));
        await before.DataSets.CreateAsync("Before the move", TestWorkspace.Generated());
        using var since = await Visitor.SignInAsync(team.Url, "Eve");
        Assert.Empty(await since.DataSetsAsync());
        await TabOf("Eve", ReleasedId("id-of-Eve")).DataSets.CreateAsync("Since", TestWorkspace.Generated());

        var (server, url) = await team.ServeAsync($"--SignIn:FormerIssuers={Former}");
        await using var _ = server;
        using var joined = await Visitor.SignInAsync(url, "Eve");

        Assert.Equal(["Before the move: owner", "Since: owner"], await joined.DataSetsAsync());
    }

    [Fact]
    public async Task Where_no_key_survives_a_command_merges_the_accounts_and_another_revokes_one()
    {
        var old = await ReleasedUserAsync("Fay", ReleasedId("1234", "https://another-provider.example.test"));
        await old.DataSets.CreateAsync("Fay's", TestWorkspace.Generated());
        using var fay = await Visitor.SignInAsync(team.Url, "Fay");

        // The address is the same, and proves nothing.
        Assert.Empty(await fay.DataSetsAsync());
        Assert.Contains($"{old.Me.Id},Fay,fay@example.test,,1,0", await team.RunAsync("people", "list"));
        await team.RunAsync("people", "merge", $"{old.Me.Id}", $"{ReleasedId("id-of-Fay")}");
        Assert.Equal(["Fay's: owner"], await fay.DataSetsAsync());

        await team.RunAsync("people", "revoke", "FAY@example.test");
        Assert.False(await fay.IsSignedInAsync());
    }

    [Fact]
    public async Task A_required_claim_turns_others_away_and_ends_the_tokens_of_one_who_has_lost_it()
    {
        var (server, url) = await team.ServeAsync("--SignIn:RequiredClaims=hd=example.test; groups=finance|audit");
        await using var _ = server;
        async Task<bool> IsAdmittedAsync(string name, string domain, params string[] groups)
        {
            team.Provider.Accounts[name] = claims => claims.SetClaim("hd", domain).SetClaims("groups", [.. groups]);
            using var visitor = new Visitor(url);
            var page = await visitor.TryAsync(name);
            var isAdmitted = await visitor.IsSignedInAsync();
            Assert.Equal(isAdmitted, !page.Contains("is not open to that account"));
            return isAdmitted;
        }

        Assert.False(await IsAdmittedAsync("Hal", null, "finance"));
        Assert.False(await IsAdmittedAsync("Hal", "example.test.other.test", "finance"));
        Assert.False(await IsAdmittedAsync("Hal", "example.test", "sales", "Finance"));
        Assert.False(
            await team.Backstage.Database.ReadAsync(tables => tables.People.AnyAsync(row => row.Name == "Hal"))
        );

        Assert.True(await IsAdmittedAsync("Gil", "example.test", "sales", "audit"));
        var token = await TabOf("Gil", ReleasedId("id-of-Gil")).Tokens.CreateAsync("Feed", isReadOnly: true, days: 7);
        Assert.False(await IsAdmittedAsync("Gil", "example.test", "sales"));
        Assert.Null(await Tokens.FindHolderAsync(team.Backstage.Database, token.Secret));
    }

    [Theory]
    [InlineData("--SignIn:RequiredClaims=finance")]
    [InlineData("--SignIn:RequiredClaims=groups=")]
    [InlineData("--SignIn:RequiredClaims:hd=example.test")]
    [InlineData("--SignIn:RequiredClaims:0=hd=example.test")]
    [InlineData("--SignIn:RequiredClaim=hd=example.test")]
    public async Task A_requirement_that_would_be_passed_over_stops_the_server(string setting)
    {
        Team.Require();
        await using var server = new DashboardServer([.. team.Provider.Settings, setting]);

        var refusal = await Assert.ThrowsAsync<UsageException>(server.RestartAsync);

        Assert.Contains("like \"hd=example.com; groups=finance|audit\"", refusal.Message);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task A_wrong_secret_and_a_provider_that_is_down_each_get_a_page(bool pushedAuthorization)
    {
        await using var provider = await IdentityProvider.StartAsync(pushedAuthorization);
        var (server, url) = await team.ServeAsync([.. provider.Settings, "--SignIn:ClientSecret=expired-9Z1"]);
        await using var _ = server;
        using var visitor = new Visitor(url);
        async Task<string> HomeAsync(HttpStatusCode status)
        {
            var page = await visitor.Client.GetAsync("");
            Assert.Equal((status, "text/html"), (page.StatusCode, page.Content.Headers.ContentType.MediaType));
            return await page.Content.ReadAsStringAsync();
        }

        var refused = pushedAuthorization ? await HomeAsync(HttpStatusCode.BadGateway) : await visitor.TryAsync("Ann");
        Assert.Contains("SignIn:ClientSecret", refused);
        await server.LineAsync("Signing in failed: ClientRefused");
        Assert.DoesNotContain("expired-9Z1", server.Text);
        if (!pushedAuthorization)
            return;

        await provider.StopAsync();
        Assert.Contains("cannot be reached", await HomeAsync(HttpStatusCode.ServiceUnavailable));
    }

    [Fact]
    public async Task A_provider_that_is_down_from_the_start_gets_a_page()
    {
        await using var provider = await IdentityProvider.StartAsync();
        await provider.StopAsync();
        await using var server = await DashboardServer.StartAsync([.. provider.Settings, "--Workspace:RunJobs=false"]);
        using var visitor = new Visitor(server.Url);

        var page = await visitor.Client.GetAsync("");

        Assert.Equal(HttpStatusCode.ServiceUnavailable, page.StatusCode);
        Assert.Contains("<p>The sign-in provider cannot be reached.", await page.Content.ReadAsStringAsync());
    }

    [Fact]
    public async Task Under_a_sub_path_nothing_is_asked_for_outside_it()
    {
        var (server, url) = await team.ServeAsync("--PathBase=/finance/forecasts");
        await using var _ = server;
        var home = $"{url}/finance/forecasts/";
        await using var tab = await team.Browser.OpenAsync(url);
        await tab.Page.GotoAsync("/");
        var asked = new System.Collections.Concurrent.ConcurrentQueue<string>();
        tab.Page.Request += (_, request) => asked.Enqueue(request.Url);
        await tab.Link("Cy").ClickAsync();
        await tab.Button("Cy").WaitForAsync();
        var dataSet = await Team.SecretDataSetAsync(TabOf("Cy", ReleasedId("id-of-Cy")), "under a path");

        await tab.Link(dataSet.Name).ClickAsync();
        await tab.Page.Locator("plotly-figure[data-drawn]").First.WaitForAsync();
        await tab.GoAsync(tab.Page.Url);
        Assert.StartsWith($"{home}data/{dataSet.Id}/explore", tab.Page.Url);
        var cookies = (await tab.Page.Context.CookiesAsync()).Where(cookie =>
            cookie.Name.StartsWith("forecast", StringComparison.Ordinal)
        );
        Assert.Equal(["/finance/forecasts"], cookies.Select(cookie => cookie.Path).Distinct());
        Assert.Contains(
            dataSet.Name,
            await (await tab.Page.APIRequest.GetAsync($"{home}api/v1/data-sets")).TextAsync()
        );
        Assert.Empty(tab.Errors);

        await tab.ChooseAsync("Cy", "Sign out");
        await Expect(tab.Link("Sign in")).ToHaveAttributeAsync("href", "/finance/forecasts/");
        var own = asked.Where(address => address.StartsWith($"{url}/", StringComparison.Ordinal));
        Assert.All(own, address => Assert.StartsWith(home, address));
        Assert.Equal(404, (await tab.Page.APIRequest.GetAsync("/api/v1/data-sets")).Status);
        Assert.Equal(200, (await tab.Page.APIRequest.GetAsync("/health")).Status);
    }

    /// <summary>The id that release 0.1.0 gave an issuer's subject.</summary>
    private Guid ReleasedId(string subject, string issuer = null)
    {
        Team.Require();
        var hash = SHA256.HashData(Encoding.UTF8.GetBytes($"{issuer ?? $"{team.Provider.Url}/"}\n{subject}"));
        return new Guid(hash[..16]);
    }

    private UserWorkspace TabOf(string name, Guid id) =>
        TestWorkspace.TabOf(team.Backstage.Services, new Person(id, name, ""));

    private async Task<UserWorkspace> ReleasedUserAsync(string name, Guid id)
    {
        var row = new PersonRow
        {
            Id = id,
            Name = name,
            Email = $"{name.ToLowerInvariant()}@example.test",
        };
        await team.Backstage.Database.WriteAsync(tables => tables.People.AddAsync(row).AsTask());
        return TabOf(name, id);
    }
}
