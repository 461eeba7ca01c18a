using System.Globalization;
using System.Text.RegularExpressions;
using ForecastDashboard.Files.Reading.Cells;
using ForecastDashboard.Files.Reading.Layouts;
using ForecastDashboard.Files.Reading.Values;

namespace ForecastDashboard.Files.Reading.Deliveries;

/// <summary>
/// A report of one month often names the month only in its title, over a column headed "Total" or "Actual", or in
/// the one heading "Jan 2025 Actual".
/// </summary>
internal static partial class TitledMonth
{
    private const int MaxTitleRows = 10;

    /// <summary>
    /// The cells with that column headed by its month and the other columns of numbers left out; null unless one
    /// month is named and one column has its actuals.
    /// </summary>
    public static Grid? Dated(Grid grid, ReadContext context)
    {
        var header = grid.FilledRows().FirstOrDefault(row => grid.FilledColumns(row, from: 1).Any(), -1);
        if (header is < 0 or > MaxTitleRows)
            return null;

        var numeric = grid.FilledColumns(header, from: 1).Where(column => HasNumbers(grid, header, column)).ToList();
        Grid Dating(int actuals, Period month)
        {
            var dated = Copy(grid, context.Limits, without: [.. numeric.Where(column => column != actuals)]);
            dated.Replace(header, actuals, month.ToString());
            return dated;
        }

        if (numeric.FindAll(column => MonthOfActuals(grid[header, column].ToString()) is not null) is [var named])
            return Dating(named, MonthOfActuals(grid[header, named].ToString())!.Value);

        var actuals = numeric.FindAll(column => IsOfActuals(grid[header, column].ToString(), context.Options));
        if (actuals is not [var chosen] || MonthIn(grid, header, context.Options) is not { } titled)
            return null;

        var heading = Words.Quote(grid[header, chosen].ToString());
        var cause = $"no column is dated, so the values under {heading} were taken as {titled}, from the title.";
        context.Findings.Warn(FindingKind.Assumption, grid.At(header, chosen), cause);

        return Dating(chosen, titled);
    }

    /// <summary>The month in a heading such as "Jan 2025 Actual".</summary>
    private static Period? MonthOfActuals(string heading)
    {
        var rest = ActualWord().Replace(heading, "").Trim(' ', '-', '(', ')');
        return
            rest != heading
            && StampParser.Any(rest)
                is { IsComplete: true, Grain: Frequency.Month, IsFiscal: false, IsCounted: false } stamp
            ? Period.Month(stamp.Year, stamp.Month)
            : null;
    }

    private static Period? MonthIn(Grid grid, int header, ReadOptions options)
    {
        var titles = Enumerable
            .Range(0, header)
            .Select(row => grid[row, 0].ToString())
            .Where(title => !PrintStamp().IsMatch(title))
            .ToList();
        var isOfOneMonth = options.Cumulative == true || !titles.Exists(LongerSpan().IsMatch);
        var years = titles.SelectMany(title => Year().Matches(title)).Select(match => match.Value).Distinct().ToList();
        var dated = titles.Where(title => Year().IsMatch(title));
        var months = dated.SelectMany(MonthsNamedIn).Distinct().ToList();
        return isOfOneMonth && years is [var year] && months is [var month]
            ? Period.Month(int.Parse(year, CultureInfo.InvariantCulture), month)
            : null;
    }

    private static IEnumerable<int> MonthsNamedIn(string title) =>
        Word()
            .Matches(title)
            .Select(word => StampParser.Any(word.Value)?.Month ?? 0)
            .Where(month => month is >= 1 and <= 12);

    private static bool HasNumbers(Grid grid, int header, int column)
    {
        var filled = grid.FilledRows(header + 1).Where(row => !grid.IsEmpty(row, column)).ToList();
        return 2 * filled.Count(row => !Word().IsMatch(grid[row, column])) > filled.Count;
    }

    private static bool IsOfActuals(string heading, ReadOptions options) =>
        options.Value is { } chosen ? Labels.Same(chosen, heading) : ActualsHeading().IsMatch(heading);

    private static Grid Copy(Grid grid, ReadLimits limits, HashSet<int> without)
    {
        var copy = new Grid(grid.Name, limits) { Separator = grid.Separator, Markup = grid.Markup };
        for (var row = 0; row < grid.Rows; row++)
        {
            for (var column = 0; column < grid.Width(row); column++)
                copy.Add(without.Contains(column) ? "" : grid.Raw(row, column), grid.Kind(row, column));
            copy.EndRow();
        }

        return copy;
    }

    [GeneratedRegex(@"\bactuals?\b", RegexOptions.IgnoreCase, "en")]
    private static partial Regex ActualWord();

    [GeneratedRegex(@"\p{L}{3,}")]
    private static partial Regex Word();

    [GeneratedRegex(@"\b(19|20)[0-9]{2}\b")]
    private static partial Regex Year();

    [GeneratedRegex(@"\b(printed|generated|exported|created|run (on|at|date))\b", RegexOptions.IgnoreCase, "en")]
    private static partial Regex PrintStamp();

    [GeneratedRegex(@"\b(years?|ytd|quarter|months|weeks?|budget|forecast)\b", RegexOptions.IgnoreCase, "en")]
    private static partial Regex LongerSpan();

    [GeneratedRegex(
        "^(total|amount|actuals?|balance|value|(this |current )?(month|period))$",
        RegexOptions.IgnoreCase,
        "en"
    )]
    private static partial Regex ActualsHeading();
}
