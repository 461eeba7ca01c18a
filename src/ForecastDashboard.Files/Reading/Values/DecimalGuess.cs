using ForecastDashboard.Files.Reading.Cells;

namespace ForecastDashboard.Files.Reading.Values;

/// <summary>Decides from all the values of a table whether a point or a comma marks the decimals.</summary>
internal static class DecimalGuess
{
    private const int EnoughVotes = 500;

    /// <summary>Null where no value depends on it.</summary>
    public static DecimalMark? Of(Grid grid, IEnumerable<(int Row, int Column)> cells, FindingList findings)
    {
        var votes = new Votes();
        foreach (var (row, column) in cells)
        {
            if (grid.Kind(row, column) == CellKind.Text)
                votes.Count(grid[row, column], (row, column));
            if (votes.Points + votes.Commas >= EnoughVotes)
                break;
        }

        if (votes.Points + votes.Commas > 0)
            return votes.Commas > votes.Points ? DecimalMark.Comma : DecimalMark.Point;
        if (votes.FirstDoubtful is not { } doubtful)
            return null;

        // Every mark has exactly three digits after it, as in 1,234 or 1.234.
        var text = grid[doubtful.Row, doubtful.Column].ToString();
        var cell = grid.At(doubtful.Row, doubtful.Column);
        var isComma = text.Contains(',');
        if (grid.Separator == ',' && (isComma || votes.HasUngroupedThousands || !votes.HasSmallWhole))
            return DecimalMark.Point;
        if (votes.HasUngroupedThousands && !isComma)
            return DecimalMark.Point;
        if (grid.Separator == ';' || (grid.Separator != ',' && !isComma && votes.HasSmallWhole))
            throw Question(text, cell);

        // Text with no semicolons, whose thousands are grouped by commas, is written the English way.
        var isPlainlyGrouped = isComma && !votes.HasUngroupedThousands;
        Phrase cause = $"{Quoted(text)} was read as {Meaning(text, DecimalMark.Point)}.";
        findings.Add(
            new(FindingKind.Assumption, cause, cell, IsWarning: !isPlainlyGrouped)
            {
                Remedy = Advice.ToSet(
                    "If the file has decimal commas, say so",
                    nameof(ReadOptions.DecimalMark),
                    "comma"
                ),
                Fix = Use("Use decimal commas", DecimalMark.Comma),
            }
        );
        return DecimalMark.Point;
    }

    private static double ValueOf(string text, DecimalMark mark)
    {
        NumberText.Parse(text, mark, out var value);
        return value;
    }

    private static Phrase Quoted(string text) => Words.QuoteAmount(text, ValueOf(text, DecimalMark.Point));

    private static Phrase Meaning(string text, DecimalMark mark) => Phrase.Amount(ValueOf(text, mark), "0.#####");

    private static Answer Use(string text, DecimalMark mark) =>
        new(text, options => options with { DecimalMark = mark });

    private static ReadException Question(string text, CellAddress cell)
    {
        var withPoint = Meaning(text, DecimalMark.Point);
        var withComma = Meaning(text, DecimalMark.Comma);
        var remedy = new Remedy(
            "Choose the decimal mark",
            new Setting(nameof(ReadOptions.DecimalMark), "point"),
            new Setting(nameof(ReadOptions.DecimalMark), "comma")
        );
        return new($"{Quoted(text)} could be {withPoint} or {withComma}, and no other value settles it.", cell, remedy)
        {
            Answers =
            [
                Use($"Decimal point: {withPoint}", DecimalMark.Point),
                Use($"Decimal comma: {withComma}", DecimalMark.Comma),
            ],
        };
    }

    private sealed class Votes
    {
        /// <summary>How many texts are numbers only with a decimal point.</summary>
        public int Points { get; private set; }

        public int Commas { get; private set; }

        /// <summary>The first text that is a different number under each mark.</summary>
        public (int Row, int Column)? FirstDoubtful { get; private set; }

        public bool HasSmallWhole { get; private set; }

        public bool HasUngroupedThousands { get; private set; }

        public void Count(ReadOnlySpan<char> text, (int Row, int Column) cell)
        {
            var fitsPoint = NumberText.Parse(text, DecimalMark.Point, out var withPoint).IsNumber();
            var fitsComma = NumberText.Parse(text, DecimalMark.Comma, out var withComma).IsNumber();
            if (!fitsPoint || !fitsComma)
            {
                Points += fitsPoint ? 1 : 0;
                Commas += fitsComma ? 1 : 0;
            }
            else if (withPoint != withComma)
            {
                FirstDoubtful ??= cell;
            }
            else
            {
                HasSmallWhole |= Math.Abs(withPoint) is > 0 and < 1000;
                HasUngroupedThousands |= Math.Abs(withPoint) >= 1000;
            }
        }
    }
}
