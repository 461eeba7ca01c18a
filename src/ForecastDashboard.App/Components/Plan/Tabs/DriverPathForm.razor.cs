using ForecastDashboard.Analysis.Planning.Scenarios;
using ForecastDashboard.Engine;

namespace ForecastDashboard.App.Components.Plan.Tabs;

public sealed partial class DriverPathForm
{
    private readonly Dictionary<Period, string?> _typed = [];
    private Driver? _driver;
    private List<(Period Period, double? Value)> _ahead = [];

    private IReadOnlyList<Driver> Drivers => View.Fitted.Options.Fit.Drivers;

    protected override void Build() => Choose(_driver?.Name);

    private void Choose(string? name)
    {
        if (name != _driver?.Name)
            _typed.Clear();
        _driver = Drivers.FirstOrDefault(driver => driver.Name == name) ?? Drivers.ElementAtOrDefault(0);
        _ahead = _driver is null ? [] : DriverPath.Ahead(_driver, View.Fitted);
    }

    private Task AddAsync(string reason)
    {
        double[] values =
        [
            .. _ahead.Select(point =>
                string.IsNullOrWhiteSpace(_typed.GetValueOrDefault(point.Period))
                    ? double.NaN
                    : PlanWords.ReadNumber(_typed[point.Period]!, point.Period.Label(), View.Numbers)
            ),
        ];
        if (values.All(double.IsNaN))
            throw new InputException("Type the driver's value in at least one period.");
        return PutAsync(Proposing(new DriverPath(_driver!.Name, _ahead[0].Period, values)), reason);
    }

    private string Placeholder(double? value) =>
        value is { } known ? PlanWords.Figure(Math.Round(known, 4), View.Numbers, masked: true) : "";
}
