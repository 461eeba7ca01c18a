namespace ForecastDashboard.Analysis.Review;

internal enum Cause
{
    /// <summary>Actuals that replaced forecasts, less those forecasts.</summary>
    NewActuals,

    /// <summary>What the earlier models, unchanged, would have made of those surprises in later periods.</summary>
    CarriedForward,

    /// <summary>Actuals that both vintages have, with different values.</summary>
    Restated,

    /// <summary>The rest of the change in the modelled forecast: refitting, other settings, breaks and drivers.</summary>
    Model,

    /// <summary>The change in the effect of overrides, impacts, run rates and ties.</summary>
    Overrides,

    Damping,
}

/// <summary>A bar of a bridge by part. The key is null for a bar that gathers several, or none. The change has the part's sign in it already.</summary>
internal sealed record BridgeStep(string Label, SeriesKey? Series, double Change, int Sign = 1);

/// <summary>How one series got from one vintage to another over a span of periods. A line that a vintage lacks counts as 0 there.</summary>
internal sealed class Bridge
{
    private readonly Vintage _from;
    private readonly Vintage _to;
    private readonly int? _fromLine;
    private readonly int? _toLine;
    private readonly PeriodSpan _span;

    /// <exception cref="InputException">The vintages cannot be compared over the span, or neither has the series.</exception>
    public Bridge(Vintage from, Vintage to, SeriesKey series, PeriodSpan span)
    {
        RequireComparable(from, to);
        if (span.Last > from.Last || span.Last > to.Last)
            throw new InputException(
                $"\"{from.Name}\" and \"{to.Name}\" do not both reach {span.Last}. Choose an earlier period."
            );
        (_from, _to, _fromLine, _toLine, _span) = (from, to, from.Find(series), to.Find(series), span);
        if (_fromLine is null && _toLine is null)
            throw new InputException($"Neither \"{from.Name}\" nor \"{to.Name}\" has this series. Choose another.");
        (Before, After) = (from.In(_fromLine, span), to.In(_toLine, span));
    }

    public double Before { get; }

    public double After { get; }

    /// <summary>0 where the two differ by rounding error only.</summary>
    public double Change => Math.Abs(After - Before) <= 1e-3 * Rounding ? 0 : After - Before;

    /// <summary>The change as a share of the size before; null where that is 0.</summary>
    public double? Relative => Before == 0 ? null : Change / Math.Abs(Before);

    /// <summary>The ways in which either vintage divides the series.</summary>
    public IReadOnlyList<string> Splits =>
        [.. SplitsOf(_to, _toLine).Concat(SplitsOf(_from, _fromLine)).Select(split => split.Name).Distinct()];

    private double Rounding => 1e-10 * (Math.Abs(Before) + Math.Abs(After));

    /// <summary>
    /// The spans that both cover, from a year before the earlier forecast starts, and the one to show first. At the data's own
    /// frequency a flow also has the span of all the periods that both reach.
    /// </summary>
    /// <exception cref="InputException">The vintages have different frequencies, calendars or kinds.</exception>
    public static (IReadOnlyList<PeriodSpan> All, PeriodSpan? Usual) Spans(Vintage from, Vintage to, Frequency rollUp)
    {
        RequireComparable(from, to);
        var (fine, calendar) = (from.First.Frequency, from.Calendar);
        Period[] firsts = [from.First, to.First];
        var start = new[] { from.First - from.Periods, to.First - to.Periods, firsts.Min() - fine.PerYear() }.Max();
        var end = new[] { from.Last, to.Last }.Min();
        List<PeriodSpan> spans = [];
        for (
            var period = start.Within(rollUp, calendar);
            PeriodSpan.Of(period, fine, calendar) is var span && span.Last <= end;
            period += 1
        )
        {
            if (span.First >= start || from.Kind == SeriesKind.Balance)
                spans.Add(span);
        }

        if (rollUp != fine || from.Kind != SeriesKind.Flow || firsts.Min() >= end || firsts.Min() < start)
            return (spans, spans.Find(span => span.Last >= firsts.Max()) ?? spans.LastOrDefault());
        var whole = new PeriodSpan(firsts.Min(), end, null);
        return ([whole, .. spans], whole);
    }

    /// <summary>The change by cause, in the order of <see cref="Cause"/>. The amounts sum to <see cref="Change"/>.</summary>
    public IReadOnlyList<(Cause Cause, double Change)> ByCause()
    {
        var amounts = new double[Enum.GetValues<Cause>().Length];
        foreach (var period in _span.Counted(_from.Kind))
        {
            double Moved(Stage stage) => _to.At(_toLine, period, stage) - _from.At(_fromLine, period, stage);
            if (period < _from.First || period < _to.First)
            {
                amounts[(int)(period < _from.First && period < _to.First ? Cause.Restated : Cause.NewActuals)] += Moved(
                    Stage.Published
                );
                continue;
            }

            amounts[(int)Cause.Model] += Moved(Stage.Modelled);
            amounts[(int)Cause.Overrides] += Moved(Stage.Planned) - Moved(Stage.Modelled);
            amounts[(int)Cause.Damping] += Moved(Stage.Published) - Moved(Stage.Planned);
        }

        amounts[(int)Cause.Model] -= amounts[(int)Cause.CarriedForward] = CarriedForward(amounts[(int)Cause.Model]);
        Settle(amounts);
        return [.. Enum.GetValues<Cause>().Zip(amounts)];
    }

