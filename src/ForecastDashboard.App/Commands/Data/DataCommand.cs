using System.CommandLine;
using ForecastDashboard.Files.Writing;
using ForecastDashboard.Workspace.Services;
using ForecastDashboard.Workspace.UseCases;

namespace ForecastDashboard.App.Commands.Data;

/// <summary>The commands on saved data sets. Each is a thin caller of a use case that the screens call too.</summary>
internal static class DataCommand
{
    public static Command Create() =>
        new("data", "Work with saved data sets, whether or not the dashboard is running.")
        {
            List(),
            ImportDataCommand.Create(),
            AddDataCommand.Create(),
            Undo(),
            Run(),
            Read(),
            ForecastDataCommand.Create(),
            Publish(),
            OwnerCommand.Create(),
            VersionDataCommand.Create(),
            VersionDataCommand.Withdraw(),
            StatementDataCommand.Create(),
            PackDataCommand.Create(),
        };

    private static Command List()
    {
        var command = new Command("list", "Print each data set's id, name, and first and last period.");
        var host = new HostOptionSet(command);
        var output = new Output();
        output.AddTo(command);
        command.SetAction(
            async (parsed, cancellation) =>
            {
                await using var workspace = await CommandWorkspace.OpenAsync(
                    host,
                    parsed,
                    runsJobs: false,
                    cancellation
                );
                var listed = await workspace.Operator.ListAsync();
                var rows = listed.Select(one => new object?[] { one.Id.ToString(), one.Name, one.First, one.Last });
                output.Write(parsed, new OutputTable(["id", "name", "first", "last"], rows));
            }
        );
        return command;
    }

    private static DataSetCommand Undo()
    {
        var command = new DataSetCommand(
            "undo",
            "Take back the last delivery or change of reading, and print what changed."
        );
        command.Does(runsJobs: true, async job =>
        {
            var deliveries = job.Use<Deliveries>();
            var history = await deliveries.HistoryAsync(job.DataSet.Id);
            var kept = Deliveries.BeforeLast(history);
            var changes = await deliveries.ChangesOnGoingBackAsync(history, kept);
            var saved = await deliveries.GoBackAsync(history, kept);

            var last = history.Current;
            job.Parsed.Note(
                last.Step.Kind == StepKind.Rereading
                    ? "Took back the change of reading."
                    : $"Took back {last.Version.FileName}."
            );
            ChangeReport.Write(
                job.Parsed.InvocationConfiguration.Output,
                changes,
                Deliveries.RenamingsOnGoingBack(history, kept)
            );
            await job.Use<Running>().WaitForForecastAsync(saved, job.Cancellation);
        });
        return command;
    }

    private static DataSetCommand Run()
    {
        var command = new DataSetCommand("run", "Forecast the saved actuals again, with the settings last used.");
        command.Does(runsJobs: true, async job =>
        {
            var running = job.Use<Running>();
            await running.FinishAsync(await running.StartAsync(job.DataSet.Id), job.Cancellation);
        });
        return command;
    }

    private static DataSetCommand Read()
    {
        var command = new DataSetCommand("read", "Print the saved actuals as a long table, with every total.");
        var output = new Output();
        output.AddTo(command);
        command.Does(runsJobs: false, async job =>
        {
            var dataSets = job.Use<UserWorkspace>().DataSets;
            var actuals = await dataSets.LoadAsync((await dataSets.GetAsync(job.DataSet.Id)).Latest.Id);
            output.Write(job.Parsed, ActualsTable.Of(actuals.Hierarchy));
        });
        return command;
    }

    private static DataSetCommand Publish()
    {
        var label = new Option<string>("--as")
        {
            HelpName = "LABEL",
            Description = "The version's name.",
            Required = true,
        };
        var scenario = Flags.Text("--scenario", "NAME", "The scenario to publish; by default the main plan.");
        var note = Flags.Text("--note", "TEXT", "What the version is for.");
        var command = new DataSetCommand("publish", "Publish the current forecast as a version, with its comments.")
        {
            label,
            scenario,
            note,
        };
        command.Does(runsJobs: false, async job =>
        {
            var parsed = job.Parsed;
            var shown = await job.Use<Forecasts>().RequireAsync(job.DataSet.Id, parsed.GetValue(scenario));
            var request = new PublishRequest(Guid.NewGuid(), parsed.GetRequiredValue(label), shown)
            {
                Note = parsed.GetValue(note) ?? "",
            };
            var published = await job.Use<Vintages>().PublishAsync(request);
            parsed.Note($"Published \"{published.Name}\".");
        });
        return command;
    }
}
