using ForecastDashboard.Engine.Models.Estimation;

namespace ForecastDashboard.Engine.Models.Simple;

/// <summary>
/// The analyst's own rule: each period repeats the same period of last year, times the growth of the latest year over
/// the one before. With under two years, growth is taken over the periods that both years have.
/// </summary>
internal sealed class LastYearWithGrowth : Model
{
    /// <summary>52 whole weeks, so that a day is compared with the same day of the week.</summary>
    private const int DaysInYear = 364;

    /// <summary>Growth from a tiny base says little, so a year is at most this many times the one before.</summary>
    private const double MaxGrowth = 2;

    public override string Name => "last-year";

    public override string Title => "Same period last year, with growth";

    public override string Description =>
        "Each period repeats the same period of last year, grown as the latest year grew over the one before.";

    internal override bool IsSimple => true;

    /// <summary>How many periods the rule looks back.</summary>
    public static int YearOf(Frequency frequency) => frequency == Frequency.Day ? DaysInYear : frequency.PerYear();

    internal override SeriesFit Fit(FitInput input)
    {
        var year = YearOf(input.Frequency);
        var values = input.Values;
        if (input.Count < Math.Max(year, 2))
            return Fallback.TooShort(input);

        var growth = Growth(values, year);
        var residuals = Statistics.Repeat(double.NaN, input.Count);
        for (var t = year; t < input.Count; t++)
            residuals[t] = values[t] - (values[t - year] * Growth(values.AsSpan(0, t), year));

        var variance = input.Count > year ? Statistics.MeanSquare(residuals) : Statistics.Variance(values);
        var psiWeights = Statistics.Tabulate(input.Horizon, lag => lag % year == 0 ? Math.Pow(growth, lag / year) : 0);
        var lastYear = values[^year..];
        return new SeriesFit
        {
            Model = "Last year with growth",
            Description = Description,
            Mean = Statistics.Tabulate(input.Horizon, h => lastYear[h % year] * Math.Pow(growth, 1 + (h / year))),
            StdDev = Spread.Of(psiWeights, Math.Sqrt(variance)),
            Persistence = psiWeights,
            Residuals = residuals,
            Coefficients = [new("growth a year", growth - 1)],
        };
    }

    /// <summary>The latest periods over the same ones a year before; 1 where the two do not share a sign.</summary>
    private static double Growth(ReadOnlySpan<double> values, int year)
    {
        var compared = Math.Min(year, values.Length - year);
        if (compared == 0)
            return 1;
        var ratio = Statistics.Mean(values[^compared..]) / Statistics.Mean(values[..^year][^compared..]);
        return double.IsFinite(ratio) && ratio > 0 ? Math.Min(ratio, MaxGrowth) : 1;
    }
}
