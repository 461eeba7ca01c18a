using ForecastDashboard.Analysis.Planning.Scenarios;
using ForecastDashboard.App.Components.Frame;
using ForecastDashboard.App.Components.Plan.Editing;
using ForecastDashboard.Engine;
using ForecastDashboard.Workspace.UseCases;
using Microsoft.AspNetCore.Components;

namespace ForecastDashboard.App.Components.Plan;

public sealed partial class CellPanel
{
    private readonly GivingWayChoices _givingWay = new();
    private PlanCell? _cell;
    private string _text = "";

    [Parameter, EditorRequired]
    public Series Series { get; set; } = null!;

    /// <summary>Of any length, ending within the forecast.</summary>
    [Parameter, EditorRequired]
    public Period Period { get; set; }

    /// <summary>-1 where the screen shows, and the analyst types, a cost that is kept as a negative number.</summary>
    [Parameter]
    public int Sign { get; set; } = 1;

    protected override void OnParametersSet()
    {
        var cell = new PlanCell(Series.Key, Period);
        if (cell != _cell)
            _text = "";
        _cell = cell;
    }

    private Proposal Propose()
    {
        var typed = TypedValue.Read(_text, adds: false, View.Numbers)
            ?? throw new InputException($"\"{_text}\" is not a number, a percentage or \"lock\". Type it again.");
        var sign = typed.Kind == OverrideKind.Percent ? View.Signs().OfShare(Series.Key) : Sign;
        var value = PlanSigns.Turn(typed.Value, sign);
        var edit = new CellEdit(_cell!, typed.Kind, value) { GiveWay = _givingWay.For(View.Forecast, Series) };
        return new(CellEdit.Making([edit], View.Plan()));
    }

    private async Task ApplyAsync(string reason)
    {
        await PutAsync(Propose(), reason);
        _text = "";
    }
}
