using Deque.AxeCore.Playwright;
using ForecastDashboard.Workspace.Basics;
using ForecastDashboard.Workspace.Storage;
using Microsoft.EntityFrameworkCore;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Playwright;
using static Microsoft.Playwright.Assertions;

namespace ForecastDashboard.App.Hosting.Tests;

public sealed class LaptopTests
{
    public LaptopTests() => Assert.SkipWhen(Chromium.Executable is null, Chromium.Missing);

    [Fact]
    public async Task Killed_during_an_upload_the_dashboard_comes_back_with_its_forecast_and_no_half_file()
    {
        await using var backstage = await TestWorkspace.StartAsync(options => options with { RunJobs = false });
        await using var browser = await Chromium.LaunchAsync();
        using var folder = new ScratchFolder();
        await using (var large = File.Create(folder["large.csv"]))
            large.SetLength(200 << 20);
        string[] serve = [.. ChildProcess.Product, "--urls", "http://127.0.0.1:0", "--data", backstage.Options.Folder];
        await using var first = new ChildProcess(serve);
        await using var tab = await browser.OpenAsync(await first.UrlAsync());
        await tab.UploadAsync(Path.Combine(Repository.Root, "samples", "small-tree.csv"));
        await tab.ForecastAsync();
        var (path, figures) = (
            new Uri(tab.Page.Url).PathAndQuery,
            await tab.Page.Locator(".figure-value").AllTextContentsAsync()
        );

        await tab.GoAsync("/");
        await tab.Field("Upload a file of actuals").SetInputFilesAsync(folder["large.csv"]);
        await Patience.UntilAsync(() =>
            backstage.Database.ReadAsync(tables => tables.Chunks.AnyAsync(chunk => chunk.Number == 2))
        );
        await first.KillAsync();
        await using var second = new ChildProcess(serve);
        await tab.GoAsync(await second.UrlAsync() + path);

        Assert.NotEmpty(figures);
        await Expect(tab.Page.Locator(".figure-value")).ToHaveTextAsync(figures);
        Assert.Equal(
            ["small-tree.csv"],
            await backstage.Database.ReadAsync(tables => tables.Uploads.Select(upload => upload.FileName).ToListAsync())
        );
    }

    [Fact]
    public async Task A_backup_downloaded_on_one_computer_is_restored_on_another()
    {
        await using var old = await DashboardServer.StartAsync();
        await using var fresh = await DashboardServer.StartAsync();
        await using var browser = await Chromium.LaunchAsync();
        await old.Workspace.DataSets.CreateAsync("Sales", TestWorkspace.Generated());
        await using var tab = await browser.OpenAsync(old.Url);
        await tab.GoAsync("/");

        await tab.Link("Back up and restore").ClickAsync();
        var (name, backup) = await tab.DownloadAsync(() => tab.Link("Download a backup").ClickAsync());
        await tab.GoAsync($"{fresh.Url}/backup");
        await tab.Field("Restore a backup")
            .SetInputFilesAsync(
                new FilePayload
                {
                    Name = name,
                    MimeType = "application/octet-stream",
                    Buffer = backup[..9000],
                }
            );
        await Expect(tab.Page.GetByText("This is not a whole backup")).ToBeVisibleAsync();
        await tab.Field("Restore a backup")
            .SetInputFilesAsync(
                new FilePayload
                {
                    Name = name,
                    MimeType = "application/octet-stream",
                    Buffer = backup,
                }
            );

        await Expect(tab.Page.GetByText("Restored 1 data set.")).ToBeVisibleAsync();
        Assert.Empty((await tab.Page.RunAxe()).Violations.Select(rule => $"{rule.Id}: {rule.Nodes[0].Html}"));
        await tab.Link("Go to your data sets").ClickAsync();
        await Expect(tab.Link("Sales")).ToBeVisibleAsync();
        Assert.Empty(tab.Errors);
    }

    [Fact]
    public async Task While_the_database_is_lost_no_screen_fails_a_save_says_why_and_the_tab_carries_on_afterwards()
    {
        await using var server = await DashboardServer.StartAsync();
        await using var browser = await Chromium.LaunchAsync();
        var dataSet = await server.Workspace.DataSets.CreateAsync("Sales", TestWorkspace.Generated());
        await server.Workspace.Runs.WaitAsync(
            (await server.Workspace.Runs.StartAsync(dataSet.Latest.Id, TestWorkspace.Quick)).Id
        );
        var folder = server.Services.GetRequiredService<WorkspaceOptions>().Folder;
        await using var tab = await browser.OpenAsync(server.Url);
        await tab.GoAsync($"/data/{dataSet.Id}/explore");
        var screens = await tab.Role(AriaRole.Navigation, "Screens").GetByRole(AriaRole.Link).AllTextContentsAsync();

        Directory.Move(folder, $"{folder}-unplugged");
        try
        {
            foreach (var screen in screens.Skip(1).Append(screens[0]))
                await tab.ShowAsync(screen);
            await tab.Button("Run settings").ClickAsync();
            await tab.Button("Run the forecast again").ClickAsync();
            await Expect(tab.Page.GetByText("is missing, so nothing can be read or saved").First).ToBeVisibleAsync();
        }
        finally
        {
            Directory.Move($"{folder}-unplugged", folder);
        }

        await tab.Button("Run the forecast again").ClickAsync();
        await Patience.UntilAsync(async () =>
            await server.Workspace.Runs.ListAsync(dataSet.Id) is [{ State: RunState.Done }, _]
        );
        Assert.Empty(tab.Errors);
    }

    [Fact]
    public async Task One_tab_too_many_is_refused_by_name_until_another_closes()
    {
        await using var server = await DashboardServer.StartAsync("--Limits:OpenTabsPerPerson=1");
        await using var browser = await Chromium.LaunchAsync();
        await using var first = await browser.OpenAsync(server.Url);
        await using var second = await browser.OpenAsync(server.Url);
        await first.GoAsync("/");

        await second.Page.GotoAsync("/");
        await Expect(second.Page.GetByText("The limit on open tabs for one person is 1.")).ToBeVisibleAsync();
        await first.Page.CloseAsync();

        await Patience.UntilAsync(async () => (await second.Page.ReloadAsync()).Ok);
        await second.SettleAsync();
    }
}
