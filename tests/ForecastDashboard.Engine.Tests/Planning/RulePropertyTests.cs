using ForecastDashboard.Analysis.Insights;
using ForecastDashboard.Analysis.Planning.Scenarios;
using ForecastDashboard.Analysis.Planning.WhatIf;

namespace ForecastDashboard.Engine.Tests;

public class RulePropertyTests
{
    private const int Horizon = 8;

    [Fact]
    public void A_direct_override_is_hit_and_moves_only_its_parts_and_totals_under_any_method() =>
        RandomCase.ForSeeds(150, atLeast: 80, random =>
        {
            var hierarchy =
                random.Next(2) == 0 ? new RandomCompany(random).Hierarchy : RandomCase.Hierarchy(random, awkward: true);
            var run = hierarchy.Run("drift", Horizon);
            var options = new ReconcileOptions { Method = random.AnyOf(Reconciler.All) };
            if (
                hierarchy.Shape.Identities.Rows > 0
                || options.Method == Reconciler.Auto
                || options.Method.WhyNot(run.Base) is not null
            )
                return false;

            var before = run.Reconcile(options);
            var series = random.AnyOf(hierarchy.Series);
            var period = random.AnyOf(
                before
                    .PeriodsAhead(random.AnyOf([hierarchy.Frequency, Frequency.Year]))
                    .DefaultIfEmpty(before.First)
                    .ToList()
            );
            var entry = new Override(series.Key, period, OverrideKind.Add, 1 + random.Next(20))
            {
                Spread = Spreading.Direct,
            };
            var planned = new PlanBook([entry]).Apply(run, options);
            if (planned.Problems.Count > 0)
                return false;

            var value = before.ValueIn(series, period) + entry.Value;
            Assert.Equal(value, planned.Forecast.ValueIn(series, period), 1e-8 * (1 + Math.Abs(value)));
            var own = hierarchy.LeavesOf(series).ToHashSet();
            foreach (var other in hierarchy.Series)
            {
                var untouched = Enumerable
                    .Range(0, Horizon)
                    .Where(h => !entry.Covers(before.First + h) || !own.Overlaps(hierarchy.LeavesOf(other)));
                Assert.All(untouched, h =>
                    Assert.Equal(before.Mean[other.Index, h], planned.Forecast.Mean[other.Index, h])
                );
            }

            if (before.AddsUp)
                RandomCase.AssertAddsUp(planned.Forecast);
            return true;
        });

    [Fact]
    public void Rules_equal_a_plain_evaluation_so_only_what_depends_on_an_override_moves() =>
        RandomCase.ForSeeds(150, random =>
        {
            var model = new PlainModel(random, Horizon);
            var driver = random.AnyOf(
                model.Company.Hierarchy.Series.Where(series => series.Key.LabelIn("Line") == "L0").ToList()
            );
            var factor = 0.5 + random.NextDouble();
            var h = random.Next(Horizon);
            var entry = new Override(driver.Key, model.First + h, OverrideKind.Percent, factor - 1)
            {
                Spread = Spreading.Direct,
            };

            var planned = model.Apply(entry);

            Assert.Empty(planned.Problems);
            var expected = model.Evaluate(driver.Key, h, factor);
            foreach (var series in model.Company.Hierarchy.Series)
            {
                for (var k = 0; k < Horizon; k++)
                    Assert.Equal(model.Sum(expected, series.Key, k), planned.Forecast.Mean[series.Index, k], 1e-7);
            }
        });

    [Fact]
    public void An_impact_and_an_override_of_one_size_give_one_result() =>
        RandomCase.ForSeeds(150, atLeast: 90, random =>
        {
            var model = new PlainModel(random, Horizon);
            var series = random.AnyOf(model.Company.Hierarchy.Series);
            var share = (random.NextDouble() - 0.5) / 5;
            var first = model.First + 4;
            var before = model.Apply();
            var signs = Enumerable.Range(4, 4).Select(h => Math.Sign(before.Forecast.Mean[series.Index, h]));

            var byImpact = model.Apply(new Impact(series.Key, first, share, IsShare: true) { IsDirect = true });
            var byOverride = model.Apply(
                Override.Typed(
                    before,
                    "",
                    series.Key,
                    first.Within(Frequency.Year, default),
                    OverrideKind.Percent,
                    share
                )
            );

            // Where quarters differ in sign, a share of each is not that share of the year.
            if (signs.Distinct().Count() > 1 || byImpact.Problems.Count + byOverride.Problems.Count > 0)
                return false;
            foreach (var (one, other) in byImpact.Forecast.Mean.Values.Zip(byOverride.Forecast.Mean.Values))
                Assert.Equal(one, other, 1e-6);
            return true;
        });

    [Fact]
    public void With_rules_and_many_adjustments_every_target_holds_all_adds_up_and_each_chain_sums() =>
        RandomCase.ForSeeds(80, atLeast: 50, random =>
        {
            var model = new PlainModel(random, Horizon);
            var all = model.Company.Hierarchy.Series;
            Period AnyPeriod() =>
                random.Next(2) == 0 ? model.First + random.Next(Horizon) : model.First.Within(Frequency.Year, default);
            Adjustment AnyOverride(int k) =>
                new Override(
                    random.AnyOf(all).Key,
                    AnyPeriod(),
                    random.AnyOf([OverrideKind.Add, OverrideKind.Lock]),
                    random.Next(-5, 6)
                )
                {
                    Spread = random.AnyOf(Enum.GetValues<Spreading>()),
                    At = DateTimeOffset.UnixEpoch.AddDays(k),
                };

            var planned = model.Apply([
                new Impact(random.AnyOf(all).Key, model.First + 1, 3, false) { IsDirect = true },
                .. Enumerable.Range(0, 4).Select(AnyOverride),
            ]);

            RandomCase.AssertAddsUp(planned.Forecast);
            Assert.All(planned.Targets, target =>
                Assert.Equal(target.Value, planned.Forecast.ValueIn(target.Series, target.Period), 1e-6)
            );
            var chain = NumberChain.Of(planned, random.AnyOf(all), AnyPeriod());
            Assert.Equal(chain.Value, chain.Links.Sum(link => link.Amount), 1e-6);
            return planned.Problems.Count == 0;
        });
}
