namespace ForecastDashboard.Engine;

/// <summary>
/// Something that is wrong or doubtful in the user's input. Each front end puts it into words for itself.
/// </summary>
/// <param name="Cause">What is wrong, in whole sentences.</param>
/// <param name="Remedy">What to do about it, where that depends on the front end or can stand apart.</param>
public sealed record Problem(Phrase Cause, Remedy? Remedy = null)
{
    /// <summary>Where it is: a file, a cell or a series.</summary>
    public string? Place { get; init; }

    /// <summary>The place, the cause and the remedy, naming no option and no control.</summary>
    public override string ToString() => Sentence(Cause.ToString(), Remedy?.Advice);

    /// <summary>The place, and then a cause and advice that the caller has worded.</summary>
    public string Sentence(string cause, string? advice) =>
        (Place is null ? cause : $"{Place}: {cause}") + (advice is null ? "" : $" {advice}.");
}

/// <summary>What to do about a problem.</summary>
/// <param name="Advice">
/// A sentence without its full stop, which a front end may finish with where the settings are.
/// </param>
/// <param name="Settings">The settings that carry it out.</param>
public sealed record Remedy(string Advice, params IReadOnlyList<Setting> Settings);

/// <summary>
/// A choice that the user can make, which is an option on the command line and a control on a screen.
/// </summary>
/// <param name="Name">The name of its property among the options: <c>Duplicates</c>.</param>
/// <param name="Value">The value to give it, where only one would do.</param>
public sealed record Setting(string Name, string? Value = null);
