using System.Globalization;
using System.Text;

namespace ForecastDashboard.Files.Reading.Values;

/// <summary>Tidies and matches the text of labels and headings.</summary>
internal static class Labels
{
    /// <summary>
    /// The label as it is shown: single spaces, no invisible marks, and without the apostrophe that keeps it from being
    /// a formula.
    /// </summary>
    public static string Tidy(ReadOnlySpan<char> text)
    {
        text = text.Trim();
        if (text is ['\'', ..] && text.TrimStart('\'') is ['=' or '+' or '-' or '@' or '\t' or '\r', ..])
            text = text[1..];

        var tidy = new StringBuilder(text.Length);
        foreach (var character in text)
        {
            if (IsInvisible(character))
                continue;
            if (!char.IsWhiteSpace(character) && !char.IsControl(character))
                tidy.Append(character);
            else
                EndWord(tidy);
        }

        return Normalize(tidy.ToString().TrimEnd(), NormalizationForm.FormC);
    }

    /// <summary>In lower case and without accents, for matching words.</summary>
    public static string Fold(ReadOnlySpan<char> text) => WithoutAccents(text.ToString().ToLowerInvariant());

    /// <summary>The folded words, one space apart: "fiscal_Year" and "FiscalYear" give "fiscal year".</summary>
    public static string Plain(string text)
    {
        var plain = new StringBuilder(text.Length);
        var previous = ' ';
        foreach (var character in WithoutAccents(text))
        {
            var isInWord = char.IsLetter(character) || char.IsNumber(character) || "%#$€£".Contains(character);
            if (!isInWord || (char.IsLower(previous) && char.IsUpper(character)))
                EndWord(plain);
            if (isInWord)
                plain.Append(char.ToLowerInvariant(character));
            previous = character;
        }

        return plain.ToString().TrimEnd();
    }

    public static string[] PlainWords(string text) => Plain(text).Split(' ');

    public static bool Same(string a, string b) => Tidy(a).Equals(Tidy(b), StringComparison.OrdinalIgnoreCase);

    /// <summary>What "north", "North" and "North." have in common.</summary>
    public static string SpellingKey(string label) => Fold(label).TrimEnd('.') is { Length: > 0 } key ? key : label;

    /// <summary>Whether a label is a code, such as A3349335T or NE.EXP, and says nothing to a reader.</summary>
    public static bool IsCode(string label) =>
        !label.Contains(' ') && (label.Any(char.IsAsciiDigit) || (label.Any(char.IsUpper) && !label.Any(char.IsLower)));

    /// <summary>Several labels as one key for a dictionary. No tidy label has a line end in it.</summary>
    public static string Key(IEnumerable<string?> labels) => string.Join('\n', labels);

    /// <summary>
    /// The one name that the user means: the same in any case, or the only one that starts with or holds her words.
    /// </summary>
    /// <returns>Its place, or -1.</returns>
    public static int Find(IReadOnlyList<string> names, string? wanted)
    {
        if (wanted is null)
            return -1;
        var tidy = Tidy(wanted);
        Func<string, bool>[] tests =
        [
            name => name == tidy,
            name => Same(name, tidy),
            name => name.StartsWith(tidy + " ", StringComparison.OrdinalIgnoreCase),
            name => $" {Plain(name)} ".Contains($" {Plain(tidy)} ", StringComparison.Ordinal),
        ];
        foreach (var test in tests)
        {
            if (Enumerable.Range(0, names.Count).Where(i => test(names[i])).ToList() is [var only])
                return only;
        }

        return -1;
    }

    /// <summary>Makes names differ, by numbering the later ones of a kind.</summary>
    public static string[] Distinguish(IEnumerable<string> names)
    {
        var taken = new HashSet<string>(StringComparer.OrdinalIgnoreCase);
        var lastNumbers = new Dictionary<string, int>(StringComparer.OrdinalIgnoreCase);
        var distinct = new List<string>();
        foreach (var name in names)
        {
            var unique = name;
            while (!taken.Add(unique))
            {
                lastNumbers[name] = lastNumbers.GetValueOrDefault(name, 1) + 1;
                unique = FormattableString.Invariant($"{name} ({lastNumbers[name]})");
            }

            distinct.Add(unique);
        }

        return [.. distinct];
    }

    /// <summary>The name of a key column that the file does not name, by its place among so many.</summary>
    public static string ForUnnamedKey(int place, int count) => count == 1 ? "Series" : ForLevel(place + 1);

    public static string ForLevel(int level) => FormattableString.Invariant($"Level {level}");

    private static bool IsInvisible(char character) =>
        character is '\u200B' or '\uFEFF' or '\u200E' or '\u200F' or '\u00AD' or '\u2060';

    private static void EndWord(StringBuilder text)
    {
        if (text.Length > 0 && text[^1] != ' ')
            text.Append(' ');
    }

    private static string WithoutAccents(string text)
    {
        static bool IsMark(char character) =>
            char.GetUnicodeCategory(character) is UnicodeCategory.NonSpacingMark or UnicodeCategory.Format;

        return Ascii.IsValid(text)
            ? text
            : string.Concat(Normalize(text, NormalizationForm.FormKD).Where(character => !IsMark(character)));
    }

    /// <summary>Going through runes replaces broken surrogates, which cannot be normalised.</summary>
    private static string Normalize(string text, NormalizationForm form) =>
        Ascii.IsValid(text)
            ? text
            : string.Concat(text.EnumerateRunes().Where(rune => rune.Value is not (0xFFFE or 0xFFFF))).Normalize(form);
}
