using System.Text;

namespace ForecastDashboard.Benchmarks;

/// <summary>
/// Lines of 36 months, written across, with a season and shocks in common. One in ten fades toward zero, so that
/// bounds bind.
/// </summary>
internal static class GeneratedLedger
{
    public const string Crossed = "Entity * Centre * Account * Product";
    public const string Tree = "Region/Store/Item";

    private const int Months = 36;

    /// <summary>
    /// Four sparse dimensions: 5,000 leaves give about 18,000 series. More leaves bring more labels in three of them,
    /// so that the same share of all combinations is in use.
    /// </summary>
    public static void WriteCrossed(string path, int leaves)
    {
        var random = new Random(leaves);
        var growth = Math.Cbrt(leaves / 5_000.0);
        int Label(int count) => random.Next((int)Math.Round(count * growth));
        var keys = new HashSet<string>();
        while (keys.Count < leaves)
            keys.Add($"E{random.Next(5)},C{Label(17)},A{Label(52)},P{Label(14)}");
        Write(path, "Entity,Centre,Account,Product", keys, random);
    }

    /// <summary>50 items a store, and 20 stores a region.</summary>
    public static void WriteTree(string path, int leaves)
    {
        var keys = Enumerable.Range(0, leaves).Select(item => $"R{item / 1000},S{item / 50},I{item}");
        Write(path, "Region,Store,Item", keys, new Random(leaves));
    }

    private static void Write(string path, string columns, IEnumerable<string> keys, Random random)
    {
        double[] common = [.. Enumerable.Range(0, Months).Select(_ => random.NextDouble() - 0.5)];
        var periods = Enumerable.Range(0, Months).Select(t => Period.Month(2021, 1) + t);
        using var file = new StreamWriter(path);
        file.WriteLine($"{columns},{string.Join(',', periods)}");
        foreach (var key in keys)
        {
            var size = Math.Exp(2 + (4 * random.NextDouble()));
            var phase = random.NextDouble();
            var slope = random.Next(10) == 0 ? -0.026 : 0.01 * random.NextDouble();
            var line = new StringBuilder(key);
            for (var t = 0; t < Months; t++)
            {
                var season = 0.1 * Math.Sin((t * Math.PI / 6) + phase);
                var noise = (0.1 * common[t]) + (0.3 * (random.NextDouble() - 0.5));
                var value = size * Math.Max(0.01, 1 + (slope * t) + season + noise);
                line.Append(System.Globalization.CultureInfo.InvariantCulture, $",{value:0.00}");
            }

            file.WriteLine(line);
        }
    }
}
