using ForecastDashboard.Engine;
using ForecastDashboard.Workspace.Basics;
using ForecastDashboard.Workspace.Services;
using Microsoft.AspNetCore.Components;

namespace ForecastDashboard.App.Components.Frame;

public sealed partial class ShareButton
{
    private static readonly (Role, string)[] Roles = [(Role.Viewer, "Viewer"), (Role.Editor, "Editor")];

    private IReadOnlyList<Member> _members = [];
    private List<Person>? _found;
    private DataSetInfo? _listed;
    private Person? _heir;
    private string _search = "";
    private string? _refusal;

    /// <summary>A new value, as after any change to it, has the people listed afresh.</summary>
    [CascadingParameter]
    private DataSetInfo DataSet { get; set; } = null!;

    [Inject]
    private UserWorkspace Workspace { get; set; } = null!;

    private bool IsOwner => DataSet.Role == Role.Owner;

    protected override Task OnParametersSetAsync()
    {
        if (Workspace.IsAlone || ReferenceEquals(_listed, DataSet))
            return Task.CompletedTask;
        _listed = DataSet;
        return TryAsync(ListAsync);
    }

    private async Task ListAsync() => _members = await Workspace.Sharing.MembersAsync(DataSet.Id);

    private async Task FindAsync()
    {
        var search = _search;
        var people = string.IsNullOrWhiteSpace(search) ? null : await Workspace.Sharing.FindPeopleAsync(search);
        if (search == _search)
            _found = people?.ExceptBy(_members.Select(member => member.Person.Id), person => person.Id).ToList();
    }

    private Task SetAsync(Person person, Role? role) =>
        TryAsync(async () =>
        {
            await Workspace.Sharing.SetAsync(DataSet.Id, person.Id, role);
            _heir = null;
            _search = "";
            _found = null;
            await ListAsync();
        });

    private Task HandOverAsync(Person heir) =>
        TryAsync(async () =>
        {
            _heir = null;
            await Workspace.Sharing.HandOverAsync(DataSet.Id, heir.Id);
            await ListAsync();
        });

    private async Task TryAsync(Func<Task> action)
    {
        try
        {
            _refusal = null;
            await action();
        }
        catch (InputException refused)
        {
            _refusal = refused.Message;
        }
    }
}
