namespace ForecastDashboard.Analysis.Planning.Rules;

/// <summary>What a rule gives one leaf in one period, before any adjustment of that leaf.</summary>
/// <param name="leaf">The leaf.</param>
/// <param name="result">The rule's result for it.</param>
/// <param name="driver">The driver in the leaf's slice; 0 under a formula.</param>
internal delegate void LeafResult(int leaf, double result, double driver);

/// <summary>
/// Works rules out against an untouched forecast u. In each slice and period a rule gives its line a change c: the
/// formula less u's line, or the rate times the driver's change from u. A leaf is then u's leaf plus its share of c.
/// </summary>
internal sealed class RuleRunner
{
    /// <summary>By rule, slice and period. Empty for a formula.</summary>
    private readonly double[][][] _rates;

    /// <summary>By period and leaf.</summary>
    private readonly double[][] _shares;

    private readonly Lazy<LeafTable> _untouched;
    private readonly RuledPast _past;

    public RuleRunner(RuleSet rules, Forecast untouched)
    {
        Rules = rules;
        _untouched = new(() => new LeafTable(untouched));
        _past = new RuledPast(rules, untouched.Hierarchy);
        _rates = [.. rules.InForce.Select(RatesOf)];
        _shares = rules.Count == 0 ? [] : [.. Enumerable.Range(0, untouched.Horizon).Select(SharesIn)];
    }

    public RuleSet Rules { get; }

    public LeafTable Untouched => _untouched.Value;

    /// <summary>Works one rule out in one period. Where it has no result, a leaf takes its untouched value.</summary>
    /// <param name="number">The rule's number.</param>
    /// <param name="h">The period.</param>
    /// <param name="current">What the rule reads.</param>
    /// <param name="untouched">The untouched forecast, or one of its sample paths.</param>
    /// <param name="take">Receives each leaf's result.</param>
    /// <param name="flag">Hears of each slice that has no result, and why.</param>
    public void Run(
        int number,
        int h,
        LeafTable current,
        LeafTable untouched,
        LeafResult take,
        Action<Series, string>? flag = null
    )
    {
        var rule = Rules.InForce[number];
        var summing = current.Hierarchy.Shape.Summing;
        var amounts = new SliceAmounts(current, _past, h);
        for (var k = 0; k < rule.Slices.Count; k++)
        {
            var slice = rule.Slices[k];
            amounts.MoveTo(slice);
            var driver = 0.0;
            double change;
            if (rule.Driver is null)
            {
                change = rule.Formula.Expression.ValueIn(amounts) - untouched.Read(slice.Line, h);
            }
            else if (slice.Inputs[0] is { } followed)
            {
                driver = current.Read(followed, h);
                var driverChange = driver - untouched.Read(followed, h);
                change = driverChange == 0 ? 0 : _rates[number][k][h] * driverChange;
            }
            else
            {
                change = double.NaN;
            }

            if (!double.IsFinite(change))
            {
                flag?.Invoke(slice.Line, WhyNoResult(rule, amounts));
                change = 0;
            }

            foreach (var leaf in summing.Indices(slice.Line.Index))
                take(leaf, untouched[leaf, h] + (_shares[h][leaf] * change), driver);
        }
    }

    private static string WhyNoResult(BoundRule rule, SliceAmounts amounts)
    {
        if (rule.Driver is { } driver)
            return $"has no rate, since {driver.Name} has no amounts there";
        return amounts.Missing is { } missing
            ? $"needs an earlier value of {missing.Name} than the actuals have"
            : "divides by zero, or has no finite result";
    }

    private double[][] RatesOf(BoundRule rule)
    {
        double[] RatesIn(RuleSlice slice) =>
            slice.Inputs[0] is { } driver ? FollowingRates.Of(Untouched, slice.Line, driver) : [];
        return rule.Driver is null ? [] : [.. rule.Slices.Select(RatesIn)];
    }

    private double[] SharesIn(int h)
    {
        var shape = Untouched.Hierarchy.Shape;
        var shares = new double[shape.Count];
        foreach (var slice in Rules.InForce.SelectMany(rule => rule.Slices))
        {
            var leaves = shape.Summing.Indices(slice.Line.Index).ToArray();
            var values = Array.ConvertAll(leaves, leaf => Untouched[leaf, h]);
            var own = ProRata.Shares(values, shape.Summing.Values(slice.Line.Index));
            for (var p = 0; p < leaves.Length; p++)
                shares[leaves[p]] = own[p];
        }

        return shares;
    }

    /// <summary>A line with no posting in the slice is 0 there.</summary>
    private sealed class SliceAmounts(LeafTable table, RuledPast past, int h) : IAmounts
    {
        private Series?[] _inputs = [];

        /// <summary>A line that was read where it has no actual.</summary>
        public Series? Missing { get; private set; }

        public void MoveTo(RuleSlice slice)
        {
            _inputs = slice.Inputs;
            Missing = null;
        }

        public double Of(Reference line, int lag)
        {
            if (_inputs[line.Place] is not { } series)
                return 0;
            var amount = h < lag ? past.Read(series, table.Hierarchy.Periods + h - lag) : table.Read(series, h - lag);
            if (double.IsNaN(amount))
                Missing = series;
            return amount;
        }
    }
}
