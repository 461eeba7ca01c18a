using ForecastDashboard.Analysis.Planning.Scenarios;
using ForecastDashboard.App.Components.Kit;
using ForecastDashboard.Engine;
using ForecastDashboard.Workspace.Basics;

namespace ForecastDashboard.App.Components.Plan.Editing;

/// <summary>What has been typed in a cell and not yet applied.</summary>
/// <param name="Series">The cell's row.</param>
/// <param name="Period">The cell's column.</param>
/// <param name="Text">As typed.</param>
/// <param name="Value">What it means; null where the cell was cleared, or the text cannot be read.</param>
/// <param name="Seen">
/// When the override that the cell held at the first edit was made. It is the only one that this may replace, and is
/// known by its time since renaming a scenario gives its entries new ids.
/// </param>
internal sealed record OverrideDraft(
    SeriesKey Series,
    Period Period,
    string Text,
    TypedValue? Value,
    DateTimeOffset? Seen
)
{
    public bool IsUnreadable => Value is null && Text != "";

    public Override? Entry => Value is null ? null : new Override(Series, Period, Value.Kind, Value.Value);
}

/// <summary>The unapplied edits of one scenario.</summary>
internal sealed class DraftSheet
{
    private readonly OrderedDictionary<(SeriesKey Series, Period Period), OverrideDraft> _cells = [];

    public IReadOnlyList<OverrideDraft> Cells => _cells.Values;

    public OverrideDraft? At(SeriesKey series, Period period) => _cells.GetValueOrDefault((series, period));

    /// <summary>Takes a cell's text. An empty one removes the cell's override, or else forgets the edit.</summary>
    public void Put(SeriesKey series, Period period, string text, TypedValue? value, Override? present)
    {
        var seen = At(series, period) is { } earlier ? earlier.Seen : present?.At;
        if (text == "" && seen is null)
            _cells.Remove((series, period));
        else
            _cells[(series, period)] = new(series, period, text, value, seen);
    }

    /// <summary>Takes back edits from before a reload, but for cells that have been typed in since.</summary>
    public void Restore(IEnumerable<OverrideDraft> drafts)
    {
        foreach (var draft in drafts)
            _cells.TryAdd((draft.Series, draft.Period), draft);
    }

    /// <exception cref="InputException">A cell cannot be read.</exception>
    public void RequireReadable()
    {
        if (Cells.FirstOrDefault(draft => draft.IsUnreadable) is { } bad)
        {
            throw new InputException(
                $"{Adjustment.NameOf(bad.Series)} in {bad.Period.Label()}: \"{bad.Text}\" is not "
                    + "a number, a percentage or \"lock\". Type it again, or clear the cell."
            );
        }
    }

    /// <exception cref="StaleException">Someone has set an edited cell since it was first edited here.</exception>
    public void RequireUnchanged(PlanBook book, string scenario)
    {
        var present = OverrideSheet.OverridesOf(book, scenario);
        foreach (var (cell, draft) in _cells)
        {
            if (present.TryGetValue(cell, out var rival) && rival.At != draft.Seen)
                throw new StaleException(
                    $"Your change was not saved, because {rival.Author} has since set {rival.Title}."
                );
        }
    }

    /// <summary>Once the analyst has been told of someone else's edits, applying again replaces them.</summary>
    public void Acknowledge(PlanBook book, string scenario)
    {
        var present = OverrideSheet.OverridesOf(book, scenario);
        foreach (var (cell, draft) in _cells.ToList())
            _cells[cell] = draft with { Seen = present.GetValueOrDefault(cell)?.At };
    }

    /// <summary>Forgets these edits, but not any that have been made over them since.</summary>
    public void Forget(IEnumerable<OverrideDraft> edits)
    {
        foreach (var draft in edits.ToList().Where(draft => At(draft.Series, draft.Period) == draft))
            _cells.Remove((draft.Series, draft.Period));
    }
}
