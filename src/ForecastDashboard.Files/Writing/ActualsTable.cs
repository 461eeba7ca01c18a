namespace ForecastDashboard.Files.Writing;

/// <summary>Actuals in the long form that the reader takes back unchanged.</summary>
internal static class ActualsTable
{
    /// <summary>Keys, level, period and actual. A period in which a series has no actual has no row.</summary>
    public static OutputTable Of(Hierarchy hierarchy) =>
        new(
            [.. hierarchy.Shape.Columns, "level", "period", "actual"],
            hierarchy.Series.SelectMany(series =>
                Enumerable
                    .Range(0, hierarchy.Periods)
                    .Where(t => !double.IsNaN(hierarchy.Values[series.Index, t]))
                    .Select(t =>
                        (object?[])
                            [.. series.Cells, series.Level, hierarchy.First + t, hierarchy.Values[series.Index, t]]
                    )
            )
        );
}
