using ForecastDashboard.Analysis.Planning.Scenarios;
using ForecastDashboard.Analysis.Review;

namespace ForecastDashboard.Engine.Tests;

/// <summary>Shorthand for plans over small runs.</summary>
internal static class Plan
{
    public static readonly SeriesKey A = SeriesKey.Of(("Line", "A")),
        B = SeriesKey.Of(("Line", "B")),
        Total = SeriesKey.Total;

    /// <summary>The first period forecast by <see cref="Simple"/>: 2022-Q1.</summary>
    public static readonly Period Next = Make.Start + 8;

    /// <summary>Two lines whose naive forecasts are 60 and 40, with any later quarters appended.</summary>
    public static FittedRun Simple(
        double[] moreA = null,
        double[] moreB = null,
        int horizon = 4,
        string model = "naive"
    ) =>
        Make.Tree(
                "Line",
                ("A", [50, 54, 51, 57, 55, 59, 56, 60, .. moreA ?? []]),
                ("B", [35, 33, 37, 38, 36, 41, 42, 40, .. moreB ?? []])
            )
            .Run(model, horizon);

    public static ScenarioForecast With(this FittedRun run, params PlanEntry[] entries) =>
        new PlanBook(entries).Apply(run, new() { Method = Reconciler.Ols });

    public static double[] Path(this ScenarioForecast planned, SeriesKey key) =>
        [.. planned.Forecast[key].Mean.Select(value => Math.Round(value, 8))];

    public static Vintage Publish(this FittedRun run, params PlanEntry[] entries) =>
        run.With(entries).Freeze($"From {run.Hierarchy.Last + 1}", "", run.Options);

    public static Hierarchy Until(this (Actuals Actuals, Structure Structure) data, int periods) =>
        Hierarchy.From(
            data.Actuals with
            {
                Rows = [.. data.Actuals.Rows.Select(row => row with { Values = row.Values[..periods] })],
            },
            data.Structure
        );

    public static T AnyOf<T>(this Random random, IReadOnlyList<T> items) => items[random.Next(items.Count)];
}
