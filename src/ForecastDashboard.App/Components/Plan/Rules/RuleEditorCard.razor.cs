using ForecastDashboard.Analysis.Planning.Rules;
using ForecastDashboard.Analysis.Planning.Scenarios;
using ForecastDashboard.App.Components.Kit;
using ForecastDashboard.Engine;
using ForecastDashboard.Files.Reading;
using ForecastDashboard.Workspace.UseCases;
using Microsoft.AspNetCore.Components.Forms;

namespace ForecastDashboard.App.Components.Plan.Rules;

public sealed partial class RuleEditorCard
{
    private IReadOnlyList<string> _lines = [];
    private string? _fileProblem;
    private bool _isFormula;
    private bool _isOwn;
    private string _formula = "";
    private string _line = "";
    private string _driver = "";
    private string _per = "";
    private string _rate = "";

    private string Scenario => _isOwn ? ScenarioName : PlanBook.Baseline;

    /// <summary>Puts a rule's text in the formula field. Saving it replaces the rule for the same line.</summary>
    public void Edit(string text)
    {
        _isFormula = true;
        _formula = text;
        _isOwn = View.RulesOnShow().Exists(rule => rule.Text == text && rule.Scenario != PlanBook.Baseline);
        AcknowledgePlan();
        StateHasChanged();
    }

    protected override void Build() => _lines = RuleEditor.LineNames(View.Hierarchy);

    private string TextOfRule()
    {
        if (_isFormula)
            return _formula.Trim();
        if (_line == "" || _driver == "")
            throw new InputException("Choose a line, and the line that it follows.");
        return RuleText.Follows(_line, _driver, _rate, _per == "" ? null : [_per]);
    }

    private Proposal Propose()
    {
        var text = TextOfRule();
        if (RuleEditor.Check(text, View.Hierarchy, View.RulesOnShow()) is { } error)
            throw new InputException(error.Message);
        return new(Book.Putting(Rule.From(text, View.Hierarchy) with { Scenario = Scenario }));
    }

    private async Task SaveRuleAsync()
    {
        await PutAsync(Propose(), "");
        _formula = "";
        _line = "";
        _rate = "";
        _fileProblem = null;
    }

    private async Task UploadAsync(IBrowserFile file)
    {
        try
        {
            if (file.Size > RulesFile.MaxBytes)
                throw new InputException(
                    $"It is larger than {RulesFile.MaxMegabytes} MB. A rules file is text, with one rule a line."
                );
            using var content = new MemoryStream();
            await using (var stream = file.OpenReadStream(RulesFile.MaxBytes))
                await stream.CopyToAsync(content);

            content.Position = 0;
            var hierarchy = View.Hierarchy;
            using var data = DataFile.Open(content, file.Name);
            var rules = await Task.Run(() => RulesFile.Read(data, hierarchy));
            if (rules.Count == 0)
                throw new InputException("It has no rule. Write one a line, as in: Materials follows Sales.");
            await SaveAsync(Book.Putting([.. rules.Select(rule => rule with { Scenario = Scenario })]));
            _fileProblem = null;
            Snackbar.Add($"Rules saved from {file.Name}: {rules.Count}.");
        }
        catch (InputException refused)
        {
            _fileProblem = $"Nothing was taken from {file.Name}. {View.Numbers.Say(refused.Problem)}";
        }
        catch (Exception failure) when (BrowserUpload.WasInterrupted(failure))
        {
            _fileProblem = $"{file.Name} did not arrive in full. Close it in other programs, and choose it again.";
        }
    }
}
