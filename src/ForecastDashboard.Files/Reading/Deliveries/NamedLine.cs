using ForecastDashboard.Files.Reading.Lines;

namespace ForecastDashboard.Files.Reading.Deliveries;

/// <summary>
/// The lines of a file that have one name in the account columns: one for each combination of the other keys.
/// </summary>
/// <param name="label">The name.</param>
/// <param name="context">What it stands under, from the outermost in.</param>
/// <param name="lines">The lines.</param>
internal sealed class NamedLine(string label, IReadOnlyList<string> context, List<StatedLine> lines)
{
    public string Label => label;

    public IReadOnlyList<string> Context => context;

    public List<StatedLine> Lines => lines;

    public CellAddress Cell => lines[0].Cell;

    public bool SaysTotal => lines[0].SaysTotal;

    /// <summary>Whether other lines of the file stand under it.</summary>
    public bool HasLinesUnder { get; init; }

    /// <summary>The sum of its lines.</summary>
    public double[] Values => field ??= Sums.Of(lines.Select(line => (line.Values, 1)), lines[0].Values.Length);

    /// <summary>The account that it is; null while it is unknown.</summary>
    public Account? Account { get; set; }

    /// <summary>Whether it is no account and joins nothing, as a ratio does.</summary>
    public bool IsSetAside { get; set; }

    public bool IsUnknown => Account is null && !IsSetAside;

    public static List<NamedLine> Of(StatedFile file, ColumnPairing columns)
    {
        string[] NamesOf(StatedLine line) =>
            [.. line.Headings, .. columns.NameColumns.Select(column => line.Labels[column]).Where(name => name != "")];

        // In an outline, two rows with one label are two lines.
        var groups = file
            .Lines.GroupBy(line =>
                (
                    Spelling.RowKey(NamesOf(line).Select(Spelling.Of)),
                    Row: file.OutlineColumn is null ? 0 : line.Cell.Row
                )
            )
            .ToList();
        var headings = groups.Select(group => Spelling.RowKey(NamesOf(group.First()).SkipLast(1))).ToHashSet();
        return groups.ConvertAll(group =>
        {
            var names = NamesOf(group.First());
            return new NamedLine(names.LastOrDefault(""), [.. names.SkipLast(1)], [.. group])
            {
                HasLinesUnder = names.Length > 0 && headings.Contains(Spelling.RowKey(names)),
            };
        });
    }
}
