using ForecastDashboard.App.Components.Kit;
using ForecastDashboard.App.Components.Kit.Tree;
using ForecastDashboard.Engine;
using Microsoft.AspNetCore.Components;

namespace ForecastDashboard.App.Components.Frame;

public sealed partial class TreeScreen
{
    private const int MostTermsWritten = 20;

    [Parameter]
    public RenderFragment? ChildContent { get; set; }

    private bool HasTree => View.Hierarchy.Series.Count > 1;

    private static string Written(Split formula)
    {
        var terms = formula
            .Parts.Take(MostTermsWritten)
            .Select((part, i) => i == 0 || part.Sign < 0 ? part.Signed() : $"+ {part.Label}");
        return string.Join(' ', terms);
    }

    private (string, string, bool) LinkTo(Split split) =>
        ($"By {split.Name}", (View.State with { By = split.Name }).Url, ReferenceEquals(split, View.Split));

    /// <summary>A step of the breadcrumb, divided as it was on the way down.</summary>
    private string UpTo(Trail step)
    {
        var taken = View.Trail.Steps[step.Depth + 1].From;
        return (
            View.State.At(step.Key) with
            {
                By = ReferenceEquals(taken, step.Series.Splits[0]) ? null : taken?.Name,
            }
        ).Url;
    }
}
