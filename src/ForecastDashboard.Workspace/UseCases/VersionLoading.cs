using ForecastDashboard.Analysis.Planning.Budgets;
using ForecastDashboard.Analysis.Review;
using ForecastDashboard.Analysis.Statements;
using ForecastDashboard.Files.Reading;
using ForecastDashboard.Files.Reading.Deliveries;
using ForecastDashboard.Files.Reading.Layouts;
using ForecastDashboard.Files.Reading.Ledgers;
using ForecastDashboard.Files.Targets;
using ForecastDashboard.Workspace.Services;
using ForecastDashboard.Workspace.Wording;

namespace ForecastDashboard.Workspace.UseCases;

/// <summary>Reads a budget, or a forecast made elsewhere, as the data set's actuals are read, and checks it.</summary>
internal sealed class VersionLoading(UserWorkspace workspace)
{
    /// <summary>Saves nothing.</summary>
    /// <exception cref="InputException">The file cannot be read, or none of its lines is in the data set.</exception>
    public async Task<VersionPreview> PreviewAsync(ShownForecast shown, Guid uploadId, VersionChoices choices)
    {
        var saved = (await new Previews(workspace).BasisAsync(shown.Info.Id)).Saved;
        var yardstick = new Yardstick(shown.Fitted.Hierarchy, Statements.SenseOf(shown), new(shown.Scenario.Forecast));
        return await PreviewAsync(saved, yardstick, uploadId, choices);
    }

    /// <summary>
    /// Saves a file under its suggested name if there is nothing to ask or to warn of, and tells whether it did. It
    /// needs no forecast, so that a budget can come with the first actuals.
    /// </summary>
    public async Task<bool> TryLoadAsync(Guid dataSetId, Guid uploadId)
    {
        var basis = await new Previews(workspace).BasisAsync(dataSetId);
        var hierarchy = basis.Saved.Hierarchy;
        try
        {
            var yardstick = new Yardstick(
                hierarchy,
                new CostSense(hierarchy, basis.CostMarks, basis.Info.Name),
                Outlook: null
            );
            var preview = await PreviewAsync(basis.Saved, yardstick, uploadId, new());
            var versions = await new Versions(workspace).ListAsync(dataSetId);
            var wouldReplace = versions.Any(one =>
                one.Name.Equals(preview.SuggestedName, StringComparison.OrdinalIgnoreCase)
            );
            if (wouldReplace || preview.Question is not null || preview.Findings.Any(NeedsHerEye))
                return false;
            await SaveAsync(dataSetId, preview, preview.SuggestedName);
            return true;
        }
        catch (InputException)
        {
            // The preview says why, when she opens it.
            return false;
        }
    }

    /// <summary>Saves what was previewed, in place of any loaded version with this name.</summary>
    /// <exception cref="InputException">Its question is not answered, or the name cannot be used.</exception>
    public Task<VersionChange> SaveAsync(Guid dataSetId, VersionPreview preview, string name)
    {
        preview.RequireAnswered();
        var named = preview.Budget with { Name = name };
        return new Versions(workspace).SaveAsync(preview.Id, dataSetId, named, preview.Kind, preview.FileName);
    }

    private async Task<VersionPreview> PreviewAsync(
        SavedHistory saved,
        Yardstick yardstick,
        Guid uploadId,
        VersionChoices choices
    )
    {
        var hierarchy = yardstick.Hierarchy;
        var rates = choices.Rates is { } id ? await workspace.SideFileAsync(id, FileRole.Rates) : null;
        await using var file = await UploadedFile.OpenAsync(workspace, uploadId);
        var isForecast = choices.Kind is null
            ? IsNamedForecast(file.Upload.FileName)
            : choices.Kind == VersionKind.Forecast;
        var wanted = isForecast ? PlanKind.Forecast : PlanKind.Budget;
        var read = await Task.Run(() => VersionReader.Read(file.Data, saved, choices.Reading, rates, wanted));
        var rows = await Task.Run(() =>
            new VersionRows(hierarchy, read.Columns, read.Entries, choices.Reading.Duplicates)
        );

        // A copy is read as actuals are, so it must have no sheet or column to choose.
        var hasNoChoice =
            file.Data.Sheets.Count <= 1
            && read.Findings.Count == 0
            && choices.Reading is { Value: null, Measure: null };
        var mayBeCopy = rows.Unknown.Count > 0 && saved.Ledger is null && hasNoChoice;
        var copied = mayBeCopy ? await AsCopyOfActualsAsync(file.Upload, hierarchy) : null;
        var given = new Budget(file.Upload.FileName, copied ?? rows.Lines)
        {
            Rates = read.Rates ?? hierarchy.Translation?.Rates,
        };
        List<Finding> findings = copied is null ? [.. read.Findings, .. rows.Findings] : [];
        return await Task.Run(() => Checked(yardstick, given, findings, choices)) with { Sheets = file.Data.Sheets };
    }

