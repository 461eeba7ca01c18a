using ForecastDashboard.Analysis.Planning.Scenarios;
using ForecastDashboard.App.Components.Kit;
using ForecastDashboard.App.Components.Models;
using ForecastDashboard.Engine;
using ForecastDashboard.Workspace;

namespace ForecastDashboard.App.Components.Plan.Editing;

/// <summary>What has been typed in a cell and not yet applied.</summary>
/// <param name="Text">As typed.</param>
/// <param name="Entry">What it means; null where the cell was cleared, or the text cannot be read.</param>
/// <param name="Seen">
/// The override that the cell held when it was first edited, which is the only one that this may replace.
/// </param>
internal sealed record OverrideDraft(string Text, Override? Entry, Override? Seen)
{
    public bool IsUnreadable => Entry is null && Text != "";
}

/// <summary>
/// This tab's unapplied edits. They outlive the grid, so that looking at another series or screen loses none.
/// </summary>
internal sealed class OverrideDrafts
{
    private readonly Dictionary<(Guid, string), DraftSheet> _sheets = [];

    public DraftSheet Of(Guid dataSet, string scenario) =>
        _sheets.TryGetValue((dataSet, scenario), out var sheet) ? sheet : _sheets[(dataSet, scenario)] = new(scenario);
}

/// <summary>The unapplied edits of one scenario.</summary>
internal sealed class DraftSheet(string scenario)
{
    private readonly OrderedDictionary<(SeriesKey Series, Period Period), OverrideDraft> _cells = [];

    public IReadOnlyDictionary<(SeriesKey Series, Period Period), OverrideDraft> Cells => _cells;

    /// <summary>
    /// A plain number sets the value, or with <paramref name="adds"/> adds to it. A leading + always adds, a trailing %
    /// makes
    /// it a percentage, and "lock" locks.
    /// </summary>
    public static (OverrideKind Kind, double Value)? Read(string text, bool adds, Numbers numbers)
    {
        if (text.ToUpperInvariant() is "L" or "LOCK" or "LOCKED")
            return (OverrideKind.Lock, 0);
        text = text.Replace('−', '-');
        if (text is [.., '%'] or ['(', .., '%', ')'])
            return new Numbers(new DisplaySettings(), numbers.Locale).TryRead(
                text.Remove(text.LastIndexOf('%'), 1),
                out var percent
            )
                ? (OverrideKind.Percent, percent / 100)
                : null;
        var plus = text.StartsWith('+');
        return numbers.TryRead(plus ? text[1..] : text, out var amount)
            ? (plus || adds ? OverrideKind.Add : OverrideKind.Set, amount)
            : null;
    }

    /// <summary>Takes a cell's text. An empty one removes the cell's override, or else forgets the edit.</summary>
    public void Type(SeriesKey series, Period period, string text, Override? present, bool adds, Numbers numbers)
    {
        text = text.Trim();
        Put(series, period, text, Read(text, adds, numbers), present);
    }

    public void Put(
        SeriesKey series,
        Period period,
        string text,
        (OverrideKind Kind, double Value)? meaning,
        Override? present
    )
    {
        var seen = _cells.TryGetValue((series, period), out var earlier) ? earlier.Seen : present;
        if (text == "" && seen is null)
            _cells.Remove((series, period));
        else
            _cells[(series, period)] = new(
                text,
                meaning is { } typed
                    ? new Override(series, period, typed.Kind, typed.Value) { Scenario = scenario }
                    : null,
                seen
            );
    }

    /// <exception cref="InputException">A cell cannot be read.</exception>
    public PlanChange ToChange(string reason, Period firstForecast)
    {
        if (_cells.FirstOrDefault(cell => cell.Value.IsUnreadable) is { Value: not null } bad)
            throw new InputException(
                $"{Adjustment.NameOf(bad.Key.Series)} in {bad.Key.Period.Label()}: \"{bad.Value.Text}\" is not "
                    + "a number, a percentage or \"lock\". Type it again, or clear the cell."
            );
        return new PlanChange(
            [
                .. _cells
                    .Values.Select(draft => draft.Entry)
                    .OfType<Override>()
                    .Select(entry => entry with { Reason = reason, MadeFrom = firstForecast }),
            ],
            [.. _cells.Values.Select(draft => draft.Seen).OfType<Override>()]
        );
    }

    /// <summary>Once the analyst has been told of someone else's edits, applying again replaces them.</summary>
    public void Acknowledge(PlanBook book)
    {
        var present = OverrideSheet.OverridesOf(book, scenario);
        foreach (var (cell, draft) in _cells.ToList())
            _cells[cell] = draft with { Seen = present.GetValueOrDefault(cell) };
    }

    /// <summary>Forgets these edits, but not any that have been made over them since.</summary>
    public void Forget(IEnumerable<KeyValuePair<(SeriesKey, Period), OverrideDraft>> edits)
    {
        foreach (var (cell, draft) in edits.ToList())
        {
            if (_cells.GetValueOrDefault(cell) == draft)
                _cells.Remove(cell);
        }
    }
}
