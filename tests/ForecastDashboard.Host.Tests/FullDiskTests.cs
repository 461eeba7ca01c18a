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

    /// <summary>Runs a command whose writes fail once a file has 8 MB. The runtime would otherwise keep its compiled code in such a file.</summary>
    private const string WithSmallFiles = """
        trap '' XFSZ
        DOTNET_EnableWriteXorExecute=0 exec prlimit --fsize=8000000: "$@"
        """;

    /// <summary>A limit on the size of files needs no privilege. A real disk is filled too where the system allows one to be mounted.</summary>
    public static async Task<TheoryData<bool>> RealDiskAsync()
    {
        if (!OperatingSystem.IsLinux())
            return [false];
        using var folder = new ScratchFolder();
        await using var probe = new ChildProcess([
            "/bin/sh",
            "-c",
            "unshare -rm mount -t tmpfs probe \"$0\"",
            folder.Path,
        ]);
        return await probe.FinishAsync() == 0 ? [false, true] : [false];
    }

    [Theory, MemberData(nameof(RealDiskAsync))]
    public async Task A_full_disk_gives_a_clear_message_loses_nothing_and_recovers_without_a_restart(bool realDisk)
    {
        Assert.SkipUnless(OperatingSystem.IsLinux(), "This needs Linux, to limit a process's disk.");
        await using var test = await Databases.StartAsync(Databases.Sqlite, runJobs: false);
        var dataSet = (await test.Workspace.DataSets.CreateAsync("Plans", TestWorkspace.Generated())).Id;
        await test.StopAsync();
        string[] confined = realDisk
            ? ["unshare", "-rm", "/bin/sh", "-c", OnSmallDisk]
            : ["/bin/sh", "-c", WithSmallFiles];
        await using var clerk = new ChildProcess(
            [.. confined, "sh", .. Clerk.CommandLine(0, dataSet, test.Options)],
            ("FOLDER", test.Options.Folder)
        );

        string[] refusals = [await clerk.LineAsync("refused upload"), await clerk.LineAsync("refused publish")];
        await using var freeing = new ChildProcess(
            realDisk
                ? ["rm", $"/proc/{clerk.Id}/root{test.Options.Folder}/ballast"]
                : ["prlimit", $"--pid={clerk.Id}", "--fsize=unlimited:"]
        );
        Assert.Equal(0, await freeing.FinishAsync());
        var freed = clerk.Lines.Length;
        foreach (var kind in Clerk.Kinds)
            await clerk.LineAsync($"done {kind}", skip: freed);

        Assert.All(refusals, refusal => Assert.Matches("disk.* full.*not saved|not saved.*disk may be full", refusal));
        Assert.True(await clerk.FinishAsync() == 0, string.Join('\n', clerk.Lines.TakeLast(20)));
        await test.RestartAsync(options => options with { RunJobs = true });
        await new Audit(test, dataSet, clerk.Lines).AssertAsync();
    }
}
