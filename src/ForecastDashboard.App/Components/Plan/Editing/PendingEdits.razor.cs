using ForecastDashboard.Analysis.Planning.Scenarios;
using ForecastDashboard.App.Components.Frame;
using ForecastDashboard.Engine;
using ForecastDashboard.Workspace.Basics;
using ForecastDashboard.Workspace.UseCases;
using Microsoft.AspNetCore.Components;

namespace ForecastDashboard.App.Components.Plan.Editing;

public sealed partial class PendingEdits
{
    private const int MaxNamed = 3;

    private readonly GivingWayChoices _givingWay = new();
    private Spreading _spread = Spreading.Direct;

    /// <summary>The <see cref="DraftSheet.Revision"/> to show.</summary>
    [Parameter, EditorRequired]
    public int Revision { get; set; }

    /// <summary>Called once edits have been applied or discarded.</summary>
    [Parameter, EditorRequired]
    public EventCallback OnSettled { get; set; }

    [Inject]
    private OverrideDrafts Drafts { get; set; } = null!;

    private DraftSheet Sheet => Drafts.Of(View.Info.Id, Book, ScenarioName);

    private IEnumerable<PlanCell> Overridden =>
        Sheet.Cells.Where(draft => draft is { Value: not null, Cell.Rate: null }).Select(draft => draft.Cell);

    private List<Series> Edited =>
        [.. Overridden.Select(cell => View.Hierarchy.Find(cell.Series)).OfType<Series>().Distinct()];

    private bool HasLongPeriod => Overridden.Any(cell => cell.Period.Frequency != View.Hierarchy.Frequency);

    private Spreading Spread => _spread == Spreading.Tie && !HasLongPeriod ? Spreading.Direct : _spread;

    private IEnumerable<(Spreading, string)> Spreads
    {
        get
        {
            yield return (Spreading.Direct, "Direct");
            if (HasLongPeriod)
                yield return (Spreading.Tie, "Direct, and smoothly over time");
            yield return (Spreading.LeastChange, "Least change");
        }
    }

    private string SpreadHint =>
        Spread switch
        {
            Spreading.LeastChange =>
                "Related lines follow statistically, and those that are harder to forecast move more.",
            Spreading.Tie =>
                $"The {View.Hierarchy.Frequency.Noun()}s keep their seasonal shape, with as small a step as can be.",
            _ => "Only its parts (pro rata), its totals and the lines that follow it by rule will move.",
        };

    private string Summary
    {
        get
        {
            var named = Sheet.Cells.Take(MaxNamed).Select(Describe);
            var ending = Sheet.Cells.Count > MaxNamed ? $"; and {Sheet.Cells.Count - MaxNamed} more." : ".";
            return string.Join("; ", named) + ending;
        }
    }

    /// <summary>Numbers that were pasted with the file's signs would turn a cost into a credit.</summary>
    private string? SignWarning =>
        Sheet.Cells.FirstOrDefault(TurnsItsLineOver) is { Cell: var cell }
            ? $"{cell.Name} would be below zero in {cell.Period.Label()}. Though the data has this line as negative "
                + "numbers, it is typed and pasted here as positive."
            : null;

    private bool TurnsItsLineOver(OverrideDraft draft) =>
        draft is { Cell.Rate: null, Value: { Kind: OverrideKind.Set, Value: > 0 } }
        && View.Hierarchy.Find(draft.Cell.Series) is { } series
        && View.SignOf(series) < 0;

    private string Describe(OverrideDraft draft)
    {
        var (series, period, rate) = draft.Cell;
        if (draft.Value is not var (kind, value))
        {
            var fate = draft.IsUnreadable ? "cannot be read" : "back to the forecast";
            return $"{draft.Cell.Name}: {period.Label()} {fate}";
        }

        Adjustment typed = rate is null
            ? new Override(series, period, kind, value) { Spread = Spreading.Direct }
            : new RateOverride(rate, series, period, kind, value) { IsShare = IsShare(rate) };
        return PlanWords.Sentence(typed, View);
    }

    private bool IsShare(string rate) => View.Shown.Memos.All.Any(memo => memo.Name == rate && memo.IsShare);

    /// <exception cref="InputException">A cell cannot be read, or a profit has no line that gives way.</exception>
    private PlanChange ChangeFor(string reason)
    {
        Sheet.RequireReadable();
        var spread = Spread;
        var totals = spread == Spreading.LeastChange ? [] : Edited;
        var givingWay = totals.ToDictionary(total => total.Key, total => _givingWay.For(View.Forecast, total));
        var edits = Sheet.Cells.Select(draft =>
            draft.Edit with
            {
                Spread = spread,
                GiveWay = givingWay.GetValueOrDefault(draft.Cell.Series, []),
            }
        );
        return CellEdit.Making([.. edits], View.Plan(), reason);
    }

    private Task DiscardAsync()
    {
        Sheet.Forget(Sheet.Cells);
        return OnSettled.InvokeAsync();
    }

    private async Task ApplyAsync(string reason)
    {
        var sheet = Sheet;
        var scenario = ScenarioName;
        var edits = sheet.Cells.ToList();
        try
        {
            sheet.RequireUnchanged(Book, scenario);
            await SaveAsync(ChangeFor(reason));
        }
        catch (StaleException stale)
        {
            sheet.Acknowledge(await Plans.GetAsync(View.Shown), scenario);
            throw new StaleException(
                $"{stale.Message} Your edits are still here: apply them again to replace theirs, or discard them."
            );
        }

        sheet.Forget(edits);
        await OnSettled.InvokeAsync();
    }
}
