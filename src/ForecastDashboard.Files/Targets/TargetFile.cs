using ForecastDashboard.Engine;

namespace ForecastDashboard.Files;

/// <summary>Reads overrides, budgets and totals: values for a hierarchy's series, in its own periods or longer ones.</summary>
internal static class TargetFile
{
    private static readonly HashSet<string> Remarks = new(["level", "reason", "note", "notes", "comment", "comments", "author"], StringComparer.OrdinalIgnoreCase);

    /// <summary>Each value with its series, named by its row. Years and quarters are those of the hierarchy's calendar.</summary>
    /// <exception cref="InputException">The file cannot be read, or a row names no one series.</exception>
    public static IReadOnlyList<Target> Read(Stream stream, string name, Hierarchy hierarchy, ReadLimits? limits = null) =>
        From(DataFile.ReadEntries(stream, name, OptionsFor(hierarchy), limits), hierarchy);

    public static IReadOnlyList<Target> Read(string path, Hierarchy hierarchy, ReadLimits? limits = null) =>
        From(DataFile.ReadEntries(path, OptionsFor(hierarchy), limits), hierarchy);

    private static ReadOptions OptionsFor(Hierarchy hierarchy) => new() { FiscalYearEnd = hierarchy.Calendar.IsFiscal ? hierarchy.Calendar.YearEndMonth : null };

    private static List<Target> From((IReadOnlyList<string> Columns, IReadOnlyList<Entry> Entries) file, Hierarchy hierarchy)
    {
        var keys = file.Columns.Index().Where(column => !Remarks.Contains(column.Item) || hierarchy.Shape.Columns.Contains(column.Item)).ToList();
        return [.. file.Entries.Select(entry =>
        {
            try
            {
                var series = SeriesNames.Find(hierarchy.Shape, keys.Select(key => (key.Item, entry.Labels[key.Index])));
                return new Target(series.Key, entry.Period, entry.Value, FormattableString.Invariant($"{series.Name} in {entry.Period}, set to {entry.Value:G12} in row {entry.Cell.Row + 1}"));
            }
            catch (InputException unknown)
            {
                throw new ReadException(unknown.Message, entry.Cell);
            }
        })];
    }
}
