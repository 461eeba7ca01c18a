using ForecastDashboard.App.Components.Kit.Charts;
using ForecastDashboard.App.Components.Kit.Tables;
using ForecastDashboard.Engine;
using MudBlazor;

namespace ForecastDashboard.App.Components.Models;

public sealed partial class ModelTab
{
    /// <summary>How the automatic model names the coefficients that are its members' weights.</summary>
    private const string Weight = "weight of ";

    private ModelReport _report = null!;
    private Figure _fit = null!;
    private Model _model = Model.Auto;
    private bool _branch;

    private TableView Blend =>
        new(
            $"{View.Series.Name}: what the blend is made of",
            [new("Model"), new("Weight", share => View.Numbers.Percent(share, 0))],
            [
                .. _report
                    .Coefficients.Where(IsWeight)
                    .OrderByDescending(member => member.Value)
                    .Select(member => new TableRow([
                        char.ToUpperInvariant(member.Name[Weight.Length]) + member.Name[(Weight.Length + 1)..],
                        member.Value,
                    ])),
            ]
        );

    // An intercept or a driver's effect is an amount, so presentation mode hides them all.
    private TableView Coefficients =>
        new(
            $"{View.Series.Name}: estimated coefficients",
            [new("Term"), new("Estimate", value => View.Numbers.Hidden ? Numbers.Mask : View.Numbers.Plain(value, 4))],
            [
                .. _report
                    .Coefficients.Where(coefficient => !IsWeight(coefficient))
                    .Select(coefficient => new TableRow([coefficient.Name, coefficient.Value])),
            ]
        )
        {
            Units = "On the scale that the model was fitted on",
        };

    protected override void Build()
    {
        var charts = new ModelCharts(View);
        if (_report?.Series.Key.Equals(View.Series.Key) != true)
        {
            _model = charts.Report.Model;
            _branch = false;
            Refusal = null;
        }
        _report = charts.Report;
        _fit = charts.Fit();
    }

    private bool IsWeight(Coefficient coefficient) =>
        coefficient.Name.StartsWith(Weight, StringComparison.Ordinal)
        && !View.Run.Options.Fit.Drivers.Any(driver => driver.Name == coefficient.Name);
}
