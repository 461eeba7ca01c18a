using ForecastDashboard.App.Components.Frame;
using ForecastDashboard.App.Components.Kit;
using ForecastDashboard.Engine;
using ForecastDashboard.Workspace.UseCases;
using Microsoft.AspNetCore.Components;

namespace ForecastDashboard.App.Components.Plan;

public sealed partial class LivePreview
{
    private (DataSetView View, object? Inputs)? _shownFor;
    private ChangeEffects? _effects;
    private string? _refusal;
    private bool _isWorking;

    /// <summary>Everything in the form that decides the change, compared by value.</summary>
    [Parameter, EditorRequired]
    public object? Inputs { get; set; }

    /// <summary>Makes the change, or throws <see cref="InputException"/> while the form is not complete.</summary>
    [Parameter, EditorRequired]
    public Func<Proposal> Propose { get; set; } = null!;

    [Inject]
    private Plans Plans { get; set; } = null!;

    /// <summary>One preview is worked out at a time, so that quick typing on a large plan queues no more.</summary>
    protected override async Task OnParametersSetAsync()
    {
        if (_isWorking)
            return;
        _isWorking = true;
        try
        {
            while (!Equals(_shownFor, (View, Inputs)))
            {
                _shownFor = (View, Inputs);
                await RefreshAsync(View);
            }
        }
        finally
        {
            _isWorking = false;
        }
    }

    private async Task RefreshAsync(DataSetView view)
    {
        _refusal = null;
        _effects = null;
        if (Proposed() is not { } proposal)
            return;
        try
        {
            _effects = await Task.Run(() => new ChangeEffects(view, Plans.Try(view.Shown, proposal.Change)));
        }
        catch (InputException refused)
        {
            _refusal = view.Numbers.Say(refused.Problem);
        }
    }

    private Proposal? Proposed()
    {
        try
        {
            return Propose();
        }
        catch (InputException)
        {
            return null;
        }
    }
}
