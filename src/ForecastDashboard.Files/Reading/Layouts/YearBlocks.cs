using System.Text.RegularExpressions;
using ForecastDashboard.Files.Reading.Cells;
using ForecastDashboard.Files.Reading.Values;

namespace ForecastDashboard.Files.Reading.Layouts;

/// <summary>Tables one under another with the same months or quarters across, each for its own year.</summary>
internal sealed partial class YearBlocks(SortedList<int, Stamp> yearOfHeader)
{
    private const int MaxRowsUpToYear = 2;

    /// <summary>
    /// Null unless the header comes again, and every time with another year in it, beside it or over it.
    /// </summary>
    public static YearBlocks? Find(Grid grid, List<int> headerRows, List<ValueColumn> values, int firstColumn)
    {
        if (headerRows is not [var first] || values.Count < 2)
            return null;
        var isOneYear = values.TrueForAll(value => value.Stamp.Year == values[0].Stamp.Year);
        if (!isOneYear || values[0].Stamp.Grain is not (Frequency.Quarter or Frequency.Month))
            return null;

        var years = new SortedList<int, Stamp>();
        foreach (var row in grid.FilledRows(first).Where(row => RepeatsHeader(grid, row, values)))
        {
            if (YearOf(grid, row, values[0].Column, firstColumn) is not { } year)
                return null;
            years[row] = year.YearOnly;
        }

        var areDifferent = years.Values.Distinct().Count() == years.Count;
        return years.Count > 1 && years.ContainsKey(first) && areDifferent ? new(years) : null;
    }

    public static IEnumerable<Stamp> YearsIn(string text) =>
        YearInText().Matches(text).Select(match => StampParser.Any(match.Value)).OfType<Stamp>();

    public bool IsHeader(int row) => yearOfHeader.ContainsKey(row);

    /// <summary>Moves the years from the columns to the rows.</summary>
    public void Apply(Layout layout)
    {
        var headerOfRow = layout.Rows.ConvertAll(row => yearOfHeader.Keys.Last(header => header < row));
        var headers = headerOfRow.Distinct().ToList();
        layout.ChangeStamps(stamp => stamp with { Year = 0, IsFiscal = false });
        layout.Stamps = new(
            [],
            headers.ConvertAll(header => yearOfHeader[header]),
            [.. headerOfRow.Select(header => headers.IndexOf(header))],
            null
        );
    }

    /// <summary>Whether a row has the header's months or quarters, all of one year or of none.</summary>
    private static bool RepeatsHeader(Grid grid, int row, List<ValueColumn> values)
    {
        if (!grid.IsWords(row, values[0].Column))
            return false;
        var year = PeriodHeader.Read(grid[row, values[0].Column]).Stamp?.Year;
        bool Repeats(ValueColumn value) =>
            PeriodHeader.Read(grid[row, value.Column]).Stamp is { } stamp
            && stamp.Year == year
            && stamp with { Year = value.Stamp.Year } == value.Stamp;
        return values.TrueForAll(value => grid.IsEmpty(row, value.Column) || Repeats(value));
    }

    private static Stamp? YearOf(Grid grid, int header, int firstValue, int firstColumn)
    {
        if (PeriodHeader.Read(grid[header, firstValue]).Stamp is { Year: > 0 } stated)
            return stated;
        for (var row = header; row >= Math.Max(0, header - MaxRowsUpToYear); row--)
        {
            var isTitle = row == header || grid.Width(row) <= firstColumn;
            if (isTitle && grid.LabelsIn(row, firstColumn).SelectMany(YearsIn).ToList() is [var year, ..])
                return year;
        }

        return null;
    }

    [GeneratedRegex(@"\bFY ?[0-9]{2}([0-9]{2})?\b|\b(19|20)[0-9]{2}\b", RegexOptions.IgnoreCase)]
    private static partial Regex YearInText();
}
