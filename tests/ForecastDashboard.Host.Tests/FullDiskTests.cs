namespace ForecastDashboard.App.Hosting.Tests;

public sealed class FullDiskTests
{
    /// <summary>Runs a command with the folder on a small disk that only it has, and leaves what it wrote in the folder.</summary>
    private const string OnSmallDisk = """
        set -e
        cd "$FOLDER"
        mount -t tmpfs -o size=512m small "$FOLDER"
        cp -r . "$FOLDER"
        fallocate -l 500M "$FOLDER/ballast"
        "$@"
        cp -r "$FOLDER/." .
        """;

    [Fact]
    public async Task A_full_disk_gives_a_clear_message_loses_nothing_and_recovers_without_a_restart()
    {
        await using var probe = new ChildProcess(["/bin/sh", "-c", "unshare -rm true"]);
        Assert.SkipUnless(await probe.FinishAsync() == 0, "This needs unshare and mount namespaces, to make a small disk.");
        await using var test = await Databases.StartAsync(Databases.Sqlite, runJobs: false);
        var dataSet = (await test.Workspace.DataSets.CreateAsync("Plans", TestWorkspace.Generated())).Id;
        await test.StopAsync();
        await using var clerk = new ChildProcess(["unshare", "-rm", "/bin/sh", "-c", OnSmallDisk, "sh", .. Clerk.CommandLine(0, dataSet, test.Options)], ("FOLDER", test.Options.Folder));

        string[] refusals = [await clerk.LineAsync("refused upload"), await clerk.LineAsync("refused publish")];
        File.Delete($"/proc/{clerk.Id}/root{test.Options.Folder}/ballast");
        var freed = clerk.Lines.Length;
        foreach (var kind in Clerk.Kinds) await clerk.LineAsync($"done {kind}", skip: freed);

        Assert.All(refusals, refusal => Assert.Matches("disk.* full.*not saved|not saved.*disk may be full", refusal));
        Assert.True(await clerk.FinishAsync() == 0, string.Join('\n', clerk.Lines.TakeLast(20)));
        await test.RestartAsync(options => options with { RunJobs = true });
        await new Audit(test, dataSet, clerk.Lines).AssertAsync();
    }
}
