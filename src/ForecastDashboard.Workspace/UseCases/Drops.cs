using ForecastDashboard.Files.Reading;
using ForecastDashboard.Files.Reading.Deliveries;
using ForecastDashboard.Files.Reading.Ledgers;
using ForecastDashboard.Workspace.Services;

namespace ForecastDashboard.Workspace.UseCases;

/// <summary>Sorts files that were dropped together, and turns their roles into the choices of a reading.</summary>
internal sealed class Drops(UserWorkspace workspace)
{
    /// <summary>
    /// Says what each file is taken for. One that cannot be made out is unused, unless it is the only one.
    /// </summary>
    /// <param name="uploadIds">The files.</param>
    /// <param name="basis">The data set that they are for; null for a new one.</param>
    public async Task<FileDrop> SortAsync(IReadOnlyList<Guid> uploadIds, Basis? basis = null)
    {
        List<CompanyFile> files = [];
        List<FileGlance> glances = [];
        foreach (var id in uploadIds)
        {
            var upload = await workspace.Uploads.GetAsync(id);
            files.Add(new(id, upload.FileName, FileRole.Unused));
            glances.AddRange(await GlanceAsync(files[^1], isAlone: uploadIds.Count == 1 && basis is null));
        }

        var roles = await Task.Run(() => new RoleGuess(glances, basis?.Saved).Roles());
        var drop = new FileDrop([
            .. files.SelectMany(file => roles.Where(role => role.Id == file.Id).DefaultIfEmpty(file)),
        ]);

        // The reader says best what is wrong with a file that was meant to be the actuals.
        var isLoneTable = files.Count == 1 && basis?.Saved.Ledger is null && drop.Files.All(IsTable);
        if (drop.Actuals is null && isLoneTable)
            return new([files[0] with { Role = FileRole.Actuals }]);
        var lacksActuals = basis is null ? drop.Actuals is null : drop.Files.All(file => file.Role == FileRole.Unused);
        var likeliest = drop.Files.FirstOrDefault(file => file.Role == FileRole.Unused || files.Count == 1);
        return lacksActuals && likeliest is not null
            ? drop.With(likeliest.Id, FileRole.Actuals, likeliest.Sheet)
            : drop;
    }

    /// <summary>The choices for a new data set, or for a change of reading, with the files in these roles.</summary>
    /// <exception cref="InputException">A file of formulas cannot be read.</exception>
    public async Task<ReadOptions> OptionsAsync(FileDrop drop, ReadOptions options)
    {
        var earlier = options.Company?.Files ?? [];
        List<CompanyFile> FormulasIn(IEnumerable<CompanyFile> files) =>
            [.. files.Where(file => file.Role == FileRole.Formulas).Select(file => file with { Content = null })];
        if (!FormulasIn(drop.Files).SequenceEqual(FormulasIn(earlier)))
            options = options with { Formulas = await FormulasAsync(FormulasIn(drop.Files)) };

        // A sheet of measures in the actuals' own workbook comes again with each delivery.
        var actuals = drop.Actuals;
        bool IsOwnSheet(CompanyFile file) =>
            file is { Role: FileRole.Measures, Sheet: not null } && file.Id == actuals?.Id;
        var files = drop.Files.Select(file => file with { IsOwnSheet = IsOwnSheet(file) }).ToList();
        var columns = (options.Company?.Also ?? []).Except(SheetsOfMeasures(earlier));
        options = options.WithCompany(setup =>
            setup with
            {
                Files = files,
                Also = [.. columns.Union(SheetsOfMeasures(files))],
            }
        );

        var before = FileDrop.Of(earlier).Actuals;
        var isSameTable = before is null
            ? actuals?.Sheet is null
            : (before.Id, before.Sheet) == (actuals?.Id, actuals?.Sheet);
        return options with { Sheet = isSameTable ? options.Sheet : actuals?.Sheet, Crossed = true };
    }

    /// <summary>
    /// The choices for a delivery of these files. The data set's own sheets of measures are read unasked.
    /// </summary>
    public static DeliveryChoices ChoicesFor(FileDrop drop, DeliveryChoices choices) =>
        choices with
        {
            Company = (choices.Company ?? new()) with { Files = drop.Files },
            HasNoActuals = drop.Actuals is null,
        };

    private static bool IsTable(CompanyFile file) =>
        file.Role is FileRole.Measures or FileRole.Budget or FileRole.Unused;

    private static IEnumerable<string> SheetsOfMeasures(IEnumerable<CompanyFile> files) =>
        files.Where(file => file.IsOwnSheet).Select(file => file.Sheet!);

    private async Task<List<FileGlance>> GlanceAsync(CompanyFile file, bool isAlone)
    {
        try
        {
            await using var opened = await UploadedFile.OpenAsync(workspace, file.Id);
            return isAlone && opened.Data.Sheets.Count <= 1
                ? []
                : await Task.Run(() => FileGlance.Of(file, opened.Data));
        }
        catch (InputException)
        {
            return [];
        }
    }

    private async Task<string?> FormulasAsync(List<CompanyFile> files)
    {
        List<string> texts = [];
        foreach (var file in files)
        {
            var fetched = await workspace.SideFileAsync(file.Id, file.Role);
            texts.Add(fetched.Read(workspace.Limits.Files, data => data.TextOf(file.Sheet)));
        }

        return texts.Count == 0 ? null : string.Join('\n', texts);
    }
}
