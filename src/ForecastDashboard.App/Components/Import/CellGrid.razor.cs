using System.Globalization;
using ForecastDashboard.App.Components.Kit;
using ForecastDashboard.Files.Reading;
using ForecastDashboard.Files.Reading.Cells;
using ForecastDashboard.Files.Reading.Discovery;
using ForecastDashboard.Files.Reading.Values;
using Microsoft.AspNetCore.Components;

namespace ForecastDashboard.App.Components.Import;

public sealed partial class CellGrid
{
    private const int PageRows = 60;
    private const int PageColumns = 24;
    private const int LongestText = 200;

    private static readonly (CellRole Role, string Text)[] Roles =
    [
        (CellRole.Period, "Period"),
        (CellRole.Key, "Label"),
        (CellRole.Value, "Value"),
        (CellRole.Subtotal, "Subtotal"),
        (CellRole.Heading, "Heading"),
        (CellRole.SetAside, "Set aside"),
    ];

    private Grid? _grid;
    private (CellAddress? Cell, int Turn) _pointer;
    private ElementReference _pointed;
    private bool _focuses;
    private int _top,
        _left;
    private List<int> _rows = [],
        _columns = [];
    private HashSet<(int, int)> _flagged = [];

    private SheetMap? Map =>
        Session is { Failure: null or FormulaException, Map: { } map } && map.Grid == _grid ? map : null;

    protected override void OnParametersSet()
    {
        if (_grid != Session.Cells)
            (_grid, _top, _left, _pointer) = (Session.Cells, 0, 0, default);
        if (_grid is null)
            return;
        if (_pointer != Session.Pointer && (_pointer = Session.Pointer).Cell is { } cell)
        {
            if (cell.Row < _top || cell.Row >= _top + PageRows)
                _top = cell.Row - 5;
            if (cell.Column < _left || cell.Column >= _left + PageColumns)
                _left = cell.Column - 2;
            _focuses = _pointer.Turn > 0 && cell.Row < _grid.Rows && cell.Column < _grid.Columns;
        }

        var warnings = Map is null ? [] : Session.Findings!.Where(finding => finding.IsWarning);
        _flagged =
        [
            .. warnings.Select(finding => finding.Cell).OfType<CellAddress>().Select(at => (at.Row, at.Column)),
        ];
        Move(_top, _left);
    }

    protected override async Task OnAfterRenderAsync(bool firstRender)
    {
        if (!_focuses)
            return;
        _focuses = false;
        await _pointed.FocusAsync();
    }

    private static string ClassOf(CellRole role) => role.ToString().ToLowerInvariant();

    private (int Top, int Left) Within(int top, int left) =>
        (Math.Max(0, Math.Min(top, _grid!.Rows - PageRows)), Math.Max(0, Math.Min(left, _grid.Columns - PageColumns)));

    private void Move(int top, int left)
    {
        (_top, _left) = Within(top, left);
        _rows =
        [
            .. (Map?.HeaderRows ?? []).Where(row => row < _top),
            .. Enumerable.Range(_top, Math.Min(PageRows, _grid!.Rows)),
        ];
        _columns =
        [
            .. (Map?.LabelColumns ?? []).Where(column => column < _left).Take(3),
            .. Enumerable.Range(_left, Math.Min(PageColumns, _grid.Columns)),
        ];
    }

    private (string Text, string Style) Show(Grid grid, int row, int column)
    {
        var raw = grid.Raw(row, column);
        var indent = raw.Length - raw.TrimStart().Length;
        var text =
            new string(' ', Math.Min(indent, LongestText))
            + Files.Reading.Values.Labels.Tidy(raw[..Math.Min(raw.Length, indent + LongestText)]);
        var role = Map?.RoleOf(row, column);
        var isAmount =
            role is not (CellRole.Period or CellRole.Key or CellRole.Heading) && NumberText.Classify(text).IsNumber();
        if (
            isAmount
            && grid.Kind(row, column) != CellKind.Text
            && double.TryParse(text, CultureInfo.InvariantCulture, out var number)
        )
            text = number.ToString(
                grid.Kind(row, column) == CellKind.Percent ? "0.##%"
                    : Math.Abs(number) < 1 ? "G4"
                    : "#,0.##",
                Preferences.Locale
            );

        var style = role is { } known && (text != "" || known != CellRole.SetAside) ? ClassOf(known) : "";
        if (isAmount)
            style += " number";
        if (_flagged.Contains((row, column)))
            style += " flagged";
        return (isAmount && Preferences.Presenting ? Numbers.Mask : text, style);
    }
}
