namespace ForecastDashboard.App.Tests;

/// <summary>The models against R's forecast package and the M3 competition. The sources are in ../shared/README.md.</summary>
public sealed class ModelReferenceTests
{
    public ModelReferenceTests() => SharedData.PathOf("reference/m3");

    [Theory]
    [InlineData("yearly")]
    [InlineData("quarterly")]
    [InlineData("monthly")]
    public void Ets_and_arima_do_as_well_as_R(string frequency)
    {
        var m3 = new M3(frequency);

        Assert.InRange(m3.ShareFittedAsWellAsR(), 0.95, 1);
        Assert.All(["ets", "arima", "theta"], model =>
            Assert.InRange(
                m3.Score(model).Average(scores => scores[Measure.Mase].Value),
                0,
                1.015 * m3.OfR(model, "mase").Average()
            )
        );
    }

    [Theory]
    [InlineData("yearly", 2.70)]
    [InlineData("quarterly", 1.10)]
    [InlineData("monthly", 0.835)]
    public void Auto_is_accurate_on_M3_and_its_ranges_hold(string frequency, double mase)
    {
        var scores = new M3(frequency).Score("auto");

        Assert.InRange(scores.Average(one => one[Measure.Mase].Value), 0, mase);
        Assert.InRange(scores.Average(one => one[Measure.Coverage80].Value), 0.76, 0.84);
        Assert.InRange(scores.Average(one => one[Measure.Coverage95].Value), 0.91, 0.99);
    }

    [Theory]
    [InlineData("tourism-quarterly.csv")]
    [InlineData("tourism-monthly.csv")]
    public void The_defaults_beat_ETS_with_MinT_on_tourism(string file)
    {
        var (ratio, accuracy) = RealCases.Tourism(file);

        Assert.InRange(ratio, 0, 0.97);
        Assert.InRange(accuracy.ByLevel[^1].Scores[Measure.Coverage80].Value, 0.75, 0.85);
    }

    [Fact]
    public void Auto_beats_naive_on_intermittent_parts_with_nothing_negative()
    {
        var (rmse, lowest) = RealCases.Parts("auto");

        Assert.InRange(rmse, 0, RealCases.Parts("naive").Rmse);
        Assert.Equal(0, lowest);
    }

    [Fact]
    public void The_regression_of_consumption_on_income_matches_R()
    {
        var report = RealCases.Consumption();

        Assert.Equal(
            RealCases.ConsumptionByR.Select(theirs => theirs.Name),
            report.Coefficients.Select(ours => ours.Name)
        );
        Assert.All(RealCases.ConsumptionByR.Zip(report.Coefficients), pair =>
            Assert.Equal(pair.First.Value, pair.Second.Value, 0.005)
        );
    }

    [Fact]
    public async Task The_break_example_has_a_leaf_rmse_under_35_with_the_defaults()
    {
        var scores = await Cli.TableAsync(
            "backtest",
            SharedData.PathOf("data/student-loans.csv"),
            "--horizon",
            "4",
            "--break",
            "2020-Q3",
            "--until",
            "2023-Q1"
        );

        Assert.InRange(scores.Single(row => row["level"] == "Status").Number("rmse"), 0, 35);
    }

    [Fact]
    public async Task One_file_can_hold_the_series_and_its_drivers()
    {
        var file = SharedData.PathOf("data/us-consumption-drivers.csv");

        var result = await Cli.RunAsync(
            "forecast",
            file,
            "--value",
            "Consumption",
            "--until",
            "2018-Q2",
            "--horizon",
            "4",
            "--drivers",
            file,
            "--model",
            "arima"
        );

        Assert.Contains("\"Consumption\" is the line itself", result.Error);
        Assert.All(CsvRow.Parse(result.Output), row => Assert.InRange(row.Number("hi80") - row.Number("lo80"), 0.3, 2));
    }
}
