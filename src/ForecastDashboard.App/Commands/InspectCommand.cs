using System.CommandLine;
using System.Text.Encodings.Web;
using System.Text.Json;
using ForecastDashboard.Engine;
using ForecastDashboard.Files.Reading;

namespace ForecastDashboard.App.Commands;

/// <summary>Prints how a file is read, as JSON.</summary>
internal static class InspectCommand
{
    private static readonly JsonSerializerOptions Json = new()
    {
        WriteIndented = true,
        NewLine = "\n",
        Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping,
    };

    public static Command Create()
    {
        var command = new Command("inspect", "Show how a file is read: its periods, series, structure and warnings.");
        var input = new ReadOptionSet();
        var output = new Option<string>("--out")
        {
            HelpName = "FILE",
            Description = "Write the JSON to a file instead of standard output.",
        };
        input.AddTo(command);
        command.Options.Add(output);
        command.SetAction(parsed =>
        {
            var json = JsonSerializer.Serialize(Describe(input.Read(parsed)), Json) + "\n";
            if (parsed.GetValue(output) is { } path)
                File.WriteAllText(path, json);
            else
                parsed.InvocationConfiguration.Output.Write(json);
        });
        return command;
    }

    private static object Describe(FileReading reading)
    {
        var hierarchy = reading.Hierarchy;
        return new
        {
            frequency = hierarchy.Frequency.Noun(),
            first = hierarchy.First.ToString(),
            last = hierarchy.Last.ToString(),
            periods = hierarchy.Periods,
            series = hierarchy.Series.Count,
            leaves = hierarchy.Leaves.Count,
            structure = hierarchy.Structure.ToString(),
            formulas = hierarchy.Structure.Formulas.Select(formula => formula.ToString()),
            warnings = reading
                .Findings.Where(finding => finding.IsWarning)
                .Select(finding => finding.Problem.ForCommandLine()),
            notes = reading
                .Findings.Where(finding => !finding.IsWarning)
                .Select(finding => finding.Problem.ForCommandLine()),
            sheet = reading.Choices.Sheet,
            value = reading.ValueName,
            currency = reading.Units.Currency,
            scale = reading.Units.Scale,
            kind = hierarchy.Kind.ToString().ToLowerInvariant(),
            lines = hierarchy.Structure.HasLines ? hierarchy.Lines.Select(line => DescribeLine(hierarchy, line)) : [],
            fiscalYearEnd = hierarchy.Calendar.IsFiscal ? hierarchy.Calendar.YearEndMonth : (int?)null,
        };
    }

    private static object DescribeLine(Hierarchy hierarchy, Series line) =>
        new
        {
            name = line.Name,
            kind = hierarchy.KindOf(line).ToString().ToLowerInvariant(),
            sense = hierarchy.StatedSenseOf(line)?.ToString().ToLowerInvariant(),
            isMeasure = hierarchy.IsMeasure(line),
        };
}
