using ForecastDashboard.Analysis.Planning.Budgets;
using ForecastDashboard.Analysis.Planning.Scenarios;
using ForecastDashboard.App.Components.Frame;
using ForecastDashboard.App.Components.Kit;
using ForecastDashboard.Engine;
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

    /// <summary>The periods that are forecast, at the data's own frequency.</summary>
    protected IEnumerable<(Period, string)> PeriodsAhead =>
        Enumerable
            .Range(0, View.Forecast.Horizon)
            .Select(h => View.Forecast.First + h)
            .Select(period => (period, period.Label()));

    /// <summary>Saves a change. The frame hears of it, as every other tab does, and shows the new forecast.</summary>
    /// <exception cref="InputException">It was refused.</exception>
    private protected Task SaveAsync(PlanChange change) =>
        Plans.ChangeAsync(View.Info.Id, change, View.Fitted, View.Options);

    /// <summary>Adds an entry, and says so where it takes the place of another.</summary>
    /// <exception cref="InputException">It was refused.</exception>
    private protected async Task PutAsync(PlanEntry entry, string reason = "")
    {
        var change = Book.Putting(
            (entry is Adjustment adjustment ? adjustment with { Scenario = ScenarioName } : entry) with
            {
                Reason = reason,
            }
        );
        await SaveAsync(change);
        if (change.Removed is [var replaced] and not [CostMark])
            Snackbar.Add($"Saved, in place of {replaced.Title} by {replaced.Author}.");
    }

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
