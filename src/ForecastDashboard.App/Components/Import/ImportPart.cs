using ForecastDashboard.App.Components.Kit;
using ForecastDashboard.Engine;
using ForecastDashboard.Files.Reading;
using ForecastDashboard.Workspace;
using Microsoft.AspNetCore.Components;

namespace ForecastDashboard.App.Components.Import;

/// <summary>A part of the Import screen.</summary>
public abstract class ImportPart : ComponentBase
{
    [CascadingParameter]
    private protected ImportSession Session { get; set; } = null!;

    [Inject]
    private protected Preferences Preferences { get; set; } = null!;

    private protected ReadOptions Options => Session.Options;

    /// <summary>Amounts as the file has them, with no currency or scale.</summary>
    private protected Numbers Numbers => new(new DisplaySettings(), Preferences.Locale, Preferences.Presenting);

    /// <summary>What was typed in a field; null where it was left empty, so that the choice is guessed.</summary>
    private protected static string? Given(string? text) => string.IsNullOrWhiteSpace(text) ? null : text.Trim();

    private protected Task Set(Func<ReadOptions, ReadOptions> change) => Session.ChangeAsync(change);

    /// <summary>
    /// A problem as a sentence for this screen, which has controls where the command line has options.
    /// </summary>
    /// <param name="problem">What to say.</param>
    /// <param name="hasButton">Whether a button beside it offers the remedy, which then needs no words.</param>
    private protected string Sentence(Problem problem, bool hasButton = false)
    {
        var advice = problem.Remedy switch
        {
            null => null,
            _ when hasButton => null,
            { Settings.Count: > 0 } remedy => $"{remedy.Advice} under \"How it is read\"",
            var remedy => remedy.Advice,
        };
        var cause = Numbers.Say(problem.Cause);
        return problem.Sentence(
            problem.Place is null && cause != "" ? char.ToUpperInvariant(cause[0]) + cause[1..] : cause,
            advice
        );
    }
}
