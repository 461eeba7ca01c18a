using ForecastDashboard.Engine.Models;
using ForecastDashboard.Engine.Models.Auto;
using ForecastDashboard.Engine.Runs;
using static ForecastDashboard.Engine.Tests.Simulated;

namespace ForecastDashboard.Engine.Tests;

public sealed class SharedCalibrationTests
{
    private static readonly Hierarchy Shops = Make.Tree(
        "Region/Shop",
        January,
        [.. Enumerable.Range(0, 50).Select(k => ($"R{k % 3}/S{k}", Noisy(24, Sales, 20, k)))]
    );

    private static readonly RunOptions Options = new() { Horizon = 3 };

    [Fact]
    public void Each_round_is_done_by_one_batch_and_the_batches_share_them_evenly()
    {
        var batches = Batches(Options);

        var rounds = batches.SelectMany(batch => batch.Rounds).Select(round => round.Round).ToList();
        Assert.Equal(Calibration.Rounds * batches[0].Sets.Count, rounds.Distinct().Count());
        Assert.Distinct(rounds);
        Assert.All(batches, batch =>
            Assert.InRange(batch.Rounds.Count, rounds.Count / batches.Length, (rounds.Count / batches.Length) + 1)
        );
    }

    [Fact]
    public void A_run_with_no_automatic_model_does_no_rounds() =>
        Assert.Empty(Batches(Options with { Fit = With("naive") }).SelectMany(batch => batch.Rounds));

    [Fact]
    public void Ranges_come_from_the_rounds_that_the_batches_hold()
    {
        var batches = Batches(Options)
            .Select(batch =>
                batch with
                {
                    Rounds = [.. batch.Rounds.Select(round => round with { Found = new(3, [], 0) })],
                }
            )
            .ToArray();

        var fit = new RunPlan(Shops, Options).Assemble(batches).Base.Fits[0];

        Assert.Equal(batches[0].Sets[0].Fits[0].StdDev, fit.StdDev);
        Assert.NotEqual(new HierarchyFitter(Shops, Options.Fit, 3).Fit(0).StdDev, fit.StdDev);
    }

    [Theory]
    [InlineData("auto", "naive")]
    [InlineData("naive", "auto")]
    public void Only_automatic_fits_are_calibrated_whether_by_the_run_or_by_a_pin(string model, string pinned)
    {
        var options = Options with
        {
            Fit = With(model) with { Pins = [new(Shops.Named("R1").Key, Model.Find(pinned), Branch: true)] },
        };
        var batches = Batches(options);

        Assert.NotEmpty(batches[0].Rounds);
        AssertAsAlone(new RunPlan(Shops, options).Assemble(batches));
    }

    [Fact]
    public void A_run_that_was_begun_with_final_ranges_and_no_rounds_can_be_finished()
    {
        var (batches, whole) = (Batches(Options), FittedRun.Fit(Shops, Options));
        batches[0] = new(
            0,
            [
                .. batches[0]
                    .Sets.Select(set => set with { Fits = [.. whole.BaseAt(set.Origin).Fits.Take(set.Fits.Length)] }),
            ]
        );

        AssertAsAlone(new RunPlan(Shops, Options).Assemble(batches));
    }

    private static FitBatch[] Batches(RunOptions options)
    {
        var plan = new RunPlan(Shops, options);
        Assert.True(plan.BatchCount > 2);
        return [.. Enumerable.Range(0, plan.BatchCount).Select(batch => plan.Fit(batch))];
    }

    private static void AssertAsAlone(FittedRun run) => Assert.All([run.Origin, run.BacktestOrigins[0]], origin =>
        {
            var alone = new HierarchyFitter(run.TrainingAt(origin), run.Options.Fit, origin.Horizon);
            Assert.Equal(
                Shops.Series.SelectMany(series => alone.Fit(series.Index).StdDev),
                run.BaseAt(origin).Fits.SelectMany(fit => fit.StdDev)
            );
        });
}
