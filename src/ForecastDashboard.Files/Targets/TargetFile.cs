using ForecastDashboard.Engine.Hierarchies;
using ForecastDashboard.Files.Reading;

namespace ForecastDashboard.Files.Targets;

/// <summary>
/// Reads overrides, budgets and totals: values for a hierarchy's series, in its own periods or longer ones.
/// </summary>
internal static class TargetFile
{
    private static readonly HashSet<string> Remarks = new(
        ["level", "reason", "note", "notes", "comment", "comments", "author"],
        StringComparer.OrdinalIgnoreCase
    );

    /// <summary>
    /// Each value with its series, named by its row. Years and quarters are those of the hierarchy's calendar.
    /// </summary>
    /// <exception cref="InputException">The file cannot be read, or a row names no one series.</exception>
    public static IReadOnlyList<Target> Read(
        Stream stream,
        string name,
        Hierarchy hierarchy,
        ReadLimits? limits = null
    ) =>
        Read(
            hierarchy,
            options => DataFile.ReadEntries(stream, name, options, limits),
            options => DataFile.Read(stream, name, options, limits)
        );

    /// <param name="path">The file.</param>
    /// <param name="hierarchy">The series.</param>
    /// <param name="limits">How large it may be.</param>
    /// <param name="rates">Takes the rows that name a rule's rate.</param>
    public static IReadOnlyList<Target> Read(
        string path,
        Hierarchy hierarchy,
        ReadLimits? limits = null,
        RateRows? rates = null
    ) =>
        Read(
            hierarchy,
            options => DataFile.ReadEntries(path, options, limits),
            options => DataFile.Read(path, options, limits),
            rates
        );

    private static List<Target> Read(
        Hierarchy hierarchy,
        Func<ReadOptions, (IReadOnlyList<string>, IReadOnlyList<Entry>)> readEntries,
        Func<ReadOptions, FileReading> readWhole,
        RateRows? rates = null
    )
    {
        var options = new ReadOptions
        {
            FiscalYearEnd = hierarchy.Calendar.IsFiscal ? hierarchy.Calendar.YearEndMonth : null,
        };
        var (columns, entries) = readEntries(options with { Frequency = hierarchy.Frequency });
        var keys = columns
            .Index()
            .Where(column => !Remarks.Contains(column.Item) || hierarchy.Shape.Columns.Contains(column.Item))
            .ToList();
        bool IsKeyColumn(string column) => hierarchy.Shape.Columns.Contains(column, StringComparer.OrdinalIgnoreCase);
        bool IsForRates(string column) => rates is not null && column == RateRows.MeasureColumn;
        var hasOwnColumns = keys.TrueForAll(key => IsKeyColumn(key.Item) || IsForRates(key.Item));
        var byLabel = hasOwnColumns ? null : new SeriesByLabel(hierarchy.Shape);
        var targets = new List<Target>();
        foreach (var entry in entries)
        {
            try
            {
                var cells = keys.ConvertAll(key => (Column: key.Item, Label: entry.Labels[key.Index]));
                if (rates?.Takes(cells, entry.Period, entry.Value) == true)
                    continue;
                var series = byLabel?.Find(cells.Select(cell => cell.Label))
                    ?? SeriesNames.Find(hierarchy.Shape, cells);
                targets.Add(
                    For(series, entry.Period, entry.Value, FormattableString.Invariant($"row {entry.Cell.Row + 1}"))
                );
            }
            catch (InputException unknown)
            {
                return LaidOutAsActuals(() => readWhole(options), hierarchy)
                    ?? throw new ReadException(unknown.Problem.Cause, entry.Cell, unknown.Problem.Remedy);
            }
        }

        return targets;
    }

    /// <summary>
    /// A copy of the actuals' own sheet tells repeated labels apart only by its outline, so it is read as the actuals
    /// were. Null unless that gives their columns, and every line is one of theirs.
    /// </summary>
    private static List<Target>? LaidOutAsActuals(Func<FileReading> read, Hierarchy hierarchy)
    {
        try
        {
            var found = read().Hierarchy;
            if (!found.Shape.Columns.SequenceEqual(hierarchy.Shape.Columns))
                return null;
            return
            [
                .. found
                    .Series.Where(series => series.IsLeaf)
                    .SelectMany(series =>
                        found
                            .ActualsOf(series)
                            .ToArray()
                            .Index()
                            .Where(cell => !double.IsNaN(cell.Item))
                            .Select(cell => For(hierarchy[series.Key], found.First + cell.Index, cell.Item, "the file"))
                    ),
            ];
        }
        catch (InputException)
        {
            return null;
        }
    }

    private static Target For(Series series, Period period, double value, string place) =>
        new(
            series.Key,
            period,
            value,
            FormattableString.Invariant($"{series.Name} in {period}, set to {value:G12} in {place}")
        );
}
