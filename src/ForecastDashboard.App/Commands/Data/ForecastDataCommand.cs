using System.CommandLine;
using ForecastDashboard.App.Components.Plan;
using ForecastDashboard.Engine;
using ForecastDashboard.Files.Writing;
using ForecastDashboard.Workspace.UseCases;

namespace ForecastDashboard.App.Commands.Data;

/// <summary>Prints the forecast that the screens show, or one that was published.</summary>
internal static class ForecastDataCommand
{
    public static Command Create()
    {
        var scenario = Flags.Text("--scenario", "NAME", "The scenario to print; by default the main plan.");
        var vintage = Flags.Text("--vintage", "LABEL", "Print a published forecast instead.");
        var rollUp = Flags.RollUp();
        var command = new DataSetCommand("forecast", "Print the forecast on show, with its plan.")
        {
            scenario,
            vintage,
            rollUp,
        };
        var output = new Output();
        output.AddTo(command);
        command.Validators.Add(result =>
        {
            if (result.GetResult(scenario) is not null && result.GetResult(vintage) is not null)
                result.AddError(
                    "A vintage keeps the scenario that it was published with. Give --scenario or --vintage."
                );
        });
        command.Does(runsJobs: false, async job =>
        {
            var parsed = job.Parsed;
            var frequency = Flags.Chosen<Frequency>(parsed, rollUp);
            if (parsed.GetValue(vintage) is { } label)
                output.Write(parsed, await job.Use<Exporting>().TableAsync(job.DataSet.Id, label, frequency));
            else
                Print(
                    parsed,
                    output,
                    await job.Use<Forecasts>().RequireAsync(job.DataSet.Id, parsed.GetValue(scenario)),
                    frequency
                );
        });
        return command;
    }

    public static void Print(ParseResult parsed, Output output, ShownForecast shown, Frequency? rollUp)
    {
        var table = Exporting.TableWithMemos(shown, rollUp);
        if (shown.OutOfDateNotice is { } notice)
            parsed.Warn($"{notice} To bring it up to date, use data run.");
        foreach (var problem in shown.Scenario.Result.Problems)
            parsed.Warn($"Part of the plan is left out of this forecast. {problem.ForCommandLine()}");
        parsed.Explain(shown.Scenario.Forecast);

        parsed.ExplainPlan(shown.Scenario.Result, shown.Memos, rollUp);
        var export = Exporting.Describe(shown, rollUp, entry => PlanWords.AsAssumption(entry, Numbers.Invariant));
        output.Write(parsed, table, stream => ForecastWorkbook.Write(stream, export, table: table));
    }
}
