using ForecastDashboard.Engine.Evaluation;
using ForecastDashboard.Engine.Models.Options;
using ForecastDashboard.Engine.Runs;

namespace ForecastDashboard.Engine.Tests;

public class BacktestTests
{
    private static readonly ReconcileOptions Plain = Make.Unbounded(Reconciler.None);

    [Fact]
    public void Each_measure_follows_its_definition()
    {
        // Naive forecasts 20 against actuals of 25 and 10. The seasonal differences in training are 2 and 8.
        var scores = Make.One(Make.Start, [10, 12, 11, 13, 12, 20, 25, 10])
            .Run("naive", 2, new())
            .Score(Plain)
            .ByLevel[0]
            .Scores;

        Assert.Equal(Math.Sqrt(62.5), scores[Measure.Rmse].Value, 1e-12);
        Assert.Equal(7.5, scores[Measure.Mae].Value, 1e-12);
        Assert.Equal(1.5, scores[Measure.Mase].Value, 1e-12);
        Assert.Equal(60, scores[Measure.Mape].Value, 1e-12);
        Assert.Equal(40, scores[Measure.Mpe].Value, 1e-12);
        Assert.Equal(((1000.0 / 45) + (2000.0 / 30)) / 2, scores[Measure.Smape].Value, 1e-12);
        Assert.Equal(0, scores[Measure.Coverage80]);
        Assert.Equal(1, scores[Measure.Coverage95]);
    }

    [Theory]
    [InlineData(Transform.None)]
    [InlineData(Transform.Log)]
    public void A_model_scores_the_same_in_a_comparison_as_in_a_backtest(Transform transform)
    {
        // Under logs the range is skewed, so it holds other actuals than a symmetric one would.
        var values = Simulated.Noisy(60, _ => 0, 1).Select(Math.Exp).ToArray();
        var options = new FitOptions { Model = Model.Mean, Transform = transform };
        var run = Simulated.Fit(Make.One(Make.Start, values), options, horizon: 8);

        var backtest = run.Score(Plain).ByLevel[0].Scores;
        var compared = run.CompareModels(run.Hierarchy.Series[0]).Single(score => score.InUse);

        Assert.Equal(3, compared.Origins);
        Assert.Equal(
            [backtest[Measure.Rmse], backtest[Measure.Mae], backtest[Measure.Mase], backtest[Measure.Coverage80]],
            (double?[])[compared.Rmse, compared.Mae, compared.Mase, compared.Coverage80]
        );
    }

    [Fact]
    public void An_undefined_measure_is_left_out_and_counted()
    {
        var accuracy = Make.Tree("Line", ("A", [1, 2, 4, 0]), ("B", [1, 2, 4, 8])).Run("naive", 1, new()).Score(Plain);
        var leaves = accuracy.ByLevel.Single(row => row.Level == "Line").Scores;

        Assert.Equal((50, 1), (leaves[Measure.Mape], leaves.LeftOut(Measure.Mape)));
        Assert.Equal((null, 2), (leaves[Measure.Mase], leaves.LeftOut(Measure.Mase)));
        Assert.Equal(8.0 / 3, accuracy.ByLevel.Single(row => row.Level == "All").Scores[Measure.Mae].Value, 1e-12);
    }

    [Fact]
    public void Origins_lie_a_step_apart_and_the_last_leaves_one_horizon()
    {
        var run = Make.One(Make.Start, [.. Enumerable.Range(0, 20).Select(t => (double)t)])
            .Run(
                "mean",
                2,
                new()
                {
                    Origins = 3,
                    Step = 4,
                    Window = 6,
                }
            );
        var accuracy = run.Score(Plain);

        Assert.Equal([(4, 10), (8, 14), (12, 18)], run.BacktestOrigins.Select(origin => (origin.Start, origin.End)));
        Assert.Equal(
            [3.5, 4.5],
            accuracy.ByHorizon.Where(row => row.Level == "Total").Select(row => row.Scores[Measure.Mae].Value)
        );
        Assert.Equal(Make.Start + 18, accuracy.ForecastAt(2).First);
    }

