using System.Globalization;
using ForecastDashboard.Files.Reading;

namespace ForecastDashboard.Testing;

/// <summary>The models on the real hierarchies, intermittent parts and drivers in ../shared.</summary>
internal static class RealCases
{
    /// <summary>R's Arima of Consumption on Income, from ../shared/README.md.</summary>
    public static readonly Coefficient[] ConsumptionByR =
    [
        new("ar1", 0.7070),
        new("ma1", -0.6172),
        new("ma2", 0.2066),
        new("intercept", 0.5949),
        new("Income", 0.1976),
    ];

    public static Hierarchy Read(string file, ReadOptions options = null) =>
        DataFile.Read(Path.Combine(Repository.Shared, file), options).Hierarchy;

    /// <summary>A backtest from origins one horizon apart.</summary>
    public static Accuracy Backtest(
        Hierarchy hierarchy,
        int horizon,
        int origins,
        string model = "auto",
        Reconciler method = null
    ) =>
        new FittedRun(
            hierarchy,
            new RunOptions
            {
                Horizon = horizon,
                Fit = new() { Model = Model.Find(model) },
                Backtest = new() { Origins = origins, Step = horizon },
            }
        ).Score(new ReconcileOptions { Method = method ?? Reconciler.Auto });

    /// <summary>The defaults' RMSE over that of R's ETS with mint-shrink, averaged over the levels, and their backtest.</summary>
    public static (double Ratio, Accuracy Accuracy) Tourism(string file)
    {
        var peer = File.ReadLines(Path.Combine(Repository.Shared, "reference", "hierarchy-accuracy.csv"))
            .Select(line => line.Split(','))
            .Where(cells => cells[0] == file && cells[2] == "mint-shrink")
            .ToDictionary(cells => cells[3]);
        var accuracy = Backtest(
            Read($"data/{file}"),
            int.Parse(peer[Accuracy.AllLevels][1], CultureInfo.InvariantCulture),
            3
        );
        return (Ratio(accuracy, level => double.Parse(peer[level][4], CultureInfo.InvariantCulture)), accuracy);
    }

    /// <summary>The mean over the levels, All aside, of the RMSE over a peer's.</summary>
    public static double Ratio(Accuracy accuracy, Func<string, double> peer) =>
        accuracy
            .ByLevel.SkipLast(1)
            .Where(row => peer(row.Level) > 0)
            .Average(row => row.Scores[Measure.Rmse].Value / peer(row.Level));

    /// <summary>The RMSE of the last 12 months of the RAF parts under a model, and the lowest bound of any 95% range.</summary>
    public static (double Rmse, double Lowest) Parts(string model)
    {
        var parts = Read("data/raf-parts.csv", new() { Structure = "none" });
        var accuracy = Backtest(parts, 12, 1, model);
        return (
            accuracy.ByLevel[^1].Scores[Measure.Rmse].Value,
            parts.Series.Min(series => accuracy.ForecastAt(0)[series].Interval(0.95).Min(range => range.Low))
        );
    }

    public static ModelReport Consumption()
    {
        const string Name = "data/us-consumption-drivers.csv";
        var drivers = Driver.From(
            DataFile.ReadTable(Path.Combine(Repository.Shared, Name), new() { Layout = TableLayout.Down }).Actuals,
            ""
        );
        var consumption = Read(Name, new() { Value = "Consumption" });
        var options = new FitOptions
        {
            Model = Model.Find("regression"),
            Drivers = [drivers.Single(driver => driver.Name == "Income")],
            ForecastMissingDrivers = true,
        };
        return new FittedRun(consumption, new RunOptions { Horizon = 8, Fit = options }).ModelOf(
            consumption.Series.Single()
        );
    }
}
