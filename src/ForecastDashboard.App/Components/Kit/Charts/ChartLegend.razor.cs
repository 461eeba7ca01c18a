using System.Globalization;
using Microsoft.AspNetCore.Components;
using MudBlazor;

namespace ForecastDashboard.App.Components.Kit.Charts;

public sealed partial class ChartLegend
{
    [Parameter, EditorRequired]
    public Figure Figure { get; set; } = null!;

    private IEnumerable<Mark> Entries =>
        Figure
            .Marks.Where(mark => mark.InLegend && mark is LineMark or BarMark or DotMark)
            .Concat(Figure.Marks.Where(mark => mark.InLegend && mark is BandMark).Reverse());

    private static string OpacityOf(Mark mark) =>
        (mark is BandMark band ? 1.6 * band.Opacity : 1).ToString(CultureInfo.InvariantCulture);

    private static string KindOf(Mark mark) =>
        mark switch
        {
            LineMark line => $"line {line.Stroke.ToString().ToLowerInvariant()}",
            DotMark dots => dots.Hollow ? "dot hollow" : "dot",
            _ => "area",
        };
}
