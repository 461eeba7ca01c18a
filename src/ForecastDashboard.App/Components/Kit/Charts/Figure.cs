using ForecastDashboard.App.Components.Kit.Tables;
using ForecastDashboard.Engine.Models;

namespace ForecastDashboard.App.Components.Kit.Charts;

/// <summary>
/// A chart as plain data. All its text is plain text, and is encoded on the way to Plotly. Values are in the data's own
/// units, with NaN where there is none.
/// </summary>
/// <param name="Title">What the chart shows.</param>
/// <param name="Categories">The distinct labels along the axis: periods, horizons or steps.</param>
/// <param name="Marks">What is drawn, back to front. Each has one value for each category.</param>
/// <param name="Numbers">How amounts are written. The chart picks one scale for all of them.</param>
public sealed record Figure(string Title, IReadOnlyList<string> Categories, IReadOnlyList<Mark> Marks, Numbers Numbers)
{
    /// <summary>Stands under the title, before the units.</summary>
    public string? Subtitle { get; init; }

    public ValueKind Kind { get; init; }

    /// <summary>What the categories are: the heading of the table's first column.</summary>
    public string CategoryName { get; init; } = "Period";

    /// <summary>
    /// Whether <see cref="CategoryName"/> also stands under the axis, where the labels do not speak for themselves.
    /// </summary>
    public bool NameAxis { get; init; }

    /// <summary>The first category that is not wholly actual. A line and a tint mark it.</summary>
    public int? ForecastFrom { get; init; }

    /// <summary>The categories to label; null to let the chart choose.</summary>
    public IReadOnlyList<int>? Ticks { get; init; }

    /// <summary>Labelled vertical lines, each just before its category: breaks, say.</summary>
    public IReadOnlyList<(int Before, string Label)> Dividers { get; init; } = [];

    /// <summary>Labelled horizontal lines: a target, say.</summary>
    public IReadOnlyList<(double Value, string Label)> Levels { get; init; } = [];

    /// <summary>Whether bars stand on one another, negatives downwards, instead of side by side.</summary>
    public bool Stacked { get; init; }

    /// <summary>Whether the value axis must include zero.</summary>
    public bool FromZero { get; init; }

    /// <summary>The numbers behind the chart, where a column for each mark would not do.</summary>
    public Func<TableView>? Table { get; init; }

    /// <summary>-1 draws costs that are stored as negative numbers upright. The table keeps them as stored.</summary>
    public int Sign { get; init; } = 1;

    /// <summary>The subtitle with the units.</summary>
    public string Caption
    {
        get
        {
            var units = Kind == ValueKind.Amount ? Scale.Units : null;
            string?[] parts = [units, Sign < 0 ? "drawn as positive, though negative in the data" : null, Subtitle];
            return string.Join(" · ", parts.Where(part => !string.IsNullOrEmpty(part)));
        }
    }

    internal Numbers Scale =>
        Numbers.For(
            Marks.SelectMany(mark => mark.Extent).Concat(Stacked ? Categories.Select((_, i) => HeightAt(i)) : [])
        );

    /// <summary>The same with one more mark on top, which its table gains as a column.</summary>
    public Figure With(Mark mark) =>
        this with
        {
            Marks = [.. Marks, mark],
            Table = Table is not { } table
                ? null
                : () =>
                {
                    var before = table();
                    return before with
                    {
                        Columns = [.. before.Columns, new(mark.Name, before.Columns[^1].Format)],
                        Rows = [.. before.Rows.Select((row, i) => row with { Cells = [.. row.Cells, mark.Values[i]] })],
                    };
                },
        };

    internal string Exact(double value) =>
        Kind switch
        {
            ValueKind.Amount => Numbers.Exact(value),
            ValueKind.Share => Numbers.Percent(value),
            _ => Numbers.Plain(value, 3),
        };

    internal TableView ToTable()
    {
        if (Table is not null)
            return Table();
        var scale = Scale;
        Func<double, string> format = Kind == ValueKind.Amount ? scale.Cell : Exact;
        var columns = Marks.SelectMany(mark => mark.Columns).ToList();
        return new TableView(
            Title,
            [new TableColumn(CategoryName), .. columns.Select(column => new TableColumn(column.Name, format))],
            [
                .. Categories.Select(
                    (category, i) =>
                        new TableRow([category, .. columns.Select(column => (TableCell)column.Values[i])])
                        {
                            IsForecast = i >= ForecastFrom,
                        }
                ),
            ]
        );
    }

    private double HeightAt(int category) =>
        Marks.OfType<BarMark>().Select(bars => bars.Values[category]).Where(double.IsFinite).Sum();
}

public enum ValueKind
{
    /// <summary>Money or a quantity: scaled, and hidden in presentation mode.</summary>
    Amount,

    /// <summary>A share of 1, shown in percent.</summary>
    Share,

    /// <summary>A plain number, such as a scaled error.</summary>
    Score,
}
