using ForecastDashboard.Analysis.Insights;
using ForecastDashboard.Analysis.Planning.Scenarios;
using ForecastDashboard.Analysis.Review;
using static ForecastDashboard.Engine.Tests.Plan;

namespace ForecastDashboard.Engine.Tests;

public class BridgeTests
{
    private static readonly PeriodSpan Year = PeriodSpan.Of(Period.Year(2022), Frequency.Quarter, default);

    [Fact]
    public void The_bars_sum_to_the_change_and_each_cause_adds_up_across_the_tree()
    {
        var spansChecked = 0;
        RandomCase.ForSeeds(40, random =>
        {
            var data = RandomCase.Data(random, periods: 18);
            data.Actuals = data.Actuals with { Kind = random.AnyOf(Enum.GetValues<SeriesKind>()) };
            var earlier = data.Until(random.Next(14, 18)).Run("drift", 8);
            var from = earlier.Publish(
                new Override(
                    random.AnyOf(earlier.Hierarchy.Series).Key,
                    earlier.Hierarchy.Last + 6,
                    OverrideKind.Percent,
                    0.05
                )
            );
            random.AnyOf(data.Actuals.Rows).Values[13] += 3;
            var later = data.Until(18).Run(random.AnyOf(["drift", "snaive"]), 6);
            var to = later
                .With(new Impact(random.AnyOf(later.Hierarchy.Series).Key, later.Hierarchy.Last + 1, 0.1, true))
                .Freeze("Later", "", later.Options, from, random.Next(2) * 0.3);

            foreach (var span in Bridge.Spans(from, to, random.AnyOf([Frequency.Quarter, Frequency.Year])).All)
            {
                var bridges = later.Hierarchy.Series.Select(series => new Bridge(from, to, series.Key, span)).ToList();
                foreach (var bridge in bridges)
                {
                    var tolerance = 1e-13 * (1 + Math.Abs(bridge.Before) + Math.Abs(bridge.After));
                    Assert.Equal(bridge.Change, bridge.ByCause().Sum(step => step.Change), tolerance);
                    Assert.All(bridge.Splits, split =>
                        Assert.Equal(bridge.Change, bridge.ByPart(split, most: 2).Sum(step => step.Change), tolerance)
                    );
                }

                // Random actuals do not meet a total's second definition, so there a bar is rightly left unexplained.
                if (later.Hierarchy.Shape.Identities.Rows > 0)
                    continue;
                spansChecked++;
                Assert.DoesNotContain(
                    bridges.SelectMany(bridge => bridge.Splits.SelectMany(split => bridge.ByPart(split))),
                    step => step.Series is null
                );
                var causes = bridges.ConvertAll(bridge => bridge.ByCause());
                foreach (
                    var (total, split) in later.Hierarchy.Series.SelectMany(
                        series => series.Splits,
                        (series, split) => (series, split)
                    )
                )
                    Assert.All(causes[total.Index], step =>
                        Assert.Equal(
                            step.Change,
                            split.Parts.Sum(part => part.Sign * causes[part.Series.Index][(int)step.Cause].Change),
                            1e-7
                        )
                    );
            }
        });

        Assert.InRange(spansChecked, 150, int.MaxValue);
    }

    [Fact]
    public void A_surprise_is_new_actuals_in_its_own_period_and_is_carried_forward_after_it() =>
        Assert.Equal([5, 15, 0, 0, 0, 0, 0, 0], Causes(Simple().Publish(), Simple([65], [40]).Publish()));

    [Fact]
    public void A_restatement_is_told_from_new_actuals() =>
        Assert.Equal(
            [0, 0, -2, 0, 0, 0, 0, 0],
            Causes(Simple([62, 60], [40, 40]).Publish(), Simple([60, 60], [40, 40]).Publish())
        );

    [Fact]
    public void Another_model_and_an_override_each_have_their_own_bar() =>
        Assert.Equal(
            [0, 0, 0, -28, 12, 0, 0, 0],
            Causes(
                Simple().Publish(),
                Simple(model: "mean").Publish(new Override(Total, Period.Year(2022), OverrideKind.Add, 12))
            )
        );

