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

    /// <summary>
    /// The key that a series has in this hierarchy, and whether it is only a part of the line with that key.
    /// </summary>
    public (SeriesKey Key, bool IsMerged) Follow(SeriesKey key, Hierarchy hierarchy)
    {
        if (IsEmpty || hierarchy.Find(key) is not null)
            return (key, false);
        var backward = renamings.Where(renaming => !renaming.IsMerge).Reverse().Select(renaming => renaming.Reversed());
        return Along(renamings, key, hierarchy) ?? Along(backward, key, hierarchy) ?? (key, false);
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
