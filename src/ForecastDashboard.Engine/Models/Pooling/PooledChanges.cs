using ForecastDashboard.Engine.Models.Estimation;

namespace ForecastDashboard.Engine.Models.Pooling;

/// <summary>
/// One regression for a whole data set, of a series' next change on a constant and on how far the series stands above
/// its own smoothed levels, slow and fast. Series are seasonally adjusted, scaled to changes of mean square 1, and
/// grouped by the lag-1 correlation of those changes. Each series' own periods are then added to those of its group, so
/// a long one has more say.
/// </summary>
internal sealed class PooledChanges
{
    public const int MinPeriods = 6;

    private const int Terms = 5;
    private const int Groups = 5;

    /// <summary>How many of a series' own periods its group counts for, at most.</summary>
    private const double GroupPeriods = 200;

    private static readonly double[] Weights = [0.04, 0.12, 0.3, 0.65];

    private readonly Moments[] _groups = [.. Enumerable.Range(0, Groups).Select(_ => new Moments())];

    public PooledChanges(IEnumerable<double[]> series)
    {
        foreach (var values in series.Where(values => values.Length >= MinPeriods))
        {
            if (Scaled(values) is not var (scaled, _, place))
                continue;
            var own = Moments.Of(scaled);
            for (var group = 0; group < Groups; group++)
                _groups[group].Add(own, Nearness(place, group));
        }
    }

    public SeriesFit Fit(FitInput input)
    {
        if (input.Count < MinPeriods || Scaled(input.Values) is not var (values, scale, place))
            return new Naive().Fit(input);

        var moments = Moments.Of(values);
        var kin = new Moments();
        for (var group = 0; group < Groups; group++)
            kin.Add(_groups[group], Nearness(place, group));
        moments.Add(kin, GroupPeriods / Math.Max(GroupPeriods, kin.Periods));
        var slopes = moments.Solve();

        // A change is never forecast beyond the largest seen, so the recursion cannot run away.
        var maxChange = Statistics.Differences(values).Max(Math.Abs);
        double[] terms = [1, 0, 0, 0, 0];
        var residuals = new double[input.Count];
        var mean = new double[input.Horizon];
        var psiWeights = new double[input.Horizon];
        residuals[0] = double.NaN;
        for (var t = 1; t < input.Count; t++)
        {
            residuals[t] = scale * (values[t] - values[t - 1] - SmallCholesky.Dot(slopes, terms));
            Advance(terms, values[t] - values[t - 1]);
        }

        var level = input.Values[^1];
        var effect = 0.0;
        var shock = new double[Terms];
        for (var h = 0; h < input.Horizon; h++)
        {
            double change = Math.Clamp(SmallCholesky.Dot(slopes, terms), -maxChange, maxChange);
            double echo = h == 0 ? 1 : Math.Clamp(SmallCholesky.Dot(slopes, shock), -1, 1);
            level += scale * change;
            effect += echo;
            mean[h] = level;
            psiWeights[h] = effect;
            Advance(terms, change);
            Advance(shock, echo);
        }

        return new SeriesFit
        {
            Model = "Pooled (common changes)",
            Description = "Moves as the series of this data set that are like it have moved from a like position.",
            Mean = mean,
            StdDev = Spread.Of(psiWeights, Math.Sqrt(Statistics.MeanSquare(residuals))),
            Persistence = psiWeights,
            Residuals = residuals,
        };
    }

    private static double Nearness(double place, int group) => Math.Max(0, 1 - Math.Abs(place - group));

    /// <summary>
    /// The values in units of their usual change, that unit, and their place among the groups. Null if they never
    /// change.
    /// </summary>
    private static (double[] Values, double Scale, double Place)? Scaled(double[] values)
    {
        var changes = Statistics.Differences(values);
        var square = Statistics.MeanSquare(changes);
        if (!(square > 1e-24 * Statistics.MeanSquare(values)))
            return null;
        var correlation = SmallCholesky.Dot(changes.AsSpan(1), changes) / (square * changes.Length);
        return (
            Statistics.Times(values, 1 / Math.Sqrt(square)),
            Math.Sqrt(square),
            Math.Clamp((correlation + 0.5) / 0.3, 0, Groups - 1)
        );
    }

    private static void Advance(double[] terms, double change)
    {
        for (var k = 1; k < Terms; k++)
            terms[k] = (1 - Weights[k - 1]) * (terms[k] + change);
    }

    /// <summary>X'X and X'y.</summary>
    private sealed class Moments
    {
        private double[] _gram = new double[Terms * Terms];
        private double[] _crossProducts = new double[Terms];

        public double Periods => _gram[0];

        public static Moments Of(double[] values)
        {
            var moments = new Moments();
            double[] terms = [1, 0, 0, 0, 0];
            for (var t = 1; t < values.Length; t++)
            {
                var change = values[t] - values[t - 1];
                for (var a = 0; a < Terms && t > 2; a++)
                {
                    moments._crossProducts[a] += terms[a] * change;
                    for (var b = 0; b <= a; b++)
                        moments._gram[(a * Terms) + b] += terms[a] * terms[b];
                }

                Advance(terms, change);
            }

            return moments;
        }

        public void Add(Moments other, double weight)
        {
            _gram = Statistics.Add(_gram, other._gram, weight);
            _crossProducts = Statistics.Add(_crossProducts, other._crossProducts, weight);
        }

        /// <summary>The slopes, under a ridge that draws a thinly learnt model toward a random walk.</summary>
        public double[] Solve()
        {
            double[] gram = [.. _gram];
            double[] slopes = [.. _crossProducts];
            for (var a = 0; a < Terms; a++)
                gram[(a * Terms) + a] += 1;
            if (!SmallCholesky.Factor(gram, Terms))
                return new double[Terms];
            SmallCholesky.Solve(gram, slopes);
            return slopes;
        }
    }
}
