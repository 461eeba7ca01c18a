using ForecastDashboard.Engine;
using MudBlazor;

namespace ForecastDashboard.App.Components.Frame;

public sealed partial class MethodOptions
{
    private static readonly (NonNegativity, string)[] Floors =
    [
        (NonNegativity.Automatic, "Lines that have never been negative"),
        (NonNegativity.All, "Every line"),
        (NonNegativity.None, "No line: allow negative forecasts"),
    ];

    private static readonly (Bands, string)[] Sources =
    [
        (Bands.Analytic, "A formula (analytic)"),
        (Bands.Gaussian, "Simulated paths (Gaussian)"),
        (Bands.Bootstrap, "Paths that replay past errors (bootstrap)"),
    ];

    // What was last chosen, which stays in the form while its view is being made.
    private ReconcileOptions Options { get; set; } = new();

    private bool UsesPastShares =>
        Options.Method == Reconciler.TopDownAverage || Options.Method == Reconciler.TopDownTotals;

    private int Changed =>
        Options.Locks.Count
        + new[]
        {
            Options.NonNegativity != default,
            Options.Bands != default,
            UsesPastShares && Options.ShareWindow is not null,
        }.Count(changed => changed);

    private bool HasTotals => View.Hierarchy.HasTotals;

    protected override void Build() => Options = View.State.Options;

    private void Set(ReconcileOptions options)
    {
        Options = options;
        Go(View.State with { Options = options });
    }

    private void Toggle(SeriesKey key) =>
        Set(
            Options with
            {
                Locks = Options.Locks.Contains(key) ? [.. Options.Locks.Except([key])] : [.. Options.Locks, key],
            }
        );
}
