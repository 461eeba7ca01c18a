using ForecastDashboard.App.Commands;
using ForecastDashboard.Workspace.Basics;
using Microsoft.Extensions.DependencyInjection;

namespace ForecastDashboard.App.Hosting.Tests;

public sealed class CommandTests
{
    [Fact]
    public async Task Backup_and_restore_move_a_running_laptop_workspace_to_PostgreSQL()
    {
        await using var laptop = await Databases.StartAsync(Databases.Sqlite);
        await using var team = await Databases.StartAsync(Databases.Postgres, runJobs: false);
        using var folder = new ScratchFolder();
        var (ann, dataSet) = (await team.SignInAsync("Ann"), await laptop.ForecastAsync(options: TestWorkspace.Quick));
        await File.WriteAllTextAsync(
            folder["team.json"],
            $$"""{ "Workspace": { "Postgres": "{{team.Options.Postgres}}" } }"""
        );
        string[] restore =
        [
            "restore",
            folder["laptop.backup"],
            "--settings",
            folder["team.json"],
            "--data",
            team.Options.Folder,
        ];

        await AssertRunsAsync(
            0,
            "Backed up 1 data set",
            "backup",
            folder["laptop.backup"],
            "--data",
            laptop.Options.Folder
        );
        await AssertRunsAsync(
            2,
            "Nobody has signed in here as \"cy@example.test\"",
            [.. restore, "--owner", "cy@example.test"]
        );
        await AssertRunsAsync(0, "run this again with --owner EMAIL", restore);
        await AssertRunsAsync(0, "1 was here already", [.. restore, "--owner", "ann@example.test"]);

        Assert.Equal(
            ["laptop.backup", "team.json"],
            Directory.GetFileSystemEntries(folder.Path).Select(Path.GetFileName).Order()
        );
        Assert.Equal(
            (await laptop.Workspace.Runs.LoadAsync(dataSet.LastRun.Id)).Bits(),
            (await ann.Runs.LoadAsync(dataSet.LastRun.Id)).Bits()
        );
        if (!OperatingSystem.IsWindows())
            Assert.Equal(UnixFileMode.UserRead | UnixFileMode.UserWrite, File.GetUnixFileMode(folder["laptop.backup"]));
    }

    [Fact]
    public async Task Restore_adds_copies_only_when_asked_and_of_the_data_sets_that_are_named()
    {
        await using var test = await Databases.StartAsync(Databases.Sqlite, runJobs: false);
        using var folder = new ScratchFolder();
        var dataSets = test.Workspace.DataSets;
        await dataSets.CreateAsync("Sales", TestWorkspace.Generated());
        await dataSets.DeleteAsync((await dataSets.CreateAsync("Costs", TestWorkspace.Generated())).Id);
        string[] file = [folder["friday.backup"], "--data", test.Options.Folder];
        await AssertRunsAsync(0, "Backed up 2 data sets", ["backup", .. file]);

        await AssertRunsAsync(0, "run this again with --as-copy", ["restore", .. file]);
        await AssertRunsAsync(1, "it needs --as-copy", ["restore", .. file, "--only", "Sales"]);
        await AssertRunsAsync(2, "are: \"Costs\", \"Sales\"", ["restore", .. file, "--as-copy", "--only", "Tax"]);
        await AssertRunsAsync(0, "Added the copy \"Sales (restored)\"", ["restore", .. file, "--as-copy"]);
        await AssertRunsAsync(0, "\"Costs (restored)\"", ["restore", .. file, "--as-copy", "--only", "costs"]);

        var names = (await dataSets.ListAsync()).Select(dataSet => dataSet.Name);
        Assert.Equal(["Costs (restored)", "Sales", "Sales (restored)"], names.Order());
    }

