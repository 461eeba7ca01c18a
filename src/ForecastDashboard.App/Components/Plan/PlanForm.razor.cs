using ForecastDashboard.Engine;
using Microsoft.AspNetCore.Components;

namespace ForecastDashboard.App.Components.Plan;

public sealed partial class PlanForm
{
    private string _reason = "";
    private Problem? _refusal;
    private bool _busy;

    [Parameter, EditorRequired]
    public string Label { get; set; } = "";

    /// <summary>The text of the button.</summary>
    [Parameter, EditorRequired]
    public string Submit { get; set; } = "";

    /// <summary>Takes the reason, and throws <see cref="InputException"/> to refuse.</summary>
    [Parameter, EditorRequired]
    public EventCallback<string> OnSubmit { get; set; }

    /// <summary>The text of a second button, which saves nothing.</summary>
    [Parameter]
    public string? Second { get; set; }

    [Parameter]
    public EventCallback OnSecond { get; set; }

    [Parameter]
    public bool AsksReason { get; set; } = true;

    [Parameter]
    public bool Disabled { get; set; }

    [Parameter]
    public RenderFragment? ChildContent { get; set; }

    private async Task SubmitAsync()
    {
        if (AsksReason && string.IsNullOrWhiteSpace(_reason))
            throw new InputException("Give a reason, so that the log explains itself.");
        await OnSubmit.InvokeAsync(_reason.Trim());
        _reason = "";
    }

    private async Task AttemptAsync(Func<Task> action)
    {
        if (_busy)
            return;
        _busy = true;
        _refusal = null;
        try
        {
            await action();
        }
        catch (InputException refused)
        {
            _refusal = refused.Problem;
        }
        finally
        {
            _busy = false;
        }
    }
}
