using ForecastDashboard.Analysis.Planning.Budgets;
using ForecastDashboard.Analysis.Review;
using ForecastDashboard.Analysis.Statements;
using ForecastDashboard.Engine.Hierarchies;

namespace ForecastDashboard.Engine.Tests;

public class StatementTests
{
    /// <summary>Six quarters, to 2021-Q2.</summary>
    private static readonly Hierarchy Firm = Make.Statement(
        "Profit = Revenue - Wages - Rent",
        ("Revenue", [90, 94, 91, 97, 100, 110]),
        ("Wages", [50, 51, 53, 52, 55, 66]),
        ("Rent", [10, 10, 10, 10, 10, 10])
    );

    [Fact]
    public void A_variance_is_positive_where_it_is_favourable_in_every_span()
    {
        var table = Firm.Against(Quarterly(Firm, ("Revenue", 100), ("Wages", 60))).Table();

        Assert.Equal(["Revenue", "Wages", "Rent", "Profit", "Profit %"], table.Rows.Select(row => row.Label));
        Assert.Equal([110, 100, 10, 94], table.Row("Revenue")[StatementSpan.Period].Rounded());
        Assert.Equal([121, 120, -1, 101], table.Row("Wages")[StatementSpan.YearToDate].Rounded());
        Assert.Equal([137, 160, -23, 126], table.Row("Profit")[StatementSpan.Year].Rounded());
        Assert.Equal([35, 34, 34, 34], table.Row("Profit").ByPeriod);
        Assert.Equal(137.0 / 430 - 0.4, table.Row("Profit %")[StatementSpan.Year].Variance, 1e-12);
        Assert.Equal((2, 4), (table.Source.Periods.ActualColumns, table.Source.Periods.Columns.Count));
    }

    [Fact]
    public void A_line_with_no_budget_has_zero_and_is_listed()
    {
        var table = Firm.Against(Quarterly(Firm, ("Revenue", 100), ("Wages", 60))).Table();

        Assert.Equal([10, 0, -10, 10], Assert.Single(table.Unbudgeted)[StatementSpan.Period].Rounded());
    }

    [Fact]
    public void Costs_read_alike_whichever_sign_they_are_stored_with()
    {
        var negative = Make.Statement(
            "Profit = Revenue + Wages + Rent",
            [
                .. Firm.Leaves.Select(leaf =>
                    (
                        leaf.Name,
                        Firm.ActualsOf(leaf)
                            .ToArray()
                            .Select(value => leaf.Name == "Revenue" ? value : -value)
                            .ToArray()
                    )
                ),
            ]
        );

        var expected = Firm.Against(Quarterly(Firm, ("Revenue", 100), ("Wages", 60))).Table();
        var table = negative.Against(Quarterly(negative, ("Revenue", 100), ("Wages", -60))).Table();

        Assert.Equal(
            expected.Rows.SelectMany(row => row[StatementSpan.Year].Rounded()),
            table.Rows.SelectMany(row => row[StatementSpan.Year].Rounded())
        );
        Assert.Equal([1, -1, -1], table.Row("Profit").Terms.Select(term => term.Sign));
        Assert.True(table.Row("Wages").Range is { Low: > 150 and < 253, High: > 253 });
        Assert.InRange(table.Row("Wages").Chance.Value, 0, 0.45);
    }

    [Fact]
    public void The_chance_is_that_of_reaching_income_and_of_staying_under_a_cost()
    {
        var low = Firm.Against(null).Table().Row("Revenue").Range.Value.Low;
        var lowWages = Firm.Against(null).Table().Row("Wages").Range.Value.Low;

        var table = Firm.Against(
                Firm.Budget(("Revenue", "2021", low), ("Wages", "2021", lowWages), ("Rent", "2021", 40))
            )
            .Table();

        Assert.Equal(0.9, table.Row("Revenue").Chance.Value, 0.01);
        Assert.Equal(0.1, table.Row("Wages").Chance.Value, 0.01);
        Assert.Equal(1, table.Row("Rent").Chance);
        Assert.Equal(StatementSpan.Year, table.LeadSpan);
        Assert.Equal("Budget is by year, so it has no figure for part of a year.", Assert.Single(table.Notes));
    }