    /// <summary>Lines that the file leaves out need no look first, since the statement lists them.</summary>
    private static bool NeedsHerEye(Finding finding) => finding.IsWarning && finding.Kind != FindingKind.Gap;

    private static VersionPreview Checked(
        Yardstick yardstick,
        Budget given,
        IReadOnlyList<Finding> findings,
        VersionChoices choices
    )
    {
        var hierarchy = yardstick.Hierarchy;
        if (given.Lines.Count == 0)
        {
            var causes = Phrase.Join(" ", findings.Select(finding => finding.Cause));
            var remedy = new Remedy($"Give it the key columns of the actuals: {string.Join(", ", hierarchy.Columns)}");
            throw new InputException(
                new Problem($"No value in the file is for a line of this data set. {causes}", remedy)
            );
        }

        var checks = new VersionChecks(hierarchy, yardstick.Sense, choices);
        var budget = checks.Apply(given);
        var kind = choices.Kind ?? UsualKind(budget, hierarchy);
        var actuals = kind == VersionKind.Forecast ? yardstick.Outlook : null;
        var figures = new LoadedFigures(budget, hierarchy, actuals);
        checks.CheckCoverage(figures);
        checks.CheckHoles(budget, figures);
        checks.CheckNewLabels(budget);
        return new(given.Name, budget, kind, figures, [.. findings, .. checks.Findings], checks.Question)
        {
            SuggestedName =
                kind == VersionKind.Budget
                    ? $"Budget {figures.Reach!.First.Within(Frequency.Year, hierarchy.Calendar)}"
                    : $"Forecast from {figures.Reach!.First.Label()}",
        };
    }

    /// <summary>A budget starts with its year, and a forecast where the actuals ended.</summary>
    private static VersionKind UsualKind(Budget budget, Hierarchy hierarchy)
    {
        var first = budget
            .Lines.Select(line => line.Period)
            .Distinct()
            .Min(period => PeriodSpan.Of(period, hierarchy).First);
        var year = PeriodSpan.Of(first.Within(Frequency.Year, hierarchy.Calendar), hierarchy);
        var isForecast = IsNamedForecast(budget.Name) || (!IsNamedBudget(budget.Name) && first != year.First);
        return isForecast ? VersionKind.Forecast : VersionKind.Budget;
    }

    private static bool IsNamedBudget(string fileName) =>
        fileName.Contains("budget", StringComparison.OrdinalIgnoreCase);

    private static bool IsNamedForecast(string fileName) =>
        fileName.Contains("forecast", StringComparison.OrdinalIgnoreCase) && !IsNamedBudget(fileName);

    /// <summary>
    /// A copy of the actuals' own sheet tells repeated labels apart only by its outline. Null for any other.
    /// </summary>
    private async Task<List<BudgetLine>?> AsCopyOfActualsAsync(UploadInfo upload, Hierarchy hierarchy)
    {
        await using var content = await workspace.Uploads.OpenAsync(upload.Id);
        try
        {
            var targets = await Task.Run(() =>
                TargetFile.Read(content, upload.FileName, hierarchy, workspace.Limits.Files)
            );
            return [.. targets.Select(target => new BudgetLine(target.Series, target.Period, target.Value))];
        }
        catch (InputException)
        {
            return null;
        }
    }

    /// <summary>What a file is set against. The outlook is null until there is a forecast.</summary>
    private sealed record Yardstick(Hierarchy Hierarchy, CostSense Sense, OutlookFigures? Outlook);
}
