using ForecastDashboard.Engine.Models;
using ForecastDashboard.Files.Reading.Layouts;

namespace ForecastDashboard.Files.Reading.Lines;

/// <summary>Reports gaps, late starts, closed lines and an unfinished last period, and fills gaps where they mean 0.</summary>
internal static class LineChecks
{
    private const int MostLocated = 30;

    /// <summary>A late start is a warning only where the lines are summed, since it makes a step in their total.</summary>
    public static void Run(
        LineTable table,
        Layout layout,
        Timeline timeline,
        GapRule gaps,
        bool isSummed,
        FindingList findings
    )
    {
        CheckEnds(table, layout, timeline, findings);
        var empty = Enumerable
            .Range(0, table.Periods)
            .Where(t => table.Lines.TrueForAll(line => double.IsNaN(line.Values[t])))
            .ToList();
        if (empty.Count > 0 && (gaps == GapRule.Missing || !layout.IsTransactions || empty.Count * 2 > table.Periods))
        {
            var cell = table.CellOf(table.Lines[0], Math.Min(empty[^1] + 1, table.Periods - 1));
            findings.Add(
                new(
                    FindingKind.Gap,
                    $"no line has a value for {Words.Periods(table.First, empty)}: a gap of {table.First.Frequency.Count(empty.Count)}. {Meaning(gaps)}",
                    cell,
                    gaps == GapRule.Missing || layout.IsTransactions
                )
                {
                    Remedy = RemedyFor(gaps),
                    Fix = Fix(gaps),
                }
            );
        }

        var located = 0;
        var isEmpty = empty.ToHashSet();
        foreach (var line in table.Lines)
        {
            var values = line.Values;
            if (!values.Contains(double.NaN))
                continue;
            if (!layout.IsTransactions)
                Report(table, line, isEmpty, gaps, isSummed, findings, t =>
                    located++ < MostLocated ? table.CellOf(line, t) : line.Cell
                );
            if (gaps == GapRule.Zero)
                values
                    .AsSpan(layout.IsTransactions ? 0 : Math.Max(0, values.AsSpan().IndexOfAnyExcept(double.NaN)))
                    .Replace(double.NaN, 0);
        }
    }

    /// <summary>Ledgers and pivot tables leave out what is 0. Their lines are full of gaps, and no part ever says 0.</summary>
    public static bool OmitsZeros(LineTable table, FindingList findings)
    {
        var stated = Enumerable
            .Range(0, table.Periods)
            .Select(t => table.Lines.Exists(line => !double.IsNaN(line.Values[t])))
            .ToArray();
        var (gaps, cells, broken) = (0L, 0L, new List<Line>());
        foreach (var line in table.Lines)
        {
            if (line.Values.Contains(0))
                return false;
            var (first, last, before) = (
                line.Values.AsSpan().IndexOfAnyExcept(double.NaN),
                line.Values.AsSpan().LastIndexOfAnyExcept(double.NaN),
                gaps
            );
            for (var t = first + 1; t < last; t++)
                gaps += stated[t] && double.IsNaN(line.Values[t]) ? 1 : 0;
            cells += last - first + 1;
            if (gaps > before + 1)
                broken.Add(line);
        }

        if (broken.Count < 3 || gaps * 10 < cells)
            return false;
        var message =
            $"{Words.Count(broken.Count, "line")} have several gaps and none has a 0, so an absent value was taken as 0.";
        findings.Warn(
            FindingKind.Gap,
            broken[0].Cell,
            message,
            Advice.ToSet("If it is unknown, say so", nameof(ReadOptions.Gaps), "missing"),
            new("Count gaps as unknown", options => options with { Gaps = GapRule.Missing })
        );
        return true;
    }

    /// <summary>Nothing flows on a day of the week for which no line ever has a value, as at weekends.</summary>
    public static void FillClosedDays(LineTable table, FindingList findings)
    {
        if (table.First.Frequency != Frequency.Day || table.Periods < 14)
            return;
        IEnumerable<int> Days(int first) => Enumerable.Range(0, table.Periods).Where(t => t % 7 == first);
        var closed = Enumerable
            .Range(0, 7)
            .Where(day => Days(day).All(t => table.Lines.TrueForAll(line => double.IsNaN(line.Values[t]))))
            .ToList();
        if (closed.Count is 0 or > 3)
            return;

        findings.Note(
            FindingKind.Gap,
            table.Lines[0].Cell,
            $"no line ever has a value on a {string.Join(" or ", closed.Select(day => (table.First + day).Start.DayOfWeek))}, so those days count as 0.",
            Advice.ToSet("If they are unknown, say so", nameof(ReadOptions.Gaps), "missing")
        );
        var days = closed.SelectMany(Days).ToList();
        foreach (var values in table.Lines.Select(line => line.Values))
        {
            var (first, last) = (
                values.AsSpan().IndexOfAnyExcept(double.NaN),
                values.AsSpan().LastIndexOfAnyExcept(double.NaN)
            );
            foreach (var t in days.Where(t => t > first && t < last))
                values[t] = 0;
        }
    }

    private static Answer? Fix(GapRule gaps) => gaps == GapRule.Zero ? null : Answer.GapsAsZero;

    private static string Meaning(GapRule gaps) => gaps == GapRule.Zero ? "It counts as 0." : "It counts as missing.";

