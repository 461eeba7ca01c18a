using ForecastDashboard.Engine.Models.Estimation;
using MathNet.Numerics.Distributions;

namespace ForecastDashboard.Engine.Tests;

/// <summary>Seeded series whose truth is known, and short ways to fit them.</summary>
internal static class Simulated
{
    public static readonly Period January = Period.Month(2015, 1);

    public static TheoryData<string> EveryModel => [.. Model.All.Select(model => model.Name)];

    public static double[] Noisy(int periods, Func<int, double> truth, double noise, int seed = 1)
    {
        var random = new Random(seed);
        return Statistics.Tabulate(periods, t => truth(t) + Normal.Sample(random, 0, noise));
    }

    public static double Wave(int t, double cycle = 12) => Math.Sin(Math.Tau * t / cycle);

    /// <summary>A monthly line with a trend and a season.</summary>
    public static double Sales(int t) => 200 + t + (30 * Wave(t));

    public static FitOptions With(string model) => new() { Model = Model.Find(model) };

    public static FittedRun Fit(Hierarchy hierarchy, FitOptions options, int horizon = 12) =>
        new(hierarchy, new RunOptions { Horizon = horizon, Fit = options });

    public static ModelReport Report(double[] values, FitOptions options, int horizon = 12, Period? first = null)
    {
        var hierarchy = Make.One(first ?? January, values);
        return Fit(hierarchy, options, horizon).ModelOf(hierarchy.Series[0]);
    }

    /// <summary>The root mean squared distance of a forecast from the truth, which is counted from period <paramref name="from"/>.</summary>
    public static double Miss(IReadOnlyList<double> forecast, Func<int, double> truth, int from) =>
        Math.Sqrt(forecast.Select((value, h) => Math.Pow(value - truth(from + h), 2)).Average());
}
