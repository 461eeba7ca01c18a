using ForecastDashboard.Engine.Models.Estimation;

namespace ForecastDashboard.Engine.Models.Auto;

/// <summary>
/// Turns a data set's past errors into a <see cref="Calibration"/>. Each figure starts from a prior, which is what
/// reconciled forecasts of real hierarchies and statements have needed, and moves toward what would have held 80% of
/// these errors as far as their number warrants.
/// </summary>
internal sealed class RangeEvidence
{
    private const double Coverage = 0.8;
    private const double MinRatio = 0.5;
    private const double MaxRatio = 2.5;

    /// <summary>
    /// How many forecasts the prior counts for, and how many the data set's figure does for one level.
    /// </summary>
    private const double PriorSampleSize = 50;
    private const double LevelPriorSampleSize = 60;

    /// <summary>The tails are told from the largest twentieth of the errors, so that takes more forecasts.</summary>
    private const double TailPriorSampleSize = 100;
    private const int PriorTailDegrees = 4;

    /// <summary>
    /// Errors grow faster with the horizon than models expect. These are the factors for a year ahead.
    /// </summary>
    private const double LeafGrowth = 1.2;
    private const double TotalGrowth = 1.35;

    /// <summary>The lines of a company's statement hold more surprises than the parts of a total.</summary>
    private const double StatementFactor = 1.12;

    /// <summary>
    /// The past errors here are those of base forecasts, and reconciling narrows ranges more than it does errors.
    /// </summary>
    private const double ReconciledFactor = 1.05;

    private const double LeafCarryover = 0.1;
    private const double TotalCarryover = 1;

    private static readonly double[] Carryovers = [0, 0.05, 0.1, 0.2, 0.4, 0.8, 1.6];
    private static readonly int?[] TailChoices = [3, 4, 6, 10, null];

    private readonly Hierarchy _hierarchy;
    private readonly Trial[] _trials;

    /// <summary>The horizon from which the factor stays as it is.</summary>
    private readonly int _reach;

    /// <summary>
    /// The whole data set's factors for the first period and for <see cref="_reach"/>, over the prior's.
    /// </summary>
    private readonly (double Near, double Far) _pooled;

    public RangeEvidence(Hierarchy hierarchy, Trial[] trials)
    {
        _hierarchy = hierarchy;
        _trials = trials;
        _reach = Math.Clamp(hierarchy.Frequency.PerYear(), 3, 28);
        _pooled = Ratios(trials, Prior, PriorSampleSize);
    }

    private bool IsStatement => _hierarchy.HasTotals && !_hierarchy.Structure.HasTotal;

    public Calibration Calibration()
    {
        var kinds = _hierarchy.Series.DistinctBy(series => (series.Level, series.IsLeaf));
        return new Calibration(_hierarchy.HasTotals ? ReconciledFactor : 1)
        {
            Levels = [.. kinds.Select(LevelOf)],
            TailDegrees = TailDegrees(),
        };
    }

    /// <summary>
    /// From 0 to 1: how far evidence is heeded. Those forecasts had less history than this one has, so they erred more,
    /// and they count by the share that they had.
    /// </summary>
    private static double Credibility(Trial[] trials, double priorSampleSize) =>
        trials.Sum(trial => trial.History) / (trials.Length + priorSampleSize);

    /// <summary>
    /// The size of the errors in some periods, in the standard deviations that the factor would give.
    /// </summary>
    private static double[] Sizes(Trial[] trials, Func<Series, int, double> factor, Func<int, bool> counts)
    {
        var sizes = new List<double>();
        foreach (var trial in trials)
        {
            for (var h = 0; h < trial.Errors.Length; h++)
            {
                if (counts(h) && double.IsFinite(trial.Standardised(h)))
                    sizes.Add(trial.Standardised(h) / factor(trial.Series, h));
            }
        }

        return [.. sizes];
    }

