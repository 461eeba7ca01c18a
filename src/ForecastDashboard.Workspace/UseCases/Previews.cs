using ForecastDashboard.Analysis.Planning;
using ForecastDashboard.Analysis.Planning.Budgets;
using ForecastDashboard.Analysis.Planning.Scenarios;
using ForecastDashboard.Files.Reading;
using ForecastDashboard.Files.Reading.Deliveries;
using ForecastDashboard.Files.Reading.Ledgers;
using ForecastDashboard.Files.Reading.Values;
using ForecastDashboard.Workspace.Basics;
using ForecastDashboard.Workspace.Services;

namespace ForecastDashboard.Workspace.UseCases;

/// <summary>Works out what a new file or another reading would do to a data set. Nothing here saves.</summary>
internal sealed class Previews(UserWorkspace workspace)
{
    /// <exception cref="InputException">She may not change the data set.</exception>
    public async Task<Basis> BasisAsync(Guid dataSetId)
    {
        var history = await DataSetHistory.OfAsync(workspace, dataSetId);
        var info = await workspace.DataSets.GetAsync(dataSetId) with { Latest = history.Current.Version };
        if (!info.CanEdit)
            throw new AccessException(
                $"You can view \"{info.Name}\" and not change it. Ask {info.Owner} to make you an editor."
            );

        var (actuals, structure, hierarchy) = await workspace.DataSets.LoadAsync(info.Latest.Id);
        var saved = new SavedHistory(actuals, structure, hierarchy, history.Current.Reading)
        {
            Unit = (await new DataSetSettings(workspace).DisplayAsync(dataSetId)).Unit,
            Renamings = history.Current.Step.Renamings,
        };
        var plan = history.Names.Follow(await new Plans(workspace).GetAsync(dataSetId), hierarchy);
        List<CostMark> marks = [.. plan.Entries.OfType<CostMark>()];
        SavedHistory WithFirst(SavedHistory lines) =>
            WithFirstFile(lines, history.First.Version.UploadId, history.FirstReading);
        if (saved.Reading.Company is null || await workspace.DataSets.LoadLedgerAsync(info.Latest.Id) is not { } stored)
            return new Basis(info, history, WithFirst(saved)) { CostMarks = marks };

        saved = await Task.Run(() => stored.Behind(saved, workspace.Limits.Files));
        var ledger = saved.Ledger! with { Lines = WithFirst(saved.Ledger.Lines) };
        saved = saved with { Ledger = ledger, FirstFile = ledger.Lines.FirstFile };
        return new Basis(info, history, saved) { CostMarks = marks };
    }

    /// <exception cref="DeliveryQuestion">
    /// The file can be taken in more than one way, and the choices do not say which.
    /// </exception>
    /// <exception cref="InputException">The file cannot be read.</exception>
    public static Task<Preview> OfDeliveryAsync(
        Basis basis,
        UploadedFile file,
        DeliveryChoices choices,
        CancellationToken cancellation = default
    ) =>
        Task.Run(
            async () =>
            {
                choices = choices with { Company = await file.WithContentsAsync(choices.Company) };
                if (choices.Replace)
                    return Replacing(basis, file, await file.ReadAsync(choices.File, cancellation: cancellation));
                var preview =
                    basis.Saved.Ledger is null && choices.Company?.IsEmpty != false
                        ? Adding(basis, file, choices, cancellation)
                        : AddingToCompany(basis, file, choices, cancellation);
                return preview with { Warnings = [.. preview.Warnings, .. FormulasAmong(choices)] };
            },
            cancellation
        );

    /// <summary>Reads the first file with other choices, and lays every later one on it again.</summary>
    /// <exception cref="InputException">One of the files cannot be read so.</exception>
    public Task<Preview> OfRereadingAsync(
        Basis basis,
        UploadedFile firstFile,
        ReadOptions options,
        CancellationToken cancellation = default
    ) => Task.Run(() => RereadAsync(basis, firstFile, options, cancellation), cancellation);

