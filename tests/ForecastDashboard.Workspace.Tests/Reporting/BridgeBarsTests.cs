using ForecastDashboard.Analysis.Statements;
using ForecastDashboard.Workspace.Reporting;

namespace ForecastDashboard.Workspace.Tests.Reporting;

public sealed class BridgeBarsTests
{
    [Fact]
    public void A_line_is_split_only_where_two_causes_count_and_no_amount_is_lost()
    {
        WaterfallStep[] steps =
        [
            Step("Revenue", -1000),
            Cause("Materials", "volume", 400),
            Cause("Materials", "rate", -30),
            Cause("Materials", "the rest", 0.25),
            Cause("Tax", "volume", 180),
            Cause("Tax", "rate", -3),
            Step("Other (4)", 9) with
            {
                Gathered = 4,
            },
        ];

        Assert.Equal(
            [
                ("Revenue", -1000),
                ("Materials: volume", 400),
                ("Materials: rate", -29.75),
                ("Tax", 177),
                ("4 smaller changes", 9),
            ],
            BridgeBars.Of(steps, Shows).Select(bar => (bar.Label, bar.Change))
        );
    }

    [Theory]
    [InlineData(5, 0.25, 0.125, "A")]
    [InlineData(5, 0.25, 0.375, "ABC")]
    [InlineData(0.25, -0.25, 0.125, "ABC")]
    public void Bars_that_round_to_nothing_are_drawn_only_where_the_chart_needs_them(
        double a,
        double b,
        double c,
        string drawn
    )
    {
        var bars = BridgeBars.Drawn([Step("A", a), Step("B", b), Step("C", c)], Shows);

        Assert.Equal(drawn, string.Concat(bars.Select(bar => bar.Label)));
    }

    private static bool Shows(double amount) => Math.Abs(amount) >= 0.5;

    private static WaterfallStep Step(string label, double change) => new(label, null, change);

    private static WaterfallStep Cause(string line, string cause, double change) =>
        Step($"{line}: {cause}", change) with
        {
            Line = line,
        };
}