    [Fact]
    public async Task The_owner_command_hands_over_one_data_set_and_refuses_what_it_cannot_do()
    {
        await using var test = await Databases.StartAsync(Databases.Sqlite, runJobs: false);
        var ann = await test.SignInAsync("Ann");
        var bob = await test.SignInAsync("Bob");
        var sales = await ann.DataSets.CreateAsync("Sales", TestWorkspace.Generated());
        await ann.DataSets.CreateAsync("Costs", TestWorkspace.Generated());
        string[] owner = ["data", "owner", "--data", test.Options.Folder, "--to"];

        await AssertRunsAsync(1, "Name one data set, or give --from", [.. owner, bob.Me.Email]);
        await AssertRunsAsync(2, "cy@example.test", [.. owner, "cy@example.test", "Sales"]);
        await AssertRunsAsync(2, "owns no data set", [.. owner, ann.Me.Email, "--from", bob.Me.Email]);
        await AssertRunsAsync(0, "\"Sales\" belongs to", [.. owner, $"{bob.Me.Id}", "Sales", "--keep-as-editor"]);

        Assert.Equal(Role.Owner, Assert.Single(await bob.DataSets.ListAsync()).Role);
        Assert.Equal(Role.Editor, (await ann.DataSets.GetAsync(sales.Id)).Role);
    }

    [Fact]
    public async Task The_settings_name_the_administrators_and_by_default_there_are_none()
    {
        using var folder = new ScratchFolder();
        await File.WriteAllTextAsync(
            folder["team.json"],
            """{ "Workspace": { "Administrators": ["a@example.test"] } }"""
        );

        HostSettings.Headless([], out var byDefault);
        HostSettings.Headless([$"--Settings={folder["team.json"]}"], out var named);

        Assert.Empty(byDefault.Administrators);
        Assert.Equal(["a@example.test"], named.Administrators);
    }

    [Fact]
    public async Task A_mistake_gets_a_remedy_and_harms_no_file()
    {
        using var folder = new ScratchFolder();
        await File.WriteAllTextAsync(folder["sales.csv"], "Month,Sales");
        string[] data = ["--data", folder["data"]];

        await AssertRunsAsync(2, "There is no workspace in", ["backup", folder["new.backup"], .. data]);
        await AssertRunsAsync(1, "a backup overwrites nothing", ["backup", folder["sales.csv"], .. data]);
        await AssertRunsAsync(2, "This is not a whole backup", ["restore", folder["sales.csv"], .. data]);
        await AssertRunsAsync(1, "A worker needs a team server's PostgreSQL", ["worker", .. data]);
        await AssertRunsAsync(1, "is not valid JSON", ["worker", "--settings", folder["sales.csv"], .. data]);
        await AssertRunsAsync(1, "Unrecognized command or argument '--ulrs'", ["serve", "--ulrs", .. data]);
        await AssertRunsAsync(
            1,
            "A setting in the section Limits cannot be used",
            ["serve", "--Limits:OpenTabs=many", .. data]
        );

        Assert.Equal("Month,Sales", await File.ReadAllTextAsync(folder["sales.csv"]));
        Assert.False(File.Exists(folder["new.backup"]));
    }

    [Fact]
    public async Task A_server_that_cannot_start_says_why_in_one_line()
    {
        using var folder = new ScratchFolder();
        await using var running = await DashboardServer.StartAsync();

        await using var second = new ChildProcess([
            .. ChildProcess.Product,
            "--urls",
            running.Url,
            "--data",
            folder.Path,
        ]);

        Assert.Equal(2, await second.FinishAsync());
        Assert.Contains("may be running there already", Assert.Single(second.Lines));
    }

    private static async Task AssertRunsAsync(int status, string message, params string[] arguments)
    {
        using var error = new StringWriter();
        var actual = await CommandLine.RunAsync(arguments, TextWriter.Null, error).WaitAsync(Patience.Limit);
        Assert.True(
            actual == status && error.ToString().Contains(message, StringComparison.Ordinal),
            $"Exit status {actual}: {error}"
        );
    }
}
