using System.CommandLine;
using System.Globalization;
using ForecastDashboard.Analysis.Planning;
using ForecastDashboard.Engine;
using ForecastDashboard.Files.Writing;
using ForecastDashboard.Workspace.UseCases;

namespace ForecastDashboard.App.Commands;

/// <summary>Reads a file, fits, reconciles, adjusts and prints.</summary>
internal static class ForecastCommand
{
    public static Command Create()
    {
        var command = new Command(
            "forecast",
            "Forecast every series of a file, with bands, so that every level adds up."
        );
        var (source, method, overrides, output) = (
            new RunOptionSet(),
            new MethodOptionSet(),
            new OverridesOption(),
            new Output()
        );
        source.AddTo(command);
        method.AddTo(command);
        overrides.AddTo(command);
        output.AddTo(command);
        command.SetAction(parsed =>
        {
            var run = source.Prepare(parsed);
            var (options, breaks, targets) = (
                method.Options(parsed, run.Hierarchy),
                source.Breaks(parsed, run.Hierarchy),
                overrides.Read(parsed, run.Hierarchy)
            );
            var forecast = new GivenAdjustments(breaks, targets).Apply(run, options);
            parsed.Explain(forecast);
            parsed.TryBreaks(run, options, breaks);

            var table = ResultTables.Forecasts(forecast, source.RollUp(parsed));
            var export = new ForecastExport(source.Title(parsed), run, forecast)
            {
                RollUp = source.RollUp(parsed),
                Adjustments = [.. Describe(breaks, targets)],
            };
            output.Write(parsed, table, stream => ForecastWorkbook.Write(stream, export, table: table));
        });
        return command;
    }

    private static IEnumerable<Assumption> Describe(BreakOptions? breaks, IReadOnlyList<Target> targets) =>
        (breaks?.Periods ?? [])
            .Select(period => new Assumption(
                "Break",
                breaks?.FadeOver is { } fade
                    ? string.Create(CultureInfo.InvariantCulture, $"{period}, fading over {fade} periods")
                    : $"{period}"
            ))
            .Concat(targets.Select(target => new Assumption("Override", $"{target.Name}")));
}
