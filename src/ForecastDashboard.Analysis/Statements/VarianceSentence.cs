namespace ForecastDashboard.Analysis.Statements;

/// <summary>Drafts a comment from a row's numbers: how large its variance is, and where it lies.</summary>
internal static class VarianceSentence
{
    /// <summary>An effect is named from this share of the variance.</summary>
    private const double MinShareNamed = 0.2;

    /// <summary>Past this, a percentage says more about a small base than about the variance.</summary>
    private const double MaxRelative = 2;

    public static Phrase? Of(StatementSource source, StatementRow row)
    {
        var span = source.LeadSpan;
        var figures = row[span];
        var isMoney = row.Kind is RowKind.Line or RowKind.Account or RowKind.Subtotal;
        if (!isMoney || !(Math.Abs(figures.Variance) > 0))
            return null;

        var change = figures.Value - figures.Against;
        var relative = Math.Abs(figures.Relative);
        Phrase share = relative <= MaxRelative ? (Phrase)$" ({100 * relative:0.0}%)" : "";
        var against = source.Against.Kind == VersionKind.LastYear ? "last year" : source.Against.Name;
        Phrase opening = $"{Size(change)}{share} {(change > 0 ? "above" : "below")} {against} {Over(source, span)}";
        if (row.Series is not { } series)
            return $"{opening}.";

        var ways = source.WaysToSplit(series).DefaultIfEmpty(Waterfall.ByLine);
        var bridges = ways.Select(way =>
            source.Waterfall(source.Against, source.Current, series, source.Periods[span], way)
        );
        var known = bridges.OfType<Waterfall>().ToList();
        var places = known.Select(LargestPart).OfType<Phrase>().Take(2).ToList();
        Phrase where = places.Count == 0 ? "" : (Phrase)$", led by {Phrase.Join(" and ", places)}";
        return $"{opening}{where}.{(known.Count == 0 ? "" : Causes(known[0], change, row.Kind))}";
    }

    private static Phrase Size(double amount) => Phrase.Amount(Math.Abs(amount), "N0");

    private static string Over(StatementSource source, StatementSpan span) =>
        span switch
        {
            StatementSpan.Period => $"for the {source.Periods.Period.Frequency.Noun()}",
            StatementSpan.YearToDate => "for the year to date",
            _ => "for the year",
        };

    /// <summary>The part that pushes furthest the way that the whole went; null where there is only one.</summary>
    private static Phrase? LargestPart(Waterfall bridge)
    {
        var direction = Math.Sign(bridge.After - bridge.Before);
        var parts = bridge.Parts.Where(part => part.Series is not null).ToList();
        if (parts.Count < 2 || parts.MaxBy(part => direction * part.Change) is not { } largest)
            return null;
        var own = largest.After - largest.Before;
        return direction * largest.Change > 0
            ? (Phrase)$"{largest.Label} ({Size(own)} {(own > 0 ? "above" : "below")})"
            : null;
    }

    /// <summary>
    /// A subtotal's volume is that of its ruled lines alone, and would be read as the volume of sales.
    /// </summary>
    private static Phrase Causes(Waterfall bridge, double change, RowKind kind)
    {
        (string, double)[] ruled = [("Volume", bridge.Effects.Volume), ("The rate", bridge.Effects.Rate)];
        (string Name, double Amount)[] effects =
        [
            .. kind == RowKind.Subtotal ? [] : ruled,
            ("Currency", bridge.Effects.Currency),
        ];
        var named = effects.Where(effect => Math.Abs(effect.Amount) >= MinShareNamed * Math.Abs(change));
        Phrase Sentence((string Name, double Amount) effect) =>
            $" {effect.Name} {(effect.Amount > 0 ? "adds" : "takes off")} {Size(effect.Amount)}.";
        return Phrase.Join("", named.Select(Sentence));
    }
}
