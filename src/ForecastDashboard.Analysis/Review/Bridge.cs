namespace ForecastDashboard.Analysis.Review;

internal enum Cause
{
    /// <summary>Actuals that replaced forecasts, less those forecasts.</summary>
    NewActuals,

    /// <summary>What the earlier models, unchanged, would have made of those surprises in later periods.</summary>
    CarriedForward,

    /// <summary>Actuals that both vintages have, with different values.</summary>
    Restated,

    /// <summary>
    /// The rest of the change in the modelled forecast: refitting, other settings, breaks and drivers.
    /// </summary>
    Model,

    /// <summary>The change in the effect of overrides, impacts, run rates and ties.</summary>
    Overrides,

    Damping,

    /// <summary>The change in what rules pass from line to line.</summary>
    Rules,

    /// <summary>Other exchange rates, in the data or in the scenario.</summary>
    Currency,
}

/// <summary>
/// A bar of a bridge by part. The key is null for a bar that gathers several, or none. The change has the part's sign
/// in it already.
/// </summary>
internal sealed record BridgeStep(string Label, SeriesKey? Series, double Change, int Sign = 1);

/// <summary>
/// How one series got from one vintage to another over a span of periods. A line that a vintage lacks counts as 0
/// there.
/// </summary>
internal sealed class Bridge
{
    /// <summary>A gap under this share of the amounts involved is rounding error, and gets no bar of its own.</summary>
    private const double GapTolerance = 1e-10;

    /// <summary>A change under this share of the smallest gap is shown as 0.</summary>
    private const double NoiseShare = 1e-3;

    private readonly Vintage _from;
    private readonly Vintage _to;
    private readonly int? _fromLine;
    private readonly int? _toLine;
    private readonly PeriodSpan _span;
    private readonly SeriesKind _kind;

    /// <exception cref="InputException">
    /// The vintages cannot be compared over the span, or neither has the series.
    /// </exception>
    public Bridge(Vintage from, Vintage to, SeriesKey series, PeriodSpan span)
    {
        RequireComparable(from, to);
        if (span.Last > from.Last || span.Last > to.Last)
            throw new InputException(
                $"\"{from.Name}\" and \"{to.Name}\" do not both reach {span.Last}. Choose an earlier period."
            );

        _from = from;
        _to = to;
        _fromLine = from.Find(series);
        _toLine = to.Find(series);
        _span = span;
        if (_fromLine is null && _toLine is null)
            throw new InputException($"Neither \"{from.Name}\" nor \"{to.Name}\" has this series. Choose another.");
        _kind = _fromLine is null ? to.KindOf(_toLine) : from.KindOf(_fromLine);
        Before = from.In(_fromLine, span);
        After = to.In(_toLine, span);
    }

    public double Before { get; }

    public double After { get; }

    /// <summary>0 where the two differ by rounding error only.</summary>
    public double Change => WithoutNoise(After - Before);

    /// <summary>The change as a share of the size before; null where that is 0.</summary>
    public double? Relative => Before == 0 ? null : Change / Math.Abs(Before);

    /// <summary>The ways in which either vintage divides the series.</summary>
    public IReadOnlyList<string> Splits
    {
        get
        {
            var splits = SplitsOf(_to, _toLine).Concat(SplitsOf(_from, _fromLine));
            return [.. splits.Select(split => split.Name).Distinct()];
        }
    }

    private double MinGap => GapTolerance * (Math.Abs(Before) + Math.Abs(After));

    /// <summary>
    /// The spans that both cover, from a year before the earlier forecast starts, and the one to show first. At the
    /// data's own frequency a flow also has its fiscal years, the first open one of which is shown first, and the span
    /// of all the periods that both reach.
    /// </summary>
    /// <exception cref="InputException">The vintages have different frequencies, calendars or kinds.</exception>
    public static (IReadOnlyList<PeriodSpan> All, PeriodSpan? Usual) Spans(Vintage from, Vintage to, Frequency rollUp)
    {
        RequireComparable(from, to);
        var fine = from.First.Frequency;
        var earlierFirst = Earliest(from.First, to.First);
        var laterFirst = Latest(from.First, to.First);
        var start = Latest(from.First - from.Periods, to.First - to.Periods, earlierFirst - fine.PerYear());
        var end = Earliest(from.Last, to.Last);
        List<PeriodSpan> spans = [.. PeriodSpan.Between(start, end, rollUp, from.Calendar, from.Kind)];

        var hasWholeSpan =
            rollUp == fine && from.Kind == SeriesKind.Flow && earlierFirst >= start && earlierFirst < end;
        if (!hasWholeSpan)
            return (spans, spans.Find(span => span.Last >= laterFirst) ?? spans.LastOrDefault());

        var whole = new PeriodSpan(earlierFirst, end, null);
        var years = PeriodSpan.Between(start, end, Frequency.Year, from.Calendar, from.Kind).Except(spans).ToList();
        var year = years.Find(span => span.Last >= laterFirst);
        return ([.. years, whole, .. spans], year ?? whole);
    }

