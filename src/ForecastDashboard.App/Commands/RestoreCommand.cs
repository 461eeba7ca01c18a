using System.CommandLine;
using ForecastDashboard.App.Hosting;
using ForecastDashboard.Workspace.Basics;
using ForecastDashboard.Workspace.Copying;
using ForecastDashboard.Workspace.Storage;

namespace ForecastDashboard.App.Commands;

internal sealed class RestoreCommand : Command
{
    private readonly Argument<FileInfo> _file = new("FILE")
    {
        Description = "A backup, from either database and from this release or an earlier one.",
    };
    private readonly Option<string?> _owner = new("--owner")
    {
        HelpName = "EMAIL",
        Description =
            "Gives the data sets to someone who has signed in here, "
            + $"or with \"{Restoring.LocalOwner}\" to the user of a dashboard without sign-in.",
    };
    private readonly Option<bool> _asCopy = new("--as-copy")
    {
        Description = "Adds a copy of each data set that is there already, even one that has been deleted.",
    };
    private readonly Option<string?> _only = new("--only")
    {
        HelpName = "NAME",
        Description = "With --as-copy, restores only the data set that has this name or id in the backup.",
    };
    private readonly HostOptionSet _host;

    private RestoreCommand()
        : base("restore", "Adds a backup's data sets to the workspace. Those that are there already stay as they are.")
    {
        Add(_file);
        Add(_owner);
        Add(_asCopy);
        Add(_only);
        _host = new HostOptionSet(this);
        SetAction(RunAsync);
    }

    public static Command Create() => new RestoreCommand();

    private async Task RunAsync(ParseResult parsed, CancellationToken cancellation)
    {
        var asCopy = parsed.GetValue(_asCopy);
        if (parsed.GetValue(_only) is not null && !asCopy)
            throw new UsageException("--only chooses the data set to copy, so it needs --as-copy.");

        await using var content = parsed.GetRequiredValue(_file).OpenRead();
        using var host = HostSettings.Headless([.. _host.Arguments(parsed)], out var workspace).Build();
        var database = host.Services.GetRequiredService<Database>();
        await Schema.PrepareAsync(database);
        Guid? owner = parsed.GetValue(_owner) is { } email ? await Restoring.FindOwnerAsync(database, email) : null;
        using var backup = await BackupFile.OpenAsync(content, workspace.Folder, cancellation);

        var error = parsed.InvocationConfiguration.Error;
        async Task CopyAsync(Guid dataSetId)
        {
            var name = await Restoring.AddCopyAsync(database, backup, dataSetId, owner, cancellation);
            await error.WriteLineAsync($"Added the copy \"{name}\".");
        }

        if (parsed.GetValue(_only) is { } only)
        {
            await CopyAsync(await backup.FindAsync(only));
            return;
        }

        var restored = await Restoring.RestoreAsync(database, backup, owner, cancellation);
        await error.WriteLineAsync($"{restored} The workspace is in {workspace}.");
        if (asCopy)
        {
            foreach (var dataSet in restored.Skipped.Where(dataSet => !dataSet.IsDeletedInBackup))
                await CopyAsync(dataSet.Id);
        }
        else if (restored.AlreadyThere > 0)
        {
            await error.WriteLineAsync("To have the backup's state beside them, run this again with --as-copy.");
        }

        var hasSignIn = host.Services.GetRequiredService<IConfiguration>().Read<SignInOptions>("SignIn").IsOn;
        if (owner is null && WhyHidden(restored, hasSignIn, workspace) is { } advice)
            await error.WriteLineAsync(advice);
    }

    private static string? WhyHidden(Restored restored, bool hasSignIn, WorkspaceOptions workspace)
    {
        if (restored.OwnedLocally > 0 && (hasSignIn || workspace.UsesPostgres))
        {
            return "Data sets from a dashboard without sign-in are hidden from everyone who signs in. "
                + "To give them to someone, run this again with --owner EMAIL.";
        }

        if (restored.OwnedLocally < restored.Added && !hasSignIn)
        {
            return "Data sets from a team server are shown only to their people, once sign-in is set up. "
                + $"To use them alone, restore into a new folder with --owner {Restoring.LocalOwner}.";
        }

        return null;
    }
}
