namespace ForecastDashboard.Benchmarks;

/// <summary>Monthly sales with a season, shocks shared within a group, and one line in ten fading toward zero, so that bounds bind.</summary>
internal static class GeneratedSales
{
    public const int Months = 36;
    public const string Tree = "Region/Store/Item";
    public const string Crossed = "Region/Store * Range/Item";

    /// <summary>A tree has 50 items a store. A crossing has about as many stores as items.</summary>
    public static void Write(string path, int leaves, bool crossed)
    {
        var random = new Random(leaves);
        var items = crossed ? Enumerable.Range((int)Math.Sqrt(leaves), leaves).First(count => leaves % count == 0) : 50;
        double[] Shocks() => [.. Enumerable.Range(0, Months).Select(_ => random.NextDouble() - 0.5)];
        var periods = Enumerable.Range(0, Months).Select(t => $"{Period.Month(2021, 1) + t}").ToArray();
        var common = Shocks();

        using var file = new StreamWriter(path);
        file.WriteLine(crossed ? "Month,Region,Store,Range,Item,Sales" : "Month,Region,Store,Item,Sales");
        for (var store = 0; store < leaves / items; store++)
        {
            var local = Shocks();
            for (var item = 0; item < items; item++)
            {
                var key = crossed
                    ? $"R{store / 20},S{store},G{item / 20},I{item}"
                    : $"R{store / 20},S{store},I{store}-{item}";
                var (size, phase) = (Math.Exp(2 + (4 * random.NextDouble())), random.NextDouble());
                var slope = random.Next(10) == 0 ? -0.026 : 0.01 * random.NextDouble();
                for (var t = 0; t < Months; t++)
                {
                    var noise = (0.1 * common[t]) + (0.15 * local[t]) + (0.3 * (random.NextDouble() - 0.5));
                    file.WriteLine(
                        $"{periods[t]},{key},{size * Math.Max(0.01, 1 + (slope * t) + (0.1 * Math.Sin((t * Math.PI / 6) + phase)) + noise):0.00}"
                    );
                }
            }
        }
    }
}
