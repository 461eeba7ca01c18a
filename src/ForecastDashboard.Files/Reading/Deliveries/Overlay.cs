using ForecastDashboard.Files.Reading.Lines;

namespace ForecastDashboard.Files.Reading.Deliveries;

/// <summary>A line or a total of a delivery, with its own value for each of the file's periods.</summary>
internal sealed record DeliveredLine(string[] Labels, double[] Values, StatedLine Stated, bool IsTotal);

/// <summary>Writes the cells that a delivery states into the history. Every other saved cell stays as it is.</summary>
internal sealed class Overlay
{
    /// <summary>
    /// The share of a period's saved amounts that transactions must repeat exactly to count as all of that period.
    /// </summary>
    private const double MinShareRepeated = 0.5;

    /// <summary>How many of the latest weeks show whether a weekday is a day off.</summary>
    private const int WeeksOfHabit = 8;

    private readonly MatchedFile _matched;
    private readonly SavedHistory _saved;
    private readonly StatedFile _file;
    private readonly DeliveryChoices _choices;
    private readonly List<DeliveryWarning> _warnings;

    /// <summary>The periods whose year-to-date value has no known one before it.</summary>
    private readonly SortedSet<Period> _unsplit = [];

    public Overlay(
        MatchedFile matched,
        List<MatchedLine> lines,
        DeliveryChoices choices,
        List<DeliveryWarning> warnings
    )
    {
        _matched = matched;
        _saved = matched.Saved;
        _file = matched.File;
        _choices = choices;
        _warnings = warnings;
        Lines = [.. lines.GroupBy(line => (Spelling.RowKey(line.Labels), line.IsTotal)).Select(Delivered)];
        Books = new Books(_saved, _file.First, _file.Last);
    }

    public List<DeliveredLine> Lines { get; }

    public Books Books { get; }

    /// <summary>The saved periods to which the file's transactions were added.</summary>
    public HashSet<Period> AddedTo { get; } = [];

    /// <exception cref="DeliveryQuestion">
    /// The file skips periods, or has some transactions of a saved period.
    /// </exception>
    public void Write()
    {
        var emptyPeriods = SettleSkippedPeriods();
        if (_unsplit.Count > 0)
            _warnings.Add(
                new(
                    new Problem(
                        $"The year-to-date value before {InWords(_unsplit)} is unknown, "
                            + $"so that period's own value is unknown too."
                    )
                )
            );

        var replaced = _file.IsPostings ? SettleLatePostings() : [];
        foreach (var (period, row) in replaced.SelectMany(period => Books.Rows.Select(row => (period, row.Values))))
            row[period - Books.First] = double.IsNaN(row[period - Books.First]) ? double.NaN : 0;

        string[]? previous = null;
        foreach (var line in Lines.Where(line => !line.IsTotal && line.Values.AsSpan().ContainsAnyExcept(double.NaN)))
        {
            WriteLine(line, Books.RowFor(line.Labels, previous));
            previous = line.Labels;
        }

        var noRowIsZero = _saved.Reading.Gaps == GapRule.Zero;
        FillWithZeros(
            noRowIsZero ? [.. emptyPeriods, .. Span(Books.First, Books.Last).Where(HasAnyValue)] : emptyPeriods
        );
    }

    private static IEnumerable<Period> Span(Period first, Period last) =>
        Enumerable.Range(0, Math.Max(0, last - first + 1)).Select(t => first + t);

    private bool HasAnyValue(Period period) => Books.Rows.Any(row => !double.IsNaN(row.Values[period - Books.First]));

    private string InWords(IEnumerable<Period> periods) =>
        Words.Periods(Books.First, [.. periods.Select(period => period - Books.First)]);

    /// <summary>Lines that share a row are added, as after a merge. A total that is stated twice counts once.</summary>
    private DeliveredLine Delivered(IEnumerable<MatchedLine> sameRow)
    {
        var first = sameRow.First();
        var isRepeatedTotal = first.IsTotal && _matched.Columns.SummedOver.Count == 0;
        var values = Sums.Of(
            (isRepeatedTotal ? [first] : sameRow).Select(line => (line.Stated.Values, 1)),
            _file.Periods
        );
        if (_saved.Reading.Cumulative != true)
            return new(first.Labels, values, first.Stated, first.IsTotal);

        var own = RunningTotals.Undo(_saved, _matched.SavedValuesOf(first), _file.First, values);
        var unsplit = Enumerable
            .Range(0, values.Length)
            .FirstOrDefault(t => !double.IsNaN(values[t]) && double.IsNaN(own[t]), -1);
        if (unsplit >= 0 && !first.IsTotal)
            _unsplit.Add(_file.First + unsplit);
        return new(first.Labels, own, first.Stated, first.IsTotal);
    }

    private void WriteLine(DeliveredLine line, double[] row)
    {
        foreach (var (t, value) in line.Values.Index().Where(cell => !double.IsNaN(cell.Item)))
        {
            var period = _file.First + t;
            ref var cell = ref row[period - Books.First];
            if (AddedTo.Contains(period))
                cell = Rounding.Difference(Sums.OrZero(cell), -value);
            else if (double.IsNaN(cell) || !Spelling.SameAmount(cell, value))
                cell = value;
        }
    }

