using System.Text.RegularExpressions;
using ForecastDashboard.Analysis.Planning.Scenarios;
using ForecastDashboard.Engine.Temporal;

namespace ForecastDashboard.Analysis.Planning.Budgets;

/// <summary>The analyst's word on whether more of a series, and of what it is made of, is bad.</summary>
internal sealed record CostMark(SeriesKey Series, bool IsCost) : PlanEntry
{
    internal override string Title => $"whether {Series} is a cost";

    internal override object Slot => (nameof(CostMark), Series);
}

/// <summary>
/// Tells costs from income. The nearest mark counts first, then the signs of the formulas, then the words in the
/// labels. A cost that the file keeps as a negative number is better the higher it is, so it counts as income.
/// </summary>
/// <param name="hierarchy">The series.</param>
/// <param name="marks">What the analyst has said.</param>
/// <param name="subject">What the whole data set is called.</param>
internal sealed partial class CostSense(Hierarchy hierarchy, IEnumerable<CostMark> marks, string subject = "")
{
    private readonly List<CostMark> _marks = [.. marks];

    public bool IsCost(Series series)
    {
        if (hierarchy.Structure.Formulas.Count > 0)
            return InStatement(series);

        var above = _marks.Where(mark => Contains(mark.Series, series.Key));
        var nearest = above.OrderBy(mark => mark.Series.Parts.Count).LastOrDefault();
        if (nearest is not null)
            return nearest.IsCost;

        var labels = series.Key.Parts.Select(part => part.Label).Append(subject);
        var telling = labels.FirstOrDefault(label => CostWords().IsMatch(label) || IncomeWords().IsMatch(label));
        return telling is not null && IsCostByLabel(series, telling);
    }

    private static bool Contains(SeriesKey total, SeriesKey series) =>
        total.Parts.All(part => series.LabelIn(part.Column) == part.Label);

    [GeneratedRegex(
        @"\b(costs?|expenses?|expenditures?|spend|spending|opex|capex|cogs|overheads?|outlays?|payroll|salaries"
            + @"|depreciation|despesas?)\b",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    )]
    private static partial Regex CostWords();

    [GeneratedRegex(
        @"\b(revenues?|sales|income|profits?|margins?|receipts|turnover|receitas?)\b",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    )]
    private static partial Regex IncomeWords();

    /// <summary>A line has the sense of its total, or the opposite where the total subtracts it.</summary>
    private bool InStatement(Series series)
    {
        if (_marks.Find(mark => mark.Series.Equals(series.Key)) is { } own)
            return own.IsCost;
        if (series.Parent is not { } parent)
            return IsCostByLabel(series, series.Name);

        var term = parent.Splits.SelectMany(split => split.Parts).First(part => part.Series == series);
        var isParentCost = InStatement(parent);
        return term.Sign < 0 ? !isParentCost : isParentCost;
    }

    private bool IsCostByLabel(Series series, string label) => CostWords().IsMatch(label) && !IsNegative(series);

    private bool IsNegative(Series series) => SeriesKind.Flow.Combine(hierarchy.Values.Row(series.Index)) < 0;
}
