using ForecastDashboard.Files.Reading.Layouts;

namespace ForecastDashboard.Files.Reading.Lines;

/// <summary>
/// Recognises running totals that start again each year, and turns them into the periods' own values.
/// </summary>
internal static class YearToDate
{
    /// <summary>
    /// Whether the sum of all lines climbs through each year about as a running total would, and falls back once a
    /// year.
    /// Where it falls back in another month than January, the table is given that fiscal year. Under a title that says
    /// year to date, which may only mean that the year is not over, the climb is enough.
    /// </summary>
    public static bool Detect(ref LineTable table, bool isTitled, ReadContext context)
    {
        var perYear = table.First.Frequency.PerYear();
        if (perYear is not (4 or 12))
            return false;
        var sum = Array.ConvertAll(Sums.Of(table.Lines, table.Periods), Math.Abs);
        var falls = Enumerable.Range(1, sum.Length - 1).Where(t => !(sum[t] > sum[t - 1])).ToList();
        if (isTitled && falls.Count == 0 && sum.Length >= 3)
            falls.Add(0);
        if (!AreYearly(falls, sum.Length, perYear, isTitled) || !KeepsPace(sum, falls, perYear))
            return false;

        var start = table.First + falls[0];
        var startsYear = start.Within(Frequency.Year, table.Calendar).FirstPart(start.Frequency) == start;
        var cell = table.CellOf(table.Lines[0], falls[0]);
        var climbs = Enumerable.Range(1, sum.Length - 1).Except(falls);
        var isStraightLine = climbs.DistinctBy(t => sum[t] - sum[t - 1]).Count() == 1;
        var fitsNoCalendar = !startsYear && (perYear == 4 || table.Calendar.IsFiscal);
        if (fitsNoCalendar || isStraightLine)
        {
            context.Findings.Warn(
                FindingKind.Assumption,
                cell,
                "the values climb through each year and fall back, as year-to-date figures do, "
                    + "but were read as they stand.",
                new(
                    "If they are year-to-date, say so",
                    new Setting(nameof(ReadOptions.Cumulative)),
                    new Setting(nameof(ReadOptions.FiscalYearEnd))
                )
            );
            return false;
        }

        if (!startsYear)
            table = table with { Calendar = FiscalCalendar.EndingIn((start - 1).Start.Month) };
        context.Findings.Warn(
            FindingKind.Assumption,
            cell,
            $"the values climb through each year, counting from {start}, so they were read as year-to-date.",
            Advice.ToSet("If they are not, say so", nameof(ReadOptions.Cumulative), "false"),
            new("Read them as they stand", options => options with { Cumulative = false })
        );
        return true;
    }

    /// <summary>A value whose predecessor in its year is absent cannot be split, and becomes absent too.</summary>
    public static LineTable Undo(LineTable table, ReadContext context)
    {
        bool StartsYear(int t) =>
            (table.First + t).Within(Frequency.Year, table.Calendar)
            != (table.First + (t - 1)).Within(Frequency.Year, table.Calendar);
        var starts = Enumerable.Range(0, table.Periods).Select(StartsYear).ToArray();
        if (!starts[0])
            context.Findings.Warn(
                FindingKind.Gap,
                table.CellOf(table.Lines[0], 0),
                $"{table.First} does not start a year, so its own part of the year-to-date value is unknown, "
                    + $"and it was left out."
            );

        foreach (var values in table.Lines.Where(line => !line.IsPercent).Select(line => line.Values))
        {
            var first = values.AsSpan().IndexOfAnyExcept(double.NaN);
            for (var t = values.Length - 1; t >= 0; t--)
            {
                if (!starts[t] && (t == 0 || t != first))
                    values[t] = t == 0 ? double.NaN : Rounding.Difference(values[t], values[t - 1]);
            }
        }

        return table;
    }

    /// <summary>Whether the values fall back once in every year, and in enough years to tell.</summary>
    private static bool AreYearly(List<int> falls, int periods, int perYear, bool isTitled)
    {
        var fewest = perYear == 4 && !isTitled ? 2 : 1;
        if (falls.Count < fewest || (periods <= perYear && !isTitled))
            return false;
        var areYearApart = falls.Zip(falls.Skip(1)).All(pair => pair.Second - pair.First == perYear);
        return areYearApart && falls[0] <= perYear && periods - falls[^1] <= perYear;
    }

    /// <summary>
    /// Whether the average for each period so far is steady within a year, and alike from year to year.
    /// </summary>
    private static bool KeepsPace(double[] sum, List<int> falls, int perYear)
    {
        double Pace(int t) => sum[t] / (((t - falls[0] + perYear) % perYear) + 1);
        bool IsSteady(int t)
        {
            var change = Pace(t) / Pace(t - 1);
            return falls.Contains(t) ? change is > 0.4 and < 2.5 : change is > 0.7 and < 1.4;
        }

        return Enumerable.Range(1, sum.Length - 1).All(IsSteady);
    }
}
