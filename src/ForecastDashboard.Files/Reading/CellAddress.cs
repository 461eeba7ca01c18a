using System.Globalization;

namespace ForecastDashboard.Files.Reading;

/// <summary>A cell, with its row and column counted from 0. A text file has no sheet.</summary>
internal readonly record struct CellAddress(string? Sheet, int Row, int Column)
{
    private const int Alphabet = 26;

    /// <summary>The name that a spreadsheet gives it: D14.</summary>
    public string Name => Letters(Column) + (Row + 1).ToString(CultureInfo.InvariantCulture);

    public static string Letters(int column)
    {
        var earlier = column >= Alphabet ? Letters((column / Alphabet) - 1) : "";
        return earlier + (char)('A' + (column % Alphabet));
    }

    /// <summary>Reads a name such as D14.</summary>
    public static (int Row, int Column)? Parse(ReadOnlySpan<char> name)
    {
        var letters = name.IndexOfAnyExceptInRange('A', 'Z');
        if (letters is < 1 or > 3)
            return null;
        if (!int.TryParse(name[letters..], NumberStyles.None, CultureInfo.InvariantCulture, out var row) || row < 1)
            return null;

        var column = 0;
        foreach (var letter in name[..letters])
            column = (column * Alphabet) + (letter - 'A' + 1);
        return (row - 1, column - 1);
    }

    public override string ToString() =>
        Sheet is null
            ? FormattableString.Invariant($"Row {Row + 1}, column {Column + 1} (cell {Name})")
            : $"Sheet \"{Sheet}\", cell {Name}";
}
