using ForecastDashboard.Analysis.Planning.Rules;
using ForecastDashboard.Analysis.Planning.Scenarios;
using ForecastDashboard.Engine.Hierarchies;

namespace ForecastDashboard.Files.Targets;

/// <summary>Picks out the rows of an overrides file that set a rule's named rate, and no series.</summary>
internal sealed class RateRows(Hierarchy hierarchy, IReadOnlyList<Rule> rules)
{
    /// <summary>The key column under which memo lines and rates stand, in data that has no column of lines.</summary>
    public const string MeasureColumn = "Measure";

    private readonly RuleSet _rules = RuleSet.Bind(rules, hierarchy);
    private readonly List<RateOverride> _taken = [];

    public IReadOnlyList<RateOverride> Taken => _taken;

    /// <summary>The column under which memo lines and rates stand.</summary>
    public static string ColumnOf(Hierarchy hierarchy) =>
        hierarchy.Structure.HasLines ? hierarchy.Columns[0] : MeasureColumn;

    /// <returns>Whether the row is a rate's.</returns>
    /// <exception cref="InputException">The row names a memo line, or a slice that the rate's line lacks.</exception>
    public bool Takes(List<(string Column, string Label)> cells, Period period, double value)
    {
        string[] columns = [ColumnOf(hierarchy), MeasureColumn];
        var at = cells.FindIndex(cell => columns.Contains(cell.Column, StringComparer.OrdinalIgnoreCase));
        var label = at < 0 ? null : cells[at].Label.Trim();
        if (
            _rules.Memos.FirstOrDefault(own => own.Name.Equals(label, StringComparison.OrdinalIgnoreCase))
            is not { } memo
        )
            return false;
        if (memo.RateOf?.Line is not { } line)
            throw new InputException(
                $"\"{memo.Name}\" is a memo line, which is worked out from others. Override one of those."
            );

        var sliced = SeriesNames.Find(hierarchy.Shape, [.. line.Key.Parts, .. cells.Where((_, k) => k != at)]);
        var slice = SeriesKey.Of([.. sliced.Key.Parts.Except(line.Key.Parts)]);
        _taken.Add(new RateOverride(memo.Name, slice, period.In(hierarchy.Calendar), OverrideKind.Set, value));
        return true;
    }
}
