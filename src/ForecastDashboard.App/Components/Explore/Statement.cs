using ForecastDashboard.Analysis.Insights;
using ForecastDashboard.App.Components.Kit.Tables;
using ForecastDashboard.Engine;

namespace ForecastDashboard.App.Components.Explore;

internal static class Statement
{
    /// <summary>Series down and periods across, actuals beside forecasts.</summary>
    public static TableView Table(
        string title,
        string heading,
        PeriodGrid grid,
        IReadOnlyList<(string Label, Series Series)> lines,
        Numbers numbers
    )
    {
        var values = lines.Select(line => grid.Of(line.Series)).ToList();
        var scale = numbers.For(values.SelectMany(row => row));
        return new TableView(
            title,
            [
                new(heading),
                .. grid.Labels()
                    .Select(
                        (label, i) =>
                            new TableColumn(label, scale.Cell)
                            {
                                IsForecast = i >= grid.Past,
                                Stored = grid[i].ToString(),
                            }
                    ),
            ],
            [.. lines.Zip(values, (line, row) => new TableRow([line.Label, .. row.Select(value => (TableCell)value)]))]
        )
        {
            Units = string.Join(" · ", new[] { scale.Units, grid.Note() }.Where(part => !string.IsNullOrEmpty(part))),
        };
    }
}
