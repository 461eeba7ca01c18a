using System.CommandLine;
using ForecastDashboard.App.Hosting;
using ForecastDashboard.Workspace.Copying;
using ForecastDashboard.Workspace.Storage;

namespace ForecastDashboard.App.Commands;

internal static class RestoreCommand
{
    public static Command Create()
    {
        var file = new Argument<FileInfo>("FILE")
        {
            Description = "A backup, from either database and from this release or an earlier one.",
        };
        var owner = new Option<string?>("--owner")
        {
            HelpName = "EMAIL",
            Description =
                $"Gives the data sets to someone who has signed in here, "
                + $"or with \"{Restoring.LocalOwner}\" to the user of a dashboard without sign-in.",
        };
        var command = new Command(
            "restore",
            "Adds a backup's data sets to the workspace. Those that are there already are left as they are."
        )
        {
            file,
            owner,
        };
        var options = new HostOptionSet(command);
        command.SetAction(
            async (parsed, cancellation) =>
            {
                await using var backup = parsed.GetRequiredValue(file).OpenRead();
                using var host = HostSettings.Headless([.. options.Arguments(parsed)], out var workspace).Build();
                var database = host.Services.GetRequiredService<Database>();
                await Schema.PrepareAsync(database);

                Guid? person = parsed.GetValue(owner) is { } email
                    ? await Restoring.FindOwnerAsync(database, email)
                    : null;
                var restored = await Restoring.RestoreAsync(database, backup, person, cancellation);

                var error = parsed.InvocationConfiguration.Error;
                await error.WriteLineAsync($"{restored} The workspace is in {workspace}.");
                if (person is not null)
                    return;
                var hasSignIn = host.Services.GetRequiredService<IConfiguration>().Read<SignInOptions>("SignIn").IsOn;
                if (restored.OwnedLocally > 0 && (hasSignIn || workspace.UsesPostgres))
                    await error.WriteLineAsync(
                        "Data sets from a dashboard without sign-in are hidden from everyone who signs in. "
                            + "To give them to someone, run this again with --owner EMAIL."
                    );
                else if (restored.OwnedLocally < restored.Added && !hasSignIn)
                    await error.WriteLineAsync(
                        $"Data sets from a team server are shown only to their people, once sign-in is set up. "
                            + $"To use them alone, restore into a new folder with --owner {Restoring.LocalOwner}."
                    );
            }
        );
        return command;
    }
}
