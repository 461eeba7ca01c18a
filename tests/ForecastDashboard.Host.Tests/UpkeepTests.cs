using Deque.AxeCore.Playwright;
using ForecastDashboard.Workspace.Basics;
using Microsoft.Playwright;
using static Microsoft.Playwright.Assertions;

namespace ForecastDashboard.App.Hosting.Tests;

public sealed class UpkeepTests(Team team) : IClassFixture<Team>
{
    [Fact]
    public async Task An_owner_hands_a_data_set_over_and_the_operator_takes_it_from_one_who_has_left()
    {
        await using var ann = await team.SignInAsync("Ann");
        await using var bob = await team.SignInAsync("Bob");
        var dataSet = await Team.SecretDataSetAsync(ann.Workspace, "handed");
        await ann.Workspace.Sharing.SetAsync(dataSet.Id, bob.Workspace.Me.Id, Role.Viewer);
        await ann.Tab.GoAsync($"/data/{dataSet.Id}/explore");
        await bob.Tab.GoAsync($"/data/{dataSet.Id}/explore");

        await ann.Page.GetByRole(AriaRole.Banner).GetByRole(AriaRole.Button, new() { Name = "Share" }).ClickAsync();
        await ann.Tab.Button("Hand over to Bob").ClickAsync();
        await ann.Tab.Button("Hand over").WaitForAsync();
        await ann.Tab.Button("Hand over").ClickAsync();
        await Expect(ann.Page.Locator("[aria-label='People with access'] li").First).ToContainTextAsync("Bob");
        await Expect(ann.Tab.Field("Add someone")).ToBeHiddenAsync();
        Assert.Equal(Role.Editor, (await ann.Workspace.DataSets.GetAsync(dataSet.Id)).Role);

        await using var command = new ChildProcess(
            [
                .. ChildProcess.Product,
                "data",
                "owner",
                "--from",
                bob.Workspace.Me.Email,
                "--to",
                ann.Workspace.Me.Email,
            ],
            ("Workspace__Postgres", team.Backstage.Options.Postgres),
            ("Workspace__Folder", team.Backstage.Options.Folder)
        );

        Assert.True(await command.FinishAsync() == 0, command.Text);
        await Expect(bob.Page.GetByText("is not shared with you")).ToBeVisibleAsync();
        Assert.Equal(Role.Owner, (await ann.Workspace.DataSets.GetAsync(dataSet.Id)).Role);
        Assert.Empty(ann.Tab.Errors);
    }

    [Fact]
    public async Task A_member_gets_the_restore_command_and_no_sight_of_the_jobs()
    {
        await using var cy = await team.SignInAsync("Cy");

        await cy.Tab.GoAsync("/backup");
        await Expect(cy.Page.GetByText($"restore FILE --settings SETTINGS --owner {cy.Workspace.Me.Email}"))
            .ToBeVisibleAsync();
        await cy.Tab.GoAsync("/jobs");

        await Expect(cy.Page.GetByText("Only an administrator")).ToBeVisibleAsync();
        await Expect(cy.Page.GetByRole(AriaRole.Table)).ToHaveCountAsync(0);
    }

    [Fact]
    public async Task With_no_worker_the_run_the_jobs_page_and_health_say_so_until_one_starts()
    {
        Team.Require();
        var connection = await Databases.ConnectionAsync(Databases.Postgres);
        await using var server = await DashboardServer.StartAsync(
            $"--Workspace:Postgres={connection}",
            "--Workspace:RunJobs=false"
        );
        using var client = new HttpClient { BaseAddress = new Uri(server.Url), Timeout = Patience.Limit };
        using var folder = new ScratchFolder();
        var dataSet = await server.Workspace.DataSets.CreateAsync("Sales", TestWorkspace.Generated());
        await server.Workspace.Runs.StartAsync(dataSet.Latest.Id, TestWorkspace.Quick);
        await using var run = await team.Browser.OpenAsync(server.Url);
        await using var jobs = await team.Browser.OpenAsync(server.Url);
        await run.Page.GotoAsync($"/data/{dataSet.Id}/explore");
        await jobs.GoAsync("/jobs");

        await Expect(run.Page.GetByText("No worker is running, so this run is waiting.")).ToBeVisibleAsync();
        await Expect(jobs.Page.GetByText("No worker is running")).ToBeVisibleAsync();
        await Expect(jobs.Role(AriaRole.Table, "Runs under way")).ToContainTextAsync("small-runs");
        Assert.Equal("Degraded: no worker is running, so runs wait.", await client.GetStringAsync("/health"));

        await using var worker = await ChildProcess.WorkerAsync(new() { Folder = folder.Path, Postgres = connection });
        await run.Page.Locator("plotly-figure[data-drawn]").First.WaitForAsync();
        await Expect(jobs.Role(AriaRole.Table, "Workers")).ToContainTextAsync($":{worker.Id}");
        Assert.Equal("Healthy", await client.GetStringAsync("/health"));
        Assert.Empty((await jobs.Page.RunAxe()).Violations.Select(rule => $"{rule.Id}: {rule.Nodes[0].Html}"));

        Assert.Equal(0, await worker.TerminateAsync());
        Assert.StartsWith("Degraded", await client.GetStringAsync("/health"));
        Assert.Empty(jobs.Errors);
    }

    [Fact]
    public async Task Alone_a_backup_of_a_data_set_that_is_still_here_comes_back_as_a_copy()
    {
        Team.Require();
        await using var server = await DashboardServer.StartAsync();
        var dataSet = await server.Workspace.DataSets.CreateAsync("Sales", TestWorkspace.Generated());
        await using var tab = await team.Browser.OpenAsync(server.Url);
        await tab.GoAsync("/backup");
        var (name, backup) = await tab.DownloadAsync(() => tab.Link("Download a backup").ClickAsync());
        await server.Workspace.DataSets.DeleteAsync(dataSet.Id);
        var file = new FilePayload
        {
            Name = name,
            MimeType = "application/octet-stream",
            Buffer = backup,
        };

        await tab.GoAsync("/backup");
        await tab.Field("Restore a backup").SetInputFilesAsync(file);
        await tab.Button("Restore as a copy: Sales").WaitForAsync();
        Assert.Empty((await tab.Page.RunAxe()).Violations.Select(rule => $"{rule.Id}: {rule.Nodes[0].Html}"));
        await tab.Button("Restore as a copy: Sales").ClickAsync();

        await Expect(tab.Page.GetByText("Added as “Sales (restored)”")).ToBeVisibleAsync();
        await tab.Link("Go to your data sets").ClickAsync();
        await Expect(tab.Link("Sales (restored)")).ToBeVisibleAsync();
        Assert.Empty(tab.Errors);
    }
}
