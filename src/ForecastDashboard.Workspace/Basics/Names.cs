using System.Text;

namespace ForecastDashboard.Workspace.Basics;

internal static class Names
{
    public const int MaxLength = 200;

    /// <summary>A name that someone typed, on one line.</summary>
    public static string Require(string name, string what)
    {
        var clean = OneLine(name);
        if (clean.Length == 0)
            throw new InputException($"Give the {what} a name.");
        EngineLimits.Require(clean.Length, MaxLength, "the length of a name", "Shorten it.");
        return clean;
    }

    /// <summary>
    /// A name that came from elsewhere, cut to fit. The end is kept, since a file's extension is there.
    /// </summary>
    public static string Fit(string name) => OneLine(name.Length > MaxLength ? name[^MaxLength..] : name);

    /// <summary>"1 data set", "2 data sets".</summary>
    public static string Count(int count, string what) =>
        FormattableString.Invariant($"{count:N0} {what}{(count == 1 ? "" : "s")}");

    // Going by runes also replaces half of a surrogate pair, which PostgreSQL refuses as it does NUL.
    private static string OneLine(string text)
    {
        var letters = text.EnumerateRunes().Select(rune => Rune.IsControl(rune) ? " " : rune.ToString());
        return string.Concat(letters).Trim();
    }
}
