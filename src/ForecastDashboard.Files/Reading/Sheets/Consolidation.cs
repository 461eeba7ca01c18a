using ForecastDashboard.Files.Reading.Discovery;
using ForecastDashboard.Files.Reading.Lines;
using ForecastDashboard.Files.Reading.Values;

namespace ForecastDashboard.Files.Reading.Sheets;

/// <summary>
/// Takes the statement of the whole group out of those of its entities, so that it does not count twice.
/// </summary>
internal static class Consolidation
{
    /// <summary>How far a consolidated statement may be from the sum of the others, as eliminations put it.</summary>
    private const double MaxEliminations = 0.25;

    private const double MaxRoundingShare = 1e-3;

    /// <summary>The name of the statement that is the sum of the others; null where none is.</summary>
    public static string? WholeAmong(IReadOnlyList<(string Name, double Size)> statements)
    {
        var whole = statements.MaxBy(statement => statement.Size);
        var miss = Math.Abs((statements.Sum(statement => statement.Size) / whole.Size) - 2);
        var isWhole = Lexicon.IsConsolidated(whole.Name)
            ? miss < MaxEliminations
            : statements.Count > 2 && miss < MaxRoundingShare;
        return isWhole ? whole.Name : null;
    }

    /// <summary>What the group states beyond its entities is kept as one more, so that its figures stand.</summary>
    public static StatedLines Apply(StatedLines stated, FindingList findings)
    {
        var table = stated.Table;
        var entities = table.Lines.Where(line => !line.IsPercent).GroupBy(line => line.Labels[^1]).ToList();
        var sizes = entities.ConvertAll(lines => (lines.Key, lines.Sum(line => line.Size)));
        var whole =
            entities.Count < 2
                ? null
                : WholeAmong(sizes) ?? entities.Find(lines => Lexicon.IsConsolidated(lines.Key))?.Key;
        if (whole is null)
            return stated;

        var rows = table.JoinedOutline?.ConvertAll(row => row.Lines)
            ?? [.. table.Lines.GroupBy(line => Labels.Key(line.Labels[..^1])).Select(lines => lines.ToList())];
        var cell = table.Lines.Find(line => line.Labels[^1] == whole)!.Cell;
        var rests = rows.ConvertAll(lines => TakeOut(whole, lines, table.Periods));
        var differs = rests.Exists(rest => rest.IsBeyondRounding);
        foreach (var (lines, (rest, _)) in rows.Zip(rests).Where(row => row.Second.Line is not null))
        {
            if (differs || lines.Count == 0)
                lines.Add(rest!);
        }

        var outcome = differs
            ? $"What it has beyond them, such as eliminations, is kept as \"{Mismatches.Unallocated}\"."
            : "It is not counted twice.";
        findings.Add(
            new(FindingKind.Subtotal, $"{Words.Quote(whole)} is the total of the others. {outcome}", cell, differs)
        );
        return stated with { Table = table with { Lines = [.. rows.SelectMany(lines => lines)] } };
    }

    /// <summary>
    /// Removes the whole's line from a row, and gives what it has beyond the others. A ratio has nothing.
    /// </summary>
    private static (Line? Line, bool IsBeyondRounding) TakeOut(string whole, List<Line> lines, int periods)
    {
        if (lines.Find(line => line.Labels[^1] == whole) is not { } total)
            return default;
        lines.Remove(total);
        string[] labels = [.. total.Labels[..^1], Mismatches.Unallocated];
        if (total.IsPercent || total.Labels.Any(Lexicon.IsRatio))
            return lines.Count == 0
                ? (new Line(labels, total.Values, total.Cell) { IsPercent = total.IsPercent }, false)
                : default;

        var parts = Sums.Of(lines, periods);
        double[] rest = [.. total.Values.Zip(parts, (own, sum) => Rounding.Difference(own, Sums.OrZero(sum)))];
        var tolerance = Math.Min(1, Rounding.Unit(total.Values)) * (lines.Count + 1) / 2;
        return (new Line(labels, rest, total.Cell), rest.Any(value => Math.Abs(value) > tolerance));
    }
}
