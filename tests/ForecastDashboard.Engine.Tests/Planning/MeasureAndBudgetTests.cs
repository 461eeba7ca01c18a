using ForecastDashboard.Analysis.Planning.Measures;
using static ForecastDashboard.Engine.Tests.Plan;

namespace ForecastDashboard.Engine.Tests;

public class MeasureAndBudgetTests
{
    private static readonly Period Year = Period.Year(2022);

    [Fact]
    public void Each_form_of_measure_follows_its_formula()
    {
        double Next(DerivedMeasure measure) => Ahead(measure, Frequency.Quarter).Value;

        Assert.Equal(0.6, Next(new("Share", MeasureForm.Ratio, [new(A)]) { Over = Total }), 1e-12);
        Assert.Equal(
            2 * Math.Pow(60, 0.3) * Math.Pow(40, 0.7),
            Next(new("Output", MeasureForm.Product, [new(A, 0.3), new(B, 0.7)]) { Factor = 2 }),
            1e-9
        );
        Assert.Equal(140, Next(new("Workload", MeasureForm.Sum, [new(A, 3), new(B, -1)])), 1e-9);
    }

    [Fact]
    public void A_year_s_ratio_is_that_of_its_totals() =>
        Assert.Equal(
            212.0 / 355,
            new MeasureOutlook(
                Simple().With().Forecast,
                new("Share", MeasureForm.Ratio, [new(A)]) { Over = Total },
                Frequency.Year
            )
                .Points[0]
                .Value,
            1e-12
        );

    [Fact]
    public void A_measure_s_range_comes_from_joint_paths()
    {
        var whole = Ahead(new("All of it", MeasureForm.Ratio, [new(A), new(B)]) { Over = Total }, Frequency.Year)
            .Range.Interval(0.95);
        var share = Ahead(new("Share", MeasureForm.Ratio, [new(A)]) { Over = Total }, Frequency.Year)
            .Range.Interval(0.95);

        Assert.Equal((1, 1), (Math.Round(whole.Low, 9), Math.Round(whole.High, 9)));
        Assert.True(share is { Low: > 0.4 and < 0.59, High: > 0.61 and < 0.8 }, share.ToString());
    }

    [Fact]
    public void A_ratio_over_zero_has_no_value_and_no_range()
    {
        var forecast = Make.Tree("Line", ("A", [1, 2, 3, 4]), ("B", [0, 0, 0, 0])).Run("naive", 1).With().Forecast;

        var outlook = new MeasureOutlook(
            forecast,
            new("Odd", MeasureForm.Ratio, [new(A)]) { Over = B },
            Frequency.Quarter
        );

        Assert.True(outlook.HasUndefined);
        Assert.All(outlook.Points, point => Assert.True(double.IsNaN(point.Value)));
    }

    private static MeasurePoint Ahead(DerivedMeasure measure, Frequency frequency) =>
        new MeasureOutlook(Simple().With().Forecast, measure, frequency).Points.First(point => point.IsForecast);
}
