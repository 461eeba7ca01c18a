using Bunit;
using ForecastDashboard.Workspace.Storage;
using Microsoft.AspNetCore.Components.Forms;

namespace ForecastDashboard.App.Tests.Screens;

public sealed class AdminTests : PageTest
{
    [Fact]
    public async Task Alone_the_jobs_page_shows_this_program_as_the_one_worker()
    {
        Assert.Equal(RunState.Done, (await Test.ForecastAsync(options: TestWorkspace.Quick)).LastRun.State);

        await OpenAsync("jobs");

        await UntilAsync(() => Assert.Contains($":{Environment.ProcessId}", Text("table[aria-label=Workers] tbody")));
        Assert.Contains("Answering", Text("table[aria-label=Workers] tbody"));
        Assert.Empty(App.FindAll(".page [role=alert]"));
    }

    [Fact]
    public async Task A_backup_offers_one_copy_of_each_data_set_that_is_still_here()
    {
        await Workspace.DataSets.CreateAsync("Sales", TestWorkspace.Generated());
        using var backup = new MemoryStream();
        await using (var file = await Workspace.Backups.CreateAsync())
            await file.CopyToAsync(backup);
        await OpenAsync("backup");

        App.FindComponent<InputFile>().UploadFiles(InputFileContent.CreateFromBinary(backup.ToArray(), "a.backup"));
        await UntilAsync(() => Assert.False(Control("Restore as a copy: Sales").HasAttribute("disabled")));
        await ClickAsync("Restore as a copy: Sales");

        await UntilAsync(() => Assert.Equal("Added as “Sales (restored)”", Text("tbody td:last-child")));
        Assert.Equal(2, (await Workspace.DataSets.ListAsync()).Count);
    }
}
