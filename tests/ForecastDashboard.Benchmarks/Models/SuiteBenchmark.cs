using ForecastDashboard.Engine.Temporal;
using MathNet.Numerics.Statistics;

namespace ForecastDashboard.Benchmarks;

/// <summary>
/// What ../shared/score-suite works out, in one process, and with the design half and the other apart.
/// </summary>
internal sealed class SuiteBenchmark : IBenchmark
{
    private const int Origins = 6;

    private readonly List<(string Name, bool IsDesign, double Value)> _figures = [];

    public string Name => "models-suite";

    public string Summary => "Accuracy and ranges of the defaults on 13 real hierarchies and statements.";

    public Task RunAsync(string[] arguments)
    {
        var baseline = SuiteSet.Rows("suite-baseline.csv").ToDictionary(cells => (cells[0], cells[1], cells[2]));
        foreach (var set in SuiteSet.ReadAll())
        {
            Backtest(set, years: 3, group => baseline[(set.File, "short", group)]);
            Backtest(set, years: 10, group => baseline[(set.File, "long", group)]);
            Outlooks(set);
        }

        Console.WriteLine($"{"", -24}{"all", 8}{"design", 8}{"other", 8}");
        foreach (var figure in _figures.GroupBy(figure => figure.Name).OrderBy(group => group.Key))
        {
            double Mean(bool? isDesign)
            {
                var values = figure.Where(one => one.IsDesign == (isDesign ?? one.IsDesign)).Select(one => one.Value);
                return figure.Key.EndsWith("ratio", StringComparison.Ordinal) ? values.GeometricMean() : values.Mean();
            }

            Console.WriteLine($"{figure.Key, -24}{Mean(null), 8:0.000}{Mean(true), 8:0.000}{Mean(false), 8:0.000}");
        }

        return Task.CompletedTask;
    }

    private void Backtest(SuiteSet set, int years, Func<string, string[]> baseline)
    {
        var origins = Math.Min(Origins, (set.Hierarchy.Periods / set.Year) - 4);
        var backtest = new BacktestOptions
        {
            Origins = origins,
            Step = set.Year,
            Window = years * set.Year,
        };
        var run = new FittedRun(set.Hierarchy, new RunOptions { Horizon = set.Year, Backtest = backtest });
        var groups = run.Score(new ReconcileOptions()).BySeries.GroupBy(row => set.GroupOf(row.Series)).ToList();
        var top = groups.FindAll(group => set.IsTop(group.First().Series));

        static double Mean(IEnumerable<(Series Series, Scores Scores)> rows, Measure measure) =>
            rows.Average(row => row.Scores[measure]).Value;
        double Ratio(Measure measure, int column) =>
            groups.Average(group => Mean(group, measure) / SuiteSet.Number(baseline(group.Key)[column]));
        void Add(string name, double value) =>
            _figures.Add(($"{(set.IsStatement ? "statements" : "hierarchies")}: {name}", set.IsDesign, value));

        Add("RMSE ratio", Ratio(Measure.Rmse, 3));
        Add("CRPS ratio", Ratio(Measure.Crps, 4));
        Add("top in 80%", top.Average(group => Mean(group, Measure.Coverage80)));
        Add("rest in 80%", groups.Except(top).Average(group => Mean(group, Measure.Coverage80)));
    }

    /// <summary>The top series' full-year outlooks, made by turns a year and half a year before its end.</summary>
    private void Outlooks(SuiteSet set)
    {
        var whole = set.Hierarchy;
        var years = whole.Buckets(Frequency.Year, 0, whole.Periods).TakeLast(Origins);
        foreach (var (k, year) in years.Index())
        {
            var horizon = set.Year / (1 + (k % 2));
            var lastKnown = year.Last - horizon;
            if (lastKnown < 3 * set.Year)
                continue;

            var first = Math.Max(0, lastKnown - (10 * set.Year));
            var known = whole.Slice(first, lastKnown - first + 1);
            var forecast = new FittedRun(known, new RunOptions { Horizon = horizon }).Reconcile(new ReconcileOptions());
            foreach (var series in known.Series.Where(set.IsTop))
            {
                var outlook = Outlook.Of(forecast, series, Frequency.Year).Future[0];
                var actual = whole.ActualIn(series.Index, year);
                _figures.Add(("year in 80%", set.IsDesign, outlook.Interval(0.80).Contains(actual) ? 1 : 0));
                _figures.Add(("year in 95%", set.IsDesign, outlook.Interval(0.95).Contains(actual) ? 1 : 0));
            }
        }
    }
}
