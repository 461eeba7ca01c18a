namespace ForecastDashboard.Engine;

/// <summary>A measure of forecast error.</summary>
public enum Measure
{
    /// <summary>Root mean squared error.</summary>
    Rmse,

    /// <summary>Mean absolute error.</summary>
    Mae,

    /// <summary>Mean absolute error over the training period's mean absolute seasonal difference.</summary>
    Mase,

    /// <summary>Mean absolute error, in percent of the actual.</summary>
    Mape,

    /// <summary>Mean of forecast less actual, in percent of the actual's size: the bias.</summary>
    Mpe,

    /// <summary>Mean absolute error, in percent of the mean size of actual and forecast.</summary>
    Smape,

    /// <summary>Continuous ranked probability score.</summary>
    Crps,

    /// <summary>The share of actuals inside the 80% band.</summary>
    Coverage80,

    /// <summary>The share of actuals inside the 95% band.</summary>
    Coverage95,
}

/// <summary>
/// Measures taken for one series at one origin, averaged over series and origins. An undefined one is left out and
/// counted.
/// </summary>
public sealed class Scores
{
    internal const int Measures = (int)Measure.Coverage95 + 1;

    private readonly double[] _sums = new double[Measures];
    private readonly int[] _counts = new int[Measures];

    internal Scores() { }

    /// <summary>How many pairs of series and origin were scored.</summary>
    public int Count { get; private set; }

    /// <summary>The mean of a measure; null where it was never defined.</summary>
    public double? this[Measure measure] =>
        _counts[(int)measure] == 0 ? null : _sums[(int)measure] / _counts[(int)measure];

    /// <summary>
    /// How many of <see cref="Count"/> the measure was undefined for, as MAPE is when an actual is 0.
    /// </summary>
    public int LeftOut(Measure measure) => Count - _counts[(int)measure];

    internal void Add(ReadOnlySpan<double> measures)
    {
        Count++;
        for (var m = 0; m < Measures; m++)
        {
            if (!double.IsFinite(measures[m]))
                continue;
            _sums[m] += measures[m];
            _counts[m]++;
        }
    }
}
