using ForecastDashboard.Files.Reading.Lines;

namespace ForecastDashboard.Files.Reading.Ledgers;

/// <summary>A label that its map lacks, with the sum of its amounts over time.</summary>
internal sealed record UnmappedLabel(LabelMap Map, string Label, double Amount, double Size)
{
    public string Name => $"{Map.Key} {Words.Quote(Label == "" ? Series.Blank : Label)}";
}

/// <summary>Says where a ledger and its maps do not meet.</summary>
internal static class MapReport
{
    private const int MaxNamed = 8;

    private static readonly SharedCause LineInNoFormula = new("A line is in no formula");

    /// <summary>The largest first.</summary>
    public static List<UnmappedLabel> Unmapped(IEnumerable<(MappedRow Row, double[] Values)> rows)
    {
        var lacks = rows.SelectMany(row => row.Row.Lacking.Select(lack => (Lack: lack, row.Values)));
        var labels = lacks.GroupBy(
            row => row.Lack,
            row => row.Values,
            (lack, values) => new UnmappedLabel(lack.Map, lack.Label, values.Sum(Sums.NetOf), values.Sum(Sums.SizeOf))
        );
        return [.. labels.Where(label => label.Size > 0).OrderByDescending(label => label.Size)];
    }

    /// <summary>The labels of one map with their amounts: Account "6700" (1,200), "6800" (300).</summary>
    public static Phrase WithAmounts(IReadOnlyList<UnmappedLabel> labels)
    {
        Phrase One(UnmappedLabel label, int place) =>
            $"{(place == 0 ? label.Name : Words.Quote(label.Label))} ({Words.Amount(label.Amount)})";
        var named = Phrase.Join(", ", labels.Take(MaxNamed).Select(One));
        var rest = labels.Skip(MaxNamed).ToList();
        if (rest.Count == 0)
            return named;
        return $"{named} and {Words.Number(rest.Count)} more ({Words.Amount(rest.Sum(label => label.Amount))})";
    }

    /// <param name="labels">The labels that one map lacks.</param>
    /// <param name="isInNoSubtotal">Whether Unmapped is a line that no formula takes in.</param>
    /// <param name="cell">The cell of the largest.</param>
    public static Finding Lacking(IReadOnlyList<UnmappedLabel> labels, bool isInNoSubtotal, CellAddress? cell)
    {
        var goes = labels.Count == 1 ? "It goes" : "They go";
        Phrase total = labels.Count == 1 ? "" : (Phrase)$", {Words.Amount(labels.Sum(label => label.Amount))} in all";
        var outside = isInNoSubtotal ? ", which no subtotal includes" : "";
        Phrase cause = $"The map lacks {WithAmounts(labels)}. {goes} under \"{Mapping.Unmapped}\"{total}{outside}.";
        return new(FindingKind.Unmapped, cause, cell)
        {
            Remedy = new($"Add {(labels.Count == 1 ? "it" : "them")} to the map", new Setting(CompanySetup.Map)),
            Stake = isInNoSubtotal ? Finding.WholeTable : labels.Sum(label => label.Size),
            Count = labels.Count,
        };
    }

    /// <summary>A mistyped line in a map would drop out of every subtotal unseen. A balance belongs in none.</summary>
    public static void ReportLinesInNoFormula(
        IEnumerable<ShownRow> rows,
        string column,
        IEnumerable<Formula> formulas,
        FindingList findings
    )
    {
        var used = formulas.SelectMany(formula => formula.Terms).Select(term => term.Label).ToHashSet();
        bool IsLeftOut(ShownRow shown) =>
            shown.MeasureKind is null
            && !used.Contains(shown.Row[column])
            && shown.Row[column] != Mapping.Unmapped
            && !shown.Row.Traits.Exists(stated => stated.Kind == SeriesKind.Balance);
        var remedy = Advice.ToSet(
            "If it belongs in one, correct its name or the formulas",
            nameof(ReadOptions.Formulas)
        );
        foreach (var line in rows.Where(IsLeftOut).GroupBy(shown => shown.Row[column], shown => shown.Values))
        {
            var name = line.Key == "" ? Series.Blank : line.Key;
            Phrase cause = $"{Words.Quote(name)} ({Words.Amount(line.Sum(Sums.NetOf))}) is in no subtotal.";
            findings.Add(LineInNoFormula, name, line.Sum(Sums.SizeOf), () =>
                new(FindingKind.Assumption, cause, null) { Remedy = remedy }
            );
        }
    }

    /// <summary>
    /// A chart of accounts lists more than is in use. That is a warning only where a rename misses, or where the map
    /// also lacks a label, so that one may be mistyped.
    /// </summary>
    public static void ReportUnused(LabelMap map, IEnumerable<string> labels, bool lacksSome, FindingList findings)
    {
        var used = labels.Distinct().Select(map.Find).OfType<MapEntry>().ToHashSet();
        var unused = map.Entries.Where(entry => !used.Contains(map.Find(entry.Label)!)).ToList();
        if (unused.Count == 0)
            return;
        var isWarning = lacksSome || map.Columns.Count == 0 || unused.Exists(entry => entry.Becomes is not null);
        Phrase cause = $"the actuals have no {map.Key} {Words.List(unused.Select(entry => entry.Label), 4)}.";
        findings.Add(
            new(FindingKind.SetAside, cause, null, isWarning)
            {
                Place = unused[0].Place,
                Stake = 0,
                Count = unused.Count,
            }
        );
    }
}
