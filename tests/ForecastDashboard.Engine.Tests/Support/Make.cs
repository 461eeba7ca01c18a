using ForecastDashboard.Engine.Models;

namespace ForecastDashboard.Engine.Tests;

/// <summary>Small hierarchies and base forecasts written out by hand.</summary>
internal static class Make
{
    public static readonly Period Start = Period.Quarter(2020, 1);

    /// <summary>Rows are written "A/X" with one label a column. The columns are those that the structure names.</summary>
    public static Hierarchy Tree(string structure, params (string Labels, double[] Values)[] rows) =>
        Tree(structure, Start, rows);

    public static Hierarchy Tree(string structure, Period first, params (string Labels, double[] Values)[] rows)
    {
        var parsed = Structure.Parse(structure);
        return Hierarchy.From(
            new Actuals(
                [.. parsed.Dimensions.SelectMany(columns => columns)],
                first,
                [.. rows.Select(row => new ActualsRow(row.Labels.Split('/'), row.Values))]
            ),
            parsed
        );
    }

    public static Hierarchy Statement(string formulas, params (string Label, double[] Values)[] rows) =>
        Hierarchy.From(
            new Actuals(["Account"], Start, [.. rows.Select(row => new ActualsRow([row.Label], row.Values))]),
            Structure.OfFormulas("Account", Formula.ParseAll(formulas, rows.Select(row => row.Label)))
        );

    public static Hierarchy One(
        Period first,
        double[] values,
        SeriesKind kind = SeriesKind.Flow,
        FiscalCalendar calendar = default
    ) =>
        Hierarchy.From(
            new Actuals([], first, [new ActualsRow([], values)]) { Kind = kind, Calendar = calendar },
            Structure.Of()
        );

    public static Series Named(this Hierarchy hierarchy, string name) =>
        hierarchy.Series.Single(series => series.Name == name);

    public static double MeanOf(this Forecast forecast, string name, int period = 0) =>
        forecast.Mean[forecast.Hierarchy.Named(name).Index, period];

    /// <summary>One-period base forecasts in the order of the series, each with a standard deviation of 1.</summary>
    public static BaseForecast Based(this Hierarchy hierarchy, params double[] means) =>
        new(hierarchy, [.. means.Select(mean => Fit([mean], [1], []))]);

    public static SeriesFit Fit(double[] mean, double[] stdDev, double[] residuals, double persistence = 1) =>
        new()
        {
            Model = "Given",
            Description = "Given.",
            Mean = mean,
            StdDev = stdDev,
            Persistence = [1, .. Enumerable.Repeat(persistence, mean.Length - 1)],
            Residuals = residuals,
        };

    public static FittedRun Run(this Hierarchy hierarchy, string model, int horizon, BacktestOptions backtest = null) =>
        new(
            hierarchy,
            new RunOptions
            {
                Horizon = horizon,
                Fit = new FitOptions { Model = Model.Find(model) },
                Backtest = backtest,
            }
        );

    public static ReconcileOptions Unbounded(Reconciler method) =>
        new() { Method = method, NonNegativity = NonNegativity.None };
}
