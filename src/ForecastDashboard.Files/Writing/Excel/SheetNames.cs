using System.Text;

namespace ForecastDashboard.Files.Writing.Excel;

/// <summary>Gives a workbook's sheets names that Excel accepts, each different from those before it.</summary>
internal sealed class SheetNames
{
    private const int MaxLength = 31;

    /// <summary>An apostrophe would have to be doubled in every reference to the sheet.</summary>
    private const string Forbidden = "[]:*?/\\'";

    /// <summary>Excel keeps "History" for itself.</summary>
    private readonly HashSet<string> _taken = new(StringComparer.OrdinalIgnoreCase) { "History" };

    public string Take(string wanted)
    {
        var name = Fit(wanted, MaxLength);
        for (var copy = 2; !_taken.Add(name); copy++)
        {
            var suffix = FormattableString.Invariant($" ({copy})");
            name = Fit(wanted, MaxLength - suffix.Length) + suffix;
        }

        return name;
    }

    private static string Fit(string wanted, int length)
    {
        var name = new StringBuilder();
        foreach (var letter in wanted.EnumerateRunes())
        {
            if (name.Length + letter.Utf16SequenceLength > length)
                break;
            name.Append(IsAllowed(letter) ? letter.ToString() : " ");
        }

        var trimmed = name.ToString().Trim();
        return trimmed == "" ? "Sheet" : trimmed;
    }

    private static bool IsAllowed(Rune letter) =>
        !Rune.IsControl(letter)
        && letter.Value is not (0xFFFE or 0xFFFF)
        && !Forbidden.Contains(letter.ToString(), StringComparison.Ordinal);
}
