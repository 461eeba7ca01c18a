using ForecastDashboard.Engine.Models.Estimation;
using static ForecastDashboard.Engine.Tests.Simulated;

namespace ForecastDashboard.Engine.Tests;

/// <summary>The defaults on the lines that a real ledger has: postings, steps, launches and typing errors.</summary>
public sealed class LedgerTests
{
    [Theory]
    [InlineData(12, 0, 12)]
    [InlineData(12, 2, 14)]
    [InlineData(12, 1, 14)]
    [InlineData(12, 11, 12)]
    [InlineData(12, 8, 20)]
    [InlineData(6, 4, 13)]
    [InlineData(3, 2, 6)]
    public void A_posting_comes_again_from_the_first_time_that_its_rhythm_can_be_seen(int every, int month, int periods)
    {
        double Bonus(int t) => t % every == month ? -7000 : 0;

        var forecast = Beside(Statistics.Tabulate(periods, Bonus));

        Assert.InRange(Miss(forecast.Mean, Bonus, periods), 0, 1e-6);
    }

    [Fact]
    public void A_posting_that_has_been_seen_once_says_so_and_is_not_certain()
    {
        var forecast = Beside(Statistics.Tabulate(14, t => t == 3 ? 7000 : 0));

        Assert.Contains(forecast.Notes, note => note.Contains("If it was a one-off"));
        Assert.InRange(forecast.Interval(0.8)[1].Low, 0, 5000);
    }

    [Fact]
    public void A_posting_whose_anniversary_has_passed_with_none_does_not_come_again() =>
        Assert.All(Beside(Statistics.Tabulate(16, t => t == 1 ? 7000 : 0)).Mean, value => Assert.Equal(0, value));

    [Theory]
    [InlineData(8, 0)]
    [InlineData(14, 0)]
    [InlineData(31, 0)]
    [InlineData(31, 4)]
    public void Rent_steps_again_on_its_anniversary(int periods, double noise)
    {
        static double Rent(int t) => 5000 * Math.Pow(1.04, (t + 7) / 12);

        var forecast = Beside(Noisy(periods, Rent, noise));

        Assert.InRange(Miss(forecast.Mean, Rent, periods), 0, 1e-6 + (3 * noise));
    }

    [Theory]
    [InlineData(9000)]
    [InlineData(4800)]
    public void One_large_rise_or_a_cut_is_no_yearly_step(double after)
    {
        var forecast = Beside(Statistics.Tabulate(26, t => t < 16 ? 5000 : after));

        Assert.DoesNotContain("once a year", forecast.ModelDescription);
        Assert.All(forecast.Mean, value => Assert.InRange(value / after, 0.9, 1.1));
    }

    [Fact]
    public void A_launched_line_keeps_its_forecast_and_its_neighbour_keeps_its_own()
    {
        var hierarchy = Make.Tree(
            "Line",
            January,
            ("New", [.. new double[26], 3, 40, 700, 2500]),
            ("Old", Noisy(30, _ => 500, 25))
        );

        var forecast = Fit(hierarchy, new()).Reconcile(new());

        Assert.InRange(forecast.MeanOf("New"), 2400, 4000);
        Assert.InRange(Miss(forecast[hierarchy.Named("Old")].Mean, _ => 500, 0), 0, 40);
    }

    [Theory]
    [InlineData(14)]
    [InlineData(40)]
    public void One_odd_actual_widens_only_its_own_range_and_its_totals(int periods)
    {
        Forecast With(double last) =>
            Fit(
                    Make.Tree(
                        "Line",
                        January,
                        ("Odd", [.. Noisy(periods - 1, _ => 900, 40, seed: 1), last]),
                        ("B", Noisy(periods, _ => 2000, 90, seed: 2)),
                        ("C", Noisy(periods, _ => 300, 20, seed: 3))
                    ),
                    new()
                )
                .Reconcile(new());
        static double Width(Forecast forecast, string name)
        {
            var range = forecast[forecast.Hierarchy.Named(name)].Interval(0.95)[0];
            return range.High - range.Low;
        }

        var plain = With(900);
        var odd = With(900_000);

        Assert.All(["B", "C"], name => Assert.InRange(Width(odd, name) / Width(plain, name), 0.6, 1.5));
        Assert.All(["B", "C"], name => Assert.InRange(odd.MeanOf(name) / plain.MeanOf(name), 0.95, 1.05));
        Assert.True(Width(odd, "Total") > 100 * Width(plain, "Total"));
    }

    [Fact]
    public void Reconciling_a_short_signed_ledger_leaves_its_total_near_the_truth() => RandomCase.ForSeeds(5, random =>
        {
            static double Shape(int t) => (1 + (0.005 * t)) * (1 + (0.15 * Wave(t)));
            double[] Line(double size) => Noisy(14, t => size * Shape(t), Math.Abs(size) / 50, random.Next());
            var rows = new List<(string, double[])>();
            foreach (var entity in (string[])["A", "B", "C"])
            {
                rows.Add(($"{entity}/Sales", Line(1000)));
                rows.Add(($"{entity}/Materials", Line(-500)));
                rows.Add(($"{entity}/Rent", Statistics.Tabulate(14, t => t < 5 ? -100 : -103)));
            }

            var forecast = Fit(Make.Tree("Entity * Account", January, [.. rows]), new()).Reconcile(new());

            var truth = 3 * Enumerable.Range(14, 12).Sum(t => (500 * Shape(t)) - (t < 17 ? 103 : 106));
            Assert.InRange(forecast[SeriesKey.Total].Mean.Sum() / truth, 0.9, 1.1);
        });

    /// <summary>The default forecast of a line that shares a total with a noisy one.</summary>
    private static SeriesForecast Beside(double[] values)
    {
        var hierarchy = Make.Tree(
            "Line",
            January,
            ("Line", values),
            ("Wages", Noisy(values.Length, t => 50 * Sales(t), 300))
        );
        return Fit(hierarchy, new()).Reconcile(new())[hierarchy.Named("Line")];
    }
}
