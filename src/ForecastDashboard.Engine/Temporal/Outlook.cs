using ForecastDashboard.Engine.Temporal;

namespace ForecastDashboard.Engine;

/// <summary>One series' actuals and forecast at any frequency that its own nests in.</summary>
public sealed class Outlook
{
    private readonly Forecast _forecast;
    private readonly Bucket _headline;
    private readonly Bucket _prior;

    private Outlook(Forecast forecast, Series series, Frequency frequency, Period? year = null)
    {
        _forecast = forecast;
        Series = series;
        Frequency = frequency;
        var hierarchy = forecast.Hierarchy;
        Future = [.. Periods(forecast, frequency).Select(bucket => PointIn(forecast, series, bucket))];
        (_headline, _prior) = HeadlinePeriods(forecast, year);
        Headline = new Headline(PointIn(forecast, series, _headline), _prior.Period, Known(PriorOf(series)));
        LeavesOutEnd =
            hierarchy.BucketAt(hierarchy.Periods + forecast.Horizon - 1, frequency).Last
            >= hierarchy.Periods + forecast.Horizon;
    }

    /// <summary>The series.</summary>
    public Series Series { get; }

    /// <summary>How long the periods of <see cref="Past"/> and <see cref="Future"/> are.</summary>
    public Frequency Frequency { get; }

    /// <summary>The complete past periods.</summary>
    public IReadOnlyList<ActualPoint> Past =>
        field ??= [
            .. _forecast
                .Hierarchy.Buckets(Frequency, 0, _forecast.Hierarchy.Periods)
                .Select(bucket => new ActualPoint(
                    bucket.Period,
                    Known(_forecast.Hierarchy.ActualIn(Series.Index, bucket))
                )),
        ];

    /// <summary>The periods that end within the horizon.</summary>
    public IReadOnlyList<OutlookPoint> Future { get; }

    /// <summary>
    /// The year under way or about to start, unless another was asked for. If the horizon stops short of its end, the
    /// longest period that it does complete.
    /// </summary>
    public Headline Headline { get; }

    /// <summary>The years that end within the horizon, any of which can be the headline.</summary>
    public IReadOnlyList<Period> Years => [.. Periods(_forecast, Frequency.Year).Select(year => year.Period)];

    /// <summary>Whether the horizon ends part-way through a period, which is then not shown.</summary>
    public bool LeavesOutEnd { get; }

    /// <summary>Rolls a series up to longer periods: flows add, and balances take the period's end.</summary>
    /// <exception cref="InputException">The frequency is finer than the data's.</exception>
    /// <exception cref="ArgumentException">The series belongs to another hierarchy.</exception>
    public static Outlook Of(Forecast forecast, Series series, Frequency? rollUp = null) =>
        new(forecast, forecast.Hierarchy.Own(series), rollUp ?? forecast.Hierarchy.Frequency);

    /// <summary>The periods at a frequency that end within the horizon.</summary>
    internal static List<Bucket> Periods(Forecast forecast, Frequency frequency) =>
        forecast.Hierarchy.Buckets(
            frequency,
            forecast.Hierarchy.Periods,
            forecast.Hierarchy.Periods + forecast.Horizon
        );

    internal static OutlookPoint PointIn(Forecast forecast, Series series, Bucket bucket)
    {
        var hierarchy = forecast.Hierarchy;
        var i = series.Index;
        return new OutlookPoint(
            bucket.Period,
            hierarchy.Landing(i, bucket, forecast.Mean.Row(i)),
            hierarchy.Landing(i, bucket, forecast.Base.Mean.Row(i)[forecast.Lead..]),
            bucket.First < hierarchy.Periods ? Known(hierarchy.ActualIn(i, bucket)) ?? 0 : null,
            new(() => forecast.DistributionIn(i, bucket))
        );
    }

    /// <summary>
    /// The same outlook with one of its <see cref="Years"/> as the headline. Any other changes nothing.
    /// </summary>
    public Outlook For(Period year) => new(_forecast, Series, Frequency, year);

    /// <summary>What each part adds to the headline's change, largest first.</summary>
    public IReadOnlyList<Contribution> Contributions(Split split) =>
        [
            .. split
                .Parts.Select(part =>
                {
                    var prior = Known(PriorOf(_forecast.Hierarchy.Own(part.Series))) ?? 0;
                    var value = _forecast.Hierarchy.Landing(
                        part.Series.Index,
                        _headline,
                        _forecast.Mean.Row(part.Series.Index)
                    );
                    var change = part.Sign * (value - prior);
                    return new Contribution(
                        part,
                        prior,
                        value,
                        change,
                        Headline.Change is null or 0 ? null : change / Headline.Change
                    );
                })
                .OrderByDescending(contribution => Math.Abs(contribution.Change)),
        ];

    private static (Bucket Headline, Bucket Prior) HeadlinePeriods(Forecast forecast, Period? year)
    {
        var hierarchy = forecast.Hierarchy;
        Frequency[] longestFirst = [.. hierarchy.Frequency.Coarser().Reverse(), hierarchy.Frequency];
        var candidates = longestFirst.SelectMany(frequency => Periods(forecast, frequency));
        var headline = candidates.FirstOrDefault(bucket => bucket.Period == year, candidates.First());
        return (headline, hierarchy.BucketOf(headline.Period - headline.Period.Frequency.PerYear()));
    }

    private static double? Known(double value) => double.IsNaN(value) ? null : value;

    private double PriorOf(Series series) =>
        _prior.First < 0 && _forecast.Hierarchy.KindOf(series) == SeriesKind.Flow
            ? double.NaN
            : _forecast.Hierarchy.Landing(series.Index, _prior, _forecast.Mean.Row(series.Index));
}
