using System.Text.RegularExpressions;

namespace ForecastDashboard.Files.Reading.Cells;

/// <summary>A spreadsheet formula, and how far it was copied from the cell for which it was written.</summary>
internal sealed partial record CellFormula(string Text, int RowShift = 0, int ColumnShift = 0)
{
    private const int MaxCellsInARange = 50_000;

    /// <summary>Its numbers, references and signs; null where it uses anything but arithmetic and SUM.</summary>
    public List<string>? Tokens()
    {
        var compact = Text.Replace(" ", "").TrimStart('=').ToUpperInvariant();
        var tokens = Token().Matches(compact).Select(match => match.Value).ToList();
        return tokens.Count > 0 && tokens.Sum(token => token.Length) == compact.Length ? tokens : null;
    }

    /// <summary>The cells of a reference such as B6 or $B6:B9; null for any other token.</summary>
    public List<(int Row, int Column)>? CellsOf(string token)
    {
        var names = token.Split(':');
        if (Shifted(names[0]) is not { } from || Shifted(names[^1]) is not { } to)
            return null;
        if ((to.Row - from.Row + 1L) * (to.Column - from.Column + 1) is < 1 or > MaxCellsInARange)
            return null;

        var cells = new List<(int Row, int Column)>();
        for (var row = from.Row; row <= to.Row; row++)
        {
            for (var column = from.Column; column <= to.Column; column++)
                cells.Add((row, column));
        }

        return cells;
    }

    /// <summary>
    /// The cells of a formula such as <c>B5-SUM(B6:B9)</c>; null for a formula that does anything else.
    /// </summary>
    public CellTerm[]? AsSum()
    {
        var terms = new List<CellTerm>();
        var bracketSigns = new Stack<int>([1]);
        var sign = 1;
        foreach (var token in Tokens() ?? [])
        {
            if (token is "+" or "-" or ",")
            {
                sign *= token == "-" ? -1 : 1;
                continue;
            }

            var outerSign = sign * bracketSigns.Peek();
            if (token.EndsWith('('))
                bracketSigns.Push(outerSign);
            else if (token == ")" && bracketSigns.Count > 1)
                bracketSigns.Pop();
            else if (CellsOf(token) is { } cells)
                terms.AddRange(cells.Select(cell => new CellTerm(cell.Row, cell.Column, outerSign)));
            else
                return null;
            sign = 1;
        }

        return terms.Count > 0 ? [.. terms] : null;
    }

    /// <summary>A dollar sign keeps a column or a row from moving when the formula is copied.</summary>
    private (int Row, int Column)? Shifted(string name)
    {
        if (CellAddress.Parse(name.Replace("$", "")) is not var (row, column))
            return null;
        row += name.LastIndexOf('$') > 0 ? 0 : RowShift;
        column += name.StartsWith('$') ? 0 : ColumnShift;
        return row >= 0 && column >= 0 ? (row, column) : null;
    }

    [GeneratedRegex(@"SUM\(|\$?[A-Z]{1,3}\$?[0-9]+(:\$?[A-Z]{1,3}\$?[0-9]+)?|[0-9]*\.?[0-9]+(E[-+]?[0-9]+)?|[-+*/(),]")]
    private static partial Regex Token();
}
