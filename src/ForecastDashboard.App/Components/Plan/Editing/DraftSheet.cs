using ForecastDashboard.Analysis.Planning.Scenarios;
using ForecastDashboard.Engine;
using ForecastDashboard.Workspace.Basics;
using ForecastDashboard.Workspace.UseCases;

namespace ForecastDashboard.App.Components.Plan.Editing;

/// <summary>What has been typed in a cell and not yet applied.</summary>
/// <param name="Cell">Where.</param>
/// <param name="Text">As typed.</param>
/// <param name="Value">
/// What it means, in the file's signs; null where the cell was cleared, or the text cannot be read.
/// </param>
/// <param name="Seen">
/// When the override that the cell held at the first edit was made. It is the only one that this may replace, and is
/// known by its time since renaming a scenario gives its entries new ids.
/// </param>
internal sealed record OverrideDraft(PlanCell Cell, string Text, TypedValue? Value, DateTimeOffset? Seen)
{
    public bool IsUnreadable => Value is null && Text != "";

    public CellEdit Edit => new(Cell, Value?.Kind, Value?.Value ?? 0);
}

/// <summary>The unapplied edits of one scenario.</summary>
internal sealed class DraftSheet
{
    private readonly OrderedDictionary<PlanCell, OverrideDraft> _cells = [];

    public IReadOnlyList<OverrideDraft> Cells => _cells.Values;

    /// <summary>Rises with every change, so that a preview knows when to follow.</summary>
    public int Revision { get; private set; }

    public OverrideDraft? At(PlanCell cell) => _cells.GetValueOrDefault(cell);

    /// <summary>Takes a cell's text. An empty one removes the cell's override, or else forgets the edit.</summary>
    public void Put(PlanCell cell, string text, TypedValue? value, Adjustment? present)
    {
        Revision++;
        var seen = At(cell) is { } earlier ? earlier.Seen : present?.At;
        if (text == "" && seen is null)
            _cells.Remove(cell);
        else
            _cells[cell] = new(cell, text, value, seen);
    }

    /// <summary>Takes back edits from before a reload, but for cells that have been typed in since.</summary>
    public void Restore(IEnumerable<OverrideDraft> drafts)
    {
        Revision++;
        foreach (var draft in drafts)
            _cells.TryAdd(draft.Cell, draft);
    }

    /// <exception cref="InputException">A cell cannot be read.</exception>
    public void RequireReadable()
    {
        if (Cells.FirstOrDefault(draft => draft.IsUnreadable) is { } bad)
        {
            throw new InputException(
                $"{bad.Cell.Name} in {bad.Cell.Period.Label()}: \"{bad.Text}\" is not "
                    + "a number, a percentage or \"lock\". Type it again, or clear the cell."
            );
        }
    }

    /// <exception cref="StaleException">Someone has set an edited cell since it was first edited here.</exception>
    public void RequireUnchanged(PlanBook book, string scenario)
    {
        var present = PlanCell.EntriesIn(book, scenario);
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
        var present = PlanCell.EntriesIn(book, scenario);
        foreach (var (cell, draft) in _cells.ToList())
            _cells[cell] = draft with { Seen = present.GetValueOrDefault(cell)?.At };
    }

    /// <summary>Forgets these edits, but not any that have been made over them since.</summary>
    public void Forget(IEnumerable<OverrideDraft> edits)
    {
        Revision++;
        foreach (var draft in edits.ToList().Where(draft => At(draft.Cell) == draft))
            _cells.Remove(draft.Cell);
    }
}