    /// <returns>The periods between the history and the file that count as 0.</returns>
    private List<Period> SettleSkippedPeriods()
    {
        var outside = Span(Books.First, Books.Last)
            .Where(period => period < _saved.Hierarchy.First || period > _saved.Hierarchy.Last);
        var absent = outside.Where(period => !_file.States(period)).ToList();

        // A period with no transaction, between others of the same file, simply had none.
        var quiet = absent.FindAll(period =>
            (_file.IsPostings && period > FirstNewPosting() && period < _file.Last) || IsUsuallyEmpty(period)
        );
        var skipped = absent.Except(quiet).ToList();
        quiet.RemoveAll(period => !_file.IsPostings && IsUsually(period, double.NaN));
        if (skipped.Count == 0)
            return quiet;

        var (verb, pronoun) = skipped.Count == 1 ? ("is", "it") : ("are", "them");
        var cause =
            $"{InWords(skipped)} {verb} missing: the saved actuals run from {_saved.Hierarchy.First} "
            + $"to {_saved.Hierarchy.Last}, and this file does not have {pronoun}.";
        if (_choices.Skipped is not { } rule)
        {
            var remedy = new Remedy(
                "Add that file first, or say whether the gap is unknown or 0",
                new Setting(nameof(DeliveryChoices.Skipped), "missing"),
                new Setting(nameof(DeliveryChoices.Skipped), "zero")
            );
            throw new DeliveryQuestion(
                new Problem(cause, remedy),
                new DeliveryAnswer("Leave the gap unknown for now", choices =>
                    choices with
                    {
                        Skipped = GapRule.Missing,
                    }
                ),
                new DeliveryAnswer("Count the gap as 0", choices => choices with { Skipped = GapRule.Zero })
            );
        }

        var outcome =
            rule == GapRule.Zero ? "The gap counts as 0." : "The gap is left unknown, and a later file can fill it.";
        _warnings.Add(new(new Problem($"{cause} {outcome}")));
        return rule == GapRule.Zero ? absent : quiet;
    }

    /// <summary>A late invoice does not show that the periods after it were empty.</summary>
    private Period FirstNewPosting() =>
        Span(_file.First, _file.Last)
            .FirstOrDefault(period => period > _saved.Hierarchy.Last && _file.States(period), _file.First);

    private bool IsUsuallyEmpty(Period day) => IsUsually(day, 0, double.NaN);

    /// <summary>
    /// Whether every line has had one of these values on this day of the week, in each of the latest weeks.
    /// </summary>
    private bool IsUsually(Period day, params double[] values)
    {
        if (day.Frequency != Frequency.Day)
            return false;
        var saved = Span(_saved.Hierarchy.First, _saved.Hierarchy.Last).TakeLast(7 * WeeksOfHabit);
        var sameWeekday = saved.Where(other => (day - other) % 7 == 0).ToList();
        return sameWeekday.Count > 1
            && sameWeekday.TrueForAll(other =>
                _matched.Rows.Values.All(row => values.Contains(_saved.ValueIn(row.Values, other)))
            );
    }

    /// <returns>The saved periods that the file's transactions replace whole.</returns>
    private List<Period> SettleLatePostings()
    {
        var doubtful = Span(_file.First, _file.Last)
            .Where(period => _file.States(period) && IsInDoubt(period))
            .ToList();
        if (doubtful.Count == 0 || _choices.Late == LateRule.Replace)
            return doubtful;
        if (_choices.Late == LateRule.Add)
        {
            AddedTo.UnionWith(doubtful);
            return [];
        }

        var stated = doubtful.Sum(period =>
            Lines.Where(line => !line.IsTotal).Sum(line => Sums.OrZero(line.Values[period - _file.First]))
        );
        var saved = doubtful.Sum(period =>
            _matched.Rows.Values.Sum(row => Sums.OrZero(_saved.ValueIn(row.Values, period)))
        );
        Phrase cause =
            $"The file has transactions of {Phrase.Amount(stated, "#,0.##")} in {InWords(doubtful)}, "
            + $"for which {Phrase.Amount(saved, "#,0.##")} is saved already.";
        var remedy = new Remedy(
            "Say whether they add to what is saved or replace it",
            new Setting(nameof(DeliveryChoices.Late), "add"),
            new Setting(nameof(DeliveryChoices.Late), "replace")
        );
        throw new DeliveryQuestion(
            new Problem(cause, remedy),
            new DeliveryAnswer("Add them: they are late postings", choices => choices with { Late = LateRule.Add }),
            new DeliveryAnswer("Replace it: they are all there is", choices => choices with { Late = LateRule.Replace })
        );
    }

    /// <summary>
    /// There is no doubt where nothing is saved, or where the file has every saved line of the period and repeats most
    /// of them.
    /// </summary>
    private bool IsInDoubt(Period period)
    {
        var stated = Lines
            .Where(line => !line.IsTotal)
            .ToDictionary(line => Spelling.RowKey(line.Labels), line => line.Values[period - _file.First]);
        var cells = _matched
            .Rows.Select(row =>
                (Saved: _saved.ValueIn(row.Value.Values, period), Stated: stated.GetValueOrDefault(row.Key, double.NaN))
            )
            .Where(cell => Sums.OrZero(cell.Saved) != 0)
            .ToList();
        var repeated = cells.Count(cell => Spelling.SameAmount(cell.Saved, cell.Stated));
        var isWhole = cells.TrueForAll(cell => !double.IsNaN(cell.Stated)) && repeated > MinShareRepeated * cells.Count;
        return cells.Count > 0 && !isWhole;
    }

    /// <summary>A line that has begun counts as 0 in these periods wherever it has no value.</summary>
    private void FillWithZeros(List<Period> periods)
    {
        foreach (var values in Books.Rows.Select(row => row.Values))
        {
            var began = values.AsSpan().IndexOfAnyExcept(double.NaN);
            foreach (var t in periods.Select(period => period - Books.First).Where(t => began >= 0 && t > began))
                values[t] = Sums.OrZero(values[t]);
        }
    }
}
