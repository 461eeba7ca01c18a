namespace ForecastDashboard.Engine.Hierarchies;

/// <summary>Finds the series that a user names. Case is forgiven only where it leaves one series.</summary>
internal static class SeriesNames
{
    private const StringComparison AnyCase = StringComparison.OrdinalIgnoreCase;

    /// <summary>
    /// Reads <c>Total</c>, <c>State=Victoria,Purpose=Holiday</c>, or a name that only one series has.
    /// </summary>
    /// <exception cref="InputException">No series fits, or several do.</exception>
    public static Series Find(Shape shape, string text)
    {
        var isKey = SeriesKey.TryParse(text, out var key);
        if (isKey && shape.Find(key) is { } exact)
            return exact;
        if (shape.Series.Where(series => series.Name.Equals(text.Trim(), AnyCase)).Take(2).ToList() is [var named])
            return named;
        return isKey && key.Parts.Count > 0
            ? Find(shape, key.Parts)
            : Only(shape, text, series =>
                series.Key.Parts is [.., var last] && last.Label.Equals(text.Trim(), AnyCase)
            );
    }

    /// <summary>
    /// Reads a row of key cells, in which "(All)" and an empty cell name nothing. Outer columns may be left out where
    /// the rest decide.
    /// </summary>
    /// <exception cref="InputException">No series fits, or several do.</exception>
    public static Series Find(Shape shape, IEnumerable<(string Column, string Label)> cells)
    {
        string Column(string name) =>
            shape.Columns.FirstOrDefault(own => own == name)
            ?? shape.Columns.FirstOrDefault(own => own.Equals(name, AnyCase))
            ?? throw new InputException(
                $"\"{name}\" is not a key column. The key columns are: "
                    + $"{string.Join(", ", shape.Columns.DefaultIfEmpty("none"))}."
            );
        var key = SeriesKey.Of([
            .. cells
                .Where(cell => cell.Label is not (Series.All or ""))
                .Select(cell => (Column(cell.Column), cell.Label.Trim())),
        ]);
        if (shape.Find(key) is { } exact)
            return exact;

        bool IsOuter(string column) =>
            shape.Structure.Dimensions.Any(dimension =>
                dimension.SkipWhile(own => own != column).Skip(1).Any(inner => key.LabelIn(inner) is not null)
            );
        return Only(shape, key.ToString(), series =>
            key.Parts.Count > 0
            && key.Parts.All(part => part.Label.Equals(series.Key.LabelIn(part.Column), AnyCase))
            && series.Key.Parts.All(part => key.LabelIn(part.Column) is not null || IsOuter(part.Column))
        );
    }

    private static Series Only(Shape shape, string text, Func<Series, bool> fits) =>
        shape.Series.Where(fits).Take(2).ToList() switch
        {
            [var only] => only,
            [var one, var other] => throw new InputException(
                $"\"{text}\" could be \"{one.Key}\" or \"{other.Key}\". Give the whole key."
            ),
            _ => throw shape.NoSuchSeries(text),
        };
}