    /// <summary>The change by part, largest first, with all but the largest <paramref name="most"/> in one bar. The bars sum to <see cref="Change"/>.</summary>
    public IReadOnlyList<BridgeStep> ByPart(string split, int most = int.MaxValue)
    {
        var changes = new OrderedDictionary<SeriesKey, BridgeStep>();
        foreach (var (vintage, line, direction) in new[] { (_to, _toLine, 1), (_from, _fromLine, -1) })
        {
            foreach (
                var part in SplitsOf(vintage, line).FirstOrDefault(candidate => candidate.Name == split)?.Parts ?? []
            )
            {
                var key = vintage.Lines[part.Line].Key;
                var step = changes.GetValueOrDefault(key) ?? new BridgeStep(part.Label, key, 0, part.Sign);
                changes[key] = step with
                {
                    Change = step.Change + (direction * part.Sign * vintage.In(part.Line, _span)),
                };
            }
        }

        List<BridgeStep> steps = [.. changes.Values.OrderByDescending(step => Math.Abs(step.Change))];
        if (steps.Count - 1 > most)
            steps =
            [
                .. steps[..most],
                new(
                    FormattableString.Invariant($"{steps.Count - most} others"),
                    null,
                    steps[most..].Sum(step => step.Change)
                ),
            ];

        // Unreconciled forecasts, or a tree that was redrawn, leave something that no part explains.
        var gap = Change - steps.Sum(step => step.Change);
        if (Math.Abs(gap) > Rounding + (1e-10 * steps.Sum(step => Math.Abs(step.Change))) || steps.Count == 0)
            steps.Add(new("Not in the parts", null, gap));

        double[] amounts = [.. steps.Select(step => step.Change)];
        Settle(amounts);
        return [.. steps.Zip(amounts, (step, amount) => step with { Change = amount })];
    }

    private static void RequireComparable(Vintage from, Vintage to)
    {
        if (!from.Matches(to.First.Frequency, to.Calendar, to.Kind))
            throw new InputException(
                $"\"{from.Name}\" and \"{to.Name}\" differ in frequency, year end or kind of amount, so they cannot be bridged. Choose two that were read alike."
            );
    }

    private static IReadOnlyList<VintageSplit> SplitsOf(Vintage vintage, int? line) =>
        line is { } i ? vintage.Lines[i].Splits : [];

    /// <summary>Clears bars that are only rounding error, and gives the largest what the sum then lacks.</summary>
    private void Settle(double[] amounts)
    {
        foreach (ref var amount in amounts.AsSpan())
        {
            if (Math.Abs(amount) <= 1e-3 * Rounding)
                amount = 0;
        }

        var largest = amounts.Index().MaxBy(entry => Math.Abs(entry.Item)).Index;
        amounts[largest] += Change - amounts.Sum();
    }

    /// <summary>
    /// With persistence p, a leaf's surprises s give one-step errors e(t) = s(t) - sum over j &lt; t of p(t - j) e(j), and these
    /// move the forecast at h by the sum of p(h - j) e(j). Totals sum their leaves. Models fitted before a break never see new
    /// actuals, which act through the shares instead: there the whole modelled change is theirs, unless something else changed too.
    /// </summary>
    private double CarriedForward(double modelled)
    {
        var arrived = _to.First - _from.First;
        int[] later =
        [
            .. _span.Counted(_from.Kind).Where(period => period >= _to.First).Select(period => period - _from.First),
        ];
        if (_fromLine is not { } line || _toLine is null || arrived <= 0 || later.Length == 0)
            return 0;
        if (_from.Recipe.BreaksThatEndFitting is [_, ..] breaks)
            return
                breaks.SequenceEqual(_to.Recipe.BreaksThatEndFitting)
                && (_from.Recipe.Method, _from.Lines[line].Model) == (_to.Recipe.Method, _to.Lines[_toLine.Value].Model)
                ? modelled
                : 0;

        var (sum, errors) = (0.0, new double[arrived]);
        foreach (var (leaf, weight) in _from.LeavesOf(line))
        {
            if (_to.Find(_from.Lines[leaf].Key) is not { } same)
                continue;
            double Carried(int h) =>
                Enumerable
                    .Range(0, Math.Min(h, arrived))
                    .Sum(j => _from.Persistence[(leaf * _from.Horizon) + h - j] * errors[j]);
            for (var t = 0; t < arrived; t++)
            {
                var period = _from.First + t;
                var isKnown =
                    period >= _to.First - _to.Periods
                    && !double.IsNaN(_to.Actuals[((same + 1) * _to.Periods) + (period - _to.First)]);
                errors[t] = isKnown ? _to.At(same, period) - _from.At(leaf, period, Stage.Modelled) - Carried(t) : 0;
            }

            sum += weight * later.Sum(Carried);
        }

        return sum;
    }
}
