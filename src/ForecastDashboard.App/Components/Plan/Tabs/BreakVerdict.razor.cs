using ForecastDashboard.Analysis.Planning;
using ForecastDashboard.Analysis.Planning.Scenarios;
using ForecastDashboard.Engine;
using Microsoft.AspNetCore.Components;

namespace ForecastDashboard.App.Components.Plan.Tabs;

public sealed partial class BreakVerdict
{
    private (FittedRun, ReconcileOptions, BreakMark)? _tried;
    private string? _sentence;
    private bool _wouldHaveHurt;

    [CascadingParameter]
    private BreakMark Mark { get; set; } = null!;

    protected override async Task OnParametersSetAsync()
    {
        var view = View;
        var trying = (view.Fitted, view.Options, Mark);
        if (_tried == trying)
            return;
        _tried = trying;
        _sentence = null;

        var breaks = BreakMark.OptionsOf([
            .. view.Plan().Result.Breaks.Select(period => Mark with { Period = period }),
            Mark,
        ]);
        var verdict = await Task.Run(() => VerdictOn(view.Fitted, view.Options, breaks));
        if (_tried == trying)
            (_sentence, _wouldHaveHurt) = verdict;
    }

    private static (string Sentence, bool WouldHaveHurt) VerdictOn(
        FittedRun run,
        ReconcileOptions options,
        BreakOptions breaks
    )
    {
        try
        {
            var trial = BreakTrial.Of(run, options, breaks);
            return (trial.Sentence, trial.WouldHaveHurt);
        }
        catch (InputException refused)
        {
            return ($"It cannot be tried on the periods since. {refused.Message}", false);
        }
    }
}
