using System.CommandLine;
using ForecastDashboard.App.Hosting;
using ForecastDashboard.Files.Reading;
using ForecastDashboard.Files.Reading.Deliveries;
using ForecastDashboard.Workspace.Services;
using ForecastDashboard.Workspace.UseCases;

namespace ForecastDashboard.App.Commands.Data;

/// <summary>
/// Adds a delivery, and prints what it changes. Each question that the screen would ask has an option here.
/// </summary>
internal sealed class AddDataCommand
{
    private readonly ReadOptionSet _file = new(
        "FILE",
        "The new actuals. They may be one period, or any part of the history."
    );
    private readonly Option<bool> _dryRun = new("--dry-run")
    {
        Description = "Print what would change, and save nothing.",
    };
    private readonly Option<string[]> _renamed = Flags.Many(
        "--renamed",
        "OLD=NEW",
        "A line has a new name. Where NEW is saved already, the two are merged"
    );
    private readonly Option<string[]> _notRenamed = Flags.Many(
        "--not-renamed",
        "LABEL",
        "A line is new, though it has the values of one that has gone"
    );
    private readonly Option<string[]> _under = Flags.Many("--under", "LINE=TOTAL", "The total that a new line joins");
    private readonly Option<string[]> _leaveOut = Flags.Many("--leave-out", "LINE", "Leave a new line out");
    private readonly Option<string> _late = Flags.Choice<LateRule>(
        "--late",
        "Whether transactions in a saved period add to it or replace it."
    );
    private readonly Option<string> _skipped = Flags.Choice<GapRule>(
        "--skipped",
        "What the periods between the saved ones and the file's are."
    );
    private readonly Option<string> _signs = Flags.Choice<SignRule>(
        "--signs",
        "What to do with lines whose sign is the opposite of their history's."
    );
    private readonly Option<double?> _scale = Flags.Number(
        "--scale",
        "FACTOR",
        "Multiply the file's amounts by this, to put them in the saved unit.",
        1e-12,
        1e12
    );
    private readonly Option<bool> _newLines = new("--new-lines")
    {
        Description = "Add the file's lines though none of them is saved.",
    };
    private readonly Option<bool> _unmapped = new("--unmapped")
    {
        Description = "Keep new codes that no map lists under Unmapped.",
    };
    private readonly Option<bool> _replace = new("--replace")
    {
        Description = "Read the file on its own, and replace the whole history with it.",
    };

    public static Command Create() => new AddDataCommand().Build();

    private DataSetCommand Build()
    {
        var command = new DataSetCommand("add", "Add a file of new actuals, and print what it changes.")
        {
            _dryRun,
            _renamed,
            _notRenamed,
            _under,
            _leaveOut,
            _late,
            _skipped,
            _signs,
            _scale,
            _newLines,
            _unmapped,
            _replace,
        };
        _file.AddTo(command);
        command.Does(runsJobs: true, AddAsync);
        return command;
    }

    private async Task AddAsync(DataJob job)
    {
        var parsed = job.Parsed;
        var choices = ChoicesOf(parsed);
        var workspace = job.Use<UserWorkspace>();
        var upload = await workspace.StoreFileAsync(_file.Path(parsed), job.Cancellation);
        try
        {
            var preview = await PreviewAsync(job, upload, choices);
            var saved = parsed.GetValue(_dryRun)
                ? null
                : await job.Use<Deliveries>().SaveAsync(preview, job.Cancellation);

            parsed.Warn(preview.Findings);
            foreach (var warning in preview.Warnings)
                parsed.Warn(warning.Problem.ForCommandLine());
            ChangeReport.Write(parsed.InvocationConfiguration.Output, preview.Changes, preview.Renamings);
            if (saved is null || preview.AddsNothing)
                parsed.Note(
                    saved is null
                        ? "This was a dry run, and nothing was saved."
                        : "The file states only what is saved already, so nothing was added."
                );
            if (saved is not null)
                await job.Use<Running>().WaitForForecastAsync(saved, job.Cancellation);
        }
        finally
        {
            await workspace.Uploads.DiscardIfUnusedAsync(upload.Id);
        }
    }

    private static async Task<Preview> PreviewAsync(DataJob job, UploadInfo upload, DeliveryChoices choices)
    {
        var previews = job.Use<Previews>();
        await using var file = await UploadedFile.OpenAsync(job.Use<UserWorkspace>(), upload.Id);
        return await Previews.OfDeliveryAsync(
            await previews.BasisAsync(job.DataSet.Id),
            file,
            choices,
            job.Cancellation
        );
    }

    private DeliveryChoices ChoicesOf(ParseResult parsed)
    {
        var file = _file.Options(parsed);
        var newer = parsed.GetValue(_replace) ? null : file.Company;
        if (newer is not null)
            file = file with { Company = null };
        var isOwn =
            file.ToJson() == DeliveryChoices.OwnPartOf(file).ToJson() && newer is null or { Slices: null, Also: [] };
        if (!parsed.GetValue(_replace) && !isOwn)
        {
            throw new UsageException(
                "A delivery follows the saved structure, signs and calendar. "
                    + "Only --map, --rates, --currency, --with, --sheet, --period, --value, --measure, --layout, "
                    + "--header-row, --date-order, --decimal, --encoding, "
                    + "--duplicates and --until apply to one file, unless --replace is given."
            );
        }

        var under = Pairs(parsed, _under).Select(pair => new DeclaredPlace(pair.Left, pair.Right));
        var leftOut = (parsed.GetValue(_leaveOut) ?? []).Select(line => new DeclaredPlace(line, null));
        return new DeliveryChoices
        {
            File = file,
            Company = newer,
            Unmapped = parsed.GetValue(_unmapped),
            Renamed = [.. Pairs(parsed, _renamed).Select(pair => new DeclaredRename(pair.Left, pair.Right))],
            NotRenamed = parsed.GetValue(_notRenamed) ?? [],
            Under = [.. under, .. leftOut],
            Late = Flags.Chosen<LateRule>(parsed, _late),
            Skipped = Flags.Chosen<GapRule>(parsed, _skipped),
            Signs = Flags.Chosen<SignRule>(parsed, _signs),
            Scale = parsed.GetValue(_scale),
            NewLines = parsed.GetValue(_newLines),
            Replace = parsed.GetValue(_replace),
        };
    }

    private static IEnumerable<(string Left, string Right)> Pairs(ParseResult parsed, Option<string[]> option) =>
        (parsed.GetValue(option) ?? []).Select(text =>
            text.Split('=', 2, StringSplitOptions.TrimEntries) is [not "" and var left, not "" and var right]
                ? (left, right)
                : throw new UsageException($"{option.Name} cannot be \"{text}\". Write it as {option.HelpName}.")
        );
}
