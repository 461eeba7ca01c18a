using System.Text.Json.Nodes;
using ForecastDashboard.App.Components.Kit.Charts;

namespace ForecastDashboard.App.Tests.Kit;

public sealed class FigureTests
{
    [Fact]
    public void A_bridge_labels_every_bar_in_one_unit()
    {
        var steps = new StepsMark("Amount", [21_400_000, 61_200, -312_000, 21_149_200], [true, false, false, true]);
        var figure = new Figure("Bridge", ["From", "A", "B", "To"], [steps], Numbers.Invariant);

        var labels = JsonNode.Parse(figure.ToJson(""))["traces"][0]["text"].AsArray().GetValues<string>();

        Assert.Equal(["21.40m", "+0.06m", "(0.31m)", "21.15m"], labels);
    }
}
