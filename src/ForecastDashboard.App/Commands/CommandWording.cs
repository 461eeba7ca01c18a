using System.Text.Json;
using ForecastDashboard.Engine;

namespace ForecastDashboard.App.Commands;

/// <summary>Problems in the words of the command line, where a setting is an option.</summary>
internal static class CommandWording
{
    /// <summary>The options that are not named after their setting.</summary>
    private static readonly Dictionary<string, string> OtherNames = new()
    {
        ["FindSubtotals"] = "--no-subtotals",
        ["DecimalMark"] = "--decimal",
        ["ForecastMissingDrivers"] = "--forecast-drivers",
    };

    public static string ForCommandLine(this Problem problem) =>
        problem.Sentence(problem.Cause.ToString(), problem.Remedy is { } remedy ? WithOptions(remedy) : null);

    private static string WithOptions(Remedy remedy) =>
        remedy.Settings.Count == 0
            ? remedy.Advice
            : $"{remedy.Advice} ({string.Join(", ", remedy.Settings.Select(OptionOf))})";

    private static string OptionOf(Setting setting)
    {
        var name = OtherNames.GetValueOrDefault(setting.Name)
            ?? $"--{JsonNamingPolicy.KebabCaseLower.ConvertName(setting.Name)}";
        return setting.Value is null ? name : $"{name} {setting.Value}";
    }
}
