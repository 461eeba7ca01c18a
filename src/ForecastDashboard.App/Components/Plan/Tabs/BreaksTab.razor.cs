using ForecastDashboard.Analysis.Planning.Scenarios;
using ForecastDashboard.Engine;

namespace ForecastDashboard.App.Components.Plan.Tabs;

public sealed partial class BreaksTab
{
    private BreakViews? _content;
    private bool _fades;
    private bool _wholeTotal;
    private bool _fromLatest;
    private int _fadeOver = 4;
    private int _latestPeriods = 1;

    private IEnumerable<(Period?, string)> Periods =>
        BreakViews
            .Candidates(View.Hierarchy)
            .Reverse()
            .Select(period => ((Period?)period, period.Label()))
            .Prepend((null, "Choose…"));

    protected override Task BuildAsync() => PrepareAsync(view => new BreakViews(view), content => _content = content);

    private async Task MarkAsync(string reason)
    {
        var period = BreakViews.ChosenIn(View)
            ?? throw new InputException("Choose the first period after the break, or click it on the chart.");
        await PutAsync(Proposing(MarkAt(period)), reason);
        Go(View.State.With("break", null), replace: true);
    }

    private BreakMark MarkAt(Period period) =>
        new(period, _fades ? _fadeOver : null, _wholeTotal, _fromLatest ? _latestPeriods : null);

    private void Choose(Period? period) => Go(View.State.With("break", period?.ToString()), replace: true);
}