    [Fact]
    public void Too_short_a_history_is_refused_with_what_it_needs() =>
        Assert.Contains(
            "needs at least 8 periods",
            Assert
                .Throws<InputException>(() =>
                    Make.One(Make.Start, [1, 2, 3, 4, 5]).Run("naive", 4, new() { Origins = 3 }).Score(Plain)
                )
                .Message
        );

    [Theory]
    [InlineData("auto")]
    [InlineData("top-down-average")]
    public void Nothing_at_an_origin_depends_on_what_came_after_it(string method) => RandomCase.ForSeeds(4, random =>
        {
            var (actuals, structure) = RandomCase.Data(random, awkward: true, formulas: false, periods: 28);
            var changed = actuals with
            {
                Rows = [.. actuals.Rows.Select(row => row with { Values = [.. row.Values[..24], -5, 900, 0, 3] })],
            };
            Forecast Past(Actuals data) =>
                Hierarchy
                    .From(data, structure)
                    .Run("auto", 4, new())
                    .Score(new ReconcileOptions { Method = Reconciler.Find(method) })
                    .ForecastAt(0);

            var (one, other) = (Past(actuals), Past(changed));

            Assert.Equal(one.Mean.Values, other.Mean.Values);
            Assert.Equal(one.StdDev.Values, other.StdDev.Values);
        });

    [Fact]
    public void Auto_leaves_the_blend_only_for_a_method_that_is_clearly_better_from_every_origin()
    {
        var known = Make.Tree("Line", ("A", [9, 11, 10, 10, 10, 10]), ("B", [21, 19, 20, 20, 20, 20]));
        BaseForecast At(int periods, double total, double a) => known.Take(periods).Based(total, a, 20);
        MethodChoice Choose(params BaseForecast[] earlier) =>
            MethodChoice.Make(At(6, 30, 10), earlier, new(), Edition.Second);

        var clear = Choose(At(3, 60, 10), At(4, 70, 10));
        var mixed = Choose(At(3, 60, 10), At(4, 30, 15), At(5, 30, 10.5));

        Assert.Same(Reconciler.BottomUp, clear.Method);
        Assert.Contains("in all 2 past forecasts", clear.Reason);
        Assert.Same(Reconciler.WlsRobust, mixed.Method);
    }

    [Fact]
    public void Batches_in_any_order_give_the_run_that_fitting_on_demand_gives()
    {
        var random = new Random(2);
        var hierarchy = Make.Tree(
            "Line",
            [
                .. Enumerable
                    .Range(0, 60)
                    .Select(k =>
                        ($"{k}", Enumerable.Range(0, 24).Select(t => t + (9 * random.NextDouble())).ToArray())
                    ),
            ]
        );
        var onDemand = hierarchy.Run("ets", 4);
        var plan = new RunPlan(hierarchy, onDemand.Options);

        var assembled = plan.Assemble(Enumerable.Range(0, plan.BatchCount).Reverse().Select(batch => plan.Fit(batch)));

        Assert.True(plan.BatchCount > 1);
        Assert.Equal(onDemand.Reconcile(new()).Mean.Values, assembled.Reconcile(new()).Mean.Values);
    }

    [Fact]
    public void Another_method_or_score_refits_nothing()
    {
        var hierarchy = RandomCase.Hierarchy(new Random(8), formulas: false, periods: 24);
        var options = new RunOptions { Horizon = 4, AllFrequencies = true };
        var sets = new RunPlan(hierarchy, options)
            .Fit(0)
            .Sets.Select(set => set with { Fits = [.. hierarchy.Series.Select(_ => set.Fits[0])] });
        var run = new FittedRun(hierarchy, options, sets) { Cancellation = new CancellationToken(canceled: true) };

        Assert.All([Reconciler.Auto, Reconciler.Ols, Reconciler.BottomUp], method =>
            Assert.Equal(4, run.Reconcile(new() { Method = method }).Horizon)
        );
        Assert.Equal(3, run.Score(new() { Method = Reconciler.WlsVar }).Origins);
        Assert.ThrowsAny<OperationCanceledException>(() => run.BaseAt(run.Origin with { Periods = 5 }));
    }
}
