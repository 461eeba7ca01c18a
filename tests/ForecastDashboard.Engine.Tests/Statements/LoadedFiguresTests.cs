using ForecastDashboard.Analysis.Planning.Budgets;
using ForecastDashboard.Analysis.Review;
using ForecastDashboard.Analysis.Statements;

namespace ForecastDashboard.Engine.Tests;

public class LoadedFiguresTests
{
    private static readonly Hierarchy Shops = Make.Tree(
        "Region * Product",
        ("North/Tea", [1, 2, 3, 4]),
        ("North/Cake", [1, 2, 3, 4]),
        ("South/Tea", [1, 2, 3, 4]),
        ("South/Cake", [1, 2, 3, 4])
    );

    [Fact]
    public void Every_series_is_the_signed_sum_of_the_rows_in_it_posted_or_not()
    {
        var unposted = 0;
        RandomCase.ForSeeds(60, random =>
        {
            var company = new RandomCompany(random);
            var hierarchy = company.Hierarchy;
            var elsewhere = company.Rows.Select(row => row with { Labels = [.. row.Labels.SkipLast(1), "New"] });
            var rows = company.Rows.Concat(elsewhere.DistinctBy(row => string.Join('/', row.Labels)));
            var budgeted = rows.Where(_ => random.Next(3) > 0).Append(company.Rows[0]).Distinct().ToList();
            var lines = budgeted.SelectMany(row =>
                Enumerable
                    .Range(0, 4)
                    .Select(t => new BudgetLine(
                        SeriesKey.Of([.. company.Columns.Zip(row.Labels)]),
                        Make.Start + t,
                        row.Values[t]
                    ))
            );
            unposted += budgeted.Count(row => row.Labels[^1] == "New");

            var figures = new LoadedFigures(new("Budget", [.. lines]), hierarchy);

            var span = new PeriodSpan(Make.Start + 1, Make.Start + 2, null);
            Assert.All(hierarchy.Series, series =>
                Assert.Equal(
                    budgeted.Sum(row => company.Weight(series.Key, row) * (row.Values[1] + row.Values[2])),
                    figures.In(series, span),
                    1e-9
                )
            );
        });

        Assert.InRange(unposted, 100, int.MaxValue);
    }

    [Fact]
    public void What_is_left_out_is_zero_and_what_is_not_divided_has_no_figure()
    {
        var budget = Shops.Budget(("North", "2021", 40), ("South / Tea", "2021-Q1", 7), ("South / Tea", "2021-Q4", 1));

        Assert.Equal(48, budget.In(Shops, "Total", "2021"));
        Assert.Equal(0, budget.In(Shops, "South / Cake", "2021"));
        Assert.Equal(7, budget.In(Shops, "South", "2021-Q1"));
        Assert.Equal(double.NaN, budget.In(Shops, "Total", "2021-Q1"));
        Assert.Equal(double.NaN, budget.In(Shops, "Product=Tea", "2021"));
        Assert.Equal(double.NaN, budget.In(Shops, "Total", "2020"));
    }

    [Fact]
    public void A_total_leaves_its_rest_to_the_parts_that_have_none()
    {
        var budget = Shops.Budget(("Total", "2021", 100), ("North", "2021", 70));

        Assert.Equal(30, budget.In(Shops, "South", "2021"));
        Assert.Equal(100, budget.Facts().Sum(fact => fact.Value));
        Assert.True(Assert.Single(budget.Disagreements).HasRoom);
    }

    [Fact]
    public void Totals_that_cross_each_stand_and_count_once()
    {
        var budget = Shops.Budget(
            ("North", "2021", 70),
            ("South", "2021", 30),
            ("Product=Tea", "2021", 45),
            ("Product=Cake", "2021", 55)
        );

        Assert.Equal(
            [70, 45, 100],
            new[] { "North", "Product=Tea", "Total" }.Select(series => budget.In(Shops, series, "2021"))
        );
    }

    [Fact]
    public void A_saved_total_that_disagrees_with_all_its_parts_stands_as_it_was_saved()
    {
        var budget = Shops.Budget(
            ("North / Tea", "2021", 10),
            ("North / Cake", "2021", 20),
            ("North", "2021", 35),
            ("South", "2021", 5)
        );

        Assert.Equal((35, 40), (budget.In(Shops, "North", "2021"), budget.In(Shops, "Total", "2021")));
        Assert.Contains(
            "parts do not come to: North",
            Assert.Single(Shops.Against(budget).Table().Notes, note => note.Contains("states"))
        );
    }

    [Fact]
    public void A_forecast_made_elsewhere_follows_on_from_the_actuals()
    {
        var data = Make.One(Make.Start, [10, 20]);
        var actuals = data.Against(null).Current;
        BudgetLine[] lines = [new(SeriesKey.Total, Make.Start + 2, 31), new(SeriesKey.Total, Make.Start + 3, 42)];

        Assert.Equal(103, new LoadedFigures(new("Sales team", lines), data, actuals).In(data, "Total", "2020"));
    }

    [Fact]
    public void A_year_s_balance_is_its_closing_one()
    {
        var data = Make.One(Make.Start, [10, 20], SeriesKind.Balance);
        var budget = data.Budget(("Total", "2020", 50));

        Assert.Equal((50, 50), (budget.In(data, "Total", "2020"), budget.In(data, "Total", "2020-Q4")));
        Assert.Equal(double.NaN, budget.In(data, "Total", "2020-Q2"));
    }
}
