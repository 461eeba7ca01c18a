using System.Globalization;
using ForecastDashboard.App.Components.Kit.Charts;
using ForecastDashboard.App.Components.Kit.Tables;

namespace ForecastDashboard.App.Components.Backtesting;

public sealed partial class PastForecastsView
{
    private (Figure Figure, TableView Table, string Label)? _shown;
    private int _origin;
    private bool _busy;

    private void MoveTo(int origin)
    {
        _origin = origin;
        Go(View.State.With("origin", origin.ToString(CultureInfo.InvariantCulture)), replace: true);
    }

    protected override async Task BuildAsync()
    {
        var view = View;
        var accuracy = Backtest.InUse;
        var origin = _origin = int.TryParse(view.State["origin"], CultureInfo.InvariantCulture, out var asked)
            ? Math.Clamp(asked, 1, accuracy.Origins)
            : accuracy.Origins;
        _busy = true;
        var shown = await Task.Run(() => PastForecast.Of(view, accuracy, origin - 1));
        if (view == View)
        {
            _shown = shown;
            _busy = false;
        }
    }
}
