using System.CommandLine;
using ForecastDashboard.Analysis.Planning;
using ForecastDashboard.Engine;
using ForecastDashboard.Files.Writing;

namespace ForecastDashboard.App.Commands;

/// <summary>Forecasts from past origins, and prints each method's errors.</summary>
internal static class BacktestCommand
{
    public static Command Create()
    {
        var command = new Command("backtest", "Forecast from past origins, and score each method at each level.");
        var (source, method, output) = (new RunOptionSet(), new MethodOptionSet(takesList: true), new Output());
        var origins = Flags.Count(
            "--origins",
            "N",
            "How many origins; by default 1, a plain hold-out.",
            BacktestOptions.MaxOrigins
        );
        var step = Flags.Count("--step", "S", "How many periods lie between origins; by default 1.");
        var window = Flags.Count(
            "--window",
            "PERIODS",
            "Train on a sliding window of this length instead of all the past."
        );
        var by = Flags.Choice<Breakdown>("--by", "Break the scores down further.");
        source.AddTo(command);
        method.AddTo(command);
        foreach (var option in new Option[] { origins, step, window, by })
            command.Options.Add(option);
        output.AddTo(command);
        command.SetAction(parsed =>
        {
            var run = source.Prepare(
                parsed,
                new BacktestOptions
                {
                    Origins = parsed.GetValue(origins) ?? 1,
                    Step = parsed.GetValue(step) ?? 1,
                    Window = parsed.GetValue(window),
                }
            );
            var (options, breaks, rollUp) = (
                method.Options(parsed, run.Hierarchy),
                source.Breaks(parsed, run.Hierarchy),
                source.RollUp(parsed)
            );
            var results = method
                .Methods(parsed)
                .Select(one => options with { Method = one })
                .Select(chosen =>
                    breaks is null ? run.Score(chosen, rollUp) : StructuralBreak.Score(run, chosen, breaks, rollUp)
                )
                .ToList();
            parsed.Explain(results[0].ForecastAt(results[0].Origins - 1));
            foreach (var line in results.SelectMany(LeftOut).Distinct())
                parsed.Note(line);
            output.Write(
                parsed,
                ResultTables.Backtest(run.Hierarchy, results, Flags.Chosen<Breakdown>(parsed, by) ?? Breakdown.Level)
            );
        });
        return command;
    }

    private static IEnumerable<string> LeftOut(Accuracy accuracy)
    {
        var all = accuracy.ByLevel[^1].Scores;
        return Enum.GetValues<Measure>()
            .Where(measure => all.LeftOut(measure) > 0)
            .GroupBy(all.LeftOut)
            .Select(same =>
                FormattableString.Invariant(
                    $"{string.Join(", ", same.Select(ResultTables.ColumnOf))}: undefined for {same.Key:N0} of {all.Count:N0} pairs of series and origin, which are left out of the means."
                )
            );
    }
}
