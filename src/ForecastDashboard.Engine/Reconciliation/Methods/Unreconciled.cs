using ForecastDashboard.Engine.Reconciliation.Ranges;

namespace ForecastDashboard.Engine.Reconciliation.Methods;

internal sealed class Unreconciled()
    : Reconciler("none", "Not reconciled (base)", "Each series keeps its own forecast, so the levels need not add up.")
{
    internal override MethodResult Apply(BaseForecast forecast, ReconcileOptions options) =>
        new(forecast.Mean, ErrorMap.Identity);
}
