using ForecastDashboard.Engine.Hierarchies;
using ForecastDashboard.Engine.Numerics;
using ForecastDashboard.Engine.Reconciliation;
using ForecastDashboard.Engine.Reconciliation.Ranges;
using ForecastDashboard.Engine.Reconciliation.Solving;

namespace ForecastDashboard.Engine;

/// <summary>
/// A reconciled forecast of every series, with its ranges. It never changes, and is safe to share between threads.
/// </summary>
public sealed class Forecast
{
    private readonly Lazy<Matrix> _stdDev;
    private readonly Lazy<SamplePaths> _paths;

    internal Forecast(
        BaseForecast source,
        ForecastRules rules,
        Matrix mean,
        ErrorMap map,
        string explanation,
        ILookup<int, string> notes
    )
    {
        Base = source;
        Hierarchy = source.Hierarchy;
        Rules = rules;
        Mean = mean;
        Map = map;
        Explanation = explanation;
        MethodNotes = notes;
        _stdDev = new(() => ReconciledSpread.Compute(Base, Map, Lead, Horizon));
        _paths = new(() => new SamplePaths(this));
    }

    private Forecast(Forecast earlier, Matrix mean, ForecastRules rules, string explanation)
        : this(earlier.Base, rules, mean, earlier.Map, explanation, earlier.MethodNotes)
    {
        Hierarchy = earlier.Hierarchy;
        PathRules = earlier.PathRules;
        _stdDev = earlier._stdDev;
    }

    /// <summary>The actuals that the forecast follows.</summary>
    public Hierarchy Hierarchy { get; private init; }

    /// <summary>The first period forecast.</summary>
    public Period First => Base.First + Lead;

    /// <summary>How many periods are forecast.</summary>
    public int Horizon => Mean.Columns;

    /// <summary>The method used. Where <see cref="Reconciler.Auto"/> chose, this is its choice.</summary>
    public Reconciler Method => Options.Method == Reconciler.Auto ? Reconciler.MinTShrink : Options.Method;

    /// <summary>What was done to the base forecasts and why, in a sentence.</summary>
    public string Explanation { get; }

    /// <summary>Each fallback of the models and the method once, with the number of series that took it.</summary>
    public IReadOnlyList<string> Notes
    {
        get
        {
            var notes = Shape.Series.SelectMany(series => NotesOn(series.Index).Distinct());
            var counts = notes.CountBy(note => note).OrderByDescending(count => count.Value);
            return [.. counts.Select(count => FormattableString.Invariant($"{count.Value:N0} series: {count.Key}"))];
        }
    }

    internal BaseForecast Base { get; }

    internal Shape Shape => Hierarchy.Shape;

    internal ForecastRules Rules { get; }

    internal ReconcileOptions Options => Rules.Options;

    internal bool AddsUp => Rules.AddsUp;

    internal ConstrainedProblem Problem => Rules.Problem.Value;

    /// <summary>Series by periods.</summary>
    internal Matrix Mean { get; }

    /// <summary>Series by periods.</summary>
    internal Matrix StdDev => _stdDev.Value;

    internal ErrorMap Map { get; }

    /// <summary>The fallbacks that the method took, by series.</summary>
    internal ILookup<int, string> MethodNotes { get; }

    /// <summary>
    /// How many periods of the base forecast lie before <see cref="First"/>: some, where it was fitted before a break.
    /// </summary>
    internal int Lead => Base.Horizon - Horizon;

    internal SamplePaths Paths => _paths.Value;

    /// <summary>What reworks the sample paths of lines that rules set; null where nothing does.</summary>
    internal IPathRules? PathRules { get; private init; }

    /// <summary>One series' forecast.</summary>
    /// <exception cref="InputException">There is no such series.</exception>
    public SeriesForecast this[SeriesKey key] => this[Hierarchy[key]];

    /// <summary>One series' forecast.</summary>
    /// <exception cref="ArgumentException">The series belongs to another hierarchy.</exception>
    public SeriesForecast this[Series series] => new(this, Hierarchy.Own(series));

    internal IEnumerable<string> NotesOn(int series) => Base.Fits[series].Notes.Concat(MethodNotes[series]);

    /// <summary>The least that a series can be. A value prescribed below zero lifts the bound.</summary>
    internal double Floor(int series, int period) =>
        Rules.Bounded[series] && Mean[series, period] >= 0 ? 0 : double.NegativeInfinity;

    internal Distribution DistributionOf(int series, int period)
    {
        var mean = Mean[series, period];
        var isRuled = PathRules?.Affects(series) == true;
        if (Options.Bands != Bands.Analytic || (isRuled && Paths.AreKept))
            return new SampledDistribution(mean, Paths.Of(series).Row(period).ToArray());

        var stdDev = isRuled ? Paths.RuledStdDev : StdDev;
        return new AnalyticDistribution(mean, stdDev[series, period], Base.Fits[series], Floor(series, period));
    }

    /// <summary>
    /// The later periods of this forecast, as a forecast of what follows longer actuals, with other values and errors.
    /// </summary>
    internal Forecast Continuing(Hierarchy actuals, Matrix mean, ErrorMap map, string explanation)
    {
        var past = Horizon - mean.Columns;
        var rules = Rules with
        {
            Locks =
            [
                .. Rules
                    .Locks.Where(equality => equality.First >= past)
                    .Select(equality => equality with { First = equality.First - past, Last = equality.Last - past }),
            ],
        };
        return new Forecast(Base, rules, mean, map, explanation, MethodNotes) { Hierarchy = actuals }.SubjectTo([]);
    }

    internal Forecast Explained(string explanation) => new(this, Mean, Rules, explanation);

    /// <summary>The forecast at exactly these values, whatever its bounds and locks. The bands move with it.</summary>
    internal Forecast At(Matrix mean) => new(this, mean, Rules, Explanation);

    /// <summary>The same values, with ranges from sample paths that rules have reworked.</summary>
    internal Forecast WithPathRules(IPathRules rules) => new(this, Mean, Rules, Explanation) { PathRules = rules };

    /// <summary>
    /// The forecast moved to other values that add up, and then within its bounds and locks. The bands move with it.
    /// </summary>
    internal Forecast MovedTo(Matrix mean) => new Forecast(this, mean, Rules, Explanation).SubjectTo([]);

    /// <summary>The nearest forecast that hits these equalities and the locks. The bands move with it.</summary>
    /// <exception cref="InputException">The equalities cannot all be met.</exception>
    internal Forecast SubjectTo(IReadOnlyList<Equality> equalities)
    {
        List<Equality> all = [.. Rules.Locks, .. equalities];
        var negative = all.FindAll(equality => equality.Value < 0 && Rules.Bounded[equality.Series]);
        if (Options.NonNegativity == NonNegativity.All && negative.Count > 0)
            throw PinConflict.NeedsNegatives(negative);

        var breach = false;
        for (var i = 0; i < Mean.Rows && !breach; i++)
            breach = Rules.Bounded[i] && System.Numerics.Tensors.TensorPrimitives.Min<double>(Mean.Row(i)) < 0;
        return all.Count > 0 || breach || Shape.Identities.Rows > 0
            ? new Forecast(this, Problem.Solve(Mean, all), Rules, Explanation)
            : this;
    }
}
