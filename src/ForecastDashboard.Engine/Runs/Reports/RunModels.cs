using ForecastDashboard.Engine.Evaluation;
using ForecastDashboard.Engine.Models;
using ForecastDashboard.Engine.Numerics;
using ForecastDashboard.Engine.Runs;

namespace ForecastDashboard.Engine;

/// <summary>Questions about the models of a run.</summary>
public static class RunModels
{
    /// <summary>The model that the run fitted to a series.</summary>
    public static ModelReport ModelOf(this FittedRun run, Series series) => new(run, run.Hierarchy.Own(series));

    /// <summary>The unusual actuals of a series, oldest first.</summary>
    public static IReadOnlyList<Outlier> OutliersOf(this FittedRun run, Series series) =>
        run.Base.Fits[run.Hierarchy.Own(series).Index].Outliers;

    /// <summary>
    /// Fits every model to one series from each of the run's backtest origins, with the run's other options. The lowest
    /// RMSE comes first. Where the history is too short for a backtest, there are forecasts but no scores.
    /// </summary>
    public static IReadOnlyList<ModelScore> CompareModels(
        this FittedRun run,
        Series series,
        CancellationToken cancellation = default
    )
    {
        run.Hierarchy.Own(series);
        HierarchyFitter FitterAt(FitOrigin origin) => new(run.TrainingAt(origin), run.Options.Fit, origin.Horizon);
        OriginScorer ScorerAt(FitOrigin origin) =>
            new(run.Hierarchy, run.TrainingAt(origin), origin.Horizon, origin.Frequency);
        var backtest = Array.ConvertAll(run.BacktestOrigins, origin => (FitterAt(origin), ScorerAt(origin)));
        var latest = FitterAt(run.Origin);

        var scores = new ModelScore[Model.All.Count];
        Cores.For(scores.Length, k => scores[k] = Score(Model.All[k], series.Index, latest, backtest), cancellation);
        return [.. scores.OrderBy(score => score.Rmse ?? double.MaxValue)];
    }

    /// <summary>
    /// The run under other values of its drivers, as made by <see cref="Driver.With"/>. Drivers are matched by name,
    /// and those not given stay as they are. Where only future values change, so do no coefficients. Nothing is fitted
    /// until it is needed.
    /// </summary>
    /// <exception cref="InputException">The run has no driver of that name.</exception>
    public static FittedRun WithDrivers(
        this FittedRun run,
        IReadOnlyList<Driver> drivers,
        CancellationToken cancellation = default
    )
    {
        var known = run.Options.Fit.Drivers;
        var stranger = drivers.FirstOrDefault(driver => known.All(own => own.Name != driver.Name));
        if (stranger is not null)
        {
            var names = string.Join(", ", known.Select(driver => driver.Name).DefaultIfEmpty("none"));
            throw new InputException($"The forecast has no driver \"{stranger.Name}\". Its drivers are: {names}.");
        }

        Driver[] merged = [.. known.Select(own => drivers.LastOrDefault(driver => driver.Name == own.Name) ?? own)];
        double[] PastOf(Driver driver) => driver.Over(run.Hierarchy.First, run.Hierarchy.Periods);
        var hasSamePast = merged.SelectMany(PastOf).SequenceEqual(known.SelectMany(PastOf));

        // Fits from earlier origins still hold if only the future has changed.
        var keptOrigins = hasSamePast ? run.ChoosingOrigins(run.Origin) : [];
        var kept = keptOrigins.Select(origin => new FitSet(origin, [.. run.BaseAt(origin).Fits]));
        var options = run.Options with { Fit = run.Options.Fit with { Drivers = merged } };
        return new FittedRun(run.Hierarchy, options, kept) { Cancellation = cancellation };
    }

    private static ModelScore Score(
        Model model,
        int series,
        HierarchyFitter latest,
        (HierarchyFitter Fitter, OriginScorer Scorer)[] backtest
    )
    {
        var scores = new Scores();
        foreach (var (fitter, scorer) in backtest)
            scores.Add(scorer.Measure(series, fitter.Fit(series, model)).Row(scorer.Periods));

        var fit = latest.Fit(series, model);
        var isInUse = model.Equals(latest.ModelOf(series));
        return new ModelScore(model, fit.Model, fit.Description, fit.Mean, fit.Notes, isInUse)
        {
            Origins = scores.Count - scores.LeftOut(Measure.Rmse),
            Rmse = scores[Measure.Rmse],
            Mae = scores[Measure.Mae],
            Mase = scores[Measure.Mase],
            Coverage80 = scores[Measure.Coverage80],
        };
    }
}

/// <summary>
/// One model tried on one series, before reconciling. Scores are means over the backtest's origins, and null where
/// undefined.
/// </summary>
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

    /// <summary>The share of actuals inside the 80% range.</summary>
    public double? Coverage80 { get; init; }
}