    private async Task<Preview> RereadAsync(
        Basis basis,
        UploadedFile firstFile,
        ReadOptions options,
        CancellationToken cancellation
    )
    {
        options = options with
        {
            Company = await workspace.WithContentsAsync(options.Company, basis.Saved.Reading),
            Crossed = options.Formulas == basis.History.FirstReading.Formulas ? options.Crossed : true,
        };
        var reading = new LedgerReader(firstFile.Data, options)
        {
            KeepsLedger = basis.Saved.Ledger is not null,
            Cancellation = cancellation,
        }.ReadStated();
        var ledger = Ledger.Of(SavedHistory.Of(reading));
        var lines = ledger.Lines with { Unit = UnitChangeOf(basis, reading)?.After.Scale ?? basis.Saved.Unit };
        ledger = ledger with { Lines = WithFirstFile(lines, firstFile.Upload.Id, reading.Choices) };

        List<DeliveryWarning> warnings = [];
        foreach (var delivery in basis.History.Deliveries.Where(delivery => !delivery.Step.Choices!.HasNoActuals))
            ledger = await AddAgainAsync(ledger, delivery, basis.History.FirstReading, warnings, cancellation);

        var history = ledger.Lines;
        var renamings = history.Renamings.Except(basis.Saved.Renamings).ToList();
        if (reading.Ledger is not null)
        {
            var shaped = new Shaper(ledger, reading.Choices)
            {
                Cells = reading.Map,
                Cancellation = cancellation,
            }.Shape();
            history = shaped.ToHistory();
            var before = MappedLedger.Of(basis.Saved);
            renamings = ShownRenamings.Between(before, basis.Saved.Hierarchy, shaped.Source, history.Hierarchy);
            warnings.AddRange([
                .. MergesAmong(renamings),
                .. ShownRenamings.OfSigns(before, shaped.Source, history.Hierarchy),
            ]);
            history = history with { Renamings = [.. basis.Saved.Renamings, .. renamings] };
            reading = LedgerReader.Shown(reading, history, shaped.Findings);
        }

        var step = new VersionStep(StepKind.Rereading) { Units = UnitChangeOf(basis, reading) };
        return Describe(basis, firstFile, step, history, renamings, reading.Map) with
        {
            Reading = reading,
            Findings = reading.Findings,
            Warnings = warnings,
        };
    }

    private static Preview AddingToCompany(
        Basis basis,
        UploadedFile file,
        DeliveryChoices choices,
        CancellationToken cancellation
    )
    {
        var delivered = CompanyDelivery.Add(
            basis.Saved,
            choices.HasNoActuals ? null : file.Data,
            choices,
            cancellation
        );
        var step = new VersionStep(StepKind.Delivery) { Choices = delivered.Choices };
        return Describe(basis, file, step, delivered.History, delivered.Renamings, delivered.Stated?.Map) with
        {
            Findings = delivered.Findings,
            Warnings =
            [
                .. delivered.Warnings,
                .. MergesAmong(delivered.Renamings),
                .. RepeatsOf(basis, file.Upload, choices),
            ],
        };
    }

    private static IEnumerable<DeliveryWarning> FormulasAmong(DeliveryChoices choices)
    {
        var remedy = new Remedy("To use other formulas, change the reading");
        var files = choices.Company?.FilesOf(FileRole.Formulas) ?? [];
        return files.Select(file => new DeliveryWarning(
            new("the saved formulas stand.", remedy) { Place = file.Name }
        ));
    }

    private static IEnumerable<DeliveryWarning> MergesAmong(IEnumerable<Renaming> renamings) =>
        renamings
            .Where(renaming => renaming.IsMerge)
            .Select(renaming => new DeliveryWarning(
                new Problem(
                    $"\"{renaming.From}\" is added into \"{renaming.To}\" through all its history. "
                        + $"Check any overrides on the two: one on \"{renaming.To}\" now covers both."
                )
            ));

    private static Preview Adding(
        Basis basis,
        UploadedFile file,
        DeliveryChoices choices,
        CancellationToken cancellation
    )
    {
        var stated = DeliveryReader.Read(file.Data, basis.Saved, choices.File, cancellation: cancellation);
        var delivered = Delivery.Add(basis.Saved, stated.File, choices);
        return Describe(
            basis,
            file,
            new(StepKind.Delivery) { Choices = choices },
            delivered.History,
            delivered.Renamings,
            stated.Map
        ) with
        {
            Findings = stated.Findings,
            Warnings =
            [
                .. delivered.Warnings,
                .. MergesAmong(delivered.Renamings),
                .. RepeatsOf(basis, file.Upload, choices),
            ],
        };
    }

    /// <summary>Any other file changes nothing the second time, but late postings would be added again.</summary>
    private static IEnumerable<DeliveryWarning> RepeatsOf(Basis basis, UploadInfo upload, DeliveryChoices choices) =>
        basis
            .History.Deliveries.Where(earlier =>
                choices.Late == LateRule.Add && earlier.Version.FileName == upload.FileName
            )
            .TakeLast(1)
            .Select(earlier => new DeliveryWarning(
                new Problem(
                    $"A file of this name was added on {earlier.Version.CreatedAt:yyyy-MM-dd}. "
                        + $"If this is the same one, its late postings would count twice."
                )
            ));

    private static Preview Replacing(Basis basis, UploadedFile file, FileReading reading)
    {
        var step = new VersionStep(StepKind.Replacement) { Units = UnitChangeOf(basis, reading) };
        return Describe(basis, file, step, SavedHistory.Of(reading), [], reading.Map) with
        {
            Reading = reading,
            Findings = reading.Findings,
            Warnings = [.. SideFilesLost(basis, reading)],
        };
    }

