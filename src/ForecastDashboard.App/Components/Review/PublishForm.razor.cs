using ForecastDashboard.Analysis.Planning.Scenarios;
using ForecastDashboard.App.Components.Plan;
using ForecastDashboard.App.Components.Plan.Editing;
using ForecastDashboard.Workspace.UseCases;
using Microsoft.AspNetCore.Components;
using MudBlazor;

namespace ForecastDashboard.App.Components.Review;

public sealed partial class PublishForm
{
    private string _name = "";
    private string _note = "";
    private double _damping;
    private bool _hasDrafts;
    private (Guid Id, ScenarioForecast Forecast)? _last;

    [Parameter]
    public EventCallback OnPublished { get; set; }

    [Inject]
    private Vintages Vintages { get; set; } = null!;

    [Inject]
    private OverrideDrafts Drafts { get; set; } = null!;

    [Inject]
    private ISnackbar Snackbar { get; set; } = null!;

    /// <summary>"2024-03 forecast", numbered where that is taken.</summary>
    private string Suggested
    {
        get
        {
            var plain = $"{View.Forecast.First.Label()} forecast";
            var name = plain;
            for (var number = 2; Shelf.Named(name) is not null; number++)
                name = $"{plain} {number}";
            return name;
        }
    }

    private string? Obstacle => Vintages.ObstacleTo(View.Shown);

    /// <summary>Only the browser knows of edits from before a reload, so it is asked once it is there.</summary>
    protected override async Task OnAfterRenderAsync(bool firstRender)
    {
        if (!firstRender)
            return;
        _hasDrafts = await Drafts.AreWaitingAsync(View);
        StateHasChanged();
    }

    private async Task PublishAsync()
    {
        if (await RepeatedAsync() is { } already)
        {
            Snackbar.Add($"This forecast is published as \"{already}\". Give a name to publish it again.");
            return;
        }

        var name = string.IsNullOrWhiteSpace(_name) ? Suggested : _name;
        var shown = View.Shown;
        var request = new PublishRequest(Guid.NewGuid(), name, shown) { Note = _note, Damping = _damping / 100 };
        var published = await Vintages.PublishAsync(request);
        _last = (published.Id, shown.Scenario.Result);
        _name = "";
        _note = "";
        _damping = 0;
        Snackbar.Add($"Published \"{published.Name}\".");
        await OnPublished.InvokeAsync();
        if (View.State["vintage"] is not null)
            Go(View.State.With("vintage", null), replace: true);
    }

    /// <summary>
    /// The second half of a double click finds the form emptied by the first. This gives the name of what the first
    /// published; null for any other press.
    /// </summary>
    private async Task<string?> RepeatedAsync()
    {
        var isUntouched = _name == "" && _note == "" && _damping == 0;
        if (!isUntouched || _last is not { } last || !ReferenceEquals(last.Forecast, View.Plan().Result))
            return null;
        return (await Vintages.ListAsync(View.Info.Id)).FirstOrDefault(one => one.Id == last.Id)?.Name;
    }
}
