using ForecastDashboard.Files.Reading.Layouts;
using ForecastDashboard.Files.Reading.Values;

namespace ForecastDashboard.Files.Reading.Lines;

/// <summary>
/// Decides what an absent value among the parts means, fills those that mean 0, and reports the rest.
/// </summary>
internal sealed class Gaps(LineTable table, StatedLines stated, ReadContext context)
{
    private const int MinBrokenLines = 3;
    private const double MinShareAbsent = 0.1;
    private const int MaxClosedDaysOfWeek = 3;

    private static readonly SharedCause LateStart = new("A line starts late");
    private static readonly SharedCause EarlyEnd = new("A line ends early");
    private static readonly SharedCause InnerGap = new("A line has a gap");
    private static readonly Remedy IfZero = Advice.ToSet("If it means 0, say so", nameof(ReadOptions.Gaps), "zero");
    private static readonly Remedy IfUnknown = Advice.ToSet(
        "If it is unknown, say so",
        nameof(ReadOptions.Gaps),
        "missing"
    );

    private readonly Layout _layout = stated.Layout;
    private readonly FindingList _findings = context.Findings;

    /// <summary>The periods in which no line has a value.</summary>
    private readonly HashSet<int> _empty =
    [
        .. Enumerable.Range(0, table.Periods).Where(t => table.Lines.TrueForAll(line => double.IsNaN(line.Values[t]))),
    ];

    /// <summary>The empty periods that fall on a weekend or the like.</summary>
    private readonly HashSet<int> _closed = [];

    /// <param name="isSummed">Whether the lines have totals, in which a late start makes a step.</param>
    public GapRule Settle(bool isSummed)
    {
        var isLedger = IsLedger();
        var isGuess = context.Options.Gaps is null;
        var rule = context.Options.Gaps ?? Guess(isLedger);
        if (isGuess && rule == GapRule.Missing)
            SettleClosedDays();
        ReportEmptyPeriods(rule);
        foreach (var line in table.Lines.Where(line => line.HasValues && line.Values.Contains(double.NaN)))
        {
            if (!_layout.IsTransactions && !(isGuess && rule == GapRule.Zero))
                Report(line, rule, isSummed);
            if (rule == GapRule.Zero)
                line.FillWithZeros(
                    Enumerable.Range(0, table.Periods).Skip(isLedger ? 0 : line.FirstStated),
                    table.First
                );
        }

        return rule;
    }

    private static Finding WithMeaning(Finding gap, GapRule rule) =>
        rule == GapRule.Zero
            ? gap with
            {
                Cause = $"{gap.Cause} It counts as 0.",
            }
            : gap with
            {
                Cause = $"{gap.Cause} It counts as missing.",
                Remedy = IfZero,
                Fix = Answer.GapsAsZero,
            };

    /// <summary>What a line would have in so many periods, at its usual size.</summary>
    private static double StakeOf(Line line, int periods) => line.Size / line.Values.Count(double.IsFinite) * periods;

    /// <summary>Whether the table comes from a ledger, which has a number only where something was posted.</summary>
    private bool IsLedger()
    {
        var isCalledLedger = _layout.Offer.Keys.Concat(_layout.Titles).Any(Lexicon.SuggestsLedger);
        var saysLedger = stated.Kind == SeriesKind.Flow && (isCalledLedger || context.IsMapped);
        return _layout.IsTransactions
            || (!context.IsFirstEdition && _layout.Level is null && (_layout.IsNetted || saysLedger));
    }

    private GapRule Guess(bool isLedger)
    {
        var isTrialBalance = _layout is { IsNetted: true, Kind: TableLayout.Across };
        var mayBeZero = _layout.Level is null && (stated.Kind == SeriesKind.Flow || isTrialBalance);
        if (mayBeZero && _layout.IsTransactions)
            return GapRule.Zero;
        if (!mayBeZero || stated.SawUnknown || stated.IsCumulative)
            return GapRule.Missing;
        var broken = table.Lines.FindAll(line => line.HasValues && AbsentIn(line, 0, table.Periods).Count > 0);
        if (broken.Count == 0 || !(isLedger || OmitsZeros(broken)))
            return GapRule.Missing;

        var reason = isLedger ? "A ledger has no entry where nothing was posted" : "No line ever has a 0";
        var largest = broken.MaxBy(line => line.Size)!;
        Phrase cause =
            $"there are gaps in {Words.Count(broken.Count, "line")}, such as {Words.Quote(largest.Name)}. "
            + $"{reason}, so an absent value was taken as 0.";
        var stake = broken.Sum(line => StakeOf(line, AbsentIn(line, 0, table.Periods).Count));
        _findings.Add(
            new(FindingKind.Gap, cause, largest.Cell, IsWarning: !context.IsMapped)
            {
                Remedy = IfUnknown,
                Fix = Answer.GapsAsUnknown,
                Stake = stake,
                Count = broken.Count,
            }
        );
        return GapRule.Zero;
    }

