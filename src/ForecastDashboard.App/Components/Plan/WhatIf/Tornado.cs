using ForecastDashboard.Analysis.Insights;
using ForecastDashboard.Analysis.Planning.WhatIf;
using ForecastDashboard.App.Components.Frame;
using ForecastDashboard.App.Components.Kit.Tables;

namespace ForecastDashboard.App.Components.Plan.WhatIf;

/// <summary>One driver's bar. Its ends run from -1 to 1, where 1 is the largest effect of any driver.</summary>
internal sealed record TornadoBar(
    string Driver,
    string Range,
    double Low,
    double High,
    string LowText,
    string HighText
);

/// <summary>How far each driver moves the selected series in the chosen year, widest first.</summary>
internal sealed class Tornado
{
    public Tornado(DataSetView view)
    {
        var year = view.Year();
        var value = view.Forecast.ValueIn(view.Series, year);
        var swings = Sensitivity.Of(view.Plan().Result, view.Series, year);
        var effects = swings.SelectMany(swing => new[] { swing.AtLow - value, swing.AtHigh - value }).ToList();
        var reach = effects.Select(Math.Abs).Append(double.Epsilon).Max();
        var scale = view.Numbers.For(effects);
        var shares = view.Shown.Memos.All.Where(memo => memo.IsShare).Select(memo => memo.Name).ToList();

        string Effect(double outcome) => (outcome > value && !scale.Hidden ? "+" : "") + scale.Visible(outcome - value);
        TornadoBar BarOf(Swing swing) =>
            new(
                swing.Driver,
                RangeOf(swing, swing.IsRate && shares.Contains(swing.Driver), view.Numbers),
                (swing.AtLow - value) / reach,
                (swing.AtHigh - value) / reach,
                Effect(swing.AtLow),
                Effect(swing.AtHigh)
            );

        Centre = $"Change from {view.Numbers.Amount(value)}";
        Bars = [.. swings.Select(BarOf)];
        string[] headings = ["Driver's low end", "Driver's high end", "At its low end", "At its high end"];
        Table = new TableView(
            $"{view.Series.Name} in {year.Label()}: sensitivity",
            [new("Driver"), .. headings.Select(heading => new TableColumn(heading, scale.Cell))],
            [
                .. swings.Select(swing => new TableRow([
                    swing.Driver,
                    swing.DriverLow,
                    swing.DriverHigh,
                    swing.AtLow,
                    swing.AtHigh,
                ])),
            ]
        )
        {
            Units = PlanCharts.Caption("The change with each driver at the ends of its own 80% range", scale),
        };
    }

    /// <summary>What the bars start from.</summary>
    public string Centre { get; }

    public IReadOnlyList<TornadoBar> Bars { get; }

    public TableView Table { get; }

    /// <summary>Where a bar from the middle to this end starts, and how long it is.</summary>
    public static string StyleOf(double end) =>
        FormattableString.Invariant($"--from: {Math.Min(end, 0):0.###}; --size: {Math.Abs(end):0.###}");

    /// <summary>A driver may be heads or a rate, so it is in the file's own unit, with no currency.</summary>
    private static string RangeOf(Swing swing, bool isShare, Numbers numbers)
    {
        var plain = PlanWords.AsTyped(numbers).For([swing.DriverLow, swing.DriverHigh]);
        string End(double end) => isShare ? plain.Percent(end, 2) : plain.Cell(end);
        return $"{End(swing.DriverLow)} to {End(swing.DriverHigh)}";
    }
}
