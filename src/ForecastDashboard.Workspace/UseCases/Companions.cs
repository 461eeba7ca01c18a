using ForecastDashboard.Analysis.Planning.Rules;
using ForecastDashboard.Files.Reading;
using ForecastDashboard.Files.Reading.Ledgers;
using ForecastDashboard.Workspace.Services;

namespace ForecastDashboard.Workspace.UseCases;

/// <summary>Takes the files that come with actuals and are no part of them: rules, budgets and later actuals.</summary>
internal sealed class Companions(UserWorkspace workspace)
{
    /// <summary>Saves a new data set, with any rules that came with it as its plan.</summary>
    /// <exception cref="InputException">
    /// A rule cannot be used, or the actuals cannot be saved. Nothing is saved.
    /// </exception>
    public async Task<SavedActuals> ImportAsync(ImportRequest request)
    {
        List<Rule> rules = [];
        foreach (var file in request.Reading.Choices.Company?.FilesOf(FileRole.Rules) ?? [])
            rules.AddRange(await RulesInAsync(file, request.Reading));

        var adjustments = request.Adjustments with { Rules = [.. request.Adjustments.Rules, .. rules] };
        return await new Importing(workspace).ImportAsync(request with { Adjustments = adjustments });
    }

    /// <summary>Loads each budget that raises no doubt.</summary>
    /// <returns>The budgets and the later actuals that she has still to look at.</returns>
    public async Task<List<CompanyFile>> LoadBudgetsAsync(Guid dataSetId, IEnumerable<CompanyFile> files)
    {
        List<CompanyFile> waiting = [];
        foreach (var file in files.Where(file => file.Role is FileRole.Budget or FileRole.NextMonth))
        {
            var isWholeBudget = file is { Role: FileRole.Budget, Sheet: null };
            if (!isWholeBudget || !await new VersionLoading(workspace).TryLoadAsync(dataSetId, file.Id))
                waiting.Add(file);
        }

        return waiting;
    }

    private async Task<IReadOnlyList<Rule>> RulesInAsync(CompanyFile file, FileReading reading)
    {
        var fetched = await workspace.SideFileAsync(file.Id, file.Role);
        return fetched.Read(workspace.Limits.Files, data => RulesFile.Read(data, reading.Hierarchy, file.Sheet));
    }
}
