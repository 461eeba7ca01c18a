namespace ForecastDashboard.Testing;

internal static class RunNumbers
{
    /// <summary>The bits of every base forecast, reconciled forecast and band of a run, and of the forecasts that its backtest scores.</summary>
    public static long[] Bits(this FittedRun run)
    {
        var options = new ReconcileOptions();
        Forecast[] forecasts =
        [
            run.Reconcile(options),
            .. run.BacktestOrigins.Select(origin => run.BaseAt(origin).Reconcile(Reconciler.MinTShrink)),
        ];
        return
        [
            .. forecasts
                .SelectMany(forecast => run.Hierarchy.Series.Select(series => forecast[series]))
                .SelectMany(series => series.Base.Concat(series.Mean).Concat(series.Quantile(0.9)))
                .Select(BitConverter.DoubleToInt64Bits),
        ];
    }

    /// <summary>The run fitted in one piece, with no workspace.</summary>
    public static FittedRun Directly(Workspace.Services.NewVersion version, RunOptions options) =>
        FittedRun.Fit(Hierarchy.From(version.Actuals, version.Structure), options);
}
