using ForecastDashboard.Engine.Hierarchies;
using ForecastDashboard.Engine.Numerics;
using ForecastDashboard.Engine.Reconciliation.Methods;
using ForecastDashboard.Engine.Reconciliation.Ranges;
using ForecastDashboard.Engine.Reconciliation.Solving;

namespace ForecastDashboard.Engine.Reconciliation;

/// <summary>Runs a method, and then meets the bounds and locks by the least further change.</summary>
internal static class Reconciling
{
    public static Forecast Run(BaseForecast forecast, ReconcileOptions options)
    {
        if (forecast.AtConstantRates is { } constant)
            return Translate(Run(constant, options), forecast);

        var shape = forecast.Shape;
        var method = options.Method;
        if (method.WhyNot(forecast) is { } reason)
            throw new InputException(reason);

        var addsUp = method != Reconciler.None && shape.Totals.Length > 0;
        var result = (addsUp ? method : Reconciler.None).Apply(forecast, options);
        var bounded = forecast.Bounded(options.NonNegativity);
        int[] locked = [.. options.Locks.Select(key => shape.Require(key).Index).Distinct()];
        var problem = new Lazy<ConstrainedProblem>(() => ProblemOf(forecast, result, addsUp, bounded));
        var map =
            locked.Length > 0 && result.LeastSquares is var (own, _)
                ? new ProjectionMap(shape, new Projection(shape.Pattern, own, locked), forecast.Horizon)
                : result.Map;

        var rules = new ForecastRules(
            options,
            addsUp,
            bounded,
            problem,
            [.. locked.SelectMany(series => Locking(forecast, shape.Series[series]))]
        );
        var notes = result.Notes.ToLookup(note => note.Series, note => note.Note);
        return new Forecast(forecast, rules, result.Mean, map, Explain(forecast, method, addsUp), notes).SubjectTo([]);
    }

    /// <summary>
    /// Reconciling comes first, so that a rate moves the leaves in its currency by its own ratio, and no others.
    /// </summary>
    private static Forecast Translate(Forecast constant, BaseForecast forecast)
    {
        var shape = forecast.Shape;
        var mean = forecast.Translated(constant.Mean);
        if (constant.AddsUp)
            shape.SumLeaves(mean);
        var locked = constant.Options.Locks.Distinct().Select(shape.Require);
        var rules = constant.Rules with { Locks = [.. locked.SelectMany(series => Locking(forecast, series))] };
        var map = new TranslatedMap(constant.Map, forecast.RateFactors!, constant.AddsUp ? shape : null);
        return new Forecast(forecast, rules, mean, map, constant.Explanation, constant.MethodNotes).SubjectTo([]);
    }

    /// <summary>A method that has no weights of its own shares out further changes by past error.</summary>
    private static ConstrainedProblem ProblemOf(BaseForecast forecast, MethodResult result, bool addsUp, bool[] bounded)
    {
        var shape = forecast.Shape;
        if (!addsUp)
            return new(UnrelatedShape.Like(shape), Weights.Equal(shape.Count), bounded);
        if (result.LeastSquares is { } own)
            return new(shape, own.Weights, bounded, new(own.Projection));

        if (result.Weights is not null)
            return new(shape, result.Weights, bounded);

        var weights = forecast.Residuals.Periods > 0 ? new Weights(forecast.Variances) : Weights.Equal(shape.Count);
        return new(shape, weights.Holding(forecast.Held), bounded);
    }

    private static IEnumerable<Equality> Locking(BaseForecast forecast, Series series) =>
        Enumerable
            .Range(0, forecast.Horizon)
            .Select(h => new Equality(
                series.Index,
                h,
                h,
                forecast.Mean[series.Index, h],
                $"{series.Name} in {forecast.First + h}, locked at {Phrase.Amount(forecast.Mean[series.Index, h])}"
            ));

    private static string Explain(BaseForecast forecast, Reconciler method, bool addsUp)
    {
        if (forecast.Shape.Totals.Length == 0)
            return "There are no totals, so there is nothing to reconcile.";
        if (!addsUp || method is not LeastSquares || !AddsUpAlready(forecast))
            return method.Description;
        return "The base forecasts add up already, so reconciling leaves them unchanged.";
    }

    private static bool AddsUpAlready(BaseForecast forecast)
    {
        var size = System.Numerics.Tensors.TensorPrimitives.MaxMagnitude<double>(forecast.Mean.Values);
        return Array.TrueForAll(Dense.Multiply(forecast.Shape.Constraints, forecast.Mean).Values, gap =>
            Math.Abs(gap) <= 1e-11 * Math.Abs(size)
        );
    }
}

/// <summary>What a forecast, and every adjustment of it, must respect.</summary>
/// <param name="Options">What was asked for.</param>
/// <param name="AddsUp">Whether totals equal their parts.</param>
/// <param name="Bounded">The series that stay at or above zero.</param>
/// <param name="Problem">The solver, with the method's weights.</param>
/// <param name="Locks">Equalities that stay in force.</param>
internal sealed record ForecastRules(
    ReconcileOptions Options,
    bool AddsUp,
    bool[] Bounded,
    Lazy<ConstrainedProblem> Problem,
    IReadOnlyList<Equality> Locks
);
