using System.CommandLine;
using ForecastDashboard.App.Components.Report;
using ForecastDashboard.Files.Writing.Slides;
using ForecastDashboard.Workspace.UseCases;

namespace ForecastDashboard.App.Commands.Data;

/// <summary>Writes the board pack that the Report screen shows.</summary>
internal static class PackDataCommand
{
    public static Command Create()
    {
        var output = new Option<string>("--out")
        {
            HelpName = "FILE",
            Description = "The .pptx, .xlsx or .html file to write.",
            Required = true,
        };
        var scenario = Flags.Text("--scenario", "NAME", "The scenario to report; by default the main plan.");
        var against = Flags.Text("--against", "LABEL", "The version to compare with; by default the newest budget.");
        var template = new Option<FileInfo>("--template")
        {
            HelpName = "FILE",
            Description = "A .pptx or .potx file to take the deck's look from, in place of the saved one.",
        }.AcceptExistingOnly();
        output.Validators.Add(result =>
        {
            if (
                result.Tokens is [{ Value: var path }]
                && WhyNot(path, result.GetResult(template) is not null) is { } error
            )
                result.AddError(error);
        });

        var command = new DataSetCommand("pack", "Write the board pack, with the sections saved for it.")
        {
            output,
            scenario,
            against,
            template,
        };
        command.Does(runsJobs: false, async job =>
        {
            var parsed = job.Parsed;
            var path = parsed.GetRequiredValue(output);
            var packs = job.Use<Packs>();
            var request = await packs.RequestAsync(job.DataSet.Id, PackWords.Describe, parsed.GetValue(scenario)) with
            {
                Choice = new() { Against = parsed.GetValue(against) },
                Template = parsed.GetValue(template) is { } file ? await ReadAsync(file) : null,
            };
            var pack = await packs.WriteAsync(request, FormatOf(path)!);
            if (request.Shown.OutOfDateNotice is { } notice)
                parsed.Warn($"{notice} To bring it up to date, use data run.");
            foreach (var warning in pack.Warnings)
                parsed.Warn(warning);
            WholeFile.Save(path, stream => stream.Write(pack.Content));
        });
        return command;
    }

    private static PackFormat? FormatOf(string path) => PackFormat.Named(Path.GetExtension(path).TrimStart('.'));

    private static string? WhyNot(string path, bool hasTemplate)
    {
        if (FormatOf(path) is not { } format)
            return $"--out cannot write \"{path}\". End the name with .pptx, .xlsx or .html.";
        if (hasTemplate && format != PackFormat.Deck)
            return "Only a deck has a template. Leave --template out, or end the name after --out with .pptx.";
        return WholeFile.WhyNot(path);
    }

    private static async Task<byte[]> ReadAsync(FileInfo template)
    {
        DeckTemplate.RequireSize(template.Name, template.Length);
        return DeckTemplate.From(template.Name, await File.ReadAllBytesAsync(template.FullName));
    }
}
