using ForecastDashboard.Analysis.Planning.Scenarios;
using ForecastDashboard.App.Components.Kit;
using ForecastDashboard.App.Components.Kit.Tables;
using ForecastDashboard.Workspace.Services;
using ForecastDashboard.Workspace.UseCases;
using Microsoft.AspNetCore.Components;

namespace ForecastDashboard.App.Components.Plan.Tabs;

public sealed partial class LogTab
{
    private const int Page = 50;
    private const int MaxStepsShown = 4;
    private const int MaxStepsOpened = 100;

    private IReadOnlyList<Logged<PlanChange>>? _log;
    private int _limit = Page;

    [Inject]
    private Preferences Preferences { get; set; } = null!;

    [Inject]
    private Downloads Downloads { get; set; } = null!;

    protected override Task BuildAsync() =>
        PrepareAsync<IReadOnlyList<Logged<PlanChange>>>(
            view => Plans.LogAsync(view.Info.Id, _limit),
            log => _log = log
        );

    private static string ScenarioOf(PlanChange change) =>
        change.Added.Concat(change.Removed).OfType<Adjustment>().FirstOrDefault() is { } entry
            ? PlanBook.TitleOf(entry.Scenario)
            : "";

    private static string ReasonOf(PlanChange change) =>
        change.Undoes is null ? change.Added.ElementAtOrDefault(0)?.Reason ?? "" : "";

    private static string PrefixOf(PlanChange change) => change.Undoes is null ? "" : "Undo: ";

    private string TextOf(PlanChange change) => PrefixOf(change) + PlanWords.Summary(change, View);

    private Task MoreAsync()
    {
        _limit += Page;
        return BuildAsync();
    }

    private async Task SaveCsvAsync() =>
        await Downloads.SaveAsync(
            new TableView(
                $"{View.Info.Name} plan log",
                [new("When (UTC)"), new("By"), new("Scenario"), new("Change"), new("Reason")],
                [
                    .. (await Plans.LogAsync(View.Info.Id)).Select(entry => new TableRow([
                        entry.At.UtcDateTime.ToString("s"),
                        entry.Author,
                        ScenarioOf(entry.Value),
                        TextOf(entry.Value),
                        ReasonOf(entry.Value),
                    ])),
                ]
            )
        );
}
