using ForecastDashboard.Engine.Models.Estimation;
using static ForecastDashboard.Engine.Tests.Simulated;

namespace ForecastDashboard.Engine.Tests;

/// <summary>Plain patterns under the default model, at every length of history, so that no length is a cliff.</summary>
public sealed class EveryLengthTests
{
    private static readonly string[] Firsts =
    [
        "1950",
        "1990-H1",
        "2001-Q1",
        "2015-01",
        "2015-P01",
        "2020-W01",
        "2020-01-06",
    ];

    public static TheoryData<string> EveryFrequency => [.. Firsts];

    public static MatrixTheoryData<string, double> FrequenciesAndSlopes => new(Firsts, [25, -25]);

    [Theory]
    [MemberData(nameof(FrequenciesAndSlopes))]
    public void Plain_growth_and_decline_go_on(string first, double slope)
    {
        var start = Period.Parse(first);
        Assert.All(Lengths(start, from: 6), length =>
        {
            double Truth(int t) => 4000 + (slope * t);

            var forecast = Report(Noisy(length, Truth, 3, seed: length), new(), 6, start).Forecast;

            // Each period has kept between half and all of the trend, give or take the noise.
            Assert.All(forecast.Index(), ahead =>
            {
                var periods = ahead.Index + 1;
                Assert.InRange((ahead.Item - Truth(length - 1)) / slope, (0.5 * periods) - 0.6, (1.2 * periods) + 0.6);
            });
        });
    }

    [Theory]
    [MemberData(nameof(EveryFrequency))]
    public void A_plain_season_comes_round_again_once_it_has_been_seen(string first)
    {
        var start = Period.Parse(first);
        var cycle = Math.Max(start.Frequency.Season(), 1);
        double Truth(int t) => 4000 + (800 * Math.Cos(Math.Tau * (t - (cycle / 2)) / cycle));
        Assert.All(Lengths(start, from: 6), length =>
        {
            var forecast = Report(Noisy(length, Truth, 8, seed: length), new(), cycle, start).Forecast;

            // A flat forecast misses by 566 or more. Part of a cycle is hard to tell from a trend.
            var allowed = length < cycle ? 3200 : 280;
            Assert.InRange(Miss(forecast, Truth, length), 0, length > 2 * cycle ? 60 : allowed);
        });
    }

    [Fact]
    public void Growth_and_a_season_are_told_apart_soon_after_the_first_year() =>
        Assert.All(Enumerable.Range(15, 46), length =>
        {
            static double Truth(int t) => (3000 + (30 * t)) * (t % 12 == 11 ? 1.4 : 1 + (0.1 * Wave(t)));

            var forecast = Report(Noisy(length, Truth, 10, seed: length), new()).Forecast;

            // Last year's values miss by about 370.
            Assert.InRange(Miss(forecast, Truth, length), 0, length < 16 ? 330 : 185);
        });

    [Fact]
    public void Costs_written_as_negative_numbers_are_forecast_as_positive_ones_are()
    {
        var values = Statistics.Tabulate(17, t => Sales(t) + (t % 5));

        var negative = Report(Statistics.Times(values, -1), new()).Forecast;

        Assert.Equal(Report(values, new()).Forecast, negative.Select(value => -value));
    }

    /// <summary>Up to 60 periods, and for weeks on past the second year.</summary>
    private static IEnumerable<int> Lengths(Period first, int from) =>
        Enumerable.Range(from, (first.Frequency == Frequency.Week ? 110 : 60) - from + 1);
}
