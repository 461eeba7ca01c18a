using ForecastDashboard.Engine.Models;
using MathNet.Numerics.Distributions;

namespace ForecastDashboard.Engine.Tests;

public sealed class CalibratedRangeTests
{
    /// <summary>
    /// Student's 90% and 97.5% points for 4 degrees of freedom, and the normal's 90% point, from tables.
    /// </summary>
    private const double T80 = 1.533206;
    private const double T95 = 2.776445;
    private const double Z80 = 1.281552;

    private static readonly SeriesFit Flat = Make.Fit([0, 0, 0, 0], [10, 10, 10, 10], [], persistence: 0);

    [Fact]
    public void Heavy_tails_widen_the_outer_range_and_leave_the_inner_one()
    {
        var forecast = Of(Flat with { TailDegrees = 4 })[SeriesKey.Total];

        Assert.Equal(10 * Z80, forecast.Interval(0.8)[0].High, 1e-4);
        Assert.Equal(10 * Z80 * T95 / T80, forecast.Interval(0.95)[0].High, 1e-4);
        Assert.Equal(0.025, forecast.ChanceAbove(10 * Z80 * T95 / T80)[0], 1e-6);
    }

    [Fact]
    public void A_year_has_the_tails_of_its_periods()
    {
        var year = Year(Flat with { TailDegrees = 4 });

        Assert.InRange(year.Interval(0.8).High / (20 * Z80), 0.9, 1.1);
        Assert.InRange(year.Interval(0.95).High / (20 * Z80 * T95 / T80), 0.88, 1.12);
    }

    [Fact]
    public void Carryover_widens_a_year_and_no_quarter()
    {
        // Errors that last in full have correlations of sqrt(i / j), and those of four periods add up to 12.7.
        var fit = Flat with { Carryover = 1 };

        Assert.InRange(Year(fit).Interval(0.8).High / (10 * Math.Sqrt(12.7) * Z80), 0.92, 1.08);
        Assert.Equal(10 * Z80, Of(fit)[SeriesKey.Total].Interval(0.8)[3].High, 1e-4);
    }

    [Theory]
    [InlineData(2, 3, 4)]
    [InlineData(1000, 6, int.MaxValue)]
    public void The_tails_follow_those_of_the_data(double freedom, int fewest, int most)
    {
        var random = new Random(4);
        double[] Line() => [.. Enumerable.Range(0, 40).Select(_ => StudentT.Sample(random, 500, 1, freedom))];
        ActualsRow[] rows = [.. Enumerable.Range(0, 1200).Select(k => new ActualsRow([$"L{k}"], Line()))];
        var lines = Hierarchy.From(new Actuals(["Line"], Period.Year(1980), rows), Structure.None);

        var calibration = new HierarchyFitter(lines, new(), 3).NewCalibrator().Finish();

        Assert.InRange(calibration.TailDegrees ?? int.MaxValue, fewest, most);
    }

    private static Forecast Of(SeriesFit fit) =>
        new BaseForecast(Make.One(Make.Start, [1, -1, 1, -1]), [fit]).Reconcile(Reconciler.None);

    private static OutlookPoint Year(SeriesFit fit)
    {
        var forecast = Of(fit);
        return Outlook.Of(forecast, forecast.Hierarchy.Series[0], Frequency.Year).Future[0];
    }
}