    private static Remedy? RemedyFor(GapRule gaps) =>
        gaps == GapRule.Zero ? null : Advice.ToSet("If it means 0, say so", nameof(ReadOptions.Gaps), "zero");

    private static void Report(
        LineTable table,
        Line line,
        HashSet<int> empty,
        GapRule gaps,
        bool isSummed,
        FindingList findings,
        Func<int, CellAddress> cellOf
    )
    {
        var (first, last) = (
            line.Values.AsSpan().IndexOfAnyExcept(double.NaN),
            line.Values.AsSpan().LastIndexOfAnyExcept(double.NaN)
        );
        if (first < 0)
            return;
        var name = Words.Quote(line.Name);
        if (first > 0 && !empty.Contains(first - 1))
            findings.Add(
                new(
                    FindingKind.LateStart,
                    $"{name} starts late, in {table.First + first}.",
                    cellOf(first),
                    IsWarning: isSummed && gaps == GapRule.Missing
                )
            );
        if (last < table.Periods - 1)
            findings.Add(
                new(
                    FindingKind.Closed,
                    $"{name} has no value after {table.First + last}. It may have closed.",
                    cellOf(last),
                    IsWarning: gaps == GapRule.Missing
                )
            );

        var absent = Enumerable
            .Range(first, last - first)
            .Where(t => double.IsNaN(line.Values[t]) && !empty.Contains(t))
            .ToList();
        if (absent.Count > 0)
            findings.Add(
                new(
                    FindingKind.Gap,
                    $"{name} has a gap: no value for {Words.Periods(table.First, absent)}. {Meaning(gaps)}",
                    cellOf(absent[0]),
                    gaps == GapRule.Missing
                )
                {
                    Remedy = RemedyFor(gaps),
                    Fix = Fix(gaps),
                }
            );
    }

    /// <summary>A period is unfinished if its rows stop early, if most lines lack it, or if its sum is far below any recent one.</summary>
    private static void CheckEnds(LineTable table, Layout layout, Timeline timeline, FindingList findings)
    {
        var (frequency, end) = (table.First.Frequency, table.Periods - 1);
        var last = table.First + end;
        if (end == 0)
            return;
        CellAddress Cell(int t) =>
            table.CellOf(table.Lines.Find(line => !double.IsNaN(line.Values[t])) ?? table.Lines[0], t);

        var slack =
            timeline.Native != Frequency.Day ? 0
            : layout.IsTransactions ? Math.Max(2, (last.End.DayNumber - last.Start.DayNumber) / 6)
            : 2;
        var remedy = Advice.ToSet($"To leave it out, read until {last - 1}", nameof(ReadOptions.Until));
        if (
            frequency != timeline.Native
            && (timeline.Earliest - slack - 1).Within(frequency, table.Calendar) == table.First
        )
            findings.Warn(
                FindingKind.Unfinished,
                Cell(0),
                $"the first {frequency.Noun()}, {table.First}, is only partly there: its rows start with {timeline.Earliest}.",
                Advice.ToSet($"To leave it out, read from {table.First + 1}", nameof(ReadOptions.From)),
                new($"Read from {table.First + 1}", options => options with { From = (table.First + 1).ToString() })
            );

        var sums = Sums.Of(table.Lines, table.Periods);
        var recent = sums[Math.Max(0, end - (2 * frequency.PerYear()))..end]
            .Where(double.IsFinite)
            .DefaultIfEmpty()
            .Min();
        int Known(int t) => table.Lines.Count(line => !double.IsNaN(line.Values[t]));
        if (frequency != timeline.Native && (timeline.Latest + slack + 1).Within(frequency, table.Calendar) == last)
            findings.Warn(
                FindingKind.Unfinished,
                Cell(end),
                $"the last {frequency.Noun()}, {last}, is unfinished: its rows stop at {timeline.Latest}.",
                remedy,
                Answer.Until(last - 1)
            );
        else if (!layout.IsTransactions && Known(end) * 2 <= Known(end - 1))
            findings.Warn(
                FindingKind.Unfinished,
                Cell(end),
                $"the last {frequency.Noun()}, {last}, looks unfinished: {Words.Number(Known(end))} of {Words.Count(Known(end - 1), "line")} have a value.",
                remedy,
                Answer.Until(last - 1)
            );
        else if (end >= 4 && recent > 0 && sums[end] < 0.5 * recent && sums[end] >= 0)
            findings.Warn(
                FindingKind.Unfinished,
                Cell(end),
                $"the last {frequency.Noun()}, {last}, looks unfinished: its sum is under half of any recent one.",
                remedy,
                Answer.Until(last - 1)
            );
        else if (
            end >= 4
            && sums[end] == 0
            && table.Lines.TrueForAll(line => line.Values[end] is 0 or double.NaN)
            && sums.Count(sum => sum != 0) * 2 > sums.Length
            && !sums.AsSpan(0, sums.AsSpan().LastIndexOfAnyExcept(0.0)).Contains(0)
        )
            findings.Warn(
                FindingKind.Unfinished,
                Cell(end),
                $"every line is 0 after {table.First + sums.AsSpan().LastIndexOfAnyExcept(0.0)}, so those periods look unfinished.",
                Advice.ToSet("To leave them out, read until then", nameof(ReadOptions.Until)),
                Answer.Until(table.First + sums.AsSpan().LastIndexOfAnyExcept(0.0))
            );
    }
}
