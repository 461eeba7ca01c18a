namespace ForecastDashboard.Files.Writing;

/// <summary>Actuals in the long form that the reader takes back unchanged.</summary>
internal static class ActualsTable
{
    /// <summary>Keys, level, period and actual. A period in which a series has no actual has no row.</summary>
    public static OutputTable Of(Hierarchy hierarchy) =>
        new([.. hierarchy.Shape.Columns, "level", "period", "actual"], RowsOf(hierarchy));

    private static IEnumerable<object?[]> RowsOf(Hierarchy hierarchy)
    {
        foreach (var series in hierarchy.Series)
        {
            for (var t = 0; t < hierarchy.Periods; t++)
            {
                var actual = hierarchy.Values[series.Index, t];
                if (!double.IsNaN(actual))
                    yield return [.. series.Cells, series.Level, hierarchy.First + t, actual];
            }
        }
    }
}
