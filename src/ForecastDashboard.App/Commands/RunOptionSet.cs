using System.CommandLine;
using ForecastDashboard.Analysis.Insights;
using ForecastDashboard.Analysis.Planning;
using ForecastDashboard.Engine;
using ForecastDashboard.Files.Reading.Values;

namespace ForecastDashboard.App.Commands;

/// <summary>
/// What <c>forecast</c> and <c>backtest</c> share: the file, the models, the horizon, breaks and the roll-up.
/// </summary>
internal sealed class RunOptionSet
{
    private readonly ReadOptionSet _input = new();
    private readonly FitOptionSet _fit = new();
    private readonly Option<int?> _horizon = Flags.Count(
        "--horizon",
        "H",
        "How many periods to forecast.",
        RunOptions.MaxHorizon
    );
    private readonly Option<bool> _allFrequencies = new("--all-frequencies")
    {
        Description = "Forecast quarters and years too, and reconcile across time as well.",
    };
    private readonly Option<string[]> _breaks = new("--break")
    {
        HelpName = "PERIOD",
        Description = "The first period after a structural break; repeatable.",
    };
    private readonly Option<int?> _fade = Flags.Count(
        "--break-fade",
        "PERIODS",
        "Let the shares return to those before the break over this many periods."
    );
    private readonly Option<bool> _wholeTotal = new("--break-whole-total")
    {
        Description = "Fit the total on all its history, not only before the break.",
    };
    private readonly Option<int?> _latest = Flags.Count(
        "--break-latest",
        "PERIODS",
        "Take the new shares from this many of the latest periods, not from all since the break."
    );
    private readonly Option<string> _rollUp = Flags.RollUp();

    public ReadOptionSet Input => _input;

    public void AddTo(Command command, bool needsHorizon = true)
    {
        _horizon.Required = needsHorizon;
        command.Options.Add(_horizon);
        _input.AddTo(command);
        _fit.AddTo(command);
        foreach (var option in new Option[] { _allFrequencies, _breaks, _fade, _wholeTotal, _latest, _rollUp })
            command.Options.Add(option);
        command.Validators.Add(result =>
        {
            bool IsGiven(Option option) => result.GetResult(option) is { Implicit: false };
            if (!IsGiven(_breaks) && Array.Find<Option>([_fade, _wholeTotal, _latest], IsGiven) is { } needing)
                result.AddError($"{needing.Name} applies to a break. Add --break PERIOD.");
        });
    }

    public string Title(ParseResult parsed) => Path.GetFileNameWithoutExtension(_input.Path(parsed));

    /// <summary>Reads the file and prepares a run, which fits only what is then asked of it.</summary>
    public FittedRun Prepare(ParseResult parsed, BacktestOptions? backtest = null)
    {
        var hierarchy = _input.Read(parsed).Hierarchy;
        return new FittedRun(hierarchy, Options(parsed, hierarchy, backtest)) { Progress = Remarks.Progress(parsed) };
    }

    public RunOptions Options(ParseResult parsed, Hierarchy hierarchy, BacktestOptions? backtest = null)
    {
        var horizon = parsed.GetValue(_horizon) ?? RunOptions.DefaultHorizon(hierarchy);
        if (RollUp(parsed) is { } coarse)
            horizon = HorizonFor(parsed, hierarchy, horizon, coarse, extends: backtest is null);
        return new RunOptions
        {
            Horizon = horizon,
            Fit = _fit.Options(parsed, hierarchy, _input.DateOrder(parsed)),
            Backtest = backtest,
            AllFrequencies = parsed.GetValue(_allFrequencies),
        };
    }

    public Frequency? RollUp(ParseResult parsed) => Flags.Chosen<Frequency>(parsed, _rollUp);

    public BreakOptions? Breaks(ParseResult parsed, Hierarchy hierarchy) =>
        parsed.GetValue(_breaks) is [_, ..] periods
            ? new(
                [.. periods.Select(text => Typed.Period(text, hierarchy.Calendar))],
                parsed.GetValue(_fade),
                parsed.GetValue(_wholeTotal),
                parsed.GetValue(_latest)
            )
            : null;

    /// <summary>
    /// A longer period is reported only whole, so a horizon that finishes none is lengthened to finish one.
    /// </summary>
    private static int HorizonFor(ParseResult parsed, Hierarchy hierarchy, int horizon, Frequency coarse, bool extends)
    {
        if (hierarchy.Frequency == Frequency.Week && coarse == Frequency.Month)
            parsed.Warn("Weeks do not nest in calendar months, so the months are 4-4-5 periods of whole weeks.");
        var end = HorizonEnd.Of(hierarchy, horizon, coarse);
        var needed = end.HorizonToFinish;
        if (needed == horizon || !extends)
            return horizon;

        var isOnly = end.IsFirstAhead;
        parsed.Warn(
            isOnly
                ? $"The horizon is lengthened to {hierarchy.Frequency.Count(needed)}, to finish {end.Period}."
                : $"{end.Period} is left out, because the horizon ends part-way through it. "
                    + $"A horizon of {hierarchy.Frequency.Count(needed)} would finish it."
        );
        return isOnly ? needed : horizon;
    }
}
