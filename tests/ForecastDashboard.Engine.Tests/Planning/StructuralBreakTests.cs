using ForecastDashboard.Analysis.Planning;

namespace ForecastDashboard.Engine.Tests;

public class StructuralBreakTests
{
    private static readonly Period Break = Make.Start + 8;

    /// <summary>A total of 100 and 110 by turns, shared 80:20 before the break and 30:60:10 after it.</summary>
    private static FittedRun Paused()
    {
        static double[] Line(double before, double after) =>
            [.. Enumerable.Range(0, 12).Select(t => (t < 8 ? before : after) * (100 + (10 * (t % 2))))];
        return Make.Tree("Line", ("A", Line(0.8, 0.3)), ("B", Line(0.2, 0.6)), ("New", Line(double.NaN, 0.1)))
            .Run("mean", 4);
    }

    [Fact]
    public void Lines_take_their_new_shares_of_a_total_fitted_before_the_break()
    {
        var result = StructuralBreak.Apply(Paused(), new(), new BreakOptions([Break]));

        Assert.Equal(
            [0.375, 3, null],
            result.Factors.Select(factor => factor.Factor is { } value ? Math.Round(value, 9) : (double?)null)
        );
        Assert.Equal([105, 31.5, 63, 10.5], result.Adjusted.Mean.Column(0).Select(value => Math.Round(value, 9)));
        Assert.Equal(84, result.Unadjusted.MeanOf("A"), 1e-9);
        Assert.Equal(Make.Start + 12, result.Adjusted.First);
    }

    [Fact]
    public void Bands_follow_the_adjustment_and_paths_still_add_up()
    {
        var result = StructuralBreak.Apply(Paused(), new(), new BreakOptions([Break]));
        var paths = result.Adjusted.Paths.Joint([0, 1, 2, 3]);

        Assert.Equal(result.Unadjusted.StdDev[0, 0], result.Adjusted.StdDev[0, 0], 1e-6);
        Assert.True(result.Adjusted.StdDev[2, 0] > 2 * result.Unadjusted.StdDev[2, 0]);
        RandomCase.AssertAddsUp(result.Adjusted.Shape, i => paths[i][3, 5]);
    }

    [Fact]
    public void A_fading_break_returns_to_the_old_shares() =>
        Assert.Equal(
            [57.75, 84, 84, 84],
            StructuralBreak
                .Apply(Paused(), new(), new BreakOptions([Break], FadeOver: 2))
                .Adjusted[SeriesKey.Of(("Line", "A"))]
                .Mean.Select(value => Math.Round(value, 9))
        );

    [Fact]
    public void The_total_can_come_from_all_its_history()
    {
        var run = Make.Tree("Line", ("A", [8, 9, 8, 9, 10, 12]), ("B", [2, 1, 2, 1, 30, 28])).Run("naive", 1);

        Assert.Equal(
            40,
            StructuralBreak
                .Apply(run, new(), new BreakOptions([Make.Start + 4], TotalFromAllHistory: true))
                .Adjusted.MeanOf("Total"),
            1e-9
        );
    }

    [Fact]
    public void A_lasting_jump_in_shares_is_suggested_and_a_season_is_not()
    {
        Assert.Equal([Break], StructuralBreak.Suggest(Paused().Hierarchy));
        Assert.Empty(
            StructuralBreak.Suggest(
                Make.Tree(
                    "Line",
                    ("A", [.. Enumerable.Range(0, 20).Select(t => t % 4 == 3 ? 90.0 : 10)]),
                    ("B", [.. Enumerable.Repeat(50.0, 20)])
                )
            )
        );
    }

    [Fact]
    public void A_break_outside_the_history_is_refused() =>
        Assert.Contains(
            "from 2020-Q3 to 2022-Q4",
            Assert
                .Throws<InputException>(() => StructuralBreak.Apply(Paused(), new(), new BreakOptions([Break + 4])))
                .Message
        );
}
