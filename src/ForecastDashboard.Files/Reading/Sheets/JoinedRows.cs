using ForecastDashboard.Files.Reading.Lines;
using ForecastDashboard.Files.Reading.Values;

namespace ForecastDashboard.Files.Reading.Sheets;

/// <summary>The rows of several sheets or blocks as one list, in which the rows that they share are one.</summary>
internal sealed class JoinedRows
{
    private readonly LinkedList<OutlineRow> _rows = [];
    private readonly Dictionary<string, LinkedListNode<OutlineRow>> _byKey = [];

    public IEnumerable<OutlineRow> All => _rows;

    /// <summary>Places the rows of an outline, whose namesakes are told apart by their order.</summary>
    public IEnumerable<(OutlineRow Own, OutlineRow Joined)> Place(List<OutlineRow> outline) =>
        Place(Labels.Distinguish(outline.Select(row => Labels.Fold(row.Label))).Zip(outline));

    /// <summary>Pairs each row with the joined one of its key. A new one goes after the row that it follows.</summary>
    public IEnumerable<(OutlineRow Own, OutlineRow Joined)> Place(IEnumerable<(string Key, OutlineRow Row)> rows)
    {
        LinkedListNode<OutlineRow>? previous = null;
        foreach (var (key, row) in rows)
        {
            if (!_byKey.TryGetValue(key, out var node))
            {
                var empty = row with { Lines = [] };
                _byKey[key] = node = previous is null ? _rows.AddFirst(empty) : _rows.AddAfter(previous, empty);
            }

            previous = node;
            yield return (row, previous.Value);
        }
    }
}
