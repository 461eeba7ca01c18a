using System.Text;
using ForecastDashboard.Analysis.Insights;
using ForecastDashboard.Analysis.Planning.Scenarios;
using ForecastDashboard.App.Components.Kit;
using ForecastDashboard.App.Components.Models;
using ForecastDashboard.Engine;
using ForecastDashboard.Workspace.Basics;
using ForecastDashboard.Workspace.UseCases;
using Microsoft.AspNetCore.Components;
using Microsoft.JSInterop;

namespace ForecastDashboard.App.Components.Plan.Editing;

/// <summary>
/// The editable grid. Edits gather as drafts and are applied together, with one reason, as one step of the log.
/// </summary>
public sealed partial class OverrideGrid : IDisposable
{
    private const int RowsAtOnce = 30;
    private const int PeriodsAtOnce = 36;
    private const int LongestPaste = 1 << 20;

    private OverrideSheet _sheet = null!;
    private ElementReference _scroller;
    private DotNetObjectReference<OverrideGrid>? _self;
    private int _rows = RowsAtOnce;
    private int _periods = PeriodsAtOnce;
    private bool _adds;
    private bool _isKept = true;
    private string? _refusal;

    [Inject]
    private OverrideDrafts Drafts { get; set; } = null!;

    [Inject]
    private IJSRuntime Browser { get; set; } = null!;

    private DraftSheet Sheet => Drafts.Of(View.Info.Id, Book, ScenarioName);

    private bool CanType => CanAdjust && !View.Numbers.Hidden;

    private IEnumerable<int> ShownColumns =>
        Enumerable.Range(0, _sheet.Columns.Count).Where(c => c < _periods || c >= _sheet.Periods);

    private string Pending
    {
        get
        {
            const int MostNamed = 3;
            var named = Sheet.Cells.Take(MostNamed).Select(Describe);
            var ending = Sheet.Cells.Count > MostNamed ? $"; and {Sheet.Cells.Count - MostNamed} more." : ".";
            return string.Join("; ", named) + ending;
        }
    }

    public void Dispose() => _self?.Dispose();

    /// <summary>Takes a pasted range. It comes as a stream, since a large one would not fit in a message.</summary>
    [JSInvokable]
    public async Task PasteAsync(int row, int column, IJSStreamReference range)
    {
        await using (range)
        {
            if (range.Length > LongestPaste)
            {
                _refusal = "That range is too large to paste. Save it as a file, and choose \"From a file\".";
            }
            else
            {
                using var reader = new StreamReader(await range.OpenReadStreamAsync(LongestPaste), Encoding.UTF8);
                Paste(row, column, await reader.ReadToEndAsync());
            }
        }

        await KeepAsync();
        StateHasChanged();
    }

    protected override void Build()
    {
        _sheet = new OverrideSheet(View);
        _refusal = null;
    }

    protected override async Task OnAfterRenderAsync(bool firstRender)
    {
        if (!firstRender)
            return;
        await Drafts.RestoreAsync();
        StateHasChanged();
        try
        {
            await Browser.InvokeVoidAsync(
                "dashboard.attachGrid",
                _scroller,
                _self = DotNetObjectReference.Create(this)
            );
        }
        catch (JSDisconnectedException)
        {
            // The tab has closed.
        }
    }

    private void Paste(int row, int column, string range)
    {
        if (!CanType || row < 0 || column < 0)
            return;
        try
        {
            foreach (var cell in new PastedRange(_sheet, View).Place(range, row, column, _adds))
                Put(cell.Series.Key, cell.Period, cell.Text, cell.Value);
        }
        catch (InputException refused)
        {
            _refusal = $"Nothing was pasted. {refused.Message}";
        }
    }

    private bool IsUnderWay(int column) =>
        View.Hierarchy.Kind == SeriesKind.Flow
        && (
            View.Hierarchy.Last.Within(_sheet.Columns[column].Frequency, View.Hierarchy.Calendar)
            == _sheet.Columns[column]
        );

