using ForecastDashboard.Analysis.Planning.Scenarios;
using ForecastDashboard.App.Components.Frame;
using ForecastDashboard.App.Components.Plan.Editing;
using ForecastDashboard.Engine;
using ForecastDashboard.Files.Writing;
using ForecastDashboard.Workspace.UseCases;

namespace ForecastDashboard.App.Components.Plan;

/// <summary>The forecast on show, with the plan that made it.</summary>
/// <param name="Book">The whole plan, as it was when the forecast was made.</param>
/// <param name="Scenario">The scenario's name there.</param>
/// <param name="Result">Its forecast, stage by stage.</param>
internal sealed record PlannedScenario(PlanBook Book, string Scenario, ScenarioForecast Result)
    : AppliedScenario(Result.Forecast, NameOf(Scenario, Result))
{
    private static string? NameOf(string scenario, ScenarioForecast result) =>
        scenario == PlanBook.Baseline && result.Adjustments.Count == 0
            ? null
            : PlanBook.TitleOf(scenario) + (result.Problems.Count > 0 ? " (only partly applied)" : "");
}

/// <summary>Gives every screen the forecast under the saved plan.</summary>
internal sealed class PlanScenarios(Plans plans) : IScenarios
{
    public async Task<IReadOnlyList<string>> NamesAsync(Guid dataSet)
    {
        var book = await plans.GetAsync(dataSet);
        return book.Entries.OfType<Adjustment>().Any()
            ? [.. book.ScenarioNames, PlanBook.Untouched]
            : book.ScenarioNames;
    }

    public async Task<AppliedScenario> ApplyAsync(Guid dataSet, FittedRun run, ReconcileOptions options, string? name)
    {
        var book = await plans.GetAsync(dataSet);
        var result = await Task.Run(() => book.Apply(run, options, name));
        return new PlannedScenario(book, name ?? PlanBook.Baseline, result) { Breaks = result.Breaks };
    }
}

internal static class PlanViews
{
    public static IServiceCollection AddPlanning(this IServiceCollection services) =>
        services
            .AddScoped<Plans>()
            .AddScoped<Vintages>()
            .AddScoped<OverrideDrafts>()
            .AddScoped<IScenarios, PlanScenarios>();

    /// <summary>The plan behind the view. Where the URL's scenario could not be had, it is one with nothing in it.</summary>
    public static PlannedScenario Plan(this DataSetView view) =>
        view.Shown.Scenario as PlannedScenario
        ?? new(PlanBook.Empty, PlanBook.Untouched, new(view.Forecast, view.Forecast, view.Forecast, view.Forecast));

    /// <summary>The adjustments in force, in words.</summary>
    public static IReadOnlyList<Assumption> Assumptions(this DataSetView view) =>
        [
            .. view.Plan()
                .Result.Adjustments.Select(entry => new Assumption(
                    PlanWords.KindOf(entry),
                    PlanWords.Signed(entry, view.Numbers)
                )),
        ];
}
