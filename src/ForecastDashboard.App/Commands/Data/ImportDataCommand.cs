using System.CommandLine;
using ForecastDashboard.Engine;
using ForecastDashboard.Workspace.Basics;
using ForecastDashboard.Workspace.Copying;
using ForecastDashboard.Workspace.Services;
using ForecastDashboard.Workspace.UseCases;

namespace ForecastDashboard.App.Commands.Data;

/// <summary>Saves a file as a data set, with the options of <c>forecast</c>, and waits for its forecast.</summary>
internal sealed class ImportDataCommand
{
    private readonly Option<string> _name = new("--name")
    {
        HelpName = "NAME",
        Description = "What to call the data set.",
        Required = true,
    };
    private readonly Option<string> _owner = Flags.Text("--owner", "EMAIL", "On a team server, whose data set it is.");
    private readonly RunOptionSet _source = new();
    private readonly MethodOptionSet _method = new();
    private readonly OverridesAndRules _overrides = new();
    private readonly Output _output = new();

    public static Command Create() => new ImportDataCommand().Build();

    private Command Build()
    {
        var command = new Command("import", "Save a file as a data set and forecast it. Prints the data set's id.")
        {
            _name,
            _owner,
        };
        var host = new HostOptionSet(command);
        _source.AddTo(command, needsHorizon: false);
        _method.AddTo(command);
        _overrides.AddTo(command);
        _output.AddTo(command);
        command.SetAction(
            async (parsed, cancellation) =>
            {
                await using var workspace = await CommandWorkspace.OpenAsync(
                    host,
                    parsed,
                    runsJobs: true,
                    cancellation
                );
                var owner = parsed.GetValue(_owner) is { } email
                    ? await Restoring.FindOwnerAsync(workspace.Database, email)
                    : Person.LocalId;
                await RequireUnusedNameAsync(workspace.Operator, owner, parsed.GetRequiredValue(_name));
                await using var scope = workspace.Operator.ActingFor(owner);
                await ImportAsync(parsed, scope.ServiceProvider, cancellation);
            }
        );
        return command;
    }

    /// <summary>Scripts find a data set by its name, so a second of one name would break them.</summary>
    private static async Task RequireUnusedNameAsync(Operator @operator, Guid owner, string name)
    {
        if ((await @operator.ListAsync()).Any(one => one.OwnerId == owner && one.Name == name.Trim()))
            throw new InputException(
                $"There is a data set \"{name}\" already. Add the file to it with data add, or choose another --name."
            );
    }

    private async Task ImportAsync(ParseResult parsed, IServiceProvider services, CancellationToken cancellation)
    {
        var importing = services.GetRequiredService<Importing>();
        var upload = await services
            .GetRequiredService<UserWorkspace>()
            .StoreFileAsync(_source.Input.Path(parsed), cancellation);
        var reading = await importing.ReadAsync(upload.Id, _source.Input.Options(parsed), cancellation);
        parsed.Warn(reading.Findings);

        var hierarchy = reading.Hierarchy;
        var request = new ImportRequest(parsed.GetRequiredValue(_name), upload.Id, reading)
        {
            Run = _source.Options(parsed, hierarchy),
            Method = _method.Options(parsed, hierarchy),
            Adjustments = _overrides.Read(parsed, hierarchy, _source.Breaks(parsed, hierarchy)),
        };
        var saved = await importing.ImportAsync(request, cancellation);
        await parsed.InvocationConfiguration.Output.WriteLineAsync(saved.Version.DataSetId.ToString());
        await services.GetRequiredService<Running>().WaitForForecastAsync(saved, cancellation);

        var breaks = _source.Breaks(parsed, hierarchy);
        if (breaks is null && !_output.IsGiven(parsed))
            return;

        var shown = await services.GetRequiredService<Forecasts>().RequireAsync(saved.Version.DataSetId);
        parsed.TryBreaks(shown.Fitted, shown.Options, breaks);
        if (_output.IsGiven(parsed))
            ForecastDataCommand.Print(parsed, _output, shown, _source.RollUp(parsed));
    }
}
