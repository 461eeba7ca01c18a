using ForecastDashboard.Engine.Models;
using ForecastDashboard.Files.Reading.Layouts;
using ForecastDashboard.Files.Reading.Lines;
using ForecastDashboard.Files.Reading.Values;

namespace ForecastDashboard.Files.Reading.Discovery;

/// <summary>What the labels of key columns say before any total is looked for.</summary>
internal static class KeyLabels
{
    /// <summary>
    /// Takes off footnote marks, and folds a column of codes into the column of names that matches it one to one.
    /// </summary>
    public static LineTable Tidy(LineTable table, Layout layout, ReadContext context)
    {
        if (Outline.FootnoteMarks(layout) is { Count: > 0 } marks)
            table.Lines.ForEach(line =>
                line.Labels = Array.ConvertAll(line.Labels, label => Outline.WithoutMarks(label, marks))
            );
        if (layout.Level is not null || table.Columns.Any(Lexicon.IsParent))
            return table;

        int Count(Func<Line, string> label) => table.Lines.DistinctBy(label).Count();
        bool IsCodes(int column) =>
            Labels.Plain(table.Columns[column]).Split(' ') is [_, .., "code" or "id"]
            || table.Lines.TrueForAll(line =>
                line.Labels[column] == ""
                || (line.Labels[column].Any(char.IsAsciiDigit) && Labels.IsCode(line.Labels[column]))
            );
        for (var code = table.Columns.Length - 1; code >= 0 && table.Columns.Length > 1; code--)
        {
            if (
                context.Names(table.Columns[code])
                || !IsCodes(code)
                || Count(line => line.Labels[code]) is var count && count < 2
            )
                continue;
            var name = new[] { code + 1, code - 1 }.FirstOrDefault(
                other =>
                    other >= 0
                    && other < table.Columns.Length
                    && !IsCodes(other)
                    && Count(line => line.Labels[other]) == count
                    && Count(line => $"{line.Labels[code]}\n{line.Labels[other]}") == count,
                -1
            );
            if (name < 0)
                continue;

            var isOutline = table.Lines.Exists(line => line.Labels[code].Contains('.'));
            foreach (var line in table.Lines)
                line.Labels =
                [
                    .. line
                        .Labels.Select(
                            (label, column) =>
                                column == name && isOutline ? $"{line.Labels[code]} {label}".Trim() : label
                        )
                        .Where((_, column) => column != code),
                ];
            context.Findings.Note(
                FindingKind.SetAside,
                null,
                $"The column {Words.Quote(table.Columns[code])} only numbers the labels of "
                    + $"{Words.Quote(table.Columns[name])}, so it makes no level of its own."
            );
            table = table with { Columns = [.. table.Columns.Where((_, column) => column != code)] };
        }

        // A code for each series, or a letter that grades it, adds nothing where crossed keys tell the series apart.
        for (var extra = table.Columns.Length - 1; extra >= 0 && table.Columns.Length > 2; extra--)
        {
            var isSerial = IsCodes(extra) && Count(line => line.Labels[extra]) == table.Lines.Count;
            var isGrade =
                Labels.Plain(table.Columns[extra]) is "status" or "symbol" or "quality"
                && table.Lines.TrueForAll(line => line.Labels[extra].Length <= 1);
            string[] Without(string[] all) => [.. all[..extra], .. all[(extra + 1)..]];
            if (
                context.Names(table.Columns[extra])
                || !(isSerial || isGrade)
                || Count(line => string.Join('\n', Without(line.Labels))) < table.Lines.Count
            )
                continue;
            if (
                isSerial
                && StructureGuess
                    .Of(Without(table.Columns), table.Lines.ConvertAll(line => Without(line.Labels)))
                    .Dimensions.Count < 2
            )
                continue;

            context.Findings.Note(
                FindingKind.SetAside,
                null,
                $"The column {Words.Quote(table.Columns[extra])} does not tell series apart, and was left out."
            );
            table.Lines.ForEach(line => line.Labels = Without(line.Labels));
            table = table with { Columns = Without(table.Columns) };
        }

        return table;
    }

    /// <summary>
    /// Whether two key columns are a statement's sections and their lines. A label may repeat, but most pairs of labels
    /// are absent.
    /// </summary>
    public static bool IsStatementInSections(LineTable table) =>
        table is { Columns.Length: 2, Lines.Count: <= 1000 }
        && table.Lines.Count
            < 0.6
                * table.Lines.DistinctBy(line => line.Labels[0]).Count()
                * table.Lines.DistinctBy(line => line.Labels[1]).Count()
        && table.Lines.Exists(line => line.Labels.Any(label => Lexicon.IsResult(label)))
        && !table.Lines.Exists(line => line.Labels.Contains(Engine.Series.All));

    /// <summary>Says so where a total would add income to costs that have the same sign.</summary>
    public static void CheckSides(LineTable table, FindingList findings)
    {
        bool IsOpposed(int column) =>
            table.Lines.Select(line => line.Labels[column]).Distinct().Take(31).ToList() is { Count: <= 30 } labels
            && labels.Exists(Lexicon.IsAllIncome)
            && labels.Exists(Lexicon.IsAllCosts);
        if (
            Enumerable.Range(0, table.Columns.Length).FirstOrDefault(IsOpposed, -1) is >= 0 and var at
            && table.Lines.TrueForAll(line => !(line.Values.Where(double.IsFinite).Sum() < 0))
        )
            findings.Warn(
                FindingKind.Assumption,
                table.Lines[0].Cell,
                $"{Words.Quote(table.Columns[at])} has both income and costs, and the total adds them.",
                Advice.ToSet("To subtract the costs, write a formula", nameof(ReadOptions.Formulas))
            );
    }

    /// <summary>Whether a table is a collection of series, each under a code and with a span of its own.</summary>
    public static bool IsList(LineTable table, Layout layout) =>
        table.Columns is [var key]
        && Labels.Plain(key) is "series" or "series id" or "unique id" or "id" or "ticker" or "symbol"
        && layout is { Kind: TableLayout.Long, Level: null }
        && table.Lines.Count >= 20
        && table.Lines.Count(line => double.IsNaN(line.Values[0])) * 2 > table.Lines.Count;
}
