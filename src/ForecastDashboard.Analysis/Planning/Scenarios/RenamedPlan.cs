using ForecastDashboard.Analysis.Planning.Budgets;
using ForecastDashboard.Analysis.Planning.Measures;
using ForecastDashboard.Analysis.Planning.Rules;

namespace ForecastDashboard.Analysis.Planning.Scenarios;

/// <summary>A plan under the names that its lines have now.</summary>
internal static class RenamedPlan
{
    /// <summary>
    /// Entries keep their ids. Of a line that was merged away, what adds an amount follows it, and a value that it was
    /// set to joins one set on the other line. A share or a run rate would now act on both lines, so it stays behind,
    /// idle.
    /// </summary>
    public static PlanBook Follow(this NameChanges names, PlanBook book, Hierarchy hierarchy)
    {
        if (names.IsEmpty)
            return book;

        var entries = book.Entries.ToList();
        var slots = entries.Select(entry => entry.Slot).ToHashSet();
        foreach (var entry in book.Entries)
        {
            if (entry is Rule rule)
            {
                entries[entries.FindIndex(other => other.Id == entry.Id)] = names.Follow(rule, hierarchy);
                continue;
            }

            if (entry is RateOverride rate)
            {
                var followed = rate with { Slice = names.FollowSlice(rate.Slice, hierarchy) };
                if (slots.Add(followed.Slot))
                    entries[entries.FindIndex(other => other.Id == entry.Id)] = followed;
                continue;
            }

            var isRenamed = false;
            var isMerged = false;
            var moved = WithKeys(entry, key =>
            {
                var followed = names.Follow(key, hierarchy);
                isRenamed |= followed.Key != key;
                isMerged |= followed.IsMerged;
                return followed.Key;
            });
            var keepsItsSlot = moved.Slot.Equals(entry.Slot);
            if (isMerged && JoinsAnother(entries, moved))
                entries.Remove(entry);
            else if (isRenamed && (!isMerged || AddsAnAmount(entry)) && (keepsItsSlot || slots.Add(moved.Slot)))
                entries[entries.FindIndex(other => other.Id == entry.Id)] = moved;
        }

        return new PlanBook(entries);
    }

    private static bool AddsAnAmount(PlanEntry entry) =>
        entry is Override { Kind: OverrideKind.Add } or Impact { IsShare: false };

    /// <summary>Adds an override's value to one of its kind that the other line has for the same period.</summary>
    private static bool JoinsAnother(List<PlanEntry> entries, PlanEntry moved)
    {
        var at = entries.FindIndex(other => other.Slot.Equals(moved.Slot));
        if (
            moved is not Override { Kind: OverrideKind.Set or OverrideKind.Add } own
            || at < 0
            || entries[at] is not Override other
            || other.Kind != own.Kind
        )
            return false;
        entries[at] = other with
        {
            Value = other.Value + own.Value,
            Lift = (other.Lift + own.Lift) ?? other.Lift ?? own.Lift,
        };
        return true;
    }

    private static PlanEntry WithKeys(PlanEntry entry, Func<SeriesKey, SeriesKey> follow) =>
        entry switch
        {
            Override one => one with { Series = follow(one.Series), GiveWay = [.. one.GiveWay.Select(follow)] },
            Shift shift => shift with { Series = follow(shift.Series), GiveWay = [.. shift.GiveWay.Select(follow)] },
            CostMark mark => mark with { Series = follow(mark.Series) },
            TimeTie { Tie: var tie } tied => tied with
            {
                Tie = tie with
                {
                    Series = follow(tie.Series),
                    Totals = [.. tie.Totals.Select(total => total with { Series = follow(total.Series) })],
                },
            },
            DerivedMeasure measure => measure with
            {
                Terms = [.. measure.Terms.Select(term => term with { Series = follow(term.Series) })],
                Over = measure.Over is null ? null : follow(measure.Over),
            },
            _ => entry,
        };
}
