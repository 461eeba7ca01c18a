namespace ForecastDashboard.Engine.Numerics;

/// <summary>A vector of small whole numbers, or simple fractions of them, holding only its non-zero entries.</summary>
internal sealed class SparseVector : Dictionary<long, double>
{
    public SparseVector AddScaled(SparseVector source, double factor)
    {
        foreach (var (place, weight) in source)
        {
            var sum = this.GetValueOrDefault(place) + (factor * weight);
            if (Math.Abs(sum) > 1e-9)
                this[place] = sum;
            else
                Remove(place);
        }

        return this;
    }
}

/// <summary>Gaussian elimination, one row at a time, to find the rows that earlier ones imply.</summary>
internal sealed class Echelon
{
    private readonly List<(long Pivot, SparseVector Row, SparseVector Origin)> _rows = [];
    private int _count;

    /// <summary>
    /// Null if the row is new. Otherwise the multiples of the rows so far, by their order of adding, that cancel.
    /// </summary>
    public SparseVector? Add(SparseVector row)
    {
        var rest = new SparseVector().AddScaled(row, 1);
        var origin = new SparseVector { [_count++] = 1 };
        foreach (var earlier in _rows)
        {
            if (!rest.TryGetValue(earlier.Pivot, out var value))
                continue;
            var factor = -value / earlier.Row[earlier.Pivot];
            rest.AddScaled(earlier.Row, factor);
            origin.AddScaled(earlier.Origin, factor);
        }

        if (rest.Count == 0)
            return origin;
        _rows.Add((rest.MaxBy(entry => Math.Abs(entry.Value)).Key, rest, origin));
        return null;
    }
}
