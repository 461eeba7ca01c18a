using Microsoft.AspNetCore.Components;

namespace ForecastDashboard.App.Components.Frame;

/// <summary>
/// A page or component inside <see cref="DataSetLayout"/>. It prepares what it shows once for each view, and not at
/// every render.
/// </summary>
public abstract class ViewComponent : ComponentBase
{
    private DataSetView? _built;

    [CascadingParameter]
    private protected DataSetView View { get; set; } = null!;

    [Inject]
    private NavigationManager Navigation { get; set; } = null!;

    protected override Task OnParametersSetAsync()
    {
        if (_built == View)
            return Task.CompletedTask;
        _built = View;
        Build();
        return BuildAsync();
    }

    /// <summary>Has the present view built again, because something else that it depends on has changed.</summary>
    protected void Forget() => _built = null;

    /// <summary>Quick work for a new view.</summary>
    protected virtual void Build() { }

    /// <summary>Slow work for a new view. The view may have changed again by the time it ends.</summary>
    protected virtual Task BuildAsync() => Task.CompletedTask;

    /// <summary>Goes to another view. With <paramref name="replace"/>, Back passes over the present one.</summary>
    private protected void Go(ViewState state, bool replace = false) =>
        Navigation.NavigateTo(state.Url, replace: replace);
}

/// <summary>A page whose route starts with <c>/data/{Id:guid}/</c>.</summary>
[Layout(typeof(DataSetLayout))]
public abstract class DataSetPage : ViewComponent
{
    [Parameter]
    public Guid Id { get; set; }
}
