using System.CommandLine;
using ForecastDashboard.Workspace.UseCases;

namespace ForecastDashboard.App.Commands.Data;

/// <summary>One call of a command on a data set.</summary>
internal sealed record DataJob(
    ParseResult Parsed,
    ListedDataSet DataSet,
    IServiceProvider Services,
    CancellationToken Cancellation
)
{
    public T Use<T>()
        where T : notnull => Services.GetRequiredService<T>();
}

/// <summary>A command whose first argument names a saved data set.</summary>
internal sealed class DataSetCommand : Command
{
    private readonly Argument<string> _name = new("NAME") { Description = "The data set's name or id." };
    private readonly HostOptionSet _host;

    public DataSetCommand(string name, string description)
        : base(name, description)
    {
        Arguments.Add(_name);
        _host = new HostOptionSet(this);
    }

    public void Does(bool runsJobs, Func<DataJob, Task> work) =>
        SetAction(
            async (parsed, cancellation) =>
            {
                await using var workspace = await CommandWorkspace.OpenAsync(_host, parsed, runsJobs, cancellation);
                var dataSet = await workspace.Operator.FindAsync(parsed.GetRequiredValue(_name));
                await using var scope = workspace.Operator.ActingFor(dataSet.OwnerId);
                await work(new DataJob(parsed, dataSet, scope.ServiceProvider, cancellation));
            }
        );
}
