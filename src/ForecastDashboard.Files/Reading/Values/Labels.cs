using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;

namespace ForecastDashboard.Files.Reading.Values;

/// <summary>Tidies the text of labels and headings.</summary>
internal static partial class Labels
{
    /// <summary>The label as it is shown: single spaces, no invisible marks, and without the apostrophe that keeps it from being a formula.</summary>
    public static string Tidy(ReadOnlySpan<char> text)
    {
        text = text.Trim();
        if (text is ['\'', ..] && text.TrimStart('\'') is ['=' or '+' or '-' or '@' or '\t' or '\r', ..])
            text = text[1..];

        var tidy = new StringBuilder(text.Length);
        foreach (var c in text)
        {
            if (c is '\u200B' or '\uFEFF' or '\u200E' or '\u200F' or '\u00AD' or '\u2060')
                continue;
            if (!char.IsWhiteSpace(c) && !char.IsControl(c))
                tidy.Append(c);
            else if (tidy.Length > 0 && tidy[^1] != ' ')
                tidy.Append(' ');
        }

        return Normalize(tidy.ToString().TrimEnd(), NormalizationForm.FormC);
    }

    /// <summary>In lower case and without accents, for matching words.</summary>
    public static string Fold(ReadOnlySpan<char> text)
    {
        var lower = text.ToString().ToLowerInvariant();
        return Ascii.IsValid(lower)
            ? lower
            : string.Concat(
                Normalize(lower, NormalizationForm.FormKD)
                    .Where(c =>
                        char.GetUnicodeCategory(c) is not (UnicodeCategory.NonSpacingMark or UnicodeCategory.Format)
                    )
            );
    }

    /// <summary>The folded words, one space apart: "fiscal_Year" and "FiscalYear" give "fiscal year".</summary>
    public static string Plain(string text) => Gaps().Replace(Fold(Humps().Replace(text, " ")), " ").Trim();

    public static bool Same(string a, string b) => Tidy(a).Equals(Tidy(b), StringComparison.OrdinalIgnoreCase);

    /// <summary>Makes names differ, by numbering the later ones of a kind.</summary>
    public static string[] Distinguish(IEnumerable<string> names)
    {
        var taken = new HashSet<string>(StringComparer.OrdinalIgnoreCase);
        var counts = new Dictionary<string, int>(StringComparer.OrdinalIgnoreCase);
        return
        [
            .. names.Select(name =>
            {
                var unique = name;
                while (!taken.Add(unique))
                    unique = FormattableString.Invariant(
                        $"{name} ({counts[name] = counts.GetValueOrDefault(name, 1) + 1})"
                    );
                return unique;
            }),
        ];
    }

    private static string Normalize(string text, NormalizationForm form) =>
        Ascii.IsValid(text)
            ? text
            : string.Concat(text.EnumerateRunes().Where(rune => rune.Value is not (0xFFFE or 0xFFFF))).Normalize(form);

    [GeneratedRegex(@"(?<=\p{Ll})(?=\p{Lu})")]
    private static partial Regex Humps();

    [GeneratedRegex(@"[^\p{L}\p{N}%#$€£]+")]
    private static partial Regex Gaps();
}
