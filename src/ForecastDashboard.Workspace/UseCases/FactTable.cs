using System.Globalization;
using ForecastDashboard.Files.Writing;

namespace ForecastDashboard.Workspace.UseCases;

/// <summary>One version's values, in which nothing is counted twice. They are made as they are written.</summary>
internal sealed record FactSet(
    string Version,
    Hierarchy Hierarchy,
    IEnumerable<(Series Series, Period Period, double Value)> Values
);

/// <summary>The table that a pivot takes. Refreshes depend on its columns: add to the end, and change none.</summary>
internal static class FactTable
{
    private static readonly string[] OwnColumns =
    [
        "period",
        "date",
        "version",
        "value",
        "sign",
        "signed",
        "order",
        "line_order",
        "unit",
        "kind",
        "year",
    ];

    /// <param name="keyColumns">The key columns, which every set's hierarchy has.</param>
    /// <param name="sets">The versions.</param>
    public static OutputTable Of(IReadOnlyList<string> keyColumns, IReadOnlyList<FactSet> sets) =>
        new([.. Distinguish(keyColumns, OwnColumns, "key"), .. OwnColumns], sets.SelectMany(RowsOf));

    /// <summary>
    /// Marks each name that is reserved or repeated. Excel and Power BI ignore case, and would take the two for one.
    /// </summary>
    public static List<string> Distinguish(IEnumerable<string> names, IEnumerable<string> reserved, string mark)
    {
        var taken = new HashSet<string>(reserved, StringComparer.OrdinalIgnoreCase);
        string Claim(string name) => taken.Add(name) ? name : Claim($"{name} ({mark})");
        return [.. names.Select(Claim)];
    }

    /// <summary>A week that spans two years belongs to the one that has most of it.</summary>
    private static Period YearOf(Period period, FiscalCalendar calendar)
    {
        var middle = DateOnly.FromDayNumber((period.Start.DayNumber + period.End.DayNumber) / 2);
        return Period.Containing(middle, Frequency.Year, calendar);
    }

    private static IEnumerable<object?[]> RowsOf(FactSet set)
    {
        var lines = new FactLines(set.Hierarchy);
        Dictionary<Series, FactLine> known = [];
        foreach (var (series, period, value) in set.Values.Where(fact => !double.IsNaN(fact.Value)))
        {
            if (!known.TryGetValue(series, out var line))
            {
                line = lines.Of(series);
                known[series] = line;
            }

            var date = period.Start.ToString("yyyy-MM-dd", CultureInfo.InvariantCulture);
            var year = YearOf(period, set.Hierarchy.Calendar);
            double? signed = line.Sign == 0 ? null : line.Sign * value;
            var kind = line.Kind == SeriesKind.Flow ? "flow" : "balance";
            object?[] ofLine = [line.Sign, signed, line.Order, line.LineOrder, line.Unit, kind];
            yield return [.. series.Cells, period, date, set.Version, value, .. ofLine, year];
        }
    }
}