    /// <summary>
    /// Pivot tables leave out what is 0. No line ever says 0, and many have gaps or one is mostly gaps.
    /// </summary>
    private bool OmitsZeros(List<Line> broken)
    {
        if (table.Lines.Exists(line => line.Values.Contains(0)))
            return false;
        var gaps = broken.ConvertAll(line => AbsentIn(line, line.FirstStated, line.LastStated).Count);
        var span = table.Lines.Sum(line => line.LastStated - line.FirstStated + 1L);
        var areCommon = gaps.Count(count => count > 1) >= MinBrokenLines && gaps.Sum() >= MinShareAbsent * span;
        static bool IsOccasional(Line line, int absent) => absent > 2 * line.Values.Count(double.IsFinite);
        return areCommon || (!context.IsFirstEdition && broken.Zip(gaps, IsOccasional).Contains(true));
    }

    /// <summary>The periods of a range in which a line is blank while others have values.</summary>
    private List<int> AbsentIn(Line line, int start, int end) =>
        [
            .. Enumerable
                .Range(start, end - start)
                .Where(t => double.IsNaN(line.Values[t]) && !_empty.Contains(t) && !line.IsUnknown(table.First + t)),
        ];

    /// <summary>
    /// On a day of the week for which no line ever has a value, nothing flows, and a rate is not known.
    /// </summary>
    private void SettleClosedDays()
    {
        if (table.First.Frequency != Frequency.Day || table.Periods < 14 || _layout.Level is not null)
            return;
        var byWeekday = Enumerable.Range(0, table.Periods).GroupBy(t => (table.First + t).Start.DayOfWeek);
        var closed = byWeekday.Where(days => days.All(_empty.Contains)).ToList();
        if (closed.Count is 0 or > MaxClosedDaysOfWeek)
            return;

        var isFlow = stated.Kind == SeriesKind.Flow;
        var weekdays = string.Join(" or ", closed.Select(days => days.Key));
        Phrase cause =
            $"no line ever has a value on a {weekdays}, so such a day counts as {(isFlow ? "0" : "missing")}.";
        _findings.Note(FindingKind.Gap, table.Lines[0].Cell, cause, isFlow ? IfUnknown : IfZero);
        _closed.UnionWith(closed.SelectMany(days => days));
        foreach (var line in table.Lines.Where(_ => isFlow))
            line.FillWithZeros(_closed.Where(t => t > line.FirstStated && t < line.LastStated), table.First);
    }

    private void ReportEmptyPeriods(GapRule rule)
    {
        bool IsExplained(int t) =>
            _closed.Contains(t) || table.Lines.TrueForAll(line => line.IsUnknown(table.First + t));
        var empty = _empty.Where(t => !IsExplained(t)).Order().ToList();
        var isUsual = rule == GapRule.Zero && _layout.IsTransactions && empty.Count * 2 <= table.Periods;
        if (empty.Count == 0 || isUsual)
            return;
        var cell = table.CellOf(table.Lines[0], Math.Min(empty[^1] + 1, table.Periods - 1));
        Phrase cause =
            $"no line has a value for {Words.Periods(table.First, empty)}: "
            + $"a gap of {table.First.Frequency.Count(empty.Count)}.";
        var isWarning = rule == GapRule.Missing || context.Options.Gaps is null;
        var stake = table.Lines.Sum(line => line.Size) / table.Periods * empty.Count;
        _findings.Add(WithMeaning(new(FindingKind.Gap, cause, cell, isWarning) { Stake = stake }, rule));
    }

    private void Report(Line line, GapRule rule, bool isSummed)
    {
        var (first, last) = (line.FirstStated, line.LastStated);
        var name = line.Name;
        var isMissing = rule == GapRule.Missing;
        var inside = AbsentIn(line, first, last);
        Finding Late() =>
            new(
                FindingKind.LateStart,
                $"{Words.Quote(name)} starts late, in {table.First + first}.",
                table.CellOf(line, first),
                isSummed && isMissing
            );
        Finding Ended() =>
            new(
                FindingKind.Closed,
                $"{Words.Quote(name)} has no value after {table.First + last}. It may have closed.",
                table.CellOf(line, last),
                isMissing
            );
        Finding Broken() =>
            new(
                FindingKind.Gap,
                $"{Words.Quote(name)} has a gap: no value for {Words.Periods(table.First, inside)}.",
                table.CellOf(line, inside[0]),
                isMissing
            );

        var before = AbsentIn(line, 0, first).Count;
        var after = AbsentIn(line, last + 1, table.Periods).Count;
        if (before > 0 && !_empty.Contains(first - 1))
            _findings.Add(LateStart, name, StakeOf(line, before), Late);
        if (after > 0)
            _findings.Add(EarlyEnd, name, StakeOf(line, after), () => WithMeaning(Ended(), rule));
        if (inside.Count > 0)
            _findings.Add(InnerGap, name, StakeOf(line, inside.Count), () => WithMeaning(Broken(), rule));
    }
}
