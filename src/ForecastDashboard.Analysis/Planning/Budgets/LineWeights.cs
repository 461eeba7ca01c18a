namespace ForecastDashboard.Analysis.Planning.Budgets;

internal static class LineWeights
{
    /// <summary>
    /// How often a company-wide line or account counts in another, by first formulas: +1 where it is added, -1 where it
    /// is taken away, and 0 where it is no part of it.
    /// </summary>
    public static double Of(Hierarchy hierarchy, Series total, Series line)
    {
        var known = new Dictionary<Series, double>();
        double WeightIn(Series whole)
        {
            if (whole.Key.Parts.All(part => line.Key.LabelIn(part.Column) == part.Label))
                return whole == line || !hierarchy.IsMeasure(line) || hierarchy.IsMeasure(whole) ? 1 : 0;
            if (hierarchy.FormulasOf(whole) is not [var formula, ..])
                return 0;
            if (!known.TryGetValue(whole, out var weight))
                weight = known[whole] = formula.Parts.Sum(part => part.Sign * WeightIn(part.Series));
            return weight;
        }

        return WeightIn(total);
    }
}
