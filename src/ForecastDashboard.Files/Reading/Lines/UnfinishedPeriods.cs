namespace ForecastDashboard.Files.Reading.Lines;

/// <summary>Reports a first period that is only partly there, and a last one that looks unfinished.</summary>
internal sealed class UnfinishedPeriods(LineTable table, Timeline timeline, bool isTransactions, FindingList findings)
{
    private const int MinEarlierPeriods = 4;
    private const int WeekendDays = 2;

    private readonly Frequency _frequency = table.First.Frequency;
    private readonly int _end = table.Periods - 1;

    private Period Last => table.First + _end;

    public void Report()
    {
        if (_end == 0)
            return;
        if (Holds(table.First, timeline.Earliest - Slack() - 1))
            findings.Warn(
                FindingKind.Unfinished,
                CellIn(0),
                $"the first {_frequency.Noun()}, {table.First}, is only partly there: "
                    + $"its rows start with {timeline.Earliest}.",
                Advice.ToSet($"To leave it out, read from {table.First + 1}", nameof(ReadOptions.From)),
                Answer.From(table.First + 1)
            );
        if (Symptom() is not { } symptom)
            return;
        var remedy = Advice.ToSet($"To leave it out, read until {Last - 1}", nameof(ReadOptions.Until));
        findings.Warn(
            FindingKind.Unfinished,
            CellIn(_end),
            $"the last {_frequency.Noun()}, {Last}, {symptom}.",
            remedy,
            Answer.Until(Last - 1)
        );
    }

    /// <summary>
    /// How many days may be absent at the edge of a whole period: a weekend, or for transactions a sixth of it.
    /// </summary>
    private int Slack()
    {
        if (timeline.Native != Frequency.Day)
            return 0;
        return isTransactions ? Math.Max(WeekendDays, (Last.End.DayNumber - Last.Start.DayNumber) / 6) : WeekendDays;
    }

    private bool Holds(Period period, Period own) =>
        _frequency != timeline.Native && own.Within(_frequency, table.Calendar) == period;

    private int CountStated(int t) => table.Lines.Count(line => !double.IsNaN(line.Values[t]));

    private CellAddress CellIn(int t) =>
        table.CellOf(table.Lines.Find(line => !double.IsNaN(line.Values[t])) ?? table.Lines[0], t);

    private string? Symptom()
    {
        if (Holds(Last, timeline.Latest + Slack() + 1))
            return $"is unfinished: its rows stop at {timeline.Latest}";
        var stated = CountStated(_end);
        var statedBefore = CountStated(_end - 1);
        if (!isTransactions && stated * 2 <= statedBefore)
            return $"looks unfinished: {Words.Number(stated)} of {Words.Count(statedBefore, "line")} have a value";
        if (_end < MinEarlierPeriods)
            return null;

        var sums = Sums.Of(table.Lines, table.Periods);
        var twoYears = sums[Math.Max(0, _end - (2 * _frequency.PerYear())).._end];
        var lowest = twoYears.Where(double.IsFinite).DefaultIfEmpty().Min();
        if (sums[_end] >= 0 && sums[_end] < 0.5 * lowest)
            return "looks unfinished: its sum is under half of any recent one";
        var firstZero = sums.IndexOf(0);
        var endsInZeros = firstZero * 2 > _end && !sums.AsSpan(firstZero).ContainsAnyExcept(0);
        return endsInZeros && table.Lines.TrueForAll(line => line.Values[_end] is 0 or double.NaN)
            ? $"looks unfinished: every line is 0 from {table.First + firstZero} on"
            : null;
    }
}
