namespace ForecastDashboard.Engine.Reconciliation.Solving;

/// <summary>
/// A value that a series' sum over a run of forecast periods must hit. The name says who asked for it, in messages.
/// </summary>
internal sealed record Equality(int Series, int First, int Last, double Value, Phrase Name)
{
    public bool IsSpan => Last > First;

    public bool Covers(int period) => First <= period && period <= Last;
}
