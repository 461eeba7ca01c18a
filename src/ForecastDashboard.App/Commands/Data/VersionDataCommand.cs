using System.CommandLine;
using ForecastDashboard.Analysis.Statements;
using ForecastDashboard.Files.Reading;
using ForecastDashboard.Workspace.Services;
using ForecastDashboard.Workspace.UseCases;

namespace ForecastDashboard.App.Commands.Data;

/// <summary>Loads a budget, or a forecast made elsewhere.</summary>
internal sealed class VersionDataCommand
{
    private const double MaxScale = 1e12;

    private readonly Argument<string> _file = new("FILE") { Description = "A CSV or Excel file." };
    private readonly Option<string> _label = new("--as")
    {
        HelpName = "LABEL",
        Description = "The version's name. A loaded version with this name is replaced.",
        Required = true,
    };
    private readonly Option<string> _kind = Flags.Choice(
        "--kind",
        "The actuals stand in before a forecast's first period. By default a budget, unless it starts within a year.",
        VersionKind.Budget,
        VersionKind.Forecast
    );
    private readonly Option<string> _sheet = Flags.Text(
        "--sheet",
        "NAME",
        "The sheet to read, or several joined by +."
    );
    private readonly Option<string> _value = Flags.Text("--value", "COLUMN", "The column of values.");
    private readonly Option<string> _measure = Flags.Text(
        "--measure",
        "LABEL",
        "The scenario to read, where rows have several."
    );
    private readonly Option<int?> _headerRow = Flags.Count(
        "--header-row",
        "ROW",
        "The table's first header row, counted from 1."
    );
    private readonly Option<string> _dateOrder = Flags.Choice<DateOrder>("--date-order", "How to read 01/02/2024.");
    private readonly Option<string> _decimal = Flags.Choice<DecimalMark>("--decimal", "What marks the decimals.");
    private readonly Option<string> _encoding = Flags.Text(
        "--encoding",
        "NAME",
        "The encoding of a text file, such as windows-1251."
    );
    private readonly Option<string> _rates = Flags.Text(
        "--rates",
        "FILE",
        "Its own exchange rates; by default the data set's."
    );
    private readonly Option<string> _duplicates = Flags.Choice<DuplicateRule>(
        "--duplicates",
        "Two rows for one series and period; added by default, with a warning."
    );
    private readonly Option<string> _mismatch = Flags.Choice<MismatchRule>(
        "--mismatch",
        "Where a total disagrees with its parts, and some of them have no value: whether the difference is theirs."
    );
    private readonly Option<string> _flip = Flags.Choice<SignFlip>("--flip", "The amounts whose sign to change.");
    private readonly Option<double?> _scale = Flags.Number(
        "--scale",
        "FACTOR",
        "What to multiply every amount by.",
        1 / MaxScale,
        MaxScale
    );
    private readonly Option<bool> _dryRun = new("--dry-run") { Description = "Check the file, and save nothing." };

    public static Command Create()
    {
        var own = new VersionDataCommand();
        var command = new DataSetCommand("version", "Load a budget, or a forecast made elsewhere.")
        {
            own._file,
            own._label,
            own._kind,
            own._sheet,
            own._value,
            own._measure,
            own._headerRow,
            own._dateOrder,
            own._decimal,
            own._encoding,
            own._rates,
            own._duplicates,
            own._mismatch,
            own._flip,
            own._scale,
            own._dryRun,
        };
        command.Does(runsJobs: false, own.LoadAsync);
        return command;
    }

    public static Command Withdraw()
    {
        var label = new Argument<string>("LABEL") { Description = "The version's name." };
        var reason = Flags.Text("--reason", "TEXT", "Why, for the log.");
        var command = new DataSetCommand("withdraw", "Take a loaded or published version off every list.")
        {
            label,
            reason,
        };
        command.Does(runsJobs: false, async job =>
        {
            var versions = job.Use<Versions>();
            var version = await versions.NamedAsync(job.DataSet.Id, job.Parsed.GetRequiredValue(label));
            await versions.WithdrawAsync(job.DataSet.Id, version, job.Parsed.GetValue(reason) ?? "");
            job.Parsed.Note($"Withdrew \"{version.Name}\".");
        });
        return command;
    }

    private async Task LoadAsync(DataJob job)
    {
        var parsed = job.Parsed;
        var shown = await job.Use<Forecasts>().RequireAsync(job.DataSet.Id);
        var workspace = job.Use<UserWorkspace>();
        var loading = job.Use<VersionLoading>();
        List<Guid> stored = [];
        async Task<Guid> StoreAsync(string path)
        {
            stored.Add((await workspace.StoreFileAsync(path, job.Cancellation)).Id);
            return stored[^1];
        }

        try
        {
            var upload = await StoreAsync(parsed.GetRequiredValue(_file));
            var rates = parsed.GetValue(_rates) is { } path ? await StoreAsync(path) : (Guid?)null;
            var preview = await loading.PreviewAsync(shown, upload, ChoicesIn(parsed) with { Rates = rates });
            foreach (var finding in preview.Findings.Where(finding => finding.IsWarning))
                parsed.Warn(finding.Problem.ForCommandLine());
            if (parsed.GetValue(_dryRun))
            {
                preview.RequireAnswered();
                parsed.Note("Nothing was saved.");
                return;
            }

            var change = await loading.SaveAsync(job.DataSet.Id, preview, parsed.GetRequiredValue(_label));
            var reach = preview.Figures.Reach!;
            var what = preview.Kind == VersionKind.Budget ? "budget" : "forecast";
            var instead = change.Removed is null ? "" : ", in place of the one before";
            parsed.Note($"Loaded the {what} \"{change.Added!.Name}\" for {reach.First} to {reach.Last}{instead}.");
        }
        finally
        {
            foreach (var id in stored)
                await workspace.Uploads.DiscardIfUnusedAsync(id);
        }
    }

    private VersionChoices ChoicesIn(ParseResult parsed) =>
        new()
        {
            Reading = new()
            {
                Sheet = parsed.GetValue(_sheet),
                Value = parsed.GetValue(_value),
                Measure = parsed.GetValue(_measure),
                HeaderRow = parsed.GetValue(_headerRow),
                DateOrder = Flags.Chosen<DateOrder>(parsed, _dateOrder),
                DecimalMark = Flags.Chosen<DecimalMark>(parsed, _decimal),
                Encoding = parsed.GetValue(_encoding),
                Duplicates = Flags.Chosen<DuplicateRule>(parsed, _duplicates),
                Mismatch = Flags.Chosen<MismatchRule>(parsed, _mismatch),
            },
            Kind = Flags.Chosen<VersionKind>(parsed, _kind),
            Flip = Flags.Chosen<SignFlip>(parsed, _flip),
            Scale = parsed.GetValue(_scale),
        };
}
