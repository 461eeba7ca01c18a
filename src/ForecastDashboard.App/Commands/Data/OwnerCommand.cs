using System.CommandLine;
using ForecastDashboard.App.Hosting;
using ForecastDashboard.Engine;
using ForecastDashboard.Workspace.Copying;
using ForecastDashboard.Workspace.Services;
using ForecastDashboard.Workspace.UseCases;

namespace ForecastDashboard.App.Commands.Data;

/// <summary>Hands data sets over for an owner who cannot, as when she has left.</summary>
internal static class OwnerCommand
{
    public static Command Create()
    {
        var name = new Argument<string?>("NAME")
        {
            Description = "The data set's name or id.",
            Arity = ArgumentArity.ZeroOrOne,
        };
        var to = new Option<string>("--to")
        {
            HelpName = "EMAIL",
            Description = "The new owner, by address or id. They must have signed in here.",
            Required = true,
        };
        var from = Flags.Text("--from", "EMAIL", "In place of NAME: every data set that this person owns.");
        var keep = new Option<bool>("--keep-as-editor") { Description = "The former owner stays on as an editor." };
        var command = new Command("owner", "Give a data set another owner. The former owner loses all access to it.")
        {
            name,
            to,
            from,
            keep,
        };
        var host = new HostOptionSet(command);

        async Task RunAsync(ParseResult parsed, CancellationToken cancellation)
        {
            if ((parsed.GetValue(name) is null) == (parsed.GetValue(from) is null))
                throw new UsageException("Name one data set, or give --from for all of one person's.");

            await using var workspace = await CommandWorkspace.OpenAsync(host, parsed, runsJobs: false, cancellation);
            var heir = await Restoring.FindOwnerAsync(workspace.Database, parsed.GetRequiredValue(to));
            var dataSets = parsed.GetValue(name) is { } named
                ? [await workspace.Operator.FindAsync(named)]
                : await OwnedByAsync(workspace, parsed.GetRequiredValue(from));
            foreach (var dataSet in dataSets)
            {
                await using var scope = workspace.Operator.ActingFor(dataSet.OwnerId);
                var sharing = scope.ServiceProvider.GetRequiredService<UserWorkspace>().Sharing;
                await sharing.HandOverAsync(dataSet.Id, heir, parsed.GetValue(keep));
                parsed.Note($"\"{dataSet.Name}\" belongs to {parsed.GetValue(to)}.");
            }
        }

        command.SetAction(RunAsync);
        return command;
    }

    private static async Task<List<ListedDataSet>> OwnedByAsync(CommandWorkspace workspace, string email)
    {
        var person = await Restoring.FindOwnerAsync(workspace.Database, email);
        var owned = (await workspace.Operator.ListAsync()).Where(dataSet => dataSet.OwnerId == person).ToList();
        return owned.Count > 0 ? owned : throw new InputException($"{email} owns no data set, so nothing was changed.");
    }
}