    /// <summary>
    /// The change by cause, in the order of <see cref="Cause"/>. The amounts sum to <see cref="Change"/>.
    /// </summary>
    public IReadOnlyList<(Cause Cause, double Change)> ByCause()
    {
        var amounts = new double[Enum.GetValues<Cause>().Length];
        var leaves = _to.Rates is not null && _toLine is { } line ? _to.LeavesOf(line) : new Dictionary<int, double>();
        foreach (var period in _span.Counted(_kind))
        {
            double Moved(Stage stage) => _to.At(_toLine, period, stage) - _from.At(_fromLine, period, stage);
            var retranslated = leaves.Sum(leaf => leaf.Value * Retranslated(leaf.Key, period));
            amounts[(int)Cause.Currency] += retranslated;
            if (period < _from.First || period < _to.First)
            {
                var isActualInBoth = period < _from.First && period < _to.First;
                var cause = isActualInBoth ? Cause.Restated : Cause.NewActuals;
                amounts[(int)cause] += Moved(Stage.Published) - retranslated;
                continue;
            }

            double EffectMoved(Func<Vintage, double[]?> effects) =>
                _to.EffectOn(_toLine, period, effects(_to)) - _from.EffectOn(_fromLine, period, effects(_from));
            var rules = EffectMoved(vintage => vintage.RuleEffects);
            var currency = EffectMoved(vintage => vintage.CurrencyEffects);
            amounts[(int)Cause.Rules] += rules;
            amounts[(int)Cause.Currency] += currency;
            amounts[(int)Cause.Model] += Moved(Stage.Modelled) - retranslated;
            amounts[(int)Cause.Overrides] += Moved(Stage.Planned) - Moved(Stage.Modelled) - rules - currency;
            amounts[(int)Cause.Damping] += Moved(Stage.Published) - Moved(Stage.Planned);
        }

        var carried = CarriedForward(amounts[(int)Cause.Model]);
        amounts[(int)Cause.CarriedForward] = carried;
        amounts[(int)Cause.Model] -= carried;
        Settle(amounts);
        return [.. Enum.GetValues<Cause>().Zip(amounts)];
    }

    /// <summary>
    /// The change by part, largest first, with all but the largest <paramref name="most"/> in one bar. The bars sum to
    /// <see cref="Change"/>.
    /// </summary>
    public IReadOnlyList<BridgeStep> ByPart(string split, int most = int.MaxValue)
    {
        List<BridgeStep> steps = [.. StepsOf(split).OrderByDescending(step => Math.Abs(step.Change))];
        if (steps.Count - 1 > most)
        {
            var rest = steps[most..];
            var label = FormattableString.Invariant($"{rest.Count} others");
            steps = [.. steps[..most], new(label, null, rest.Sum(step => step.Change))];
        }

        // Unreconciled forecasts, or a tree that was redrawn, leave something that no part explains.
        var gap = Change - steps.Sum(step => step.Change);
        var roundingError = MinGap + (GapTolerance * steps.Sum(step => Math.Abs(step.Change)));
        if (Math.Abs(gap) > roundingError || steps.Count == 0)
            steps.Add(new("Not in the parts", null, gap));

        double[] amounts = [.. steps.Select(step => step.Change)];
        Settle(amounts);
        return [.. steps.Zip(amounts, (step, amount) => step with { Change = amount })];
    }

    private static void RequireComparable(Vintage from, Vintage to)
    {
        if (!from.Matches(to.First.Frequency, to.Calendar, to.Kind))
            throw new InputException(
                $"\"{from.Name}\" and \"{to.Name}\" differ in frequency, year end or kind of amount, "
                    + "so they cannot be bridged. Choose two that were read alike."
            );
    }

    private static IReadOnlyList<VintageSplit> SplitsOf(Vintage vintage, int? line) =>
        line is { } i ? vintage.Lines[i].Splits : [];

    private static Period Earliest(params Period[] periods) => periods.Min();

    private static Period Latest(params Period[] periods) => periods.Max();

