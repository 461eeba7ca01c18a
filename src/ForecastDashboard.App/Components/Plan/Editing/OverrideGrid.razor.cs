using System.Text;
using ForecastDashboard.Analysis.Insights;
using ForecastDashboard.Analysis.Planning.Scenarios;
using ForecastDashboard.App.Components.Frame;
using ForecastDashboard.Engine;
using ForecastDashboard.Workspace.UseCases;
using Microsoft.AspNetCore.Components;
using Microsoft.JSInterop;

namespace ForecastDashboard.App.Components.Plan.Editing;

/// <summary>
/// The editable grid. Edits gather as drafts and are applied together, with one reason, as one step of the log.
/// </summary>
public sealed partial class OverrideGrid : IDisposable
{
    private const int RowsAtOnce = 40;
    private const int PeriodsAtOnce = 36;
    private const int LongestPaste = 1 << 20;
    private const string Unreadable = "unreadable";

    private OverrideSheet _sheet = null!;
    private ElementReference _scroller;
    private DotNetObjectReference<OverrideGrid>? _self;
    private int _rows = RowsAtOnce;
    private int _periods = PeriodsAtOnce;
    private (int Row, int Column) _focus;
    private bool _adds;
    private bool _explains;
    private bool _isKept = true;
    private string? _refusal;

    /// <summary>Shows the named rates and memo lines in place of the series.</summary>
    [Parameter]
    public bool MemosOnly { get; set; }

    [Inject]
    private OverrideDrafts Drafts { get; set; } = null!;

    [Inject]
    private IJSRuntime Browser { get; set; } = null!;

    private DraftSheet Sheet => Drafts.Of(View.Info.Id, Book, ScenarioName);

    private bool CanType => CanAdjust && !View.Numbers.Hidden;

    private string Caption =>
        MemosOnly
            ? $"{View.RollUp.Adjective()}. A named rate can be typed over, and a memo line is worked out"
            : PlanCharts.Caption(
                $"{View.RollUp.Adjective()}, with what overrides have moved under each value",
                _sheet.Scale
            );

    private IEnumerable<int> ShownColumns =>
        Enumerable.Range(0, _sheet.Columns.Count).Where(c => c < _periods || c >= _sheet.Periods);

    /// <summary>The cell that last had the focus, while she is asking why.</summary>
    private (GridRow Row, Period Period)? Explained =>
        _explains && Has(_focus.Row, _focus.Column) ? (_sheet.Rows[_focus.Row], _sheet.Columns[_focus.Column]) : null;

    public void Dispose() => _self?.Dispose();

    [JSInvokable]
    public void Focus(int row, int column)
    {
        _focus = (row, column);
        if (_explains)
            StateHasChanged();
    }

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
        _sheet = new OverrideSheet(View, MemosOnly);
        _refusal = null;
        if (!Has(_focus.Row, _focus.Column))
            _focus = default;
    }

    protected override async Task OnAfterRenderAsync(bool firstRender)
    {
        if (!firstRender)
            return;
        _self = DotNetObjectReference.Create(this);
        try
        {
            await Browser.InvokeVoidAsync("dashboard.attachGrid", _scroller, _self);
        }
        catch (JSDisconnectedException)
        {
            return;
        }

        var revision = Sheet.Revision;
        await Drafts.RestoreAsync();
        if (Sheet.Revision != revision)
            StateHasChanged();
    }

    private bool Has(int row, int column) =>
        row >= 0 && row < _sheet.Rows.Count && column >= 0 && column < _sheet.Columns.Count;

    private string? YearClass(int column) => column >= _sheet.Periods ? "year" : null;

    private string? ExplainedClass(int row, int column) => _explains && _focus == (row, column) ? "explained" : null;

    private CellLook LookAt(GridRow row, Period period)
    {
        var saved = _sheet.LookAt(row, period);
        if (!CanType || Sheet.At(row.CellIn(period)) is not { } draft)
            return saved;
        return new(draft.Text, draft.IsUnreadable ? Unreadable : "draft", $"now {saved.Text}");
    }

    private void Paste(int row, int column, string range)
    {
        if (!CanType || !Has(row, column))
            return;
        try
        {
            foreach (var (cell, text, value) in new PastedRange(_sheet, View).Place(range, row, column, _adds))
                Put(cell, text, value);
        }
        catch (InputException refused)
        {
            _refusal = $"Nothing was pasted. {refused.Message}";
        }
    }

    private Task TypeAsync(int r, int column, string? text)
    {
        if (!CanType || !Has(r, column) || _sheet.Rows[r].IsWorkedOut)
            return Task.CompletedTask;
        var row = _sheet.Rows[r];
        text = text?.Trim() ?? "";
        var value = row.IsShare
            ? TypedValue.ReadShare(text, _adds, View.Numbers)
            : TypedValue.Read(text, _adds, View.Numbers);
        Put(row.CellIn(_sheet.Columns[column]), text, value);
        return KeepAsync();
    }

    /// <summary>Takes a value with the sign that the grid shows.</summary>
    private void Put(PlanCell cell, string text, TypedValue? value)
    {
        Sheet.Put(cell, text, value?.AsStored(View.Signs(), cell.Series, cell.Rate), _sheet.Own(cell));
        _refusal = null;
    }

    private async Task KeepAsync() => _isKept = await Drafts.KeepAsync();

    /// <summary>Cells that have an override or an edit keep it.</summary>
    private Task LockAsync(GridRow row)
    {
        foreach (var cell in _sheet.Columns.Take(_sheet.Periods).Select(row.CellIn))
        {
            if (_sheet.Own(cell) is null && Sheet.At(cell) is null)
                Put(cell, "lock", new TypedValue(OverrideKind.Lock));
        }

        return KeepAsync();
    }

    /// <summary>A file has the signs of the data, as on the command line.</summary>
    private Task TakeAsync(UploadedValues file)
    {
        foreach (var target in file.Values)
            View.Forecast.RequireWithin(target);
        var signs = View.Signs();
        foreach (var (series, period, stored, _) in file.Values)
        {
            var value = PlanSigns.Turn(stored, signs.OfAmount(series));
            Put(new(series, period), PlanWords.Figure(value, View.Numbers), new TypedValue(OverrideKind.Set, value));
        }

        return KeepAsync();
    }
}
