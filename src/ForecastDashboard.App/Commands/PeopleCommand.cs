using System.CommandLine;
using System.Globalization;
using ForecastDashboard.App.Commands.Data;
using ForecastDashboard.Files.Writing;
using ForecastDashboard.Workspace.Access;

namespace ForecastDashboard.App.Commands;

/// <summary>The commands on those who have signed in, for whoever runs a team server.</summary>
internal static class PeopleCommand
{
    private static readonly string[] Columns = ["id", "name", "email", "signed_in", "data_sets", "tokens"];

    public static Command Create() =>
        new("people", "Work with the accounts of a team server.") { List(), Merge(), Revoke() };

    private static Command List()
    {
        var command = new Command("list", "Print each account, its last sign-in, and its data sets and tokens.");
        var output = new Output();
        output.AddTo(command);
        return Doing(command, async (parsed, people) =>
        {
            var listed = await people.ListAsync();
            output.Write(parsed, new OutputTable(Columns, listed.Select(RowOf)));
        });
    }

    private static Command Merge()
    {
        var old = Account("OLD", "The account that goes");
        var current = Account("NEW", "The account that she signs in with");
        var command = new Command("merge", "Give one account's data sets, roles and tokens to another, and remove it.")
        {
            old,
            current,
        };
        return Doing(command, async (parsed, people) =>
        {
            var from = await people.FindAsync(parsed.GetRequiredValue(old));
            var into = await people.FindAsync(parsed.GetRequiredValue(current));
            await people.MergeAsync(from.Id, into.Id);
            parsed.Note($"{into.Name} ({into.Id}) has all that {from.Name} ({from.Id}) had.");
        });
    }

    private static Command Revoke()
    {
        var account = Account("PERSON", "The account");
        var command = new Command("revoke", "End all of an account's sign-ins and tokens.") { account };
        return Doing(command, async (parsed, people) =>
        {
            var person = await people.FindAsync(parsed.GetRequiredValue(account));
            await people.RevokeAsync(person.Id);
            parsed.Note($"{person.Name} has no sign-in and no token. Only the provider can stop a new sign-in.");
        });
    }

    private static Argument<string> Account(string name, string description) =>
        new(name) { Description = $"{description}, by id or address." };

    private static object?[] RowOf(ListedPerson listed)
    {
        var signedIn = listed.SignedInAt?.ToString("u", CultureInfo.InvariantCulture);
        var (id, name, email) = listed.Person;
        return [id.ToString(), name, email, signedIn, listed.DataSets, listed.Tokens];
    }

    private static Command Doing(Command command, Func<ParseResult, People, Task> work)
    {
        var host = new HostOptionSet(command);
        command.SetAction(
            async (parsed, cancellation) =>
            {
                await using var workspace = await CommandWorkspace.OpenAsync(
                    host,
                    parsed,
                    runsJobs: false,
                    cancellation
                );
                await work(parsed, new People(workspace.Database));
            }
        );
        return command;
    }
}
