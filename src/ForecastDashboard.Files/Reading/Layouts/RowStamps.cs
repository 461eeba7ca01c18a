using ForecastDashboard.Files.Reading.Values;

namespace ForecastDashboard.Files.Reading.Layouts;

/// <summary>
/// The different stamps that a table's rows have, in order of appearance, and for each row which one it has.
/// </summary>
internal sealed record RowStamps(IReadOnlyList<PeriodColumn> Columns, List<Stamp> Stamps, int[] OfRow, DateOrder? Order)
{
    public static RowStamps None(int rows) => new([], [default], new int[rows], null);

    /// <summary>The stamp of a row, by its place among the table's rows.</summary>
    public Stamp At(int place) => Stamps[OfRow[place]];

    public bool HasColumn(int column) => Columns.Any(period => period.Column == column);

    /// <summary>The stamps of some of the rows.</summary>
    public RowStamps Only(int[] places)
    {
        var (ofRow, firstRows) = CodedColumn.Group([Array.ConvertAll(places, place => OfRow[place])], places.Length);
        return this with { Stamps = firstRows.ConvertAll(row => At(places[row])), OfRow = ofRow };
    }
}
