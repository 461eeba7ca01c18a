using System.Text.RegularExpressions;
using ForecastDashboard.App.Components.Kit;
using ForecastDashboard.Files;
using Microsoft.AspNetCore.Components;

namespace ForecastDashboard.App.Components.Import;

/// <summary>A part of the Import screen.</summary>
public abstract partial class ImportPart : ComponentBase
{
    [CascadingParameter] private protected ImportSession Session { get; set; } = null!;

    [Inject] private protected Preferences Preferences { get; set; } = null!;

    private protected ReadOptions Options => Session.Options;

    /// <summary>Amounts as the file has them, with no currency or scale.</summary>
    private protected Numbers Numbers => new(new DisplaySettings(), Preferences.Locale, Preferences.Presenting);

    private protected Task Set(Func<ReadOptions, ReadOptions> change) => Session.ChangeAsync(change);

    /// <summary>A reader's message as a sentence for the screen, which has controls where the command line has options.</summary>
    private protected string Sentence(string message)
    {
        message = OptionName().Replace(message, "");
        if (Preferences.Presenting) message = Difference().Replace(message, Numbers.Mask);
        return message is [var first, .. var rest] ? char.ToUpperInvariant(first) + rest : message;
    }

    [GeneratedRegex(@" \(--[a-z][-a-z, ]*\)")]
    private static partial Regex OptionName();

    [GeneratedRegex(@"(?<=\), by (up to )?)-?[0-9][0-9,]*(\.[0-9]+)?")]
    private static partial Regex Difference();
}
