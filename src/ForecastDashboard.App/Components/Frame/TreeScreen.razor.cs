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

    private bool HasLines => View.Hierarchy.Structure.HasLines;

    /// <summary>A tree is drilled one label at a time, so only lines are seen through a slice.</summary>
    private SeriesKey Slice => HasLines ? View.Hierarchy.SliceOf(View.Series) : SeriesKey.Total;

    private string Written(Split formula)
    {
        var terms = formula
            .Parts.Take(MostTermsWritten)
            .Select(View.AsRead)
            .Select((part, i) => i == 0 || part.Sign < 0 ? part.Signed() : $"+ {part.Label}");
        return string.Join(' ', terms);
    }

    /// <summary>She who compares entities goes on doing so from one line to the next.</summary>
    private void Show(SeriesKey series)
    {
        var isBySlice = HasLines && View.Hierarchy.Structure.Slices.Any(columns => columns.Contains(View.State.By));
        Go(View.State.At(series) with { By = isBySlice ? View.State.By : null });
    }

    /// <summary>The same line in another slice, or else the nearest one that the slice has.</summary>
    private void ShowSlice(SeriesKey slice)
    {
        var lines = View.Trail.Steps.Select(step => step.Series).Reverse().Concat(View.Hierarchy.Roots);
        Show(lines.Select(line => View.Hierarchy.Find(line, slice)).First(series => series is not null)!.Key);
    }

    /// <summary>The whole company, each label of the slice, and then the lines above this one.</summary>
    private List<(string Label, string Url)> Breadcrumb()
    {
        var steps = new List<(string, string)>();
        var slice = Slice.Parts;
        for (var depth = 0; slice.Count > 0 && depth <= slice.Count; depth++)
        {
            var wider = SeriesKey.Of([.. slice.Take(depth)]);
            var series = View.Hierarchy.Find(depth < slice.Count ? View.Series : View.Trail.Steps[0].Series, wider)!;
            var state = View.State.At(series.Key) with { By = depth < slice.Count ? slice[depth].Column : null };
            steps.Add((depth == 0 ? "All" : slice[depth - 1].Label, state.Url));
        }

        steps.AddRange((View.Trail.Above?.Steps ?? []).Select(step => (step.Label, UpTo(step))));
        return steps;
    }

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
