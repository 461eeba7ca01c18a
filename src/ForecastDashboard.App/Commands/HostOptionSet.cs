using System.CommandLine;

namespace ForecastDashboard.App.Commands;

/// <summary>The options of the commands that open a workspace, turned into settings.</summary>
internal sealed class HostOptionSet
{
    private readonly Option<string?> _data = new("--data")
    {
        HelpName = "FOLDER",
        Description = "Where data sets are kept; by default, forecast-dashboard in your local application data.",
    };
    private readonly Option<FileInfo> _settings = new("--settings")
    {
        HelpName = "FILE",
        Description = "A JSON file of settings, laid over appsettings.json.",
    };

    public HostOptionSet(Command command)
    {
        command.Options.Add(_data);
        command.Options.Add(_settings.AcceptExistingOnly());
    }

    /// <summary>In the form that the host's command-line configuration reads.</summary>
    public IEnumerable<string> Arguments(ParseResult parsed)
    {
        if (parsed.GetValue(_data) is { } data)
            yield return $"--Workspace:Folder={data}";
        if (parsed.GetValue(_settings) is { } settings)
            yield return $"--Settings={settings.FullName}";
    }
}
