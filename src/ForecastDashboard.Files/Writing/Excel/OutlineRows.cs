namespace ForecastDashboard.Files.Writing.Excel;

/// <summary>Neighbouring rows that enter a total with one sign, counted from the outline's first.</summary>
internal readonly record struct RowRange(int First, int Last, int Sign);

/// <summary>A series in the outline, with the sign with which it enters its total.</summary>
internal readonly record struct OutlineRow(Series Series, int Depth, int Sign);

/// <summary>
/// Every series once. A tree has each total above its parts. A statement reads from revenue down, with each line's
/// accounts and slices under it. Crossed data is drilled in the order of its dimensions, and the totals that this
/// passes by follow as outlines of their own.
/// </summary>
internal sealed class OutlineRows
{
    private const int NotPlaced = -1;

    private readonly List<OutlineRow> _rows = [];
    private readonly int[] _rowOf;

    public OutlineRows(Hierarchy hierarchy)
    {
        _rowOf = new int[hierarchy.Series.Count];
        Array.Fill(_rowOf, NotPlaced);
        var tops = hierarchy.Structure.HasLines ? hierarchy.Lines.Concat(hierarchy.Series) : hierarchy.Series;
        var terms = hierarchy.Lines.SelectMany(hierarchy.FormulasOf).SelectMany(formula => formula.Parts);
        var subtracted = terms.Where(term => term.Sign < 0).Select(term => term.Series).ToHashSet();
        var waiting = new Stack<OutlineRow>(
            tops.Reverse().Select(series => new OutlineRow(series, 0, subtracted.Contains(series) ? -1 : 1))
        );
        while (waiting.TryPop(out var row))
        {
            if (_rowOf[row.Series.Index] != NotPlaced)
                continue;
            _rowOf[row.Series.Index] = _rows.Count;
            _rows.Add(row);

            // The terms of a formula are lines, which have rows of their own.
            var nested = row.Series.Splits.ElementAtOrDefault(hierarchy.FormulasOf(row.Series).Count);
            foreach (var part in (nested?.Parts ?? []).Reverse())
                waiting.Push(new(part.Series, row.Depth + 1, part.Sign));
        }
    }

    public IReadOnlyList<OutlineRow> Rows => _rows;

    /// <summary>The rows that make up a total by its first definition; none for a leaf.</summary>
    public List<RowRange> PartsOf(Series total)
    {
        List<RowRange> ranges = [];
        foreach (var part in total.Splits.Take(1).SelectMany(split => split.Parts))
        {
            var row = _rowOf[part.Series.Index];
            if (ranges is [.., var previous] && previous.Last == row - 1 && previous.Sign == part.Sign)
                ranges[^1] = previous with { Last = row };
            else
                ranges.Add(new RowRange(row, row, part.Sign));
        }

        return ranges;
    }
}
