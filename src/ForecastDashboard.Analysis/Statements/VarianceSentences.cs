using ForecastDashboard.Analysis.Review;

namespace ForecastDashboard.Analysis.Statements;

/// <summary>
/// Drafts a comment from a row's numbers: how large its variance is, where it lies, what caused it, and how long it
/// has lasted.
/// </summary>
internal sealed class VarianceSentences
{
    /// <summary>A cause or an offset is named from this share of the variance.</summary>
    private const double MinShareNamed = 0.2;

    /// <summary>Past this, a percentage says more about a small base than about the variance.</summary>
    private const double MaxRelative = 2;

    private const double MinShareOfRevenue = 0.01;

    private readonly StatementSource _source;
    private readonly StatementRow _row;
    private readonly StatementSpan _span;
    private readonly double _change;

    private VarianceSentences(StatementSource source, StatementRow row)
    {
        _source = source;
        _row = row;
        _span = source.LeadSpan;
        _change = row[_span].Value - row[_span].Against;

        var bridges = Bridges();
        var byLine = bridges.Where(bridge => bridge.By == Waterfall.ByLine).Select(Place);
        var bySlice = bridges.Where(bridge => bridge.By != Waterfall.ByLine).Select(Place).OfType<Phrase>().Take(1);
        List<Phrase> within = [.. byLine.OfType<Phrase>(), .. bridges.Take(1).SelectMany(Causes)];
        Phrase?[] found = [.. within, within.Count == 0 ? ShareOfRevenue() : null, .. bySlice, Course()];
        List<Phrase> reasons = [.. found.OfType<Phrase>()];
        Whole = Phrase.Join(" ", reasons.Prepend(Opening()));
        Explanation = reasons.Count == 0 ? Whole : Phrase.Join(" ", reasons);
    }

    public Phrase Whole { get; }

    /// <summary>All but the opening, which only gives the variance. With nothing more to say, that.</summary>
    public Phrase Explanation { get; }

    private string Against => _source.Against.Kind == VersionKind.LastYear ? "last year" : _source.Against.Name;

    /// <summary>The opening has given a budget's full name.</summary>
    private string AgainstInShort => _source.Against.Kind == VersionKind.Budget ? "budget" : Against;

    /// <summary>Null where the row has no variance, or is not money.</summary>
    public static VarianceSentences? Of(StatementSource source, StatementRow row)
    {
        var isMoney = row.Kind is RowKind.Line or RowKind.Account or RowKind.Subtotal;
        return isMoney && Math.Abs(row[source.LeadSpan].Variance) > 0 ? new(source, row) : null;
    }

    private static Phrase Size(double amount) => Phrase.Amount(Math.Abs(amount), "N0");

    private static string Side(double change) => change > 0 ? "above" : "below";

    private Phrase Opening()
    {
        var relative = Math.Abs(_row[_span].Relative);
        Phrase share = relative <= MaxRelative ? (Phrase)$" ({100 * relative:0.0}%)" : "";
        var over = _span switch
        {
            StatementSpan.Period => _source.Periods.Period.Frequency.Noun(),
            StatementSpan.YearToDate => "year to date",
            _ => "year",
        };
        return $"{Size(_change)}{share} {Side(_change)} {Against} for the {over}.";
    }

    /// <summary>One for each way in which the row can be split.</summary>
    private List<Waterfall> Bridges()
    {
        if (_row.Series is not { } series)
            return [];
        var ways = _source.WaysToSplit(series).DefaultIfEmpty(Waterfall.ByLine);
        var bridges = ways.Select(way =>
            _source.Waterfall(_source.Against, _source.Current, series, _source.Periods[_span], way)
        );
        return [.. bridges.OfType<Waterfall>()];
    }