    [Fact]
    public void A_fiscal_year_of_balances_closes_each_span_and_a_short_forecast_gives_no_outlook()
    {
        var june = FiscalCalendar.EndingIn(6);
        var loans = Make.One(
            Period.Month(2023, 7),
            [.. Enumerable.Range(1, 15).Select(k => 10.0 * k)],
            SeriesKind.Balance,
            june
        );

        var table = loans.Against(null, horizon: 3).Table();

        var row = Assert.Single(table.Rows);
        Assert.Equal(Period.Month(2024, 7), table.Source.Periods[StatementSpan.YearToDate].First);
        Assert.Equal([150, 30, 120, 30], row[StatementSpan.YearToDate].Rounded());
        Assert.Equal(
            (double.NaN, 120, null),
            (row[StatementSpan.Year].Value, row[StatementSpan.Year].LastYear, row.Range)
        );
        Assert.Contains("no outlook", Assert.Single(table.Notes));
    }

    [Fact]
    public void Every_row_and_every_waterfall_adds_up_as_shown()
    {
        var sums = 0;
        RandomCase.ForSeeds(25, random =>
        {
            var company = new RandomCompany(random);
            var hierarchy = company.Hierarchy;
            BudgetLine LineOf(ActualsRow row)
            {
                var labels = row.Labels.ToArray();
                labels[random.Next(1, labels.Length)] += random.Next(3) == 0 ? " new" : "";
                return new(SeriesKey.Of([.. company.Columns.Zip(labels)]), Period.Year(2022), row.Values[0]);
            }

            var source = hierarchy.Against(
                new LoadedFigures(new("Budget", [.. company.Rows.Select(LineOf)]), hierarchy)
            );
            foreach (var slice in hierarchy.Series.Select(hierarchy.SliceOf).Distinct())
            {
                var rows = source.Table(slice, isOpen: _ => true).Rows.ToDictionary(row => row.Key);
                foreach (var row in rows.Values.Where(row => row.Terms.Count > 0))
                {
                    sums++;
                    double Sum(Func<Figures, double> read) =>
                        row.Terms.Sum(term => term.Sign * read(rows[term.Key][StatementSpan.Year]));
                    Assert.Equal(row[StatementSpan.Year].Value, Sum(figures => figures.Value), 1e-8);
                    Assert.Equal(row[StatementSpan.Year].Against, Sum(figures => figures.Against), 1e-8);
                }
            }

            var year = source.Periods[StatementSpan.Year];
            foreach (var series in hierarchy.Series)
            {
                var bridges = source
                    .WaysToSplit(series)
                    .Select(by => source.Waterfall(source.Against, source.Current, series, year, by));
                Assert.All(bridges, bridge =>
                    Assert.Equal(bridge.After - bridge.Before, bridge.Steps(most: 1).Sum(step => step.Change), 1e-8)
                );
            }
        });

        Assert.InRange(sums, 300, int.MaxValue);
    }

    [Fact]
    public void A_waterfall_sets_currency_volume_and_rate_apart()
    {
        // Sales go from 100 to 120 pounds and materials from 40 to 54, while the pound goes from 1.0 to 1.5.
        var year = Period.Year(2020);
        var actuals = new Actuals(
            ["Line"],
            year,
            [new(["Sales"], [100, 180]) { Currency = "GBP" }, new(["Materials"], [40, 81]) { Currency = "GBP" }]
        )
        {
            Rates = new ExchangeRates("EUR", year, new Dictionary<string, double[]> { ["GBP"] = [1, 1.5] }),
        };
        var hierarchy = Hierarchy.From(
            actuals,
            Structure.OfFormulas("Line", Formula.ParseAll("Profit = Sales - Materials", ["Sales", "Materials"]))
        );
        var forecast = hierarchy.Against(null).Forecast;
        var source = new StatementSource(forecast, new(hierarchy, []), new OutlookFigures(forecast))
        {
            DriverOf = series => series.Name == "Materials" ? hierarchy.Named("Sales") : null,
        };

        var bridge = source.Waterfall(
            source.LastYear,
            source.Current,
            hierarchy.Named("Profit"),
            PeriodSpan.Only(year + 1)
        );

        Assert.Equal(
            [("Sales", 20), ("Materials: volume", -8), ("Materials: rate", -6), ("Currency", 33)],
            bridge.Steps().Select(step => (step.Label, Math.Round(step.Change, 8)))
        );
        Assert.Equal(
            "41 (102.5%) above last year for the year. Currency adds 27.",
            source.Table().Row("Materials").Draft.ToString()
        );
    }

