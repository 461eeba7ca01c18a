using ForecastDashboard.Analysis.Planning.Scenarios;
using MudBlazor;

namespace ForecastDashboard.App.Components.Plan.Tabs;

public sealed partial class ScenariosTab
{
    private ScenarioComparison? _content;
    private string _name = "";
    private string _copyOf = PlanBook.Baseline;
    private string? _renaming;

    private IReadOnlyList<string> Compared => ScenarioComparison.Compared(View);

    private IEnumerable<(string, string)> Starts =>
        Book.ScenarioNames.Prepend(PlanBook.Baseline).Select(name => (name, PlanBook.TitleOf(name)));

    protected override Task BuildAsync() =>
        PrepareAsync(view => new ScenarioComparison(view), content => _content = content);

    private string EditLink(string name) =>
        (View.State.On("plan") with { Scenario = name == PlanBook.Baseline ? null : name }).Url;

    private void Compare(string name, bool shown) =>
        Go(
            ScenarioComparison.Comparing(View, shown ? Compared.Append(name) : Compared.Where(other => other != name)),
            replace: true
        );

    private async Task CreateAsync()
    {
        var name = _name.Trim();
        await SaveAsync(Book.Creating(name, _copyOf));
        _name = "";
        Snackbar.Add($"You are now working in \"{name}\". Make its changes under Adjust.");
        Go(View.State.With("compare", null) with { Scenario = name });
    }

    private async Task RenameAsync()
    {
        var old = _renaming!;
        var name = _name.Trim();
        var state = View.State;
        await SaveAsync(Book.Renaming(old, name));
        _renaming = null;
        _name = "";
        Go(
            state.With("compare", null) with
            {
                Scenario = state.Scenario == old ? name : state.Scenario,
            },
            replace: true
        );
    }

    private Task DeleteAsync(string name)
    {
        var change = Book.Deleting(name);
        if (View.State.Scenario == name)
            Go(View.State with { Scenario = null }, replace: true);
        return SaveAsync(change);
    }
}
