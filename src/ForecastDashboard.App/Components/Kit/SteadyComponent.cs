using Microsoft.AspNetCore.Components;

namespace ForecastDashboard.App.Components.Kit;

/// <summary>
/// A control that is rendered again only when it would look different. Each wraps several of MudBlazor's components,
/// which a drill-down would otherwise render for nothing.
/// </summary>
public abstract class SteadyComponent : ComponentBase
{
    private object? _rendered;

    /// <summary>Everything that decides its look, compared by value; null while it must follow every change.</summary>
    protected abstract object? Look { get; }

    protected override bool ShouldRender()
    {
        var previous = _rendered;
        _rendered = Look;
        return _rendered is null || !_rendered.Equals(previous);
    }
}
