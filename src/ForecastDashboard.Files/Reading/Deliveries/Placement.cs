using ForecastDashboard.Files.Reading.Lines;
using ForecastDashboard.Files.Reading.Values;

namespace ForecastDashboard.Files.Reading.Deliveries;

/// <summary>
/// Gives each new account its place in the saved structure. The file's own totals decide where they can: a total that
/// exceeds its known parts by just the new line has taken it in. Otherwise the line joins its neighbours.
/// </summary>
internal sealed class Placement(
    MatchedFile matched,
    AccountChart chart,
    DeliveryChoices choices,
    List<DeliveryWarning> warnings
)
{
    /// <summary>Each line can be added, subtracted or left out, so a search costs 3 to this power.</summary>
    private const int MaxLinesSearched = 7;

    private const int MaxTotalsOffered = 30;

    private readonly ILookup<Account, NamedLine> _stated = matched
        .Names.Where(name => name.Account is not null)
        .ToLookup(name => name.Account!);
    private readonly Dictionary<NamedLine, List<(Definition Sum, int Sign)>> _places = [];

    private int Periods => matched.File.Periods;

    /// <summary>The sum that a line's heading names, or that the known lines beside it belong to.</summary>
    public static (Definition Sum, int Sign)? ByNeighbours(NamedLine line, List<NamedLine> all, AccountChart chart)
    {
        var at = all.IndexOf(line);
        var before = all.Take(at).LastOrDefault(other => other.Account is not null);
        var after = all.Skip(at + 1).FirstOrDefault(other => other.Account is not null);
        (Definition Sum, int Sign)? PlaceOfSibling(NamedLine? other) =>
            other is { Account.IsTotal: false } && other.Context.SequenceEqual(line.Context)
                ? other.Account.Place
                : null;

        var (above, below) = (PlaceOfSibling(before), PlaceOfSibling(after));
        if (line.Context is [.., var heading] && chart.TotalNamed(heading) is { } total)
        {
            var sum = total.Definitions[0];
            return (sum, new[] { above, below }.FirstOrDefault(place => place?.Sum == sum)?.Sign ?? 1);
        }

        var siblingsDisagree = above is not null && below is not null && above.Value.Sum != below.Value.Sum;
        return siblingsDisagree ? null : above ?? below;
    }

    /// <summary>Gives an account to every unknown line that is not set aside.</summary>
    /// <returns>The structure with the new lines in its formulas.</returns>
    /// <exception cref="DeliveryQuestion">Nothing shows where a line belongs.</exception>
    public Structure PlaceNewLines()
    {
        SetAsideNewTotals();
        var lines = matched.Names.FindAll(name => name.IsUnknown);
        var guesses = lines.ToDictionary(line => line, line => ByNeighbours(line, matched.Names, chart));
        foreach (var line in lines)
        {
            if (choices.Under.LastOrDefault(place => Spelling.Same(place.Line, line.Label)) is { } declared)
                PlaceAsDeclared(line, declared, guesses[line]);
            else if (guesses[line] is { } guess && !_stated.Contains(guess.Sum.Total))
                _places[line] = [guess];
        }

        var open = lines.FindAll(line => line.IsUnknown && !_places.ContainsKey(line));
        foreach (var sum in StatedSums())
            PlaceByShortfall(sum, open, guesses);
        foreach (var line in open.Where(line => !_places.ContainsKey(line)))
            PlaceWithoutEvidence(line, guesses[line]);
        return AddAccounts(lines.FindAll(line => line.IsUnknown));
    }

    private List<Definition> StatedSums() => [.. _stated.SelectMany(group => group.Key.Definitions)];

    /// <summary>
    /// The saved structure stands, so a new total is no new line. One that is a saved total under another name checks
    /// it.
    /// </summary>
    private void SetAsideNewTotals()
    {
        foreach (var line in matched.Names.Where(name => name.IsUnknown))
        {
            var under = matched.Names.Where(other => other.Context.SequenceEqual([.. line.Context, line.Label]));
            var sumsLinesUnder =
                line.HasLinesUnder
                && Agree(line.Values, Sums.Of(under.Select(other => (other.Values, 1)), Periods), under.Count());
            var sameTotal = chart.Accounts.FirstOrDefault(total =>
                IsUnstatedTotal(total) && Agree(line.Values, ValuesOf(total), total.Definitions[0].Terms.Count)
            );
            if (sameTotal is not null)
            {
                line.Account = sameTotal;
            }
            else if (line.SaysTotal || sumsLinesUnder)
            {
                line.IsSetAside = true;
                Warn(
                    line,
                    $"{Words.Quote(line.Label)} is a total that the saved structure does not have, "
                        + $"so it was set aside. Its lines are read.",
                    null
                );
            }
        }
    }

    /// <summary>A total of one line would equal that line under a new name too, so it needs two.</summary>
    private bool IsUnstatedTotal(Account account) =>
        account.IsTotal
        && !_stated.Contains(account)
        && account.Definitions[0].Terms.Count(term => ValuesOf(term.Part).Any(value => Sums.OrZero(value) != 0)) > 1;

    private void PlaceAsDeclared(NamedLine line, DeclaredPlace declared, (Definition Sum, int Sign)? guess)
    {
        if (declared.Total is null)
        {
            line.IsSetAside = true;
            return;
        }

        var total = chart.TotalNamed(declared.Total)
            ?? throw WhichTotal(
                line,
                $"There is no one total {Words.Quote(declared.Total)} for {Words.Quote(line.Label)} to join."
            );
        var sum = total.Definitions[0];
        var isSubtracted =
            sum.Formula is not null && _stated.Contains(total) && Explains(ShortfallOf(sum), [(line, -1)], sum);
        var usualSign = guess?.Sum == sum ? guess.Value.Sign : sum.Terms[^1].Sign;
        var isAdded = _stated.Contains(total) && Explains(ShortfallOf(sum), [(line, 1)], sum);
        var shownSign = isAdded ? 1 : -1;
        _places[line] = [(sum, isAdded == isSubtracted ? usualSign : shownSign)];
    }

    private void PlaceByShortfall(
        Definition sum,
        List<NamedLine> open,
        Dictionary<NamedLine, (Definition Sum, int Sign)?> guesses
    )
    {
        var shortfall = ShortfallOf(sum);
        if (open.Count == 0 || Explains(shortfall, [], sum))
            return;

        // A line is in one group of a tree, but may be in several formulas.
        var candidates = open.FindAll(line => sum.Formula is not null || !_places.ContainsKey(line));
        List<(NamedLine, int)> byPlace =
        [
            .. candidates.Where(line => guesses[line]?.Sum == sum).Select(line => (line, guesses[line]!.Value.Sign)),
        ];
        var nearestFirst = candidates
            .OrderBy(line => guesses[line]?.Sum != sum)
            .ThenBy(_places.ContainsKey)
            .Take(MaxLinesSearched)
            .ToList();
        var attempts = SignedSubsets(nearestFirst, maySubtract: sum.Formula is not null)
            .OrderBy(subset => subset.Count)
            .Prepend(byPlace);
        foreach (var (line, sign) in attempts.FirstOrDefault(subset => Explains(shortfall, subset, sum), []))
        {
            _places.TryAdd(line, []);
            _places[line].Add((sum, sign));
        }
    }

    private void PlaceWithoutEvidence(NamedLine line, (Definition Sum, int Sign)? guess)
    {
        var isEmpty = line.Values.All(value => Sums.OrZero(value) == 0);
        var totalsHoldWithoutIt =
            StatedSums() is [_, ..] sums && sums.TrueForAll(sum => Explains(ShortfallOf(sum), [], sum));
        var isInNoTotal =
            !isEmpty && (guess is { } near ? Explains(ShortfallOf(near.Sum), [], near.Sum) : totalsHoldWithoutIt);
        var joinsTop = chart.Top is not null && (chart.Depth == 1 || line.Context.Count > 0);

        if (isInNoTotal && chart.Top is null)
        {
            _places[line] = [];
        }
        else if (guess is { } place && !isInNoTotal)
        {
            _places[line] = [place];
        }
        else if (joinsTop && !(isInNoTotal && (guess is not null || _stated.Contains(chart.Top!))))
        {
            _places[line] = [(chart.Top!.Definitions[0], 1)];
        }
        else if (isEmpty)
        {
            line.IsSetAside = true;
        }
        else if (chart.Accounts.Any(account => account.IsTotal))
        {
            var cause = isInNoTotal
                ? "none of the file's totals includes it"
                : "neither its place nor the file's totals show where it belongs";
            throw WhichTotal(line, $"{Words.Quote(line.Label)} is new, and {cause}.");
        }
        else
        {
            _places[line] = [];
        }
    }

    private Structure AddAccounts(List<NamedLine> lines)
    {
        var saved = matched.Saved;
        var formulas = saved.Structure.Formulas.ToList();
        var labels = chart.Accounts.Select(account => account.Label).ToHashSet(StringComparer.OrdinalIgnoreCase);
        var paths = chart.Accounts.Select(account => Spelling.RowKey(account.Path)).ToHashSet();
        foreach (var line in lines)
        {
            var places = _places[line];
            line.Account = saved.HasFormulas ? InFormulas(line, labels) : InTree(line, places[0].Sum.Total, paths);
            foreach (var (sum, sign) in places.Where(place => place.Sum.Formula is not null))
            {
                var number = sum.Formula!.Value;
                formulas[number] = formulas[number] with
                {
                    Terms = [.. formulas[number].Terms, new(line.Account.Label, sign < 0)],
                };
            }

            if (places.Count == 0 && formulas.Count > 0)
                Warn(
                    line,
                    $"{Words.Quote(line.Label)} is new, and none of the file's totals includes it, so it stands alone.",
                    LeaveOut(line)
                );
        }

        return saved.HasFormulas ? Structure.OfFormulas(saved.Structure.Dimensions[0][0], formulas) : saved.Structure;
    }

    /// <summary>Formulas know a line by its label alone, so one that is taken gains its section.</summary>
    private Account InFormulas(NamedLine line, HashSet<string> taken)
    {
        var wanted =
            taken.Contains(line.Label) && line.Context is [.., var section] ? $"{section}: {line.Label}" : line.Label;
        var label = Labels.Distinguish([.. taken, wanted])[^1];
        taken.Add(label);

        var path = (string[])chart.Accounts.First().Path.Clone();
        path[matched.Columns.AccountColumns.ToList().IndexOf(matched.Saved.FormulaColumn)] = label;
        return new Account(path, label);
    }

    /// <summary>A heading that is new too becomes a group, where the tree is deep enough for it.</summary>
    private Account InTree(NamedLine line, Account group, HashSet<string> taken)
    {
        List<string> above = [.. group.Path.TakeWhile(label => label != "")];
        var isNewHeading =
            line.Context is [.., var heading]
            && chart.TotalNamed(heading) is null
            && !matched.Names.Exists(other =>
                other.Context.SequenceEqual(line.Context) && other.Account?.Place is not null
            );
        if (isNewHeading && above.Count + 2 <= chart.Depth)
            above.Add(line.Context[^1]);

        for (var repeat = 1; ; repeat++)
        {
            var label = repeat == 1 ? line.Label : FormattableString.Invariant($"{line.Label} ({repeat})");
            string[] path = [.. above, label, .. Enumerable.Repeat("", chart.Depth - above.Count - 1)];
            if (taken.Add(Spelling.RowKey(path)))
                return new Account(path, label);
        }
    }

    /// <summary>An account's values by the file alone: as stated, or else as the sum of its stated parts.</summary>
    private double[] ValuesOf(Account account)
    {
        if (account.IsTotal && !_stated.Contains(account))
            return PartsOf(account.Definitions[0]);
        return Sums.Of(_stated[account].Select(line => (line.Values, 1)), Periods);
    }

    private double[] PartsOf(Definition sum)
    {
        var known = sum.Terms.Select(term => (ValuesOf(term.Part), term.Sign));
        var added = _places.SelectMany(entry =>
            entry.Value.Where(place => place.Sum == sum).Select(place => (entry.Key.Values, place.Sign))
        );
        return Sums.Of(known.Concat(added), Periods);
    }

    /// <summary>The stated total less its parts; NaN where the total is not stated.</summary>
    private double[] ShortfallOf(Definition sum) =>
        [.. ValuesOf(sum.Total).Zip(PartsOf(sum), (total, parts) => total - Sums.OrZero(parts))];

    private bool Explains(double[] shortfall, List<(NamedLine Line, int Sign)> lines, Definition sum) =>
        Agree(
            shortfall,
            Sums.Of(lines.Select(term => (term.Line.Values, term.Sign)), Periods),
            sum.Terms.Count + lines.Count
        );

    private bool Agree(double[] total, double[] sum, int parts) =>
        total
            .Zip(sum)
            .All(pair =>
                double.IsNaN(pair.First)
                || Math.Abs(pair.First - Sums.OrZero(pair.Second)) <= matched.File.RoundingOf(parts, pair.First)
            );

    private static IEnumerable<List<(NamedLine, int)>> SignedSubsets(List<NamedLine> lines, bool maySubtract)
    {
        IEnumerable<List<(NamedLine, int)>> subsets =
        [
            [],
        ];
        int[] signs = maySubtract ? [1, -1] : [1];
        foreach (var line in lines)
            subsets = subsets.SelectMany(subset =>
                signs.Select(sign => subset.Append((line, sign)).ToList()).Prepend(subset)
            );
        return subsets;
    }

    private DeliveryQuestion WhichTotal(NamedLine line, string cause)
    {
        var totals = chart
            .Accounts.Where(account => account.IsTotal && chart.TotalNamed(account.Label) == account)
            .Take(MaxTotalsOffered);
        var answers = totals.Select(total =>
            Declaring($"Under {total.Label}", new DeclaredPlace(line.Label, total.Label))
        );
        var remedy = new Remedy(
            "Say which total it joins, or leave it out",
            new Setting(nameof(choices.Under), $"\"{line.Label}=TOTAL\""),
            new Setting(DeliveryChoices.LeaveOut, $"\"{line.Label}\"")
        );
        return new DeliveryQuestion(
            new Problem(cause, remedy) { Place = line.Cell.ToString() },
            [.. answers, LeaveOut(line)]
        );
    }

    private static DeliveryAnswer LeaveOut(NamedLine line) =>
        Declaring("Leave it out", new DeclaredPlace(line.Label, null));

    private static DeliveryAnswer Declaring(string text, DeclaredPlace place) =>
        new(text, given => given with { Under = [.. given.Under, place] });

    private void Warn(NamedLine line, string cause, DeliveryAnswer? fix) =>
        warnings.Add(new(new Problem(cause) { Place = line.Cell.ToString() }, line.Cell) { Fix = fix });
}
