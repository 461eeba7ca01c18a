using MathNet.Numerics.Statistics;

namespace ForecastDashboard.Benchmarks;

/// <summary>
/// The defaults' mean absolute error over the next 12 months, over that of the best of three rules: the same month last
/// year, the mean of the last 3, and the mean of the last 12. Each rule's ratio is a geometric mean over the levels.
/// </summary>
internal sealed class ShortHistoryBenchmark : IBenchmark
{
    private const int Year = 12;
    private const int Rules = 3;

    /// <summary>Origins lie this far apart, so that they fall in different months.</summary>
    private const int Step = 17;

    public string Name => "models-short";

    public string Summary => "The year-ahead error from 12 to 36 months of history. Arguments: [ORIGINS]";

    public Task RunAsync(string[] arguments)
    {
        var origins = arguments.Length > 0 ? int.Parse(arguments[0], null) : 8;
        var m3 = RealCases.Read("data/m3-monthly.csv", new() { Structure = "none" });
        var tourism = RealCases.Read("data/tourism-monthly.csv", new() { Structure = "State * Purpose" });
        List<SuiteSet> sets =
        [
            new("m3-monthly.csv", m3.Take(m3.Periods - 6), IsDesign: true),
            new("tourism-monthly.csv", tourism, IsDesign: true),
            .. SuiteSet.ReadAll().Where(set => set.Year == Year),
        ];

        Console.WriteLine(
            "months" + string.Concat(sets.Select(set => $"{Path.GetFileNameWithoutExtension(set.File), 17}"))
        );
        for (var months = Year; months <= 3 * Year; months++)
        {
            var ratios = sets.Select(set => Ratio(set.Hierarchy, months, set.Hierarchy.HasTotals ? origins : 1));
            Console.WriteLine($"{months, 6}" + string.Concat(ratios.Select(ratio => $"{ratio, 17:0.000}")));
        }

        return Task.CompletedTask;
    }

    private static double Ratio(Hierarchy whole, int months, int origins)
    {
        // For each level, the forecast's summed error and then each rule's.
        var errors = whole.Shape.Levels.ToDictionary(level => level, _ => new double[1 + Rules]);
        for (var k = 0; k < origins; k++)
        {
            var end = whole.Periods - Year - (k * Step);
            var known = whole.Slice(end - months, months);
            var forecast = new FittedRun(known, new RunOptions { Horizon = Year }).Reconcile(new ReconcileOptions());
            foreach (var series in known.Series)
            {
                var lastYear = known.Histories.Filled.Row(series.Index)[^Year..].ToArray();
                var actuals = whole.ActualsOf(series).Slice(end, Year).ToArray();

                // Unrelated series have unrelated units, so each is measured against its own size.
                var unit = whole.HasTotals ? 1 : actuals.Average();
                if (double.IsFinite(actuals.Sum()))
                    Add(errors[series.Level], forecast[series].Mean, lastYear, actuals, unit);
            }
        }

        double Against(int rule) => errors.Values.Select(sums => sums[0] / sums[rule]).GeometricMean();
        return Enumerable.Range(1, Rules).Max(Against);
    }

    private static void Add(
        double[] sums,
        IReadOnlyList<double> forecast,
        double[] lastYear,
        double[] actuals,
        double unit
    )
    {
        for (var h = 0; h < Year; h++)
        {
            double[] forecasts = [forecast[h], lastYear[h], lastYear[^3..].Average(), lastYear.Average()];
            for (var k = 0; k < sums.Length; k++)
                sums[k] += Math.Abs(forecasts[k] - actuals[h]) / unit;
        }
    }
}
