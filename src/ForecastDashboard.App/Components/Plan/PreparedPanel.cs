using ForecastDashboard.Analysis.Insights;
using ForecastDashboard.Analysis.Planning.Scenarios;
using ForecastDashboard.App.Components.Frame;
using ForecastDashboard.App.Components.Kit;
using ForecastDashboard.Engine;
using ForecastDashboard.Workspace.Basics;
using ForecastDashboard.Workspace.UseCases;
using Microsoft.AspNetCore.Components;
using MudBlazor;

namespace ForecastDashboard.App.Components.Plan;

/// <summary>A part of a screen whose content is worked out off the tab's thread.</summary>
public abstract class PreparedPanel : ViewComponent
{
    private int _turn;

    /// <summary>Why there is nothing to show.</summary>
    protected string? Failure { get; private set; }

    /// <summary>Makes the content for the present view, and shows it unless a later call has begun by then.</summary>
    private protected async Task PrepareAsync<T>(Func<DataSetView, Task<T>> make, Action<T?> show)
        where T : class
    {
        var turn = ++_turn;
        var view = View;
        (T? Content, string? Failure) made;
        try
        {
            made = (await Task.Run(() => make(view)), null);
        }
        catch (InputException refused)
        {
            made = (null, view.Numbers.Say(refused.Problem));
        }

        if (turn != _turn)
            return;
        Failure = made.Failure;
        show(made.Content);
    }

    private protected Task PrepareAsync<T>(Func<DataSetView, T> make, Action<T?> show)
        where T : class => PrepareAsync(view => Task.FromResult(make(view)), show);
}

/// <summary>A part of the Plan screen, which reads and changes the scenario on show.</summary>
public abstract class PlanPanel : PreparedPanel
{
    /// <summary>The entries that were there when the panel opened, that it saved, or that it has told of.</summary>
    private readonly HashSet<Guid> _known = [];

    [Inject]
    private protected Plans Plans { get; set; } = null!;

    [Inject]
    private protected ISnackbar Snackbar { get; set; } = null!;

    private protected PlanBook Book => View.Plan().Book;

    private protected ScenarioForecast Result => View.Plan().Result;

    protected string ScenarioName => View.Plan().Scenario;

    /// <summary>Whether the scenario on show can take adjustments from this person.</summary>
    protected bool CanAdjust => View.Info.CanEdit && ScenarioName != PlanBook.Untouched;

    /// <summary>
    /// The units in which amounts are typed, in brackets for the end of a sentence; empty where there are none.
    /// </summary>
    protected string TypedUnits => PlanWords.AsTyped(View.Numbers).Units is { Length: > 0 } units ? $" ({units})" : "";

    /// <summary>What an amount of the selected series is multiplied by, to be shown or to be stored.</summary>
    protected int SeriesSign => View.SignOf(View.Series);

    /// <summary>The periods that are forecast, at the data's own frequency.</summary>
    protected IEnumerable<(Period, string)> PeriodsAhead =>
        Enumerable
            .Range(0, View.Forecast.Horizon)
            .Select(h => View.Forecast.First + h)
            .Select(period => (period, period.Label()));

    /// <summary>The same for the end of something that may last.</summary>
    protected IEnumerable<(Period?, string)> Endings =>
        PeriodsAhead.Select(choice => ((Period?)choice.Item1, choice.Item2)).Prepend((null, "It lasts"));

    /// <summary>The selected series in a period, as a field's placeholder: "now 1,200".</summary>
    protected string NowIn(Period period)
    {
        var value = SeriesSign * View.Forecast.ValueIn(View.Series, period);
        return $"now {PlanWords.AsTyped(View.Numbers).For([value]).Cell(value)}";
    }

    /// <summary>Saves a change. The frame hears of it, as every other tab does, and shows the new forecast.</summary>
    /// <exception cref="InputException">It was refused.</exception>
    private protected Task SaveAsync(PlanChange change) =>
        Plans.ChangeAsync(View.Info.Id, change, View.Fitted, View.Options);

    /// <summary>The change that puts these adjustments in the scenario on show.</summary>
    private protected Proposal Proposing(params IEnumerable<Adjustment> entries) =>
        new(Book.Putting([.. entries.Select(entry => entry with { Scenario = ScenarioName })]));

    /// <summary>
    /// Saves a change, and says so where it takes the place of another entry. One that was saved elsewhere while the
    /// panel was open is replaced only at the second asking.
    /// </summary>
    /// <exception cref="InputException">It was refused.</exception>
    private protected async Task PutAsync(Proposal proposal, string reason)
    {
        var (added, replaced) = proposal.Change;
        var rival = replaced.FirstOrDefault(entry => !_known.Contains(entry.Id));
        _known.UnionWith(replaced.Concat(added).Select(entry => entry.Id));
        if (rival is not null)
        {
            throw new StaleException(
                $"Your change was not saved, because {rival.Author} has since set {rival.Title} "
                    + $"({PlanWords.Sentence(rival, View)}). Save yours again to replace it."
            );
        }

        await SaveAsync(proposal.Change with { Added = [.. added.Select(entry => entry with { Reason = reason })] });
        if (replaced is [var first, ..])
        {
            var others = replaced.Count > 1 ? $", and {replaced.Count - 1} more" : "";
            Snackbar.Add($"Saved, in place of {first.Title} by {first.Author}{others}.");
        }
    }

    /// <summary>Lets what is in the plan now be replaced with no warning, since she has seen it.</summary>
    protected void AcknowledgePlan() => _known.UnionWith(Book.Entries.Select(entry => entry.Id));

    protected override void OnInitialized() => AcknowledgePlan();

    /// <summary>Runs what a lone button does, and shows a refusal until it is closed.</summary>
    protected async Task AttemptAsync(Func<Task> action)
    {
        try
        {
            await action();
        }
        catch (InputException refused)
        {
            Snackbar.Add(View.Numbers.Say(refused.Problem), Severity.Normal, options =>
                (options.RequireInteraction, options.ShowCloseIcon) = (true, true)
            );
        }
    }
}