    /// <summary>
    /// The part that pushes furthest the way that the whole went, and any that pushes hard against it. Null where
    /// there is only one part.
    /// </summary>
    private Phrase? Place(Waterfall bridge)
    {
        var direction = Math.Sign(bridge.After - bridge.Before);
        var parts = bridge
            .Parts.Where(part => part.Series is not null)
            .OrderBy(part => direction * part.Change)
            .ToList();
        if (parts is not [var offset, .., var leader] || direction * leader.Change <= 0)
            return null;

        var opening = bridge.By == Waterfall.ByLine ? "Led by" : $"By {bridge.By}, led by";
        var isOffset = -direction * offset.Change >= MinShareNamed * Math.Abs(_change);
        Phrase against = isOffset ? (Phrase)$", partly offset by {Named(offset)}" : "";
        return $"{opening} {Named(leader)}{against}.";
    }

    private Phrase Named(WaterfallPart part)
    {
        var own = part.After - part.Before;
        var isUnbudgeted = _source.Against is LoadedFigures loaded && !loaded.Mentions(part.Series!);
        return isUnbudgeted
            ? (Phrase)$"{part.Label} ({Size(own)}, not in {Against})"
            : (Phrase)$"{part.Label} ({Size(own)} {Side(own)})";
    }

    /// <summary>
    /// A subtotal's volume is that of its ruled lines alone, and would be read as the volume of sales.
    /// </summary>
    private IEnumerable<Phrase> Causes(Waterfall bridge)
    {
        var volume = _source.DriversUnder(bridge.Series) is [var driver] ? $"The change in {driver}" : "Volume";
        (string, double)[] ruled = [(volume, bridge.Effects.Volume), ("The rate", bridge.Effects.Rate)];
        (string Name, double Amount)[] effects =
        [
            .. _row.Kind == RowKind.Subtotal ? [] : ruled,
            ("Currency", bridge.Effects.Currency),
        ];
        foreach (var (name, amount) in effects)
        {
            if (Math.Abs(amount) >= MinShareNamed * Math.Abs(_change))
                yield return $"{name} {(amount > 0 ? "adds" : "takes off")} {Size(amount)}.";
        }
    }

    /// <summary>
    /// How many periods running the row has been on this side, or else that it has changed sides. Null where the
    /// period before tells nothing.
    /// </summary>
    private Phrase? Course()
    {
        if (_source.Periods[_span].Whole is not { } period || !_source.Periods.IsActual(_span))
            return null;

        var side = Math.Sign(_change);
        var running = PeriodsOn(side, period);
        if (running > 1)
            return $"{(side > 0 ? "Above" : "Below")} {AgainstInShort} for {period.Frequency.Count(running)} running.";

        var before = PeriodsOn(-side, period - 1);
        if (before == 0)
            return null;
        return $"Now {Side(side)} {AgainstInShort}, after {period.Frequency.Count(before)} {Side(-side)}.";
    }

    private int PeriodsOn(int side, Period last)
    {
        var count = 0;
        while (SideIn(last - count) == side)
            count++;
        return count;
    }

    /// <summary>Whether a cost has kept pace with revenue; null for any other row, or one too small to tell.</summary>
    private Phrase? ShareOfRevenue()
    {
        if (!_row.IsCost || _row.Series is not { } series || _source.Sense.Revenue is not { } revenue)
            return null;

        var span = _source.Periods[_span];
        var slice = _source.Hierarchy.SliceOf(series);
        double ShareIn(VersionFigures version) =>
            _row.In(version, span) / (_source.Sense.SignOf(revenue) * version.In(revenue, slice, span));
        var now = ShareIn(_source.Current);
        var then = ShareIn(_source.Against);
        if (now is not (>= MinShareOfRevenue and <= 1) || then is not (> 0 and <= 1))
            return null;
        var where = _source.Against.Kind == VersionKind.LastYear ? Against : $"in {Against}";
        return $"It is {100 * now:0.0}% of {revenue.Name}, against {100 * then:0.0}% {where}.";
    }

    /// <summary>+1 above, -1 below, and 0 where the two are level or either has no figure.</summary>
    private int SideIn(Period period)
    {
        var span = PeriodSpan.Of(period, _source.Hierarchy);
        if (span.First < _source.Hierarchy.First)
            return 0;
        var variance = _row.VarianceOf(_row.In(_source.Current, span), _row.In(_source.Against, span));
        return double.IsNaN(variance) ? 0 : _row.Favour * Math.Sign(variance);
    }
}
