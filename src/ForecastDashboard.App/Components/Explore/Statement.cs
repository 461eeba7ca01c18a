using ForecastDashboard.Analysis.Insights;
using ForecastDashboard.App.Components.Frame;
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
        IReadOnlyList<(TableCell Label, Series Series)> lines,
        DataSetView view
    )
    {
        var values = lines.Select(line => grid.Of(line.Series)).ToList();
        var scale = view.Numbers.For(values.SelectMany(row => row));
        TableRow RowOf((TableCell Label, Series Series) line, double[] amounts) =>
            new TableRow([line.Label, .. amounts.Select(amount => (TableCell)amount)]).AsRead(view.SignOf(line.Series));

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
            [.. lines.Zip(values, RowOf)]
        )
        {
            Units = string.Join(" · ", new[] { scale.Units, grid.Note() }.Where(part => !string.IsNullOrEmpty(part))),
        };
    }
}
