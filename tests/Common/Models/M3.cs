using System.Globalization;
using CsvHelper;
using ForecastDashboard.Engine.Models;
using ForecastDashboard.Engine.Models.Smoothing;
using ForecastDashboard.Files.Reading;

namespace ForecastDashboard.Testing;

/// <summary>One frequency of the M3 competition, with R's results for each series.</summary>
internal sealed class M3
{
    private readonly string _name;
    private readonly int _horizon;
    private readonly Hierarchy _all;

    /// <param name="name">yearly, quarterly or monthly.</param>
    public M3(string name)
    {
        (_name, _horizon) = (
            name,
            name switch
            {
                "yearly" => 6,
                "quarterly" => 8,
                _ => 18,
            }
        );
        _all = DataFile.Read(PathOf(name), new() { Structure = "none" }).Hierarchy;
    }

    public Hierarchy Training => _all.Take(_all.Periods - _horizon);

    public static string PathOf(string name) => Path.Combine(Repository.Shared, "data", $"m3-{name}.csv");

    /// <summary>A column of numbers from a CSV text.</summary>
    public static double[] Column(string text, string column)
    {
        using var csv = new CsvReader(new StringReader(text), CultureInfo.InvariantCulture);
        var values = new List<double>();
        csv.Read();
        csv.ReadHeader();
        while (csv.Read())
            values.Add(csv.GetField<double>(column));
        return [.. values];
    }

    /// <summary>Each series' scores on the competition's test periods, in the order of their names.</summary>
    public Scores[] Score(string model) => [.. new FittedRun(
                _all,
                new RunOptions
                {
                    Horizon = _horizon,
                    Fit = new() { Model = Model.Find(model) },
                    Backtest = new(),
                }
            ).Score(new ReconcileOptions()).BySeries.Select(row => row.Scores)];

    /// <summary>A column of R's results, in the same order.</summary>
    public double[] OfR(string model, string column) =>
        Column(File.ReadAllText(Path.Combine(Repository.Shared, "reference", "m3", $"{_name}-{model}.csv")), column);

    /// <summary>The share of series on which our ETS has an AICc at most 2 above R's.</summary>
    public double ShareFittedAsWellAsR()
    {
        var (histories, theirs) = (Training.Histories, OfR("ets", "aicc"));
        return Enumerable
            .Range(0, theirs.Length)
            .AsParallel()
            .Average(i =>
                histories.Of(i) is var history
                && Ets.Choose(EtsSearch.Run(new FitInput(history.Values, history.First, 1))).Aicc <= theirs[i] + 2
                    ? 1.0
                    : 0
            );
    }
}
