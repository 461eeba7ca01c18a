using System.CommandLine;
using ForecastDashboard.Engine;
using ForecastDashboard.Files.Targets;

namespace ForecastDashboard.App.Commands;

/// <summary>The <c>--overrides</c> file: keys, period and value, for numbers that the result must hit.</summary>
internal sealed class OverridesOption
{
    private readonly Option<string> _file = Flags.Text(
        "--overrides",
        "FILE",
        "Numbers the result must hit, in the columns: keys, period, value."
    );

    public void AddTo(Command command) => command.Options.Add(_file);

    public IReadOnlyList<Target> Read(ParseResult parsed, Hierarchy hierarchy, RateRows? rates = null) =>
        parsed.GetValue(_file) is { } path
            ? SideFile.Naming(path, () => TargetFile.Read(path, hierarchy, ReadOptionSet.Limits, rates))
            : [];
}
