using ForecastDashboard.Engine.Reconciliation.Solving;

namespace ForecastDashboard.Engine.Temporal;

/// <summary>Turns targets into the constraints that the solver takes.</summary>
internal static class TargetEqualities
{
    public static Equality PinFor(this Forecast forecast, Target target)
    {
        var hierarchy = forecast.Hierarchy;
        var series = forecast.Shape.Require(target.Series);
        var bucket = forecast.BucketAhead(target.Period, series.Name);
        if (!double.IsFinite(target.Value) || Math.Abs(target.Value) > 1e100)
            throw new InputException(
                $"The value for {series.Name} in {bucket.Period} is not a usable number. Type it again."
            );

        var (first, count) = hierarchy.Ahead(series.Index, bucket).GetOffsetAndLength(forecast.Horizon);
        Phrase standardName = $"{series.Name} in {bucket.Period}, set to {Phrase.Amount(target.Value, "G12")}";
        var name = target.Description ?? (target.Name is { } given ? given : standardName);
        var rest = target.Value - hierarchy.Booked(series.Index, bucket);
        return new Equality(
            series.Index,
            first,
            first + count - 1,
            Math.Abs(rest) <= 1e-14 * Math.Abs(target.Value) ? 0 : rest,
            name
        );
    }

    /// <summary>
    /// A period that ends within the horizon. With a fiscal calendar, a plain year or quarter is read as fiscal.
    /// </summary>
    public static Bucket BucketAhead(this Forecast forecast, Period period, string subject)
    {
        var hierarchy = forecast.Hierarchy;
        if (forecast.First != hierarchy.Last + 1)
            throw new InputException(
                $"{subject}: the history ends with {hierarchy.Last} and the forecasts start with {forecast.First}. "
                    + "To use overrides, give a history that ends just before them."
            );
        var bucket = hierarchy.BucketOf(period.In(hierarchy.Calendar));
        if (bucket.Last < hierarchy.Periods)
            throw new InputException(
                $"{subject}: {bucket.Period} is already past, and actuals never change. "
                    + $"The forecast starts with {forecast.First}."
            );
        if (bucket.Last >= hierarchy.Periods + forecast.Horizon)
            throw new InputException(
                $"{subject}: {bucket.Period} runs beyond the forecast, which ends with "
                    + $"{forecast.First + (forecast.Horizon - 1)}. "
                    + $"Use a horizon of at least {hierarchy.Frequency.Count(bucket.Last - hierarchy.Periods + 1)}."
            );
        return bucket;
    }
}
