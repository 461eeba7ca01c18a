using ForecastDashboard.Analysis.Ties;

namespace ForecastDashboard.Analysis.Planning.Direct;

/// <summary>Spreads a goal for a quarter or a year over its open periods.</summary>
internal static class PeriodShares
{
    /// <summary>
    /// The series' value in each open period. A flow's gap is shared by the size of what is free to move in each. A
    /// balance moves in every period as it does in the last.
    /// </summary>
    /// <param name="sheet">The forecast.</param>
    /// <param name="goal">The goal.</param>
    /// <param name="open">Its periods in which something can move.</param>
    /// <param name="tied">A path over the horizon to start from, in place of the forecast.</param>
    public static double[] Of(Sheet sheet, Goal goal, List<OpenPeriod> open, double[]? tied)
    {
        var gap = goal.GapIn(sheet);
        double[] now = [.. open.Select(period => sheet.Read(goal.Series, period.Free.Period))];
        var path = tied is null ? now : [.. open.Select(period => tied[period.Free.Period])];
        double[] free = [.. open.Select((period, k) => path[k] - KeptIn(sheet, goal.Series, period))];
        if (sheet.Hierarchy.KindOf(goal.Series) == SeriesKind.Balance)
        {
            gap -= path[^1] - now[^1];
            var scales = !goal.MovesByAmount && Array.TrueForAll(free, value => value * free[^1] > 0);
            return [.. path.Select((value, k) => value + (scales ? gap * free[k] / free[^1] : gap))];
        }

        gap -= path.Sum() - now.Sum();
        var size = free.Sum(Math.Abs);
        return [.. path.Select((value, k) => value + (size == 0 ? gap / open.Count : gap * Math.Abs(free[k]) / size))];
    }

    /// <summary>
    /// The path that meets one series' tied goals with the least change of shape, from the forecast of the periods
    /// before them. Null where that would take a line below zero.
    /// </summary>
    public static double[]? Tied(Sheet sheet, List<Goal> goals, DentonSettings settings)
    {
        var series = goals[0].Series;
        double[] fine = [.. Enumerable.Range(0, sheet.Horizon).Select(h => sheet.Read(series, h))];
        List<CoarseTotal> totals = [];
        HashSet<int> covered = [];
        foreach (var goal in goals.Where(goal => !covered.Overlaps(goal.Periods)))
        {
            totals.Add(new CoarseTotal(goal.Counted(sheet.Hierarchy).First()..(goal.Last + 1), goal.Wanted(sheet)));
            covered.UnionWith(goal.Periods);
        }

        var untied = Enumerable.Range(0, covered.Max()).Except(covered);
        totals.AddRange(untied.Select(h => new CoarseTotal(h..(h + 1), fine[h])));
        var tied = Denton.Tie(fine, totals, settings);
        return sheet.Start.Rules.Bounded[series.Index] && covered.Any(h => tied[h] < 0) ? null : tied;
    }

    private static double KeptIn(Sheet sheet, Series series, OpenPeriod period)
    {
        var leaves = sheet.Hierarchy.Shape.Summing.Indices(series.Index);
        var weights = sheet.Hierarchy.Shape.Summing.Values(series.Index);
        var kept = 0.0;
        for (var p = 0; p < leaves.Length && period.Kept.Count > 0; p++)
            kept += period.Kept.Contains(leaves[p]) ? weights[p] * sheet.Leaf(leaves[p], period.Free.Period) : 0;
        return kept;
    }
}
