using ForecastDashboard.Engine.Models;
using ForecastDashboard.Engine.Models.Estimation;
using ForecastDashboard.Engine.Numerics;
using ForecastDashboard.Engine.Runs;

namespace ForecastDashboard.Engine;

/// <summary>Questions about the models of a run.</summary>
public static class RunModels
{
    private const double Z80 = 1.2815515655446004;

    /// <summary>The model that the run fitted to a series.</summary>
    public static ModelReport ModelOf(this FittedRun run, Series series) => new(run, run.Hierarchy.Own(series));

    /// <summary>The unusual actuals of a series, oldest first.</summary>
    public static IReadOnlyList<Outlier> OutliersOf(this FittedRun run, Series series) =>
        run.Base.Fits[run.Hierarchy.Own(series).Index].Outliers;

    /// <summary>
    /// Fits every model to one series from each of the run's backtest origins, with the run's other options. The lowest RMSE
    /// comes first. Where the history is too short for a backtest, there are forecasts but no scores.
    /// </summary>
    public static IReadOnlyList<ModelScore> CompareModels(
        this FittedRun run,
        Series series,
        CancellationToken cancellation = default
    )
    {
        run.Hierarchy.Own(series);
        var origins = run.BacktestOrigins;
        HierarchyFitter[] fitters =
        [
            .. origins
                .Append(run.Origin)
                .Select(origin => new HierarchyFitter(run.TrainingAt(origin), run.Options.Fit, origin.Horizon)),
        ];
        var scores = new ModelScore[Model.All.Count];
        Cores.For(
            scores.Length,
            k =>
            {
                var model = Model.All[k];
                var fits = Array.ConvertAll(fitters, fitter => fitter.Fit(series.Index, model));
                var errors = origins
                    .Select((origin, o) => Errors(run, series, origin, fits[o]))
                    .OfType<PastErrors>()
                    .ToList();
                scores[k] = new(
                    model,
                    fits[^1].Model,
                    fits[^1].Description,
                    fits[^1].Mean,
                    fits[^1].Notes,
                    model.Equals(fitters[^1].ModelOf(series.Index))
                )
                {
                    Origins = errors.Count,
                    Rmse = errors.Average(past => (double?)past.Rmse),
                    Mae = errors.Average(past => (double?)past.Mae),
                    Mase = errors.Average(past => past.Mase),
                    Coverage80 = errors.Average(past => (double?)past.Coverage80),
                };
            },
            cancellation
        );
        return [.. scores.OrderBy(score => score.Rmse ?? double.MaxValue)];
    }

    /// <summary>
    /// The run under other values of its drivers, as made by <see cref="Driver.With"/>. Drivers are matched by name, and those
    /// not given stay as they are. Where only future values change, so do no coefficients. Nothing is fitted until it is needed.
    /// </summary>
    /// <exception cref="InputException">The run has no driver of that name.</exception>
    public static FittedRun WithDrivers(
        this FittedRun run,
        IReadOnlyList<Driver> drivers,
        CancellationToken cancellation = default
    )
    {
        var known = run.Options.Fit.Drivers;
        if (drivers.FirstOrDefault(driver => known.All(own => own.Name != driver.Name)) is { } stranger)
            throw new InputException(
                $"The forecast has no driver \"{stranger.Name}\". Its drivers are: {string.Join(", ", known.Select(driver => driver.Name).DefaultIfEmpty("none"))}."
            );

        Driver[] merged = [.. known.Select(own => drivers.LastOrDefault(driver => driver.Name == own.Name) ?? own)];
        var past = run.Hierarchy;
        var samePast = merged
            .Zip(known)
            .All(pair =>
                pair.First.Over(past.First, past.Periods)
                    .AsSpan()
                    .SequenceEqual(pair.Second.Over(past.First, past.Periods))
            );
        var kept = samePast
            ? run.ChoosingOrigins(run.Origin).Select(origin => new FitSet(origin, [.. run.BaseAt(origin).Fits]))
            : [];
        return new FittedRun(past, run.Options with { Fit = run.Options.Fit with { Drivers = merged } }, kept)
        {
            Cancellation = cancellation,
        };
    }

    private static PastErrors? Errors(FittedRun run, Series series, FitOrigin origin, SeriesFit fit)
    {
        var errors = Statistics.Add(run.Hierarchy.ActualsOf(series).Slice(origin.End, origin.Horizon), fit.Mean, -1);
        var known = Array.FindAll(errors, double.IsFinite);
        if (known.Length == 0)
            return null;

        var changes = Array.FindAll(
            Statistics.Differences(run.TrainingAt(origin).ActualsOf(series), origin.Frequency.Season()),
            double.IsFinite
        );
        double mae = Statistics.MeanAbsolute(known),
            scale = Statistics.MeanAbsolute(changes);
        return new(
            Math.Sqrt(Statistics.MeanSquare(known)),
            mae,
            scale > 0 ? mae / scale : null,
            (double)errors.Where((error, h) => Math.Abs(error) <= Z80 * fit.StdDev[h]).Count() / known.Length
        );
    }

    private sealed record PastErrors(double Rmse, double Mae, double? Mase, double Coverage80);
}

/// <summary>One model tried on one series, before reconciling. Scores are means over the backtest's origins, and null where undefined.</summary>
/// <param name="Model">The model.</param>
/// <param name="Name">The textbook name of its fit to the whole history.</param>
/// <param name="Description">That fit in plain words.</param>
/// <param name="Forecast">Its forecast for each period of the horizon.</param>
/// <param name="Notes">The fallbacks that it took.</param>
/// <param name="InUse">Whether the run uses this model for the series.</param>
public sealed record ModelScore(
    Model Model,
    string Name,
    string Description,
    IReadOnlyList<double> Forecast,
    IReadOnlyList<string> Notes,
    bool InUse
)
{
    /// <summary>How many origins were scored.</summary>
    public int Origins { get; init; }

    /// <summary>Root mean squared error.</summary>
    public double? Rmse { get; init; }

    /// <summary>Mean absolute error.</summary>
    public double? Mae { get; init; }

    /// <summary>Mean absolute error over the training period's mean absolute seasonal difference.</summary>
    public double? Mase { get; init; }

    /// <summary>The share of actuals within 1.28 standard deviations of the forecast.</summary>
    public double? Coverage80 { get; init; }
}