    private string Describe(OverrideDraft draft)
    {
        if (draft.Entry is { } entry)
            return PlanWords.Sentence(entry, View.Numbers);
        var fate = draft.IsUnreadable ? "cannot be read" : "back to the forecast";
        return $"{Adjustment.NameOf(draft.Series)}: {draft.Period.Label()} {fate}";
    }

    /// <summary>A change with its sign; empty where it rounds to nothing.</summary>
    private string ChangeText(double change)
    {
        var text = _sheet.Scale.Cell(change);
        if (text == _sheet.Scale.Cell(0))
            return "";
        return change > 0 ? $"+{text}" : text;
    }

    private Cell CellAt(int row, int column)
    {
        var key = _sheet.Rows[row].Series.Key;
        var period = _sheet.Columns[column];
        var move = _sheet.At(row, column);
        if (CanType && Sheet.At(key, period) is { } draft)
            return new(draft.Text, "draft", $"now {_sheet.Scale.Cell(move.After)}", null, draft.IsUnreadable);

        var value = _sheet.Scale.Cell(move.After);
        var change = ChangeText(move.Change);
        if (_sheet.InForce(key, period) is not { } entry)
            return new(value, null, change, null);
        var note = entry.Kind == OverrideKind.Lock ? "locked" : $"set {change}";
        return new(value, "overridden", note, PlanWords.Signed(entry, View.Numbers));
    }

    private async Task TypeAsync(int row, int column, string? text)
    {
        if (!CanType || row >= _sheet.Rows.Count || column >= _sheet.Columns.Count)
            return;
        text = text?.Trim() ?? "";
        Put(_sheet.Rows[row].Series.Key, _sheet.Columns[column], text, TypedValue.Read(text, _adds, View.Numbers));
        await KeepAsync();
    }

    private void Put(SeriesKey series, Period period, string text, TypedValue? value)
    {
        Sheet.Put(series, period, text, value, _sheet.Own(series, period));
        _refusal = null;
    }

    private async Task KeepAsync() => _isKept = await Drafts.KeepAsync();

    /// <summary>Cells that have an override or an edit keep it.</summary>
    private Task LockRowAsync(int row)
    {
        var key = _sheet.Rows[row].Series.Key;
        foreach (var period in _sheet.Columns.Take(_sheet.Periods))
        {
            if (_sheet.Own(key, period) is null && Sheet.At(key, period) is null)
                Put(key, period, "lock", new TypedValue(OverrideKind.Lock));
        }

        return KeepAsync();
    }

    private Task TakeAsync(UploadedValues file)
    {
        foreach (var target in file.Values)
            View.Forecast.RequireWithin(target);
        foreach (var (series, period, value, _) in file.Values)
            Put(series, period, PlanWords.Figure(value, View.Numbers), new TypedValue(OverrideKind.Set, value));
        return KeepAsync();
    }

    private Task DiscardAsync()
    {
        Sheet.Forget(Sheet.Cells);
        return KeepAsync();
    }

    private async Task ApplyAsync(string reason)
    {
        var sheet = Sheet;
        var scenario = ScenarioName;
        var edits = sheet.Cells.ToList();
        try
        {
            sheet.RequireReadable();
            sheet.RequireUnchanged(Book, scenario);
            var added = edits
                .Select(draft => draft.Entry)
                .OfType<Override>()
                .Select(entry => entry with { Scenario = scenario, Reason = reason, MadeFrom = View.Forecast.First });
            var removed = edits.Select(draft => _sheet.Own(draft.Series, draft.Period)).OfType<Override>();
            await SaveAsync(new PlanChange([.. added], [.. removed]));
            sheet.Forget(edits);
            await KeepAsync();
        }
        catch (StaleException stale)
        {
            sheet.Acknowledge(await Plans.GetAsync(View.Shown), scenario);
            throw new StaleException(
                $"{stale.Message} Your edits are still here: apply them again to replace theirs, or discard them."
            );
        }
    }

    private sealed record Cell(string Text, string? Style, string Note, string? Tip, bool IsUnreadable = false);
}
