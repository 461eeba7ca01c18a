using ForecastDashboard.App.Components.Kit;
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

    private async Task PublishAsync()
    {
        var name = string.IsNullOrWhiteSpace(_name) ? Suggested : _name;
        var request = new PublishRequest(Guid.NewGuid(), name, View.Shown) { Note = _note, Damping = _damping / 100 };
        var published = await Vintages.PublishAsync(request);
        _name = "";
        _note = "";
        _damping = 0;
        Snackbar.Add($"Published \"{published.Name}\".");
        if (View.State["vintage"] is not null)
            Go(View.State.With("vintage", null), replace: true);
    }
}
