using ForecastDashboard.Engine.Hierarchies;
using ForecastDashboard.Engine.Models;
using ForecastDashboard.Engine.Numerics;
using ForecastDashboard.Engine.Reconciliation;

namespace ForecastDashboard.Engine;

/// <summary>A forecast for every series of a hierarchy, each made alone, so that they need not add up.</summary>
public sealed class BaseForecast
{
    private readonly Lazy<ResidualStructure> _residuals;
    private readonly Lazy<double[]> _variances;

    /// <param name="hierarchy">The past. For forecasts made elsewhere it may hold no actuals.</param>
    /// <param name="fits">A fit for each series.</param>
    /// <param name="madeElsewhere">The first period of forecasts that we did not make; null for our own.</param>
    internal BaseForecast(Hierarchy hierarchy, IReadOnlyList<SeriesFit> fits, Period? madeElsewhere = null)
    {
        Hierarchy = hierarchy;
        Fits = fits;
        IsOwn = madeElsewhere is null;
        First = madeElsewhere ?? hierarchy.Last + 1;
        Mean = Matrix.FromRows(fits.Count, fits[0].Mean.Length, i => fits[i].Mean);
        if (hierarchy.Translation is { } translation)
        {
            AtConstantRates = new BaseForecast(hierarchy.AtConstantRates, fits, madeElsewhere);
            RateFactors = translation.Factors(Shape, First, Mean);
            Mean = Translated(Mean);
        }

        var histories = new Lazy<Histories>(() => hierarchy.AtConstantRates.Histories);
        Held =
        [
            .. hierarchy.Series.Select(series =>
                IsOwn && series.IsLeaf && histories.Value.States[series.Index] != SeriesState.Active
            ),
        ];
        _residuals = new(() => AtConstantRates?.Residuals ?? new ResidualStructure(fits));
        _variances = new(UsableVariances);
    }

    /// <summary>The actuals that the forecasts follow.</summary>
    public Hierarchy Hierarchy { get; }

    /// <summary>The first period forecast.</summary>
    public Period First { get; }

    /// <summary>How many periods are forecast.</summary>
    public int Horizon => Mean.Columns;

    internal Shape Shape => Hierarchy.Shape;

    internal IReadOnlyList<SeriesFit> Fits { get; }

    internal bool IsOwn { get; }

    internal Matrix Mean { get; }

    /// <summary>The forecast as it was fitted, where there are foreign currencies. Fits stand at those rates.</summary>
    internal BaseForecast? AtConstantRates { get; }

    /// <summary>What takes it from those rates to each period's own: see <see cref="Translation.Factors"/>.</summary>
    internal Matrix? RateFactors { get; }

    /// <summary>The constant and closed leaves, which no method moves.</summary>
    internal bool[] Held { get; }

    internal ResidualStructure Residuals => _residuals.Value;

    /// <summary>The diagonal of W for the methods that weigh by past error.</summary>
    internal double[] Variances => _variances.Value;

    /// <summary>
    /// Takes forecasts that were made elsewhere, so that they can be reconciled. They have no ranges.
    /// </summary>
    /// <param name="forecasts">
    /// A row for every series. A total has <c>(All)</c> in the columns that it sums over.
    /// </param>
    /// <param name="structure">How they add up.</param>
    /// <param name="residuals">Each series' one-step errors, for a method that weighs by them.</param>
    /// <param name="history">The leaves' actuals, for a method that splits by past shares.</param>
    /// <exception cref="InputException">
    /// A series or a value is missing, or the tables do not belong together.
    /// </exception>
    public static BaseForecast From(
        Actuals forecasts,
        Structure structure,
        Actuals? residuals = null,
        Actuals? history = null
    ) => ExternalForecast.From(forecasts, structure, residuals, history);

    /// <summary>Makes the forecasts add up.</summary>
    /// <exception cref="InputException">The method does not apply to this structure.</exception>
    public Forecast Reconcile(Reconciler method) => Reconcile(new ReconcileOptions { Method = method });

    /// <summary>
    /// Makes the forecasts add up. <see cref="Reconciler.Auto"/> has no backtest to go by here and takes MinT shrink;
    /// <see cref="FittedRun.Reconcile"/> lets it choose.
    /// </summary>
    /// <exception cref="InputException">The method does not apply, or the locks cannot all hold.</exception>
    public Forecast Reconcile(ReconcileOptions options) => Reconciling.Run(this, options);

    /// <summary>Values at constant rates, at each period's own. A total moves by what its leaves move.</summary>
    internal Matrix Translated(Matrix values)
    {
        var moves = new Matrix(values.Rows, values.Columns);
        foreach (var leaf in Shape.Leaves)
        {
            for (var h = 0; h < values.Columns; h++)
                moves[leaf, h] = values[leaf, h] * (RateFactors![leaf, h] - 1);
        }

        Shape.SumLeaves(moves);
        Dense.AddScaled(1, values.Values, moves.Values);
        return moves;
    }

    /// <summary>The bounded leaves, and the totals that only add such leaves.</summary>
    internal bool[] Bounded(NonNegativity rule)
    {
        var bounded = new bool[Shape.Count];
        var goesByHistory = rule == NonNegativity.Automatic && IsOwn;
        foreach (var leaf in Shape.Leaves)
            bounded[leaf] =
                rule == NonNegativity.All || (goesByHistory && Hierarchy.AtConstantRates.Histories.NeverNegative(leaf));
        foreach (var total in Shape.Totals)
        {
            var onlyAdds = Array.TrueForAll(Shape.Summing.Values(total).ToArray(), sign => sign >= 0);
            bounded[total] =
                onlyAdds && Array.TrueForAll(Shape.Summing.Indices(total).ToArray(), leaf => bounded[leaf]);
        }

        return bounded;
    }

    /// <summary>
    /// A leaf that never erred keeps its weight of 0. A total that never erred gets a tiny one, so that it gives way if
    /// it must.
    /// </summary>
    private double[] UsableVariances()
    {
        var variances = (double[])Residuals.Variances.Clone();
        foreach (var total in Shape.Totals.Where(total => variances[total] == 0))
        {
            foreach (var leaf in Shape.Summing.Indices(total))
                variances[total] += 1e-9 * variances[leaf];
            if (variances[total] == 0)
                variances[total] = 1;
        }

        return variances;
    }
}