    /// <summary>A step for each part that either vintage has in a split.</summary>
    private List<BridgeStep> StepsOf(string splitName)
    {
        var steps = new OrderedDictionary<SeriesKey, BridgeStep>();
        void Add(Vintage vintage, int? line, int direction)
        {
            var split = SplitsOf(vintage, line).FirstOrDefault(candidate => candidate.Name == splitName);
            foreach (var part in split?.Parts ?? [])
            {
                var key = vintage.Lines[part.Line].Key;
                var step = steps.GetValueOrDefault(key) ?? new BridgeStep(part.Label, key, 0, part.Sign);
                var amount = direction * part.Sign * vintage.In(part.Line, _span);
                steps[key] = step with { Change = step.Change + amount };
            }
        }

        Add(_to, _toLine, direction: 1);
        Add(_from, _fromLine, direction: -1);
        return [.. steps.Values];
    }

    /// <summary>
    /// A leaf's later actual or modelled amount, less what it would be at the earlier vintage's rates.
    /// </summary>
    private double Retranslated(int leaf, Period period)
    {
        if (_from.Rates is not { } earlier || _to.Rates is not { } later || _to.Lines[leaf].Currencies is not { } mix)
            return 0;
        var moved = mix.Select(share =>
            share.Value * (1 - (earlier.At(share.Key, period) / later.At(share.Key, period)))
        );
        return _to.At(leaf, period, Stage.Modelled) * moved.Where(double.IsFinite).Sum();
    }

    private double WithoutNoise(double change) => Math.Abs(change) <= NoiseShare * MinGap ? 0 : change;

    /// <summary>Clears bars that are only rounding error, and gives the largest what the sum then lacks.</summary>
    private void Settle(double[] amounts)
    {
        for (var i = 0; i < amounts.Length; i++)
            amounts[i] = WithoutNoise(amounts[i]);

        var largest = amounts.Index().MaxBy(entry => Math.Abs(entry.Item)).Index;
        amounts[largest] += Change - amounts.Sum();
    }

    /// <summary>
    /// The part of the modelled change that the new actuals would have caused in the earlier models. A total sums its
    /// leaves'.
    /// </summary>
    private double CarriedForward(double modelledChange)
    {
        var stillAhead = _span.Counted(_kind).Where(period => period >= _to.First);
        int[] steps = [.. stillAhead.Select(period => period - _from.First)];
        if (_fromLine is not { } line || _toLine is not { } toLine || _to.First <= _from.First || steps.Length == 0)
            return 0;

        // Models fitted before a break never see new actuals, which act through the shares instead. The whole modelled
        // change is then theirs, unless something else changed too.
        var breaks = _from.Recipe.BreaksThatEndFitting;
        if (breaks.Count > 0)
        {
            var isUnchanged =
                breaks.SequenceEqual(_to.Recipe.BreaksThatEndFitting)
                && _from.Recipe.Method == _to.Recipe.Method
                && _from.Lines[line].Model == _to.Lines[toLine].Model;
            return isUnchanged ? modelledChange : 0;
        }

        var sum = 0.0;
        foreach (var (leaf, weight) in _from.LeavesOf(line))
        {
            if (_to.Find(_from.Lines[leaf].Key) is not { } laterLeaf)
                continue;
            var errors = OneStepErrors(leaf, laterLeaf);
            sum += weight * steps.Sum(h => EffectAt(h, leaf, errors));
        }

        return sum;
    }

    /// <summary>
    /// For each new actual, its surprise less the effect of the errors before it; 0 where it is missing.
    /// </summary>
    private double[] OneStepErrors(int leaf, int laterLeaf)
    {
        var errors = new double[_to.First - _from.First];
        for (var t = 0; t < errors.Length; t++)
        {
            var period = _from.First + t;
            if (!_to.HasActual(laterLeaf, period))
                continue;
            var actual = _to.At(laterLeaf, period) - Retranslated(laterLeaf, period);
            var surprise = actual - _from.At(leaf, period, Stage.Modelled);
            errors[t] = surprise - EffectAt(t, leaf, errors);
        }

        return errors;
    }

    /// <summary>The sum over j &lt; h of psi(h - j) e(j), for a leaf's psi weights and its one-step errors e.</summary>
    private double EffectAt(int h, int leaf, double[] errors)
    {
        var psi = _from.Persistence.AsSpan(leaf * _from.Horizon, _from.Horizon);
        var effect = 0.0;
        for (var j = 0; j < Math.Min(h, errors.Length); j++)
            effect += psi[h - j] * errors[j];
        return effect;
    }
}
