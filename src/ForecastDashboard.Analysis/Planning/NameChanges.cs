using ForecastDashboard.Analysis.Planning.Budgets;

namespace ForecastDashboard.Analysis.Planning;

/// <summary>
/// Every renaming that a data set has had, those taken back included. Plans, pins, budgets and vintages keep the names
/// that they were saved with, and are read through this, so that they follow a line both ways.
/// </summary>
/// <param name="renamings">The oldest first.</param>
internal sealed class NameChanges(IReadOnlyList<Renaming> renamings)
{
    public static NameChanges None { get; } = new([]);

    public bool IsEmpty => renamings.Count == 0;

    private IEnumerable<Renaming> Backward =>
        renamings.Where(renaming => !renaming.IsMerge).Reverse().Select(renaming => renaming.Reversed());

    /// <summary>
    /// The key that a series has in this hierarchy, and whether it is only a part of the line with that key.
    /// </summary>
    public (SeriesKey Key, bool IsMerged) Follow(SeriesKey key, Hierarchy hierarchy)
    {
        if (IsEmpty || hierarchy.Find(key) is not null)
            return (key, false);
        return Along(renamings, key, hierarchy) ?? Along(Backward, key, hierarchy) ?? (key, false);
    }

    /// <summary>
    /// The key of a slice, which names no line, under the labels that it has now. A merged one stays behind.
    /// </summary>
    public SeriesKey FollowSlice(SeriesKey slice, Hierarchy hierarchy)
    {
        foreach (
            var line in hierarchy.Lines.Where(line => line.Key.Parts.All(part => slice.LabelIn(part.Column) is null))
        )
        {
            var (key, isMerged) = Follow(SeriesKey.Of([.. line.Key.Parts, .. slice.Parts]), hierarchy);
            if (!isMerged && hierarchy.Find(key) is not null)
                return SeriesKey.Of([.. key.Parts.Where(part => slice.LabelIn(part.Column) is not null)]);
        }

        return slice;
    }

    /// <summary>
    /// The labels that a label has had since, in turn, and then those that it had before. Each says whether it names
    /// a line that the label's own was merged into.
    /// </summary>
    public IEnumerable<(string Label, bool IsMerged)> OtherLabels(string label)
    {
        foreach (var steps in new[] { renamings, Backward })
        {
            var current = label;
            var isMerged = false;
            foreach (var renaming in steps.Where(step => step.From.Equals(current, StringComparison.OrdinalIgnoreCase)))
            {
                current = renaming.To;
                isMerged |= renaming.IsMerge;
                yield return (current, isMerged);
            }
        }
    }

    /// <summary>A merged line's pin passes to the line that it joined, unless that has its own.</summary>
    public RunOptions Follow(RunOptions options, Hierarchy hierarchy)
    {
        var moved = options.Fit.Pins.Select(pin => (Pin: pin, Followed: Follow(pin.Series, hierarchy))).ToList();
        var own = moved.Where(entry => !entry.Followed.IsMerged).Select(entry => entry.Followed.Key).ToHashSet();
        var kept = moved.Where(entry => !entry.Followed.IsMerged || !own.Contains(entry.Followed.Key));
        return IsEmpty
            ? options
            : options with
            {
                Fit = options.Fit with
                {
                    Pins = [.. kept.Select(entry => entry.Pin with { Series = entry.Followed.Key })],
                },
            };
    }

    public ReconcileOptions Follow(ReconcileOptions options, Hierarchy hierarchy) =>
        IsEmpty
            ? options
            : options with
            {
                Locks = [.. options.Locks.Select(key => Follow(key, hierarchy).Key).Distinct()],
            };

    /// <summary>The budgets of merged lines are added.</summary>
    public Budget Follow(Budget budget, Hierarchy hierarchy)
    {
        if (IsEmpty)
            return budget;
        var cells = budget.Lines.GroupBy(line => (Follow(line.Series, hierarchy).Key, line.Period));
        double SumOfLast(IEnumerable<BudgetLine> lines) =>
            lines.GroupBy(line => line.Series).Sum(same => same.Last().Value);
        return budget with
        {
            Lines = [.. cells.Select(cell => new BudgetLine(cell.Key.Key, cell.Key.Period, SumOfLast(cell)))],
        };
    }

    private static (SeriesKey, bool)? Along(IEnumerable<Renaming> steps, SeriesKey key, Hierarchy hierarchy)
    {
        var isMerged = false;
        foreach (var renaming in steps)
        {
            var next = renaming.Apply(key);
            isMerged |= renaming.IsMerge && next != key;
            key = next;
            if (hierarchy.Find(key) is not null)
                return (key, isMerged);
        }

        return null;
    }
}
