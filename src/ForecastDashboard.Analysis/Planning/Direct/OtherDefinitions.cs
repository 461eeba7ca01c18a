using ForecastDashboard.Analysis.Planning.Rules;
using ForecastDashboard.Engine.Reconciliation.Solving;

namespace ForecastDashboard.Analysis.Planning.Direct;

/// <summary>
/// Keeps a total with several formulas, such as GDP by output and by spending, adding up. The formula that moved leads,
/// and the parts of the others follow it pro rata.
/// </summary>
internal static class OtherDefinitions
{
    private const int MaxSweeps = 20;

    /// <exception cref="GoalException">The goals give one total two values.</exception>
    public static PlanState Finish(Sheet sheet, List<Goal> goals)
    {
        var hierarchy = sheet.Hierarchy;
        if (hierarchy.Shape.Identities.Rows == 0 || !sheet.Start.AddsUp)
            return sheet.ToState();

        List<Series> totals = [.. hierarchy.Series.Where(series => hierarchy.FormulasOf(series).Count > 1).Reverse()];
        var periods = Enumerable.Range(0, sheet.Horizon).ToList();
        var agree = periods.Count(h => Align(sheet, totals, goals, h)) == periods.Count;
        var state = sheet.ToState();
        if (agree)
            return state;

        try
        {
            return state with { Forecast = state.Forecast.SubjectTo([.. goals.Select(goal => PinOf(sheet, goal))]) };
        }
        catch (InputException refusal) when (goals.Count > 0)
        {
            throw new GoalException(goals[^1], refusal.Problem);
        }
    }

    private static Equality PinOf(Sheet sheet, Goal goal) =>
        new(goal.Series.Index, goal.Counted(sheet.Hierarchy).First(), goal.Last, goal.Wanted(sheet), goal.Name);

    /// <returns>Whether every total's formulas then agree in the period.</returns>
    private static bool Align(Sheet sheet, List<Series> totals, List<Goal> goals, int h)
    {
        var summing = sheet.Hierarchy.Shape.Summing;
        var held = goals
            .Where(goal => goal.Covers(h))
            .SelectMany(goal => summing.Indices(goal.Series.Index).ToArray())
            .ToHashSet();
        var agreed = totals.ConvertAll(total => sheet.Start.Mean[total.Index, h]);
        for (var sweep = 0; sweep < MaxSweeps; sweep++)
        {
            var allAgree = true;
            foreach (var (k, total) in totals.Index())
            {
                double ValueOf(Split formula) => formula.Parts.Sum(part => part.Sign * sheet.Read(part.Series, h));
                var formulas = sheet.Hierarchy.FormulasOf(total);
                var leader = formulas.MaxBy(formula => Math.Abs(ValueOf(formula) - agreed[k]))!;
                agreed[k] = ValueOf(leader);
                var tolerance = DirectSolver.Tolerance * DirectSolver.GrossOf(sheet, total, h);
                foreach (var formula in formulas.Where(formula => Math.Abs(ValueOf(formula) - agreed[k]) > tolerance))
                {
                    allAgree = false;
                    var leading = WeightsOf(sheet, leader);
                    var free = WeightsOf(sheet, formula)
                        .Where(leaf => !held.Contains(leaf.Key) && !leading.ContainsKey(leaf.Key));
                    if (!Share(sheet, [.. free], h, agreed[k] - ValueOf(formula)))
                        return false;
                }
            }

            if (allAgree)
                return true;
        }

        return false;
    }

    private static bool Share(Sheet sheet, List<KeyValuePair<int, double>> leaves, int h, double change)
    {
        double[] values = [.. leaves.Select(leaf => sheet.Leaf(leaf.Key, h))];
        var shares = ProRata.Shares(values, [.. leaves.Select(leaf => leaf.Value)]);
        foreach (var (p, leaf) in leaves.Index())
            sheet.Set(leaf.Key, h, values[p] + (shares[p] * change));
        return leaves.Count > 0;
    }

    /// <summary>A formula as a weight on each of its leaves.</summary>
    private static Dictionary<int, double> WeightsOf(Sheet sheet, Split formula)
    {
        var summing = sheet.Hierarchy.Shape.Summing;
        Dictionary<int, double> weights = [];
        foreach (var part in formula.Parts)
        {
            var leaves = summing.Indices(part.Series.Index);
            for (var p = 0; p < leaves.Length; p++)
                weights[leaves[p]] =
                    weights.GetValueOrDefault(leaves[p]) + (part.Sign * summing.Values(part.Series.Index)[p]);
        }

        return weights.Where(leaf => leaf.Value != 0).ToDictionary();
    }
}
