using ForecastDashboard.Engine.Hierarchies;

namespace ForecastDashboard.Files.Targets;

/// <summary>Finds series by their labels alone, for a file whose headings are not the data set's key columns.</summary>
internal sealed class SeriesByLabel(Shape shape)
{
    private static readonly StringComparer AnyCase = StringComparer.OrdinalIgnoreCase;

    private readonly ILookup<string, Series> _byLabel = shape
        .Series.SelectMany(series =>
            OwnLabels(shape, series).Select(label => (Label: Bare(label), Series: series)).Distinct()
        )
        .ToLookup(entry => entry.Label, entry => entry.Series, AnyCase);

    /// <summary>
    /// The one series that ends with these labels. "Total Payroll" and "Payroll" name each other, unless both exist.
    /// </summary>
    /// <exception cref="InputException">No series fits, or several do.</exception>
    public Series Find(IEnumerable<string> cells)
    {
        string[] given = [.. cells.Select(label => label.Trim()).Where(label => label is not (Series.All or ""))];
        string[] labels = [.. given.Select(Bare).Where(label => label.Length > 0)];
        if (labels.Length == 0 && shape.Structure.HasTotal)
            return shape.Roots[0];

        var fitting = (labels.Length == 0 ? _byLabel[""] : labels.SelectMany(label => _byLabel[label]))
            .Distinct()
            .Where(series =>
                labels.Length == 0
                || (
                    !labels.Except(series.Key.Parts.Select(part => Bare(part.Label)), AnyCase).Any()
                    && !OwnLabels(shape, series).Select(Bare).Except(labels, AnyCase).Any()
                )
            )
            .ToList();
        if (fitting.FindAll(series => !OwnLabels(shape, series).Except(given, AnyCase).Any()) is [_, ..] exact)
            fitting = exact;
        return fitting switch
        {
            [var only] => only,
            [var one, var other, ..] => throw new InputException(
                $"\"{string.Join(" / ", given)}\" could be \"{one.Key}\" or \"{other.Key}\". "
                    + $"Give it the columns {string.Join(", ", shape.Columns)}."
            ),
            _ => throw shape.NoSuchSeries(string.Join(" / ", given)),
        };
    }

    /// <summary>The innermost label in each dimension.</summary>
    private static IEnumerable<string> OwnLabels(Shape shape, Series series) =>
        shape
            .Structure.Dimensions.Select(columns =>
                columns.Select(series.Key.LabelIn).LastOrDefault(label => label is not null)
            )
            .OfType<string>();

    private static string Bare(string label)
    {
        if (AnyCase.Equals(label, "Total") || AnyCase.Equals(label, "Grand total"))
            return "";
        if (label.StartsWith("Total ", StringComparison.OrdinalIgnoreCase))
            return label["Total ".Length..].Trim();
        return label.EndsWith(" total", StringComparison.OrdinalIgnoreCase) ? label[..^" total".Length].Trim() : label;
    }
}
