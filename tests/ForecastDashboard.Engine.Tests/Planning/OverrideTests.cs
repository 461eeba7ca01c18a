using ForecastDashboard.Analysis.Insights;
using ForecastDashboard.Analysis.Planning.Scenarios;
using ForecastDashboard.Analysis.Review;
using static ForecastDashboard.Engine.Tests.Plan;

namespace ForecastDashboard.Engine.Tests;

public class OverrideTests
{
    [Fact]
    public void Overrides_of_every_kind_are_hit_exactly_and_every_total_still_adds_up() =>
        RandomCase.ForSeeds(150, random =>
        {
            var (actuals, structure) = RandomCase.Data(random, awkward: true, periods: random.Next(14, 18));
            var run = Hierarchy
                .From(actuals with { Kind = random.AnyOf(Enum.GetValues<SeriesKind>()) }, structure)
                .Run("drift", 8);
            var options = Make.Unbounded(
                random.AnyOf([
                    .. new[]
                    {
                        Reconciler.BottomUp,
                        Reconciler.TopDownForecast,
                        Reconciler.Ols,
                        Reconciler.WlsVar,
                        Reconciler.MinTShrink,
                    }.Where(method => method.WhyNot(run.Hierarchy) is null),
                ])
            );
            var before = run.Reconcile(options);

            // One override a year, on a quarter or on the whole of it, so that none contradicts another.
            var entries = Outlook
                .Periods(before, Frequency.Year)
                .ConvertAll(year => new Override(
                    random
                        .AnyOf([
                            .. run.Hierarchy.Series.Where(series =>
                                run.Hierarchy.Shape.Summing.Values(series.Index).ContainsAnyExcept(0)
                            ),
                        ])
                        .Key,
                    random.Next(2) == 0 ? year.Period : run.Hierarchy.First + year.Last,
                    random.AnyOf(Enum.GetValues<OverrideKind>()),
                    random.NextDouble() - 0.3
                )
                {
                    MadeFrom = before.First,
                });
            var planned = new PlanBook(entries).Apply(run, options);

            Assert.Empty(planned.Problems);
            RandomCase.AssertAddsUp(planned.Forecast);
            Assert.All(entries, entry =>
            {
                var was = before.ValueIn(entry.Series, entry.Period);
                var wanted = entry.Kind switch
                {
                    OverrideKind.Set => entry.Value,
                    OverrideKind.Add => was + entry.Value,
                    OverrideKind.Percent => was + (Math.Abs(was) * entry.Value),
                    _ => was,
                };
                var size = run
                    .Hierarchy.Shape.Summing.Indices(run.Hierarchy[entry.Series].Index)
                    .ToArray()
                    .Sum(leaf => Math.Abs(planned.Forecast.ValueIn(run.Hierarchy.Series[leaf].Key, entry.Period)));
                Assert.Equal(
                    wanted,
                    planned.Forecast.ValueIn(entry.Series, entry.Period),
                    1e-9 * Math.Max(1, Math.Max(size, Math.Abs(was)))
                );
            });
        });

    [Fact]
    public void The_rest_moves_by_the_least_and_other_periods_not_at_all()
    {
        var planned = Simple().With(new Override(A, Next, OverrideKind.Add, 10));

        Assert.Equal([70, 60, 60, 60], planned.Path(A));
        Assert.Equal([35, 40, 40, 40], planned.Path(B));
        Assert.Equal("A", planned.MovedByOverrides(3)[0].Series.Name);
    }

    [Fact]
    public void A_locked_total_makes_the_other_line_give_way() =>
        Assert.Equal(
            34,
            Simple()
                .With(new Override(A, Next, OverrideKind.Percent, 0.1), new Override(Total, Next, OverrideKind.Lock))
                .Path(B)[0]
        );

    [Fact]
    public void A_year_under_way_counts_its_actuals() =>
        Assert.Equal(
            [50, 50, 50, 62],
            Simple([62], [40]).With(new Override(A, Period.Year(2022), OverrideKind.Set, 212)).Path(A)
        );

    [Fact]
    public void An_addition_to_a_year_keeps_its_pace_as_quarters_become_actuals()
    {
        var entry = new Override(A, Period.Year(2022), OverrideKind.Add, 30) { MadeFrom = Next + 1 };

        Assert.Equal([70, 70, 70, 60], Simple([60], [40]).With(entry).Path(A));
        Assert.Equal([70, 60, 60, 60], Simple([60, 60, 60], [40, 40, 40]).With(entry).Path(A));
    }

    [Fact]
    public void A_conflict_is_refused_by_name_and_period()
    {
        var book = new PlanBook([new Override(A, Next, OverrideKind.Lock), new Override(B, Next, OverrideKind.Lock)]);

        var refusal = Assert.Throws<InputException>(() =>
            book.Check(book.Putting(new Override(Total, Next, OverrideKind.Set, 125)), Simple(), new())
        );

        Assert.All(["A in 2022-Q1, locked at 60", "B in 2022-Q1, locked at 40", "Total in 2022-Q1, set to 125"], name =>
            Assert.Contains(name, refusal.Message)
        );
    }

    [Fact]
    public void An_override_whose_period_has_actuals_is_idle_and_a_new_one_there_is_refused()
    {
        var (run, entry) = (Simple([62], [40]), new Override(A, Next, OverrideKind.Set, 1));

        Assert.Empty(run.With(entry).Adjustments);
        Assert.Contains(
            "2022-Q1 now has actuals",
            Assert.Throws<InputException>(() => PlanBook.Empty.Check(PlanBook.Empty.Putting(entry), run, new())).Message
        );
    }

    [Fact]
    public void Overrides_that_new_actuals_make_impossible_are_reported_and_block_publishing()
    {
        var run = Simple([300], [40]);
        var planned = run.With(new Override(A, Period.Year(2022), OverrideKind.Set, 240));

        Assert.Contains("A in 2022", Assert.Single(planned.Problems).ToString());
        Assert.Throws<InputException>(() => planned.Freeze("March", "", run.Options));
    }
}
