namespace ForecastDashboard.Analysis.Planning.Rules;

/// <summary>The rates at which a line takes up the changes in the driver that it follows.</summary>
internal static class FollowingRates
{
    /// <summary>A driver that falls below this share of its mean size is near zero.</summary>
    private const double NearZero = 0.2;

    /// <summary>
    /// How many years of actuals show whether a driver can change sign, and give a rate of last resort.
    /// </summary>
    private const int Years = 3;

    /// <summary>
    /// For each period, the line over the driver in the untouched forecast. A driver that can be near zero or change
    /// sign, as any profit can, has one rate for the whole horizon. NaN where the driver is 0 throughout.
    /// </summary>
    public static double[] Of(LeafTable untouched, Series line, Series driver)
    {
        var hierarchy = untouched.Hierarchy;
        List<Pair> Read(int first, int count) =>
            [
                .. Enumerable
                    .Range(first, count)
                    .Select(h => new Pair(untouched.Read(line, h), untouched.Read(driver, h))),
            ];

        var ahead = Read(0, untouched.Horizon);
        var recent = Math.Min(hierarchy.Periods, Years * hierarchy.Frequency.PerYear());
        var past = Read(-recent, recent).FindAll(pair => !double.IsNaN(pair.Line + pair.Driver));
        List<Pair> all = [.. past, .. ahead];

        var isProfit = hierarchy.IsProfit(driver);
        var changesSign = all.Exists(pair => pair.Driver > 0) && all.Exists(pair => pair.Driver < 0);
        var sizes = ahead.ConvertAll(pair => Math.Abs(pair.Driver));
        if (!isProfit && !changesSign && sizes.Min() > NearZero * sizes.Average())
            return [.. ahead.Select(pair => pair.Line / pair.Driver)];

        // Tax in a forecast of losses, or of profits that cancel, says nothing of the rate. Profitable periods do.
        var net = ahead.Sum(pair => pair.Driver);
        var isUnusual = ProRata.Cancel(net, sizes.Sum()) || (net < 0 && (isProfit || changesSign));
        var rate = Pooled(isUnusual ? all.FindAll(pair => pair.Driver > 0) : ahead);
        return [.. Enumerable.Repeat(double.IsNaN(rate) ? Pooled(all) : rate, ahead.Count)];
    }

    private static double Pooled(List<Pair> pairs)
    {
        var driver = pairs.Sum(pair => pair.Driver);
        return driver == 0 ? double.NaN : pairs.Sum(pair => pair.Line) / driver;
    }

    private readonly record struct Pair(double Line, double Driver);
}