    /// <summary>What would have made the range hold, for the nearer periods and for the farther ones.</summary>
    private static (double Near, double Far) Ratios(
        Trial[] trials,
        Func<Series, int, double> factor,
        double priorSampleSize
    )
    {
        double Ratio(Func<int, bool> counts)
        {
            var sizes = Sizes(trials, factor, counts);
            if (sizes.Length == 0)
                return 1;
            var needed = Math.Clamp(Statistics.Quantile(sizes, Coverage) / Tails.Z80, MinRatio, MaxRatio);
            return Math.Pow(needed, Credibility(trials, priorSampleSize));
        }

        var near = trials.Length == 0 ? 0 : (trials[0].Errors.Length + 3) / 4;
        return (Ratio(h => h < near), Ratio(h => h >= near));
    }

    /// <summary>From 0 at the first period to 1 at <see cref="_reach"/>.</summary>
    private double Distance(int period) => Math.Min(1, Math.Log(period + 1) / Math.Log(_reach));

    private double Between((double Near, double Far) ends, int period) =>
        ends.Near * Math.Pow(ends.Far / ends.Near, Distance(period));

    private double Prior(Series series, int period)
    {
        var yearAhead = series.IsLeaf ? LeafGrowth : TotalGrowth;

        // The growth was found within a year, so yearly data has none.
        var growth = _hierarchy.Frequency == Frequency.Year ? 1 : Between((1, yearAhead), period);
        return IsStatement ? StatementFactor * growth : growth;
    }

    private double Pooled(Series series, int period) => Prior(series, period) * Between(_pooled, period);

    private LevelCalibration LevelOf(Series example)
    {
        var own = Array.FindAll(_trials, trial =>
            trial.Series.Level == example.Level && trial.Series.IsLeaf == example.IsLeaf
        );
        var ratios = Ratios(own, Pooled, LevelPriorSampleSize);
        var factors = Statistics.Tabulate(_reach, h => Pooled(example, h) * Between(ratios, h));
        var level = new LevelCalibration(example.Level, example.IsLeaf, factors, Carryover: 0);

        var needed = Carryovers.FirstOrDefault(carryover => SumsHold(own, level, carryover), Carryovers[^1]);
        var prior = example.IsLeaf && !IsStatement ? LeafCarryover : TotalCarryover;
        return level with { Carryover = prior + (Credibility(own, LevelPriorSampleSize) * (needed - prior)) };
    }

    /// <summary>Whether the ranges of the forecasts' sums over time would have held often enough.</summary>
    private static bool SumsHold(Trial[] trials, LevelCalibration level, double carryover)
    {
        var whole = Array.FindAll(trials, trial => double.IsFinite(trial.Errors.Sum()));
        bool Holds(Trial trial)
        {
            var stdDev = Statistics.Tabulate(trial.Errors.Length, h => trial.Fit.StdDev[h] * level.FactorAt(h));
            var psiWeights = Spread.WithCarryover(trial.Fit.Persistence, carryover);
            return Math.Abs(trial.Errors.Sum()) <= Tails.Z80 * Spread.OfSum(stdDev, psiWeights);
        }

        return whole.Count(Holds) >= Coverage * whole.Length;
    }

    /// <summary>The tails whose 95% range is as many times their 80% range as the errors' is.</summary>
    private int? TailDegrees()
    {
        var sizes = Sizes(_trials, Pooled, _ => true);
        var usual = sizes.Length == 0 ? 0 : Statistics.Quantile(sizes, Coverage);
        if (usual == 0)
            return PriorTailDegrees;

        static double Heaviness(int? degrees) => Tails.Of(degrees).Quantile(0.975) / Tails.Z80;
        var seen = Statistics.Quantile(sizes, 0.95) / usual;
        var prior = Heaviness(PriorTailDegrees);
        var wanted = prior + ((seen - prior) * _trials.Length / (_trials.Length + TailPriorSampleSize));
        return TailChoices.MinBy(degrees => Math.Abs(Heaviness(degrees) - wanted));
    }
}
