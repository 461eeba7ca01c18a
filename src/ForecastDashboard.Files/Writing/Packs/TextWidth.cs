namespace ForecastDashboard.Files.Writing.Packs;

/// <summary>
/// Estimates the room that a text takes, with no font at hand. Widths are in ems, and are those of a wide face such as
/// Verdana, since a template or a reader's computer may bring one.
/// </summary>
internal static class TextWidth
{
    /// <summary>The width of a digit, and about that of a letter.</summary>
    public const double Letter = 0.64;

    /// <summary>The room for the bracket that closes a negative number.</summary>
    public const double Bracket = 0.42;

    /// <summary>How much wider bold type is.</summary>
    public const double Bolder = 1.12;

    private const double Capital = 0.74;
    private const double Narrow = 0.37;

    /// <summary>East Asian scripts, from here on, take a whole em.</summary>
    private const char FirstWideCharacter = '\u2E80';

    public static double Of(string text) => text.Sum(Of);

    public static double OfLongestWord(string text) => text.Split(' ').Max(Of);

    /// <summary>The text broken between words into lines of this width. A longer word has a line to itself.</summary>
    public static List<string> Wrap(string text, double width)
    {
        List<string> lines = [];
        foreach (var word in text.Split(' '))
        {
            if (lines.Count > 0 && Of(lines[^1]) + Narrow + Of(word) <= width)
                lines[^1] += $" {word}";
            else
                lines.Add(word);
        }

        return lines;
    }

    /// <summary>How many lines it fills, where a word that is too long for one is broken too.</summary>
    public static int LinesOf(string text, double width) =>
        Wrap(text, width).Sum(line => Math.Max(1, (int)Math.Ceiling(Of(line) / width)));

    private static double Of(char letter) =>
        letter switch
        {
            >= FirstWideCharacter or '%' or 'm' or 'w' => 0.97,
            ' ' or ',' or '.' or ':' or '(' or ')' or '-' or 'i' or 'j' or 'l' or 't' or 'f' or 'r' => Narrow,
            _ when char.IsUpper(letter) => Capital,
            _ => Letter,
        };
}
