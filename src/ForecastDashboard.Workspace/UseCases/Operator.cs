using ForecastDashboard.Workspace.Access;
using ForecastDashboard.Workspace.Basics;
using ForecastDashboard.Workspace.Services;
using ForecastDashboard.Workspace.Storage;
using Microsoft.EntityFrameworkCore;
using Microsoft.Extensions.DependencyInjection;

namespace ForecastDashboard.Workspace.UseCases;

/// <summary>A data set as whoever runs the installation sees it.</summary>
internal sealed record ListedDataSet(Guid Id, string Name, Guid OwnerId, Period First, Period Last);

/// <summary>
/// Whoever has the database itself, as commands do. Like a backup, this reaches every data set. Each use case then runs
/// with the access of the data set's owner, and is logged under the operator's name.
/// </summary>
internal sealed class Operator(Database database, IServiceScopeFactory scopes)
{
    /// <summary>In order of name, leaving out those that are deleted.</summary>
    public async Task<IReadOnlyList<ListedDataSet>> ListAsync()
    {
        var owners = await database.ReadAsync(tables =>
            tables.DataSets.Select(row => row.OwnerId).Distinct().ToListAsync()
        );
        List<ListedDataSet> listed = [];
        foreach (var owner in owners)
        {
            await using var scope = ActingFor(owner);
            var visible = await scope.ServiceProvider.GetRequiredService<UserWorkspace>().DataSets.ListAsync();
            foreach (var info in visible.Where(info => info.Role == Role.Owner))
                listed.Add(new(info.Id, info.Name, owner, info.Latest.First, info.Latest.Last));
        }

        return [.. listed.OrderBy(one => one.Name, StringComparer.OrdinalIgnoreCase).ThenBy(one => one.Id)];
    }

    /// <summary>The data set with this id or name. Case is forgiven where no name is spelt exactly so.</summary>
    /// <exception cref="InputException">There is none, or there are several.</exception>
    public async Task<ListedDataSet> FindAsync(string nameOrId)
    {
        var all = await ListAsync();
        var isId = Guid.TryParse(nameOrId, out var id);
        var found = all.Where(one => (isId && one.Id == id) || one.Name == nameOrId).ToList();
        if (found.Count == 0)
            found = [.. all.Where(one => one.Name.Equals(nameOrId.Trim(), StringComparison.OrdinalIgnoreCase))];

        var names = string.Join(", ", all.Select(one => $"\"{one.Name}\"").DefaultIfEmpty("none"));
        var ids = string.Join(", ", found.Select(one => one.Id));
        return found switch
        {
            [var only] => only,
            [] => throw new InputException($"There is no data set \"{nameOrId}\". Those saved are: {names}."),
            _ => throw new InputException($"Several data sets are called \"{nameOrId}\". Give the id of one: {ids}."),
        };
    }

    /// <summary>A scope whose use cases have this person's access.</summary>
    public AsyncServiceScope ActingFor(Guid personId)
    {
        var scope = scopes.CreateAsyncScope();
        var person =
            personId == Person.LocalId ? Person.Local : new Person(personId, $"{Person.Local.Name} (command line)", "");
        scope.ServiceProvider.GetRequiredService<CurrentUser>().Person = person;
        return scope;
    }
}
