using System.Text.RegularExpressions;
using ForecastDashboard.Files.Reading.Cells;
using ForecastDashboard.Files.Reading.Values;

namespace ForecastDashboard.Files.Reading.Layouts;

/// <summary>Tables one under another with the same months or quarters across, each for its own year.</summary>
internal sealed partial class YearBlocks(SortedList<int, Stamp> yearOfHeader)
{
    /// <summary>Null unless the header comes again, and every time with another year in it, beside it or over it.</summary>
    public static YearBlocks? Find(Grid grid, List<int> headerRows, List<ValueColumn> values, int firstColumn)
    {
        if (
            headerRows is not [var first]
            || values.Count < 2
            || values[0].Stamp.Grain is not (Frequency.Quarter or Frequency.Month)
            || values.Exists(value => value.Stamp.Year != values[0].Stamp.Year)
        )
            return null;
        Stamp? StampAt(int row, ValueColumn value) => PeriodHeader.Read(grid[row, value.Column]).Stamp;
        bool Repeats(int row) =>
            !NumberText.Classify(grid[row, values[0].Column]).IsNumber()
            && !grid.IsEmpty(row, values[0].Column)
            && values.TrueForAll(value =>
                grid.IsEmpty(row, value.Column)
                || (
                    StampAt(row, value) is { } stamp
                    && stamp with { Year = value.Stamp.Year } == value.Stamp
                    && stamp.Year == StampAt(row, values[0])?.Year
                )
            );

        var years = new SortedList<int, Stamp>();
        foreach (var row in Enumerable.Range(first, grid.Rows - first).Where(Repeats))
        {
            var beside = Enumerable
                .Range(0, Math.Min(3, row + 1))
                .Where(up => up == 0 || grid.Width(row - up) <= firstColumn)
                .SelectMany(up => Enumerable.Range(0, firstColumn).Select(column => grid[row - up, column].ToString()));
            if (
                (
                    StampAt(row, values[0]) is { Year: > 0 } stated
                        ? stated
                        : beside.SelectMany(YearsIn).Cast<Stamp?>().FirstOrDefault()
                )
                is not { } year
            )
                return null;
            years[row] = new Stamp(year.Year) { IsFiscal = year.IsFiscal };
        }

        return years.Count > 1 && years.ContainsKey(first) && years.Values.Distinct().Count() == years.Count
            ? new(years)
            : null;
    }

    public static IEnumerable<Stamp> YearsIn(string text) =>
        YearInText().Matches(text).Select(match => StampParser.Any(match.Value)).OfType<Stamp>();

    public bool IsHeader(int row) => yearOfHeader.ContainsKey(row);

    /// <summary>Moves the years from the columns to the rows.</summary>
    public void Apply(Layout layout)
    {
        var blocks = layout.Rows.ConvertAll(row => yearOfHeader.Keys.Last(header => header < row));
        var used = blocks.Distinct().ToList();
        layout.Stamps = new(
            [],
            used.ConvertAll(header => yearOfHeader[header]),
            [.. blocks.Select(header => used.IndexOf(header))],
            null
        );
        layout.Values = layout.Values.ConvertAll(value =>
            value with
            {
                Stamp = value.Stamp with { Year = 0, IsFiscal = false },
            }
        );
    }

    [GeneratedRegex(@"\bFY ?[0-9]{2}([0-9]{2})?\b|\b(19|20)[0-9]{2}\b", RegexOptions.IgnoreCase)]
    private static partial Regex YearInText();
}
