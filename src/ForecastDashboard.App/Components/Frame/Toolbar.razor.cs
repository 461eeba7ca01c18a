using ForecastDashboard.Engine;
using Microsoft.AspNetCore.Components;

namespace ForecastDashboard.App.Components.Frame;

public sealed partial class Toolbar
{
    // What was last chosen. The lists keep showing it while its view is being made.
    private ViewState _asked = null!;

    [Parameter]
    public IReadOnlyList<string> Scenarios { get; set; } = [];

    private IEnumerable<(string, string, bool)> RollUps
    {
        get
        {
            var own = View.Hierarchy.Frequency;
            foreach (var frequency in own.Coarser().Prepend(own))
            {
                var state = View.State with { RollUp = frequency == own ? null : frequency };
                yield return (frequency.Title(), state.Url, frequency == View.RollUp);
            }
        }
    }

    protected override void Build() => _asked = View.State;

    private string TitleOf(Reconciler method)
    {
        if (method == Reconciler.Auto && View.Options.Method == method)
            return $"Automatic: {View.Forecast.Method.Title}";
        return method.WhyNot(View.Hierarchy) is null ? method.Title : $"{method.Title}: not for this data";
    }

    // Quick changes build on each other, though the view of the first may not be made yet.
    private void Ask(ViewState state)
    {
        _asked = state;
        Go(state);
    }
}