    [Fact]
    public void The_largest_variances_get_a_sentence_that_says_where_they_lie()
    {
        var table = Firm.Against(Quarterly(Firm, ("Revenue", 98), ("Wages", 60), ("Rent", 10.01))).Table();

        Assert.Equal(["Revenue", "Wages"], table.LargestVariances().Select(row => row.Label));
        Assert.Equal(
            "6 (21.5%) above Budget for the quarter. Led by Revenue (12 above), partly offset by Wages (6 above). "
                + "Above budget for 2 quarters running.",
            table.Row("Profit").Draft.ToString()
        );
    }

    [Fact]
    public void A_line_with_no_accounts_is_explained_by_its_share_of_revenue_and_by_how_long_it_has_varied()
    {
        var table = Firm.Against(Quarterly(Firm, ("Revenue", 98), ("Wages", 60))).Table();

        // Wages were 55 and then 66, out of 110. Rent has no budget.
        Assert.Equal(
            "It is 60.0% of Revenue, against 61.2% in Budget. Now above budget, after 1 quarter below.",
            table.Row("Wages").Explanation.ToString()
        );
        Assert.Equal("Above budget for 2 quarters running.", table.Row("Revenue").Explanation.ToString());
        Assert.StartsWith(
            "Led by Rent (10, not in Budget), partly offset by Revenue (12 above).",
            table.Row("Profit").Explanation.ToString()
        );
    }

    [Theory, InlineData(1), InlineData(-1)]
    public void Her_share_of_a_negative_cost_is_positive_and_adverse_when_it_rises(int signInFormula)
    {
        var firm = Make.Statement("Profit = Revenue + Wages", ("Revenue", [100, 100]), ("Wages", [-40, -45]));
        var budget = firm.Budget(("Revenue", "2020-Q2", 100), ("Wages", "2020-Q2", -40));
        var forecast = firm.Against(budget).Forecast;
        var share = new MemoRow("Wage share", IsShare: true, firm.Named("Wages"), (version, _, span) =>
            signInFormula * version.In(firm.Named("Wages"), span) / version.In(firm.Named("Revenue"), span)
        );
        var source = new StatementSource(forecast, new(firm, []), new OutlookFigures(forecast))
        {
            Against = budget,
            Memos = [share],
        };

        var row = source.Table().Row("Wage share");

        Assert.Equal([0.45, 0.40, -0.05], row[StatementSpan.Period].Rounded()[..3]);
        Assert.Equal(-signInFormula, row.Sign);
    }

    [Fact]
    public void A_comment_is_flagged_once_its_own_numbers_move()
    {
        var first = Firm.Against(Quarterly(Firm, ("Revenue", 100), ("Wages", 60)));
        var comments = first.Table().Rows.Select(row => new Comment(row.Key, Firm.Last, "Known") { Basis = row.Basis });

        var later = new StatementSource(first.Forecast, first.Sense, first.Current, comments: comments)
        {
            Against = Quarterly(Firm, ("Revenue", 100), ("Wages", 61)),
        };

        Assert.Equal(
            ["Wages", "Profit", "Profit %"],
            later.Table().Rows.Where(row => row.HasMoved).Select(row => row.Label)
        );
    }

    [Theory]
    [InlineData("2024-02-29", "2023-02-28")]
    [InlineData("2021-W01", "2020-W01")]
    public void Last_year_is_the_same_day_or_week_of_the_year_before(string period, string before)
    {
        var first = Period.Parse(before) - 3;
        var data = Make.One(first, [.. Enumerable.Range(0, Period.Parse(period) - first + 1).Select(t => (double)t)]);

        Assert.Equal(3, data.Against(null).Table().Rows[0][StatementSpan.Period].LastYear);
    }

    private static LoadedFigures Quarterly(Hierarchy hierarchy, params (string Line, double Value)[] lines) =>
        hierarchy.Budget([
            .. lines.SelectMany(_ => "1234", (line, quarter) => (line.Line, $"2021-Q{quarter}", line.Value)),
        ]);
}
