using ForecastDashboard.App.Components.Kit.Tree;
using ForecastDashboard.Engine;
using Microsoft.AspNetCore.Components;

namespace ForecastDashboard.App.Components.Frame;

public sealed partial class SlicePicker
{
    private const int MaxListed = 40;

    private IReadOnlyList<(Slices Dimension, Func<SeriesKey, bool> IsLacking)> _dimensions = [];

    [Parameter, EditorRequired]
    public Hierarchy Hierarchy { get; set; } = null!;

    /// <summary>The slice on show; <see cref="SeriesKey.Total"/> for the whole company.</summary>
    [Parameter]
    public SeriesKey Value { get; set; } = SeriesKey.Total;

    /// <summary>Gives only slices in which some line has a posting.</summary>
    [Parameter]
    public EventCallback<SeriesKey> ValueChanged { get; set; }

    protected override void OnParametersSet() =>
        _dimensions = [.. Slices.Of(Hierarchy).Select(dimension => (dimension, LackingIn(dimension)))];

    private static string TextOf(SeriesKey member) =>
        member.Parts.Count == 0 ? "All" : string.Join(" / ", member.Parts.Select(part => part.Label));

    private Func<SeriesKey, bool> LackingIn(Slices dimension) =>
        member =>
        {
            var slice = dimension.With(Value, member);
            return Hierarchy.Roots.All(line => Hierarchy.Find(line, slice) is null);
        };

    private Task PickAsync(Slices dimension, SeriesKey member) =>
        ValueChanged.InvokeAsync(dimension.With(Value, member));
}