    private static IEnumerable<DeliveryWarning> SideFilesLost(Basis basis, FileReading reading)
    {
        const string Cause =
            "The file is read on its own, without the maps, rates and other files saved with the data set.";
        var remedy = new Remedy("To restate the history and keep them, add the file without replacing");
        if (basis.Saved.Reading.Company is { IsEmpty: false } && reading.Choices.Company is null or { IsEmpty: true })
            yield return new(new Problem(Cause, remedy));
    }

    private static Preview Describe(
        Basis basis,
        UploadedFile file,
        VersionStep step,
        SavedHistory result,
        IReadOnlyList<Renaming> renamings,
        SheetMap? map
    )
    {
        var changes = new DeliveryChanges(basis.Saved.Hierarchy, result.Hierarchy, renamings);
        step = step with
        {
            Follows = basis.Info.Latest.Id,
            Renamings = result.Renamings,
            Changes = ChangeSummary.Of(changes),
        };
        return new Preview(basis, file.Upload.Id, step, result, changes) { Map = map, Renamings = renamings };
    }

    /// <summary>Units that the analyst set herself stay, unless the file now states others than it did.</summary>
    private static UnitChange? UnitChangeOf(Basis basis, FileReading reading)
    {
        var statedBefore = basis.Saved.FirstFile()?.Units ?? new Units();
        statedBefore = statedBefore with { Currency = basis.Saved.Hierarchy.Currency ?? statedBefore.Currency };
        return reading.Units == statedBefore
            ? null
            : new UnitChange(statedBefore with { Scale = basis.Saved.Unit }, reading.Units);
    }

    private async Task<Ledger> AddAgainAsync(
        Ledger ledger,
        HistoryEntry delivery,
        ReadOptions earlierReading,
        List<DeliveryWarning> warnings,
        CancellationToken cancellation
    )
    {
        var history = ledger.Lines;
        var name = delivery.Version.FileName;
        var uploadId = delivery.Version.UploadId
            ?? throw new InputException(
                $"Delivery {delivery.Version.Number} has no file, so it cannot be read again. Take it back first."
            );
        await using var file = await UploadedFile.OpenAsync(workspace, uploadId);

        // An end period that was set before the delivery came does not hide it, and a sheet chosen now is looked for in
        // it too.
        var choices = delivery.Step.Choices!;
        var own = choices.File with
        {
            Until =
                history.Reading.Until == delivery.Reading.Until
                    ? choices.File.Until
                    : history.Reading.Until ?? choices.File.Until,
            Sheet =
                history.Reading.Sheet != earlierReading.Sheet && file.Data.Sheets.Contains(history.Reading.Sheet)
                    ? null
                    : choices.File.Sheet,
            Value = choices.File.Value == earlierReading.Value ? null : choices.File.Value,
            Measure = choices.File.Measure == earlierReading.Measure ? null : choices.File.Measure,
        };

        // A longer period may now span two files, and what was asked once is not asked again.
        var settled = choices with
        {
            File = own,
            Skipped = choices.Skipped ?? GapRule.Missing,
            Late = choices.Late ?? LateRule.Add,
            Signs = choices.Signs ?? SignRule.Keep,
        };
        try
        {
            var delivered = LedgerDelivery.Add(ledger, file.Data, settled, cancellation);
            var unseen = delivered
                .Warnings.Select(warning => warning.Problem)
                .Where(problem => !delivery.Version.Notes.Contains(problem.ToString()));
            warnings.AddRange(
                unseen.Select(problem => new DeliveryWarning(InFile(name, problem with { Remedy = null })))
            );
            return delivered.Ledger;
        }
        catch (NothingDeliveredException)
        {
            return ledger;
        }
        catch (InputException refused)
        {
            var remedy = new Remedy(
                "Every delivery must suit the reading: choose another, or take that one back first"
            );
            throw new InputException(InFile(name, refused.Problem with { Remedy = remedy }));
        }
    }

    private static Problem InFile(string? name, Problem problem) =>
        problem with
        {
            Place = problem.Place is null ? name : $"{name}: {problem.Place}",
        };

    private SavedHistory WithFirstFile(SavedHistory saved, Guid? uploadId, ReadOptions reading)
    {
        async Task<StatedFile?> ReadAsync(Guid id)
        {
            await using var file = await UploadedFile.OpenAsync(workspace, id);
            return DeliveryReader.ReadFirst(file.Data, saved, reading);
        }

        // It is asked for on the thread that reads the delivery, which is never a tab's own.
        var lines = new Lazy<StatedFile?>(
            () => uploadId is { } id ? Task.Run(() => ReadAsync(id)).GetAwaiter().GetResult() : null,
            LazyThreadSafetyMode.PublicationOnly
        );
        return saved with { FirstFile = () => lines.Value };
    }
}
