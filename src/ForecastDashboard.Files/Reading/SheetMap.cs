using ForecastDashboard.Files.Reading.Cells;
using ForecastDashboard.Files.Reading.Layouts;
using ForecastDashboard.Files.Reading.Lines;

namespace ForecastDashboard.Files.Reading;

internal enum CellRole
{
    SetAside,
    Heading,
    Period,
    Key,
    Value,
    Subtotal,
}

/// <summary>What each cell of a sheet was taken for, and what else could have been chosen.</summary>
/// <param name="layout">Where the table's parts are.</param>
/// <param name="reader">Which line each value cell feeds.</param>
/// <param name="roles">The role of each line as it was first read.</param>
internal sealed class SheetMap(Layout layout, LineReader reader, CellRole[] roles)
{
    public Grid Grid => layout.Grid;

    public TableLayout Layout => layout.Kind;

    public Offer Offer => layout.Offer;

    /// <summary>The first header row, counted from 1; null where the table has no header.</summary>
    public int? HeaderRow => layout.HeaderRows.Count > 0 ? layout.HeaderRows[0] + 1 : null;

    public string? PeriodColumn =>
        layout.Stamps.Columns.Count > 0 ? string.Join('+', layout.Stamps.Columns.Select(column => column.Name)) : null;

    public IReadOnlyList<int> HeaderRows => layout.HeaderRows;

    /// <summary>The columns that say what each row is.</summary>
    public IEnumerable<int> LabelColumns =>
        layout.Stamps.Columns.Select(period => period.Column).Union(layout.Keys.Select(key => key.Column)).Order();

    /// <summary>The frequency of the file's own periods.</summary>
    public required Frequency Finest { get; init; }

    /// <summary>The first cell with a label in a key column; null where there is none.</summary>
    public CellAddress? CellOf(string column, string label)
    {
        var key = layout.Keys.Find(known => known.Name == column);
        var place = key is null ? -1 : Array.IndexOf(key.Codes, key.Labels.IndexOf(label));
        return place < 0 ? null : Grid.At(layout.Rows[place], key!.Column);
    }

    public CellRole RoleOf(int row, int column)
    {
        var value = layout.Values.FindIndex(known => known.Column == column || known.Credit == column);
        var isKey =
            layout.DepthColumn == column
            || layout.OutlineColumns.Contains(column)
            || layout.Keys.Exists(key => key.Column == column);
        var isPeriod = layout.Stamps.Columns.Any(period => period.Column == column);
        if (layout.HeaderRows.Contains(row))
        {
            if (value >= 0)
                return layout.Kind switch
                {
                    TableLayout.Across => CellRole.Period,
                    TableLayout.Down => CellRole.Key,
                    _ => CellRole.Heading,
                };
            return isKey || isPeriod ? CellRole.Heading : CellRole.SetAside;
        }

        var at = layout.Rows.BinarySearch(row);
        if (at < 0)
            return isKey && row < layout.Rows[^1] && layout.HeadingRows.Contains(row)
                ? CellRole.Heading
                : CellRole.SetAside;
        if (value >= 0)
            return reader.IsRead(at, value) ? roles[reader.LineAt(at, value)] : CellRole.SetAside;
        if (isKey)
            return CellRole.Key;
        return isPeriod ? CellRole.Period : CellRole.SetAside;
    }
}
