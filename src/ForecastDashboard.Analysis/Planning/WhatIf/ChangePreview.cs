using ForecastDashboard.Analysis.Insights;
using ForecastDashboard.Analysis.Planning.Rules;
using ForecastDashboard.Analysis.Planning.Scenarios;
using ForecastDashboard.Engine.Temporal;

namespace ForecastDashboard.Analysis.Planning.WhatIf;

/// <summary>A line over the whole horizon: its sum for a flow, and its last period for a balance.</summary>
internal sealed record MovedLine(Series Series, double Before, double After, bool IsByRule)
{
    public double Change => After - Before;
}

internal sealed record PeriodMove(Period Period, double Before, double After)
{
    public double Change => After - Before;
}

/// <summary>What a change to a plan would do, for the analyst to see before she applies it.</summary>
internal sealed record ChangePreview
{
    /// <summary>The company-wide lines and accounts that move most, in the statement's order.</summary>
    public required IReadOnlyList<MovedLine> Lines { get; init; }

    /// <summary>How many series move, at every level.</summary>
    public required int SeriesMoved { get; init; }

    /// <summary>The total or the last profit; null where the data has none.</summary>
    public required Series? BottomLine { get; init; }

    /// <summary>
    /// The bottom line in each year that the forecast reaches. One that it does not finish is given as far as it goes.
    /// </summary>
    public required IReadOnlyList<PeriodMove> BottomLineByYear { get; init; }

    /// <summary>What moves that the change does not speak of.</summary>
    public required IReadOnlyList<string> Notes { get; init; }

    /// <summary>Why any part of it cannot be applied.</summary>
    public required IReadOnlyList<Problem> Problems { get; init; }

    public static ChangePreview Of(ScenarioForecast before, ScenarioForecast after, int count = 12)
    {
        var hierarchy = after.Forecast.Hierarchy;
        var horizon = Enumerable.Range(0, after.Forecast.Horizon).ToList();
        bool HasMoved(Series series) =>
            horizon.Exists(h =>
                LayerNotes.Differ(before.Forecast.Mean[series.Index, h], after.Forecast.Mean[series.Index, h])
            );
        double OverHorizon(ScenarioForecast planned, Series series) =>
            hierarchy.KindOf(series).Combine(planned.Forecast.Mean.Row(series.Index));
        MovedLine MoveOf(Series line) =>
            new(line, OverHorizon(before, line), OverHorizon(after, line), IsByRule(before, after, line, horizon));

        var moved = LineNames.InReadingOrder(hierarchy).Where(HasMoved).Select(MoveOf).ToList();
        var largest = moved.OrderByDescending(line => Math.Abs(line.Change)).Take(count).ToHashSet();
        var bottom = BottomLineOf(hierarchy);
        var known = before.Problems.Select(problem => problem.Cause);
        return new ChangePreview
        {
            Lines = moved.FindAll(largest.Contains),
            SeriesMoved = hierarchy.Series.Count(HasMoved),
            BottomLine = bottom,
            BottomLineByYear = bottom is null ? [] : ByYear(before.Forecast, after.Forecast, bottom),
            Notes = [.. NotesOn(before, after)],
            Problems = [.. after.Problems.ExceptBy(known, problem => problem.Cause)],
        };
    }

    private static Series? BottomLineOf(Hierarchy hierarchy) =>
        hierarchy.Structure.HasTotal
            ? hierarchy.Roots[0]
            : hierarchy
                .Lines.Where(line => hierarchy.FormulasOf(line).Count > 0 && !hierarchy.IsMeasure(line))
                .MaxBy(line => hierarchy.LeavesOf(line).Count);

    private static bool IsByRule(ScenarioForecast before, ScenarioForecast after, Series line, List<int> horizon)
    {
        bool IsSoIn(Series leaf, int h) =>
            before.Forecast.Mean[leaf.Index, h] == after.Forecast.Mean[leaf.Index, h]
            || after.State.MovedByRule(new Cell(leaf.Index, h), before.State);
        return after.Forecast.Hierarchy.LeavesOf(line).All(leaf => horizon.TrueForAll(h => IsSoIn(leaf, h)));
    }

    private static List<PeriodMove> ByYear(Forecast before, Forecast after, Series line)
    {
        var hierarchy = after.Hierarchy;
        var end = hierarchy.Periods + after.Horizon - 1;
        var years = Enumerable
            .Range(hierarchy.Periods, after.Horizon)
            .Select(t => hierarchy.BucketAt(t, Frequency.Year))
            .Distinct();
        var reached = years.Select(year => year with { Last = Math.Min(year.Last, end) });
        return
        [
            .. reached.Select(year => new PeriodMove(
                year.Period,
                before.ValueIn(line, year),
                after.ValueIn(line, year)
            )),
        ];
    }

    private static IEnumerable<string> NotesOn(ScenarioForecast before, ScenarioForecast after)
    {
        var kept = before
            .Adjustments.Select(entry => entry.Id)
            .Intersect(after.Adjustments.Select(entry => entry.Id))
            .ToHashSet();
        List<Adjustment> changed =
        [
            .. before.Adjustments.Concat(after.Adjustments).Where(entry => !kept.Contains(entry.Id)),
        ];
        if (LayerNotes.Uncovered(before.Forecast, after.Forecast, changed) is { } moved)
            yield return $"Outside its own periods, this also moves {moved}.";
        foreach (var note in after.Notes.Except(before.Notes))
            yield return note;
        if (after.Flags.Count > before.Flags.Count)
            yield return after.Flags.Except(before.Flags).First().Problem.ToString();
    }
}
