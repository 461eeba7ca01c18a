using ForecastDashboard.Engine.Models;
using ForecastDashboard.Engine.Models.Auto;
using ForecastDashboard.Engine.Models.Options;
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
    public void Each_origin_is_calibrated_by_one_batch_and_the_batches_share_them_evenly()
    {
        var batches = Batches(Options);

        var origins = batches.SelectMany(batch => batch.Calibrations).Select(one => one.Origin).ToList();
        Assert.Equal(batches[0].Sets.Select(set => set.Origin).ToHashSet(), [.. origins]);
        Assert.Distinct(origins);
        var fewest = origins.Count / batches.Length;
        Assert.All(batches, batch => Assert.InRange(batch.Calibrations.Count, fewest, fewest + 1));
    }

    [Fact]
    public void A_run_with_no_automatic_model_is_not_calibrated() =>
        Assert.Empty(Batches(Options with { Fit = With("naive") }).SelectMany(batch => batch.Calibrations));

    [Fact]
    public void Ranges_come_from_the_calibration_that_is_stored()
    {
        var batches = Batches(Options);
        var unscaled = batches[0].Sets[0];
        batches[0] = batches[0] with { Calibrations = [new(unscaled.Origin, new Calibration(Factor: 3))] };

        var fit = new RunPlan(Shops, Options).Assemble(batches).Base.Fits[0];

        Assert.Equal(unscaled.Fits[0].StdDev.Select(stdDev => 3 * stdDev), fit.StdDev);
    }

    [Fact]
    public void A_run_that_stores_rounds_takes_the_formula_of_its_release()
    {
        var batches = Array.ConvertAll(Batches(Options), batch => batch with { Calibrations = [] });
        var unscaled = batches[0].Sets[0];

        // 12 forecasts with half the history, and errors twice as large as promised: 2^(0.5 * 12 / (12 + 12)).
        var found = new RoundErrors(Ahead: 3, [.. Enumerable.Repeat(2 * 1.2815515655446004, 9)], History: 4.5);
        batches[1] = batches[1] with
        {
            Rounds = [.. Enumerable.Range(0, 4).Select(k => new FinishedRound(new(unscaled.Origin, k), found))],
        };

        var fit = new RunPlan(Shops, Options).Assemble(batches).Base.Fits[0];

        Assert.Equal(Math.Pow(2, 0.25) * unscaled.Fits[0].StdDev[2], fit.StdDev[2], 1e-9);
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

        Assert.NotEmpty(batches[0].Calibrations);
        AssertAsAlone(new RunPlan(Shops, options).Assemble(batches));
    }

    [Fact]
    public void A_run_that_was_begun_with_final_ranges_and_no_rounds_can_be_finished()
    {
        var options = Options with { Fit = new() { Edition = Edition.First } };
        var batches = Batches(options);
        var whole = FittedRun.Fit(Shops, options);
        batches[0] = new(
            0,
            [
                .. batches[0]
                    .Sets.Select(set => set with { Fits = [.. whole.BaseAt(set.Origin).Fits.Take(set.Fits.Length)] }),
            ]
        );

        AssertAsAlone(new RunPlan(Shops, options).Assemble(batches));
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
