using ForecastDashboard.Files.Reading.Cells;

namespace ForecastDashboard.Files.Reading.Values;

/// <summary>Decides from all the values of a table whether a point or a comma marks the decimals.</summary>
internal static class DecimalGuess
{
    private const int Enough = 500;

    /// <summary>Null where no value depends on it.</summary>
    public static DecimalMark? Of(Grid grid, IEnumerable<(int Row, int Column)> cells, FindingList findings)
    {
        int points = 0,
            commas = 0;
        bool shortWhole = false,
            longWhole = false;
        (int Row, int Column)? doubtful = null;
        foreach (var (row, column) in cells)
        {
            if (grid.Kind(row, column) != CellKind.Text)
                continue;
            var asPoint = NumberText.Parse(grid[row, column], DecimalMark.Point, out var withPoint).IsNumber();
            var asComma = NumberText.Parse(grid[row, column], DecimalMark.Comma, out var withComma).IsNumber();
            if (asPoint != asComma)
                (asPoint ? ref points : ref commas)++;
            else if (asPoint && withPoint != withComma)
                doubtful ??= (row, column);
            else if (asPoint && withPoint != 0)
                (Math.Abs(withPoint) < 1000 ? ref shortWhole : ref longWhole) = true;
            if (points + commas >= Enough)
                break;
        }

        if (points + commas > 0)
            return commas > points ? DecimalMark.Comma : DecimalMark.Point;
        if (doubtful is not var (r, c))
            return null;

        // Every mark has exactly three digits after it, as in 1,234 or 1.234.
        var text = grid[r, c].ToString();
        var isComma = text.Contains(',');
        if (grid.Separator == ',' && (isComma || longWhole || !shortWhole))
            return DecimalMark.Point;
        if (longWhole && !isComma)
            return DecimalMark.Point;
        if (grid.Separator == ';' || (grid.Separator != ',' && !isComma && shortWhole))
            throw Question(text, grid.At(r, c));

        findings.Warn(
            FindingKind.Assumption,
            grid.At(r, c),
            $"{Quoted(text)} was read as {Meaning(text, DecimalMark.Point)}.",
            Advice.ToSet("If the file has decimal commas, say so", nameof(ReadOptions.DecimalMark), "comma"),
            new("Use decimal commas", options => options with { DecimalMark = DecimalMark.Comma })
        );
        return DecimalMark.Point;
    }

    private static Phrase Quoted(string text)
    {
        NumberText.Parse(text, DecimalMark.Point, out var value);
        return Words.QuoteAmount(text, value);
    }

    private static Phrase Meaning(string text, DecimalMark mark)
    {
        NumberText.Parse(text, mark, out var value);
        return Phrase.Amount(value, "0.#####");
    }

    private static ReadException Question(string text, CellAddress cell) =>
        new(
            $"{Quoted(text)} could be {Meaning(text, DecimalMark.Point)} or {Meaning(text, DecimalMark.Comma)}, and no other value settles it.",
            cell,
            new(
                "Choose the decimal mark",
                new Setting(nameof(ReadOptions.DecimalMark), "point"),
                new Setting(nameof(ReadOptions.DecimalMark), "comma")
            )
        )
        {
            Answers =
            [
                new($"Decimal point: {Meaning(text, DecimalMark.Point)}", options =>
                    options with
                    {
                        DecimalMark = DecimalMark.Point,
                    }
                ),
                new($"Decimal comma: {Meaning(text, DecimalMark.Comma)}", options =>
                    options with
                    {
                        DecimalMark = DecimalMark.Comma,
                    }
                ),
            ],
        };
}
