using ForecastDashboard.App.Components.Frame;
using ForecastDashboard.App.Components.Kit.Charts;
using ForecastDashboard.App.Components.Kit.Tables;
using ForecastDashboard.Engine;

namespace ForecastDashboard.App.Components.Backtesting;

/// <summary>How a measure of error is named and written.</summary>
/// <param name="Measure">The measure.</param>
/// <param name="Plain">Its name in plain words.</param>
/// <param name="Short">Its textbook name.</param>
/// <param name="Kind">What its values are.</param>
internal sealed record MeasureInfo(Measure Measure, string Plain, string Short, ValueKind Kind)
{
    public static IReadOnlyList<MeasureInfo> All { get; } =
    [
        new(Measure.Mase, "Scaled miss", "MASE", ValueKind.Score),
        new(Measure.Rmse, "Typical miss", "RMSE", ValueKind.Amount),
        new(Measure.Mae, "Average miss", "MAE", ValueKind.Amount),
        new(Measure.Mape, "Miss in percent", "MAPE", ValueKind.Share),
        new(Measure.Smape, "Symmetric miss in percent", "sMAPE", ValueKind.Share),
        new(Measure.Mpe, "Bias", "MPE", ValueKind.Share),
        new(Measure.Crps, "Miss of the whole range", "CRPS", ValueKind.Amount),
        new(Measure.Coverage80, "Actuals inside the range", "80% coverage", ValueKind.Share),
        new(Measure.Coverage95, "Actuals inside the range", "95% coverage", ValueKind.Share),
    ];

    public string Title => $"{Plain} ({Short})";

    /// <summary>Its entry in the glossary.</summary>
    public string Term => IsCoverage ? "Coverage" : Short;

    private bool IsCoverage => Measure is Measure.Coverage80 or Measure.Coverage95;

    public static MeasureInfo Of(Measure measure) => All.First(info => info.Measure == measure);

    public static MeasureInfo In(ViewState state) => Of(ViewState.Read<Measure>(state["measure"]) ?? All[0].Measure);

    /// <summary>
    /// The score as charts and tables take it: a percentage as a share of 1, and NaN where it is undefined.
    /// </summary>
    public double From(Scores scores) =>
        (scores[Measure] ?? double.NaN) / (Kind == ValueKind.Share && !IsCoverage ? 100 : 1);

    /// <summary>Writes values, with amounts at the scale of <paramref name="scale"/>.</summary>
    public Func<double, string> Format(Numbers scale) =>
        Kind switch
        {
            ValueKind.Amount => scale.Cell,
            ValueKind.Share => share => scale.Percent(share, IsCoverage ? 0 : 1),
            _ => score => scale.Plain(score, 3),
        };

    /// <summary>A row of every measure for each set of scores.</summary>
    public static TableView Table(
        string title,
        string heading,
        IReadOnlyList<(string Name, string? Link, Scores Scores)> rows,
        Numbers numbers
    )
    {
        var scale = numbers.For(rows.Select(row => row.Scores[Measure.Rmse] ?? double.NaN));
        return new TableView(
            title,
            [new(heading), .. All.Select(info => new TableColumn(info.Short, info.Format(scale)) { Term = info.Term })],
            [
                .. rows.Select(row => new TableRow([row.Name, .. All.Select(info => (TableCell)info.From(row.Scores))])
                {
                    Link = row.Link,
                }),
            ]
        )
        {
            Units = scale.Units == "" ? null : $"RMSE, MAE and CRPS: {scale.Units}",
        };
    }
}
