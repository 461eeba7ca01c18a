using ForecastDashboard.Analysis.Insights;
using ForecastDashboard.Analysis.Planning.Budgets;

namespace ForecastDashboard.Workspace.Reporting;

/// <summary>The few lines that a summary is about.</summary>
internal sealed class KeyLines
{
    private const int MaxKeyLines = 4;

    private readonly Hierarchy _hierarchy;

    public KeyLines(Hierarchy hierarchy, CostSense sense)
    {
        _hierarchy = hierarchy;
        var lines = hierarchy.Lines.Where(line => !hierarchy.IsMeasure(line)).ToList();
        if (lines.Count == 0)
            lines = [.. hierarchy.Lines];

        var tops = lines
            .Where(line => line.Parent is null)
            .OrderByDescending(line => IsTotal(line) ? hierarchy.LeavesOf(line).Count : 0);
        var bottom = tops.ThenByDescending(SizeOf).First();
        var revenue = sense.Revenue;
        if (revenue is null || revenue == bottom || !IsTotal(bottom))
        {
            Headlines = [bottom];
            All = [bottom, .. lines.Where(line => line != bottom).OrderByDescending(SizeOf).Take(MaxKeyLines - 1)];
            return;
        }

        var below = lines.SkipWhile(line => line != revenue).Skip(1);
        var profits = below.Where(line => IsTotal(line) && !sense.IsCost(line) && line != bottom);
        Headlines = [revenue, bottom];
        All = [revenue, .. profits.Take(MaxKeyLines - 2), bottom];
    }

    /// <summary>Revenue and its profits from the top down, or else the total and the largest lines.</summary>
    public IReadOnlyList<Series> All { get; }

    /// <summary>Revenue and the bottom line, or else the total alone.</summary>
    public IReadOnlyList<Series> Headlines { get; }

    public Series BottomLine => Headlines[^1];

    /// <summary>Whether it is made of other lines, by a formula or as a tree's total.</summary>
    public bool IsTotal(Series line) =>
        _hierarchy.FormulasOf(line).Count > 0 || (line.Key.Parts.Count == 0 && !line.IsLeaf);

    /// <summary>
    /// The statement's lines in their order. Of too many, the key ones, the totals and then the largest.
    /// </summary>
    public List<Series> Reported(int count)
    {
        var lines = _hierarchy.Lines.Where(line => !_hierarchy.IsMeasure(line) || All.Contains(line)).ToList();
        if (_hierarchy.Structure.HasTotal && Headlines is [var revenue, _])
            lines = [.. lines.OrderByDescending(line => line == revenue)];
        var ranked = lines.OrderByDescending(line => All.Contains(line) || IsTotal(line)).ThenByDescending(SizeOf);
        var kept = ranked.Take(count).ToHashSet();
        if (_hierarchy.Structure.HasLines || kept.Count == lines.Count)
            return lines.FindAll(kept.Contains);
        return [.. kept.OrderBy(IsTotal).ThenByDescending(SizeOf)];
    }

    private double SizeOf(Series line) => LargestParts.SizeOf(_hierarchy, line);
}
