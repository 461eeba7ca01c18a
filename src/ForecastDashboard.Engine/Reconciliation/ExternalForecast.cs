using ForecastDashboard.Engine.Hierarchies;
using ForecastDashboard.Engine.Models;
using ForecastDashboard.Engine.Numerics;

namespace ForecastDashboard.Engine.Reconciliation;

/// <summary>
/// Turns tables of forecasts made elsewhere, with a row for every total as well as every leaf, into a
/// <see cref="BaseForecast"/>.
/// </summary>
internal static class ExternalForecast
{
    private static readonly Setting StructureSetting = new(nameof(Structure));

    /// <exception cref="InputException">
    /// A series or a value is missing, or the tables do not belong together.
    /// </exception>
    public static BaseForecast From(
        Actuals forecasts,
        Structure structure,
        Actuals? residuals = null,
        Actuals? history = null
    )
    {
        var shape = ShapeOf(forecasts, structure);
        var means = RowsBySeries(shape, forecasts, "base forecasts");
        var errors = residuals is null ? null : RowsBySeries(shape, residuals, "residuals");
        var horizon = forecasts.Rows[0].Values.Length;
        var zeros = new double[horizon];
        var none = Array.Empty<double>();
        double[] psiWeights = [1, .. zeros[1..]];
        var fits = shape.Series.Select(series =>
        {
            var mean = means[series.Index] ?? throw Missing("base forecasts", series);
            var gap = Array.FindIndex(mean, double.IsNaN);
            if (gap >= 0)
                throw new InputException(
                    $"The base forecasts have no value for \"{series.Key}\" in {forecasts.First + gap}. "
                        + "Give every series a forecast in every period."
                );
            var own = errors is null ? none : errors[series.Index] ?? throw Missing("residuals", series);
            return new SeriesFit
            {
                Model = "",
                Description = "Made elsewhere.",
                Mean = mean,
                StdDev = zeros,
                Persistence = psiWeights,
                Residuals = own,
            };
        });
        return new BaseForecast(History(shape, history, forecasts), [.. fits], forecasts.First);
    }

    private static InputException Missing(string table, Series series) =>
        new(
            new Problem(
                $"The {table} have no rows for \"{series.Key}\" (level {series.Level}).",
                new Remedy("Add them, or give the structure that the forecasts were made for", StructureSetting)
            )
        );

    private static InputException Stranger(string table, SeriesKey key, Structure structure)
    {
        var cause =
            $"The {table} have rows for \"{key}\", which is not a series of the structure \"{structure}\" "
            + "over the base forecasts.";
        return new(new Problem(cause, new Remedy("Remove them, or give the right structure", StructureSetting)));
    }

    /// <summary>The leaves are the rows that are summed over nothing, or that nothing else lies under.</summary>
    private static Shape ShapeOf(Actuals forecasts, Structure structure)
    {
        var rows = forecasts
            .Rows.Select(row => row.Labels)
            .Order(Comparer<IReadOnlyList<string>>.Create(LabelOrder.Compare))
            .ToList();
        if (structure == Structure.None || structure.IsPlainStatement)
            return Shape.From(structure, forecasts.Columns, rows).Shape;

        var used = structure.Dimensions.SelectMany(columns => columns).ToHashSet(StringComparer.OrdinalIgnoreCase);
        int[] places =
        [
            .. Enumerable.Range(0, forecasts.Columns.Count).Where(i => used.Contains(forecasts.Columns[i])),
        ];
        var leaves = rows.FindAll(labels => places.All(i => labels[i] != Series.All));
        if (leaves.Count == 0)
            throw new InputException(
                $"Every row of the base forecasts is a total, marked {Series.All}. Add the rows of the leaves."
            );
        return Shape.From(structure, forecasts.Columns, leaves).Shape;
    }

    /// <summary>
    /// Each series' row. Rows that a column outside the structure divides are finer than any series, and are passed
    /// over.
    /// </summary>
    private static double[]?[] RowsBySeries(Shape shape, Actuals table, string name)
    {
        var columns = table
            .Columns.Select(column =>
                shape.Columns.FirstOrDefault(own => own.Equals(column, StringComparison.OrdinalIgnoreCase))
            )
            .ToList();
        var outside = Enumerable
            .Range(0, columns.Count)
            .Where(i => columns[i] is null && table.Rows.Any(row => row.Labels[i] == Series.All))
            .ToList();
        var rows = new double[]?[shape.Count];
        foreach (var row in table.Rows.Where(row => outside.TrueForAll(i => row.Labels[i] is Series.All or "")))
        {
            var labelled = columns.Zip(row.Labels).Where(part => part is (not null, not (Series.All or "")));
            var key = SeriesKey.Of([.. labelled.Select(part => (part.First!, part.Second))]);
            var series = shape.Find(key) ?? throw Stranger(name, key, shape.Structure);
            if (rows[series.Index] is not null)
                throw new InputException(
                    $"The {name} give \"{key}\" twice. Keep one, and mark a total's summed columns with {Series.All}."
                );
            rows[series.Index] = row.Values;
        }

        return rows;
    }

    private static Hierarchy History(Shape shape, Actuals? history, Actuals forecasts)
    {
        var values = new Matrix(shape.Count, history?.Rows[0].Values.Length ?? 1);
        Array.Fill(values.Values, double.NaN);
        var rows = history is null ? [] : RowsBySeries(shape, history, "history");
        foreach (var leaf in shape.Leaves.Where(_ => history is not null))
            rows[leaf]?.CopyTo(values.Row(leaf));
        return new Hierarchy(shape, history?.First ?? forecasts.First - 1, values, forecasts.Kind, forecasts.Calendar);
    }
}
