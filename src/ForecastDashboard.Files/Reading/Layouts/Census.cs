using System.Collections;

namespace ForecastDashboard.Files.Reading.Layouts;

/// <summary>How many series some keys make, and how many rows repeat a series and period.</summary>
/// <param name="FirstRows">The place of each series' first row.</param>
/// <param name="Repeats">How many rows come after the first for their series and period.</param>
internal sealed record Census(List<int> FirstRows, int Repeats)
{
    /// <summary>A bit for each series and period is used while that is no larger than a number for each row.</summary>
    private const long MaxBitsPerRow = 64;

    public int Series => FirstRows.Count;

    public static Census Of(Layout layout, IEnumerable<CodedColumn> keys)
    {
        var rows = layout.Rows.Count;
        var stamps = layout.Stamps;
        var (seriesOfRow, firstRows) = CodedColumn.Group(keys.Select(key => key.Codes), rows);
        var cells = (long)firstRows.Count * stamps.Stamps.Count;
        if (cells > Math.Min(MaxBitsPerRow * rows, int.MaxValue))
            return new(firstRows, rows - CodedColumn.Group([seriesOfRow, stamps.OfRow], rows).FirstRows.Count);

        var seen = new BitArray((int)cells);
        var repeats = 0;
        for (var row = 0; row < rows; row++)
        {
            var cell = (seriesOfRow[row] * stamps.Stamps.Count) + stamps.OfRow[row];
            repeats += seen[cell] ? 1 : 0;
            seen[cell] = true;
        }

        return new(firstRows, repeats);
    }

    /// <summary>How many series some of the keys would make alone.</summary>
    public int SeriesBy(IEnumerable<CodedColumn> keys)
    {
        var codes = keys.Select(key => FirstRows.Select(row => key.Codes[row]).ToArray());
        return CodedColumn.Group(codes, Series).FirstRows.Count;
    }
}
