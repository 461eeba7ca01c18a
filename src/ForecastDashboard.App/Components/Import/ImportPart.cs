using System.Text.RegularExpressions;
using ForecastDashboard.App.Components.Kit;
using ForecastDashboard.Engine;
using ForecastDashboard.Files.Reading;
using ForecastDashboard.Workspace;
using Microsoft.AspNetCore.Components;

namespace ForecastDashboard.App.Components.Import;

/// <summary>A part of the Import screen.</summary>
public abstract partial class ImportPart : ComponentBase
{
    [CascadingParameter]
    private protected ImportSession Session { get; set; } = null!;

    [Inject]
    private protected Preferences Preferences { get; set; } = null!;

    private protected ReadOptions Options => Session.Options;

    /// <summary>Amounts as the file has them, with no currency or scale.</summary>
    private protected Numbers Numbers => new(new DisplaySettings(), Preferences.Locale, Preferences.Presenting);

    private protected Task Set(Func<ReadOptions, ReadOptions> change) => Session.ChangeAsync(change);

    /// <summary>A reader's message as a sentence for the screen, which has controls where the command line has options.</summary>
    /// <param name="message">What the command line would print.</param>
    /// <param name="hasButton">Whether a button beside it offers the remedy, which then needs no words.</param>
    private protected string Sentence(string message, bool hasButton = false)
    {
        message = hasButton
            ? Remedy().Replace(message, ".")
            : SaySo().Replace(message, "change it under \"How it is read\"");
        message = OptionName().Replace(message, "");
        if (Preferences.Presenting)
            message = Difference().Replace(message, Numbers.Mask);
        return message is [var first, .. var rest] ? char.ToUpperInvariant(first) + rest : message;
    }

    [GeneratedRegex(@" \(--[a-z][-a-z, ]*\)")]
    private static partial Regex OptionName();

    [GeneratedRegex(@"(say so|name it|name the encoding)(?= \(--)")]
    private static partial Regex SaySo();

    [GeneratedRegex(@"[.;] [^.;""]* \(--[-a-z, ]*\)\.$")]
    private static partial Regex Remedy();

    [GeneratedRegex(@"(?<=\), by (up to )?)-?[0-9][0-9,]*(\.[0-9]+)?")]
    private static partial Regex Difference();
}
