using ForecastDashboard.Files.Reading.Lines;

namespace ForecastDashboard.Files.Reading.Deliveries;

/// <summary>A working copy of the saved lines, long enough for a delivery's periods too.</summary>
internal sealed class Books
{
    private readonly Actuals _saved;
    private readonly Dictionary<string, LinkedListNode<ActualsRow>> _byKey = [];
    private readonly LinkedList<ActualsRow> _rows = [];

    public Books(SavedHistory saved, Period first, Period last)
    {
        _saved = saved.Actuals;
        First = first < saved.Hierarchy.First ? first : saved.Hierarchy.First;
        Last = last > saved.Hierarchy.Last ? last : saved.Hierarchy.Last;
        EngineLimits.Require(
            (long)Periods * _saved.Rows.Count,
            EngineLimits.Values,
            "series times periods",
            "Check the file for a mistyped date."
        );

        foreach (var row in _saved.Rows)
        {
            var widened = Enumerable.Repeat(double.NaN, Periods).ToArray();
            row.Values.CopyTo(widened, _saved.First - First);
            Sums.AddKnown(widened, 1, RowFor(row.Labels, after: null));
        }
    }

    public Period First { get; }

    public Period Last { get; }

    public int Periods => Last - First + 1;

    public IEnumerable<ActualsRow> Rows => _rows;

    /// <summary>The values of the row with these labels. One that is new goes after the row named, or last.</summary>
    public double[] RowFor(IReadOnlyList<string> labels, IReadOnlyList<string>? after)
    {
        var key = Spelling.RowKey(labels);
        if (_byKey.TryGetValue(key, out var known))
            return known.Value.Values;

        var row = new ActualsRow(labels, [.. Enumerable.Repeat(double.NaN, Periods)]);
        var previous = after is null ? null : _byKey.GetValueOrDefault(Spelling.RowKey(after));
        _byKey[key] = previous is null ? _rows.AddLast(row) : _rows.AddAfter(previous, row);
        return row.Values;
    }

    /// <summary>The actuals, which share these rows' arrays.</summary>
    public Actuals ToActuals() => _saved with { First = First, Rows = [.. _rows] };
}
