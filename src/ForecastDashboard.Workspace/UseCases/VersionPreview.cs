using ForecastDashboard.Analysis.Planning.Budgets;
using ForecastDashboard.Analysis.Statements;
using ForecastDashboard.Files.Reading;

namespace ForecastDashboard.Workspace.UseCases;

/// <summary>Which of a file's amounts have the opposite sign to the actuals.</summary>
internal enum SignFlip
{
    None,
    Costs,
    Income,
    All,
}

/// <summary>Every choice in loading a version. What is null is guessed, or asked.</summary>
internal sealed record VersionChoices
{
    /// <summary>
    /// The sheet, the column of values, and what to do with repeated rows and with totals that disagree.
    /// </summary>
    public ReadOptions Reading { get; init; } = new();

    /// <summary>A budget, or a forecast made elsewhere.</summary>
    public VersionKind? Kind { get; init; }

    public SignFlip? Flip { get; init; }

    /// <summary>What every amount is multiplied by.</summary>
    public double? Scale { get; init; }

    /// <summary>An upload of exchange rates to use in place of the data set's.</summary>
    public Guid? Rates { get; init; }
}

internal sealed record VersionAnswer(string Text, Func<VersionChoices, VersionChoices> Apply);

/// <summary>A doubt that would change the whole version, so that nothing is saved until it is settled.</summary>
internal sealed record VersionQuestion(Problem Problem, IReadOnlyList<VersionAnswer> Answers);

/// <summary>A file as it would be saved, with all that she should know first.</summary>
/// <param name="FileName">The file.</param>
/// <param name="Budget">Its values, under the file's name.</param>
/// <param name="Kind">What it is taken for.</param>
/// <param name="Figures">The same, as the statement would show them.</param>
/// <param name="Findings">What was added up, left out or doubted.</param>
/// <param name="Question">What must be answered first; null if nothing.</param>
internal sealed record VersionPreview(
    string FileName,
    Budget Budget,
    VersionKind Kind,
    LoadedFigures Figures,
    IReadOnlyList<Finding> Findings,
    VersionQuestion? Question
)
{
    /// <summary>Chosen once, so that a double click saves once.</summary>
    public Guid Id { get; } = Guid.NewGuid();

    /// <summary>The sheets of a workbook; none for a text file.</summary>
    public IReadOnlyList<string> Sheets { get; init; } = [];

    /// <summary>"Budget 2026", so that next year's does not replace it.</summary>
    public required string SuggestedName { get; init; }

    /// <exception cref="InputException">It has a question.</exception>
    public void RequireAnswered()
    {
        if (Question is not null)
            throw new InputException(Question.Problem);
    }
}
