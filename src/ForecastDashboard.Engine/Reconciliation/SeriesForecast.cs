using ForecastDashboard.Engine.Models;
using ForecastDashboard.Engine.Reconciliation.Ranges;

namespace ForecastDashboard.Engine;

/// <summary>One series of a <see cref="Forecast"/>. Every list has a value for each period of the horizon.</summary>
public sealed class SeriesForecast
{
    private readonly Forecast _forecast;
    private Distribution[]? _distributions;

    internal SeriesForecast(Forecast forecast, Series series)
    {
        _forecast = forecast;
        Series = series;
    }

    /// <summary>The series.</summary>
    public Series Series { get; }

    /// <summary>The reconciled forecast.</summary>
    public IReadOnlyList<double> Mean => _forecast.Mean.Row(Series.Index).ToArray();

    /// <summary>The series' own forecast, before reconciling.</summary>
    public IReadOnlyList<double> Base => Fit.Mean[_forecast.Lead..];

    /// <summary>The name of the model that made <see cref="Base"/>.</summary>
    public string Model => Fit.Model;

    /// <summary>That model in plain words.</summary>
    public string ModelDescription => Fit.Description;

    /// <summary>The fallbacks taken for this series.</summary>
    public IReadOnlyList<string> Notes => [.. _forecast.NotesOn(Series.Index)];

    internal SeriesFit Fit => _forecast.Base.Fits[Series.Index];

    internal Distribution[] Distributions =>
        _distributions ??= [
            .. Enumerable.Range(0, _forecast.Horizon).Select(h => _forecast.DistributionOf(Series.Index, h)),
        ];

    /// <summary>The central band that holds this share of outcomes, such as 0.80.</summary>
    public IReadOnlyList<Interval> Interval(double level) =>
        Array.ConvertAll(Distributions, distribution => distribution.Interval(level));

    /// <summary>The value that this share of outcomes falls below.</summary>
    public IReadOnlyList<double> Quantile(double probability)
    {
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(probability);
        ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual(probability, 1);
        return Array.ConvertAll(Distributions, distribution => distribution.Quantile(probability));
    }

    /// <summary>The chance, from 0 to 1, of ending above a target.</summary>
    public IReadOnlyList<double> ChanceAbove(double target) =>
        Array.ConvertAll(Distributions, distribution => distribution.ChanceAbove(target));
}
