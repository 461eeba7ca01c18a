namespace ForecastDashboard.Engine;

/// <summary>What a model is given: at least one value, none of them NaN, and how far to forecast.</summary>
internal sealed record FitInput(double[] Values, Period First, int Horizon)
{
    public int Count => Values.Length;

    public Frequency Frequency => First.Frequency;

    /// <summary>The periods in the cycle that the model is to look for; 1 where there is none, or it has been taken out.</summary>
    public int Season { get; init; } = First.Frequency.Season();

    /// <summary>The <see cref="SeriesFit.WarmStart"/> of the same series at an earlier origin.</summary>
    public object? WarmStart { get; init; }

    public bool IsPositive => Statistics.Min(Values) > 0;
}
