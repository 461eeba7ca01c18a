namespace ForecastDashboard.Files.Writing.Packs;

/// <summary>The ends of a chart's axis of amounts, and the distance between its gridlines.</summary>
internal sealed record ValueAxis(double Low, double High, double Step)
{
    private const int MaxSteps = 5;
    private const int MaxDecimals = 10;

    /// <summary>A bridge is cut where its steps span less than this share of its totals.</summary>
    private const double SmallSteps = 0.4;

    // The room around a bridge's steps, as shares of their span: for the foot of a cut total, and for a label.
    private const double RoomForTotals = 0.7;
    private const double RoomForLabels = 0.15;

    public bool LeavesOutZero => Low > 0 || High < 0;

    public int Decimals => Math.Clamp((int)Math.Ceiling(-Math.Log10(Step)), 0, MaxDecimals);

    public IEnumerable<double> Ticks =>
        Enumerable.Range(0, (int)Math.Round((High - Low) / Step) + 1).Select(i => Low + (i * Step));

    public static ValueAxis Of(PackChart chart) => chart.IsBridge ? OfBridge(chart) : OfPeriods(chart);

    /// <summary>Bars stand on zero. Lines that are far from it would be flattened, so they leave it out.</summary>
    private static ValueAxis OfPeriods(PackChart chart)
    {
        var points = chart.Lines.SelectMany(line => line.Values).Concat(chart.Bars?.Values ?? []);
        var bounds = chart.Bands.SelectMany(band => band.Low.Concat(band.High));
        double[] values = [.. points.Concat(bounds).Where(double.IsFinite).DefaultIfEmpty()];
        var low = values.Min();
        var high = values.Max();
        var isFarFromZero = high > low && Math.Max(low, -high) > high - low;
        if (chart.Bars is not null || !isFarFromZero)
        {
            low = Math.Min(low, 0);
            high = Math.Max(high, 0);
        }

        if (high == low)
            return new(0, 1, 1);
        var step = RoundStep((high - low) / MaxSteps);
        return new(Math.Floor(low / step) * step, Math.Ceiling(high / step) * step, step);
    }

    private static ValueAxis OfBridge(PackChart chart)
    {
        double[] levels = [.. chart.StepSpans().Select(span => span.To)];
        var low = levels.Min();
        var high = levels.Max();
        var span = high - low;
        if (span > 0 && span < SmallSteps * low)
            return new(low - (RoomForTotals * span), high + (RoomForLabels * span), span);
        if (span > 0 && span < SmallSteps * -high)
            return new(low - (RoomForLabels * span), high + (RoomForTotals * span), span);

        low = Math.Min(low, 0);
        high = Math.Max(high, 0);
        return high == low ? new(0, 1, 1) : new(low, high + (RoomForLabels * (high - low)), high - low);
    }

    /// <summary>1, 2 or 5 times a power of ten, and no less than <paramref name="minStep"/>.</summary>
    private static double RoundStep(double minStep)
    {
        var power = Math.Pow(10, Math.Floor(Math.Log10(minStep)));
        var multiple = (minStep / power) switch
        {
            <= 1 => 1,
            <= 2 => 2,
            <= 5 => 5,
            _ => 10,
        };
        return power * multiple;
    }
}
