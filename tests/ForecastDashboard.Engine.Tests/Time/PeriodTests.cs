using ForecastDashboard.Engine.Temporal;

namespace ForecastDashboard.Engine.Tests;

public class PeriodTests
{
    private static readonly FiscalCalendar September = FiscalCalendar.EndingIn(9);

    [Theory]
    [InlineData("2024", "2025")]
    [InlineData("2024-Q4", "2025-Q1")]
    [InlineData("FY2024-Q4", "FY2025-Q1")]
    [InlineData("2024-12", "2025-01")]
    [InlineData("2020-W52", "2020-W53")]
    [InlineData("2021-W52", "2022-W01")]
    [InlineData("2024-02-28", "2024-02-29")]
    public void Labels_read_back_and_count_on(string label, string next)
    {
        Assert.Equal(label, Period.Parse(label).ToString());
        Assert.Equal(next, (Period.Parse(label) + 1).ToString());
    }

    [Theory]
    [InlineData("2021-W53")]
    [InlineData("2023-02-29")]
    [InlineData("2024-13")]
    [InlineData("FY2024-03")]
    [InlineData("soon")]
    public void Impossible_labels_are_not_periods(string label) => Assert.False(Period.TryParse(label, default, out _));

    [Fact]
    public void A_fiscal_year_is_named_after_the_year_in_which_it_ends()
    {
        Assert.Equal(new DateOnly(2025, 10, 1), Period.Parse("2026-Q1", September).Start);
        Assert.Equal(new DateOnly(2026, 9, 30), Period.Year(2026, September).End);
        Assert.Equal("FY2026-Q1", Period.Month(2025, 12).Within(Frequency.Quarter, September).ToString());
    }

    [Theory]
    [InlineData(2020, new[] { 4, 4, 5, 4, 4, 5, 4, 4, 5, 4, 4, 6 })]
    [InlineData(2021, new[] { 4, 4, 5, 4, 4, 5, 4, 4, 5, 4, 4, 5 })]
    public void Weeks_roll_up_four_four_five_and_a_53rd_joins_the_last_month(int year, int[] weeks) =>
        Assert.Equal(
            weeks,
            Enumerable
                .Range(0, Period.Week(year + 1, 1) - Period.Week(year, 1))
                .CountBy(k => (Period.Week(year, 1) + k).Within(Frequency.Month, default))
                .Select(count => count.Value)
        );

    [Fact]
    public void Every_fine_period_lies_in_the_bucket_of_its_coarse_one() => RandomCase.ForSeeds(200, random =>
        {
            var calendar = FiscalCalendar.EndingIn(random.Next(1, 13));
            var first = Period.Containing(
                new DateOnly(2000, 1, 1).AddDays(random.Next(9000)),
                (Frequency)random.Next(1, 5),
                calendar
            );
            var hierarchy = Make.One(first, [1], calendar: calendar);
            foreach (var coarse in first.Frequency.Coarser())
            {
                var bucket = hierarchy.BucketAt(0, coarse);
                Assert.InRange(0, bucket.First, bucket.Last);
                Assert.Equal(
                    [bucket.Period - 1, bucket.Period, bucket.Period, bucket.Period + 1],
                    new[] { bucket.First - 1, bucket.First, bucket.Last, bucket.Last + 1 }.Select(k =>
                        (first + k).Within(coarse, calendar)
                    )
                );
            }
        });

    [Theory]
    [InlineData("2024-H2", 12, "2024-07-01", "2024-12-31")]
    [InlineData("FY2024-H1", 6, "2023-07-01", "2023-12-31")]
    [InlineData("2023-P02", 12, "2023-01-29", "2023-02-25")]
    [InlineData("2023-P13", 12, "2023-12-03", "2023-12-31")]
    public void Half_years_and_four_week_periods_fill_their_year(string label, int yearEnd, string start, string end)
    {
        var calendar = yearEnd == 12 ? default : FiscalCalendar.EndingIn(yearEnd);
        var period = Period.Parse(label, calendar);

        Assert.Equal((label, start, end), (period.ToString(), $"{period.Start:O}", $"{period.End:O}"));
        Assert.Equal(period, Period.Containing(period.End, period.Frequency, calendar));
        Assert.Equal([Frequency.Year], period.Frequency.Coarser());
    }

    [Fact]
    public void A_year_of_four_week_periods_sums_thirteen_of_them()
    {
        var actuals = new Actuals([], Period.FourWeeks(2022, 1), [new([], [.. Enumerable.Repeat(1000.0, 39)])]);
        var hierarchy = Hierarchy.From(actuals, Structure.Of());
        var run = new FittedRun(hierarchy, new RunOptions { Horizon = RunOptions.DefaultHorizon(hierarchy) });

        var year = Assert.Single(
            Outlook.Of(run.Reconcile(new ReconcileOptions()), hierarchy.Series[0], Frequency.Year).Future
        );

        Assert.Equal((Period.Year(2025), 13_000), (year.Period, year.Mean));
    }
}