    [Fact]
    public void After_a_break_the_cause_is_new_actuals_whoever_marked_it()
    {
        var mark = new BreakMark(Make.Start + 6);
        var from = Simple().Publish(mark);
        var to = Simple([75], [30]).Publish(mark with { Id = Guid.NewGuid(), Author = "Ann" });

        var causes = new Bridge(from, to, A, Year).ByCause().ToDictionary();

        Assert.Equal(0, causes[Cause.Model]);
        Assert.InRange(causes[Cause.CarriedForward], 1, 45);
    }

    [Fact]
    public void New_exchange_rates_are_a_cause_of_their_own()
    {
        // 100 pounds a quarter throughout, while the pound goes from 1.0 to 1.2 in 2022.
        static Vintage At(int quarters, double rate)
        {
            double[] rates = [.. Enumerable.Repeat(1.0, 8), rate];
            var row = new ActualsRow([], [.. rates.Take(quarters).Select(one => 100 * one)]) { Currency = "GBP" };
            var actuals = new Actuals([], Make.Start, [row])
            {
                Rates = new("EUR", Make.Start, new Dictionary<string, double[]> { ["GBP"] = rates }),
            };
            return Hierarchy.From(actuals, Structure.Of()).Run("naive", 4).Publish();
        }

        Assert.Equal([0, 0, 0, 0, 0, 0, 0, 80], Causes(At(8, 1), At(9, 1.2)));
    }

    [Fact]
    public void A_line_that_only_one_vintage_has_counts_as_zero_in_the_other()
    {
        var more = Make.Tree("Line", ("A", [.. Enumerable.Repeat(60.0, 8)]), ("New", [.. Enumerable.Repeat(7.0, 8)]))
            .Run("naive", 4);

        var steps = new Bridge(Simple().Publish(), more.Publish(), Total, Year).ByPart("Line");

        Assert.Equal(
            [("B", -160), ("New", 28), ("A", 0)],
            steps.Select(step => (step.Label, Math.Round(step.Change, 8)))
        );
    }

    [Fact]
    public void Vintages_read_differently_are_refused() =>
        Assert.Contains(
            "differ in frequency",
            Assert
                .Throws<InputException>(() =>
                    Bridge.Spans(
                        Simple().Publish(),
                        Make.One(Period.Month(2021, 1), [1, 2, 3, 4]).Run("naive", 2).Publish(),
                        Frequency.Year
                    )
                )
                .Message
        );

    [Fact]
    public void Damping_moves_a_share_of_the_way_back_where_both_forecast_and_overrides_hold()
    {
        var planned = Simple([80], [40])
            .With(new Override(A, Next + 2, OverrideKind.Set, 90), new Override(B, Next + 2, OverrideKind.Lock));

        Assert.Equal(
            [75, 90, 75, 80],
            planned.DampedToward(Simple().Publish(), 0.25)[A].Mean.Select(value => Math.Round(value, 8))
        );
    }

    [Fact]
    public void A_damped_forecast_adds_up_and_meets_its_overrides()
    {
        var overridden = 0;
        RandomCase.ForSeeds(60, random =>
        {
            var data = RandomCase.Data(random, awkward: true, periods: 18);
            var run = data.Until(18).Run("drift", 4);
            var entry = new Override(
                random.AnyOf(run.Hierarchy.Series).Key,
                run.Hierarchy.Last + 1,
                OverrideKind.Percent,
                0.1
            );
            var planned = run.With(entry);
            if (planned.Targets.Count == 1)
                overridden++;

            var damped = planned.DampedToward(
                data.Until(16).Run("mean", 4).With().Draft("Earlier", "", run.Options),
                random.NextDouble()
            );

            RandomCase.AssertAddsUp(damped);
            var wanted = planned.Forecast.ValueIn(entry.Series, entry.Period);
            Assert.Equal(
                wanted,
                damped.ValueIn(entry.Series, entry.Period),
                1e-9 * (1 + damped.Mean.Values.Max(Math.Abs))
            );
        });

        // The planner leaves out an override that it refuses, and the property would then hold with none.
        Assert.InRange(overridden, 50, int.MaxValue);
    }

    private static double[] Causes(Vintage from, Vintage to) =>
        [.. new Bridge(from, to, Total, Year).ByCause().Select(step => Math.Round(step.Change, 8))];
}
