using ForecastDashboard.Analysis.Planning.Scenarios;
using ForecastDashboard.App.Components.Frame;
using ForecastDashboard.App.Components.Plan.Editing;
using ForecastDashboard.Engine;

namespace ForecastDashboard.App.Components.Plan.Tabs;

public sealed partial class ImpactForm
{
    private readonly GivingWayChoices _givingWay = new();
    private string _size = "";
    private Period _from;
    private Period? _until;
    private int _phaseIn = 1;

    protected override void Build()
    {
        if (!PeriodsAhead.Any(choice => choice.Item1 == _from))
        {
            _from = View.Forecast.First;
            _until = null;
        }
    }

    private Proposal Propose()
    {
        var typed = TypedValue.Read(_size, adds: true, View.Numbers)?.AsStored(View.Signs(), View.Series.Key);
        if (typed is not (var kind and not OverrideKind.Lock, var size))
            throw new InputException(
                $"Size: \"{_size}\" is not an amount or a percentage. Write it like 5%, -5% or 1200."
            );
        if (_until < _from)
            throw new InputException("The impact ends before it starts. Choose a later end.");
        return Proposing(
            new Impact(View.Series.Key, _from, size, kind == OverrideKind.Percent, _phaseIn, _until)
            {
                IsDirect = true,
                GiveWay = _givingWay.For(View.Forecast, View.Series),
            }
        );
    }

    private async Task AddAsync(string reason)
    {
        await PutAsync(Propose(), reason);
        _size = "";
    }
}
