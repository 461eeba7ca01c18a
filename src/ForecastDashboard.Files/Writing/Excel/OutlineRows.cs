using ForecastDashboard.Engine.Hierarchies;

namespace ForecastDashboard.Files.Writing.Excel;

/// <summary>Neighbouring rows that enter a total with one sign, counted from the outline's first.</summary>
internal readonly record struct RowRange(int First, int Last, int Sign);

/// <summary>A series in the outline, with the sign with which it enters the total above it.</summary>
internal readonly record struct OutlineRow(Series Series, int Depth, int Sign);

/// <summary>
/// Every series once, each total above its parts. Crossed data is drilled in the order of its dimensions, and the
/// totals that this passes by follow as outlines of their own.
/// </summary>
internal sealed class OutlineRows
{
    private const int NotPlaced = -1;

    private readonly List<OutlineRow> _rows = [];
    private readonly int[] _rowOf;

    public OutlineRows(Shape shape)
    {
        _rowOf = new int[shape.Count];
        Array.Fill(_rowOf, NotPlaced);
        var waiting = new Stack<OutlineRow>(shape.Series.Reverse().Select(series => new OutlineRow(series, 0, 1)));
        while (waiting.TryPop(out var row))
        {
            if (_rowOf[row.Series.Index] != NotPlaced)
                continue;
            _rowOf[row.Series.Index] = _rows.Count;
            _rows.Add(row);
            var splits = shape.Structure.HasTotal ? row.Series.Splits.Take(1) : row.Series.Splits;
            foreach (var part in splits.SelectMany(split => split.Parts).Reverse())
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
