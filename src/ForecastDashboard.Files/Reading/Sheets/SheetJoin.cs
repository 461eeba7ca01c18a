using ForecastDashboard.Files.Reading.Discovery;
using ForecastDashboard.Files.Reading.Lines;
using ForecastDashboard.Files.Reading.Values;

namespace ForecastDashboard.Files.Reading.Sheets;

/// <summary>Joins the lines of several sheets into one table.</summary>
internal static class SheetJoin
{
    /// <summary>The key that sheets of the same periods add.</summary>
    public const string SheetColumn = "Sheet";

    /// <summary>Whether two sheets hold the same kind of thing, in the same columns and unit.</summary>
    public static bool AreAlike(StatedLines one, StatedLines other) =>
        (one.Table.First.Frequency, one.Table.First.Calendar)
            == (other.Table.First.Frequency, other.Table.First.Calendar)
        && one.Layout.IsOutline == other.Layout.IsOutline
        && (one.Layout.IsOutline || one.Table.Columns.SequenceEqual(other.Table.Columns))
        && Units.Of(one.Layout) == Units.Of(other.Layout);

    /// <summary>
    /// Whether half the lines of the smaller sheet are on the other, under the same name for their values.
    /// </summary>
    public static bool ShareLines(StatedLines one, StatedLines other)
    {
        var common = one.Table.Lines.Select(line => line.Name).Intersect(other.Table.Lines.Select(line => line.Name));
        return one.Layout.ValueName == other.Layout.ValueName
            && common.Count() * 2 >= Math.Min(one.Table.Lines.Count, other.Table.Lines.Count);
    }

    /// <summary>Whether no period is on two sheets.</summary>
    public static bool AreSuccessive(params IEnumerable<StatedLines> sheets)
    {
        var tables = sheets.Select(sheet => sheet.Table).OrderBy(table => table.First).ToList();
        return tables.Zip(tables.Skip(1)).All(pair => pair.First.First + pair.First.Periods <= pair.Second.First);
    }

    /// <summary>
    /// Sheets of other periods continue each other's lines. Sheets of the same periods add a key, with their names.
    /// </summary>
    public static StatedLines Join(List<StatedLines> sheets)
    {
        var areSuccessive = AreSuccessive(sheets);
        var isOutline = sheets[0].Layout.IsOutline;
        var first = sheets.Min(sheet => sheet.Table.First);
        var periods = sheets.Max(sheet => sheet.Table.First + sheet.Table.Periods) - first;
        var pieces = new Dictionary<(Line Whole, int Offset), (LineTable Table, Line Line)>();
        var rows = new JoinedRows();
        foreach (var sheet in sheets)
        {
            var placed = isOutline ? rows.Place(Outline.Rows(sheet.Table, sheet.Layout)) : rows.Place(KeyedRows(sheet));
            foreach (var (row, joinedRow) in placed)
            {
                var joined = joinedRow.Lines;
                if (row.Lines is not [var piece])
                    continue;
                string[] labels = areSuccessive ? piece.Labels : [.. piece.Labels, sheet.Layout.Grid.Name!];
                if (!areSuccessive || joined.Count == 0)
                    joined.Add(
                        new Line(labels, Sums.Of(Array.Empty<Line>(), periods), piece.Cell)
                        {
                            Source = sheet == sheets[0] ? piece.Source : -1,
                        }
                    );
                Append(piece, sheet.Table.First - first, joined[^1]);
                pieces[(joined[^1], sheet.Table.First - first)] = (sheet.Table, piece);
            }
        }

        CellAddress CellOf(Line line, int offset)
        {
            var start = Enumerable.Range(0, offset + 1).LastOrDefault(earlier => pieces.ContainsKey((line, earlier)));
            return pieces.TryGetValue((line, start), out var piece)
                ? piece.Table.CellOf(piece.Line, offset - start)
                : line.Cell;
        }

        var own = sheets[0].Table;
        var columns = areSuccessive ? own.Columns : Labels.Distinguish([.. own.Columns, SheetColumn]);
        var table = new LineTable(columns, [.. rows.All.SelectMany(row => row.Lines)], first, own.Calendar)
        {
            CellOf = CellOf,
            JoinedOutline = isOutline ? [.. rows.All] : null,
        };
        return sheets[0] with
        {
            Table = table,
            Timeline = sheets.MaxBy(sheet => sheet.Timeline.Latest.Start)!.Timeline,
            IsJoined = true,
            IsByEntity = !areSuccessive,
        };
    }

    private static IEnumerable<(string Key, OutlineRow Row)> KeyedRows(StatedLines sheet) =>
        sheet.Table.Lines.Select(line => (Labels.Key(line.Labels), new OutlineRow("", 0, line.Cell, [line])));

    private static void Append(Line piece, int offset, Line whole)
    {
        piece.Values.CopyTo(whole.Values, offset);
        whole.IsPercent |= piece.IsPercent;
        if (piece.Unknown is not null)
            (whole.Unknown ??= []).UnionWith(piece.Unknown);
    }
}
