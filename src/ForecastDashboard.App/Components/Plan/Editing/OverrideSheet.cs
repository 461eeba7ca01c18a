using ForecastDashboard.Analysis.Insights;
using ForecastDashboard.Analysis.Planning.Measures;
using ForecastDashboard.Analysis.Planning.Scenarios;
using ForecastDashboard.App.Components.Frame;
using ForecastDashboard.Engine;
using ForecastDashboard.Workspace.UseCases;

namespace ForecastDashboard.App.Components.Plan.Editing;

/// <summary>A cell as it is drawn: its text, a style, a few words under it and a longer tip.</summary>
internal sealed record CellLook(string Text, string? Style = null, string Note = "", string? Tip = null);

/// <summary>The grid as data: rows down, and the forecast's periods across, with the years of flows last.</summary>
internal sealed class OverrideSheet
{
    private readonly DataSetView _view;
    private readonly ScenarioForecast _result;
    private readonly MemoLines _memos;
    private readonly PlanSigns _signs;
    private readonly Dictionary<PlanCell, Adjustment> _own;
    private readonly Dictionary<PlanCell, Adjustment> _inherited;
    private readonly HashSet<PlanCell> _displaced;
    private readonly Dictionary<PlanCell, CellLook> _looks = [];
    private readonly Dictionary<GridRow, Numbers> _ownScales = [];

    public OverrideSheet(DataSetView view, bool memosOnly)
    {
        var plan = view.Plan();
        _view = view;
        _result = plan.Result;
        _memos = view.Shown.Memos;
        _signs = view.Signs();
        _own = PlanCell.EntriesIn(plan.Book, plan.Scenario);
        _inherited = plan.Scenario == PlanBook.Untouched ? [] : PlanCell.EntriesIn(plan.Book, PlanBook.Baseline);
        _displaced = [.. _result.Displaced.Select(target => new PlanCell(target.Series, target.Period))];
        Rows = memosOnly ? GridRow.OfMemos(view, _memos) : GridRow.OfSeriesAndRates(view, _memos);

        var periods = view.Forecast.PeriodsAhead(view.RollUp);
        var hasYears = view.RollUp != Frequency.Year && Rows.Any(row => !IsBalance(row));
        Columns = hasYears ? [.. periods, .. view.Forecast.PeriodsAhead(Frequency.Year)] : periods;
        Periods = periods.Count;
        Scale = ScaleFor(Rows.Where(row => !HasOwnScale(row)).Take(2));
    }

    public IReadOnlyList<GridRow> Rows { get; }

    public IReadOnlyList<Period> Columns { get; }

    /// <summary>How many columns come before the years.</summary>
    public int Periods { get; }

    /// <summary>The file's own unit, so that what is shown can be typed or pasted back.</summary>
    public Numbers Scale { get; }

    /// <summary>-1 for a row that is shown, and typed, with the opposite sign to the file's.</summary>
    public int SignOf(GridRow row) => row.Memo is { } memo ? _signs.OfRate(memo.Name) : _view.SignOf(row.Series!);

    public Adjustment? Own(PlanCell cell) => _own.GetValueOrDefault(cell);

    /// <summary>Whether a column includes actuals, as a year under way does for a flow.</summary>
    public bool IsUnderWay(int column) =>
        _view.Hierarchy.Last.Within(Columns[column].Frequency, _view.Hierarchy.Calendar) == Columns[column]
        && Rows.Any(row => !IsBalance(row));

    /// <summary>The text of the rule that sets a row; null where none does.</summary>
    public string? RuleOf(GridRow row)
    {
        if (row.Memo is { } memo)
            return PlanWords.Sentence(memo.Entry, _view.Numbers);
        return _result.Rules.RuleOn(row.Series!)?.Entry.Text;
    }

    public CellLook LookAt(GridRow row, Period period)
    {
        var cell = row.CellIn(period);
        if (!_looks.TryGetValue(cell, out var look))
            _looks[cell] = look = NewLook(row, cell);
        return look;
    }

    private bool IsBalance(GridRow row) =>
        row.Series is { } series && _view.Hierarchy.KindOf(series) == SeriesKind.Balance;

    /// <summary>Heads and rates need other decimals than money does.</summary>
    private bool HasOwnScale(GridRow row) => row.Series is null || _view.Hierarchy.IsMeasure(row.Series);

    private Numbers ScaleFor(IEnumerable<GridRow> rows)
    {
        var values = rows.SelectMany(row => Columns.Take(Periods).Select(period => ValueIn(row, period)));
        return PlanWords.AsTyped(_view.Numbers).For(values);
    }

    private double ValueIn(GridRow row, Period period) => SignOf(row) * StoredIn(row, period);

    private double StoredIn(GridRow row, Period period) =>
        row.Memo is { } memo ? _memos.ValueIn(memo, row.Key, period) : _result.Forecast.ValueIn(row.Series!, period);

    private string Written(GridRow row, double value)
    {
        const int ShareDecimals = 2;
        if (row.IsShare)
            return Scale.Percent(value, ShareDecimals);
        if (!HasOwnScale(row))
            return Scale.Cell(value);
        if (!_ownScales.ContainsKey(row))
            _ownScales[row] = ScaleFor([row]);
        return _ownScales[row].Cell(value);
    }

    /// <summary>
    /// What the scenario's own overrides have moved, with its sign; empty where that rounds to nothing.
    /// </summary>
    private string ChangeIn(GridRow row, Period period)
    {
        if (row.Series is null)
            return "";
        var change = SignOf(row) * _result.BeforeOverrides.MoveTo(_result.Forecast, row.Series, period).Change;
        var text = Written(row, change);
        if (text == Written(row, 0))
            return "";
        return change > 0 ? $"+{text}" : text;
    }

    private CellLook NewLook(GridRow row, PlanCell cell)
    {
        var value = Written(row, ValueIn(row, cell.Period));
        var change = ChangeIn(row, cell.Period);
        var isOverRule = row.Series is { } series && _result.OverridesRule(series, cell.Period);
        var entry = Own(cell) ?? (_displaced.Contains(cell) ? null : _inherited.GetValueOrDefault(cell));
        if (entry is null)
        {
            return isOverRule
                ? new(value, "over-rule", $"over rule {change}", "An adjustment wins over this line's rule here.")
                : new(value, Note: change);
        }

        var verb = entry is Override { Kind: OverrideKind.Lock } or RateOverride { Kind: OverrideKind.Lock }
            ? "locked"
            : "set";
        var note = isOverRule ? $"{verb} over rule" : $"{verb} {change}";
        return new(value, "overridden", note, PlanWords.Signed(entry, _view));
    }
}
