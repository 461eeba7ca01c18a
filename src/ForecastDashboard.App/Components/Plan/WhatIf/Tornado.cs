using ForecastDashboard.Analysis.Insights;
using ForecastDashboard.Analysis.Planning.WhatIf;
using ForecastDashboard.App.Components.Frame;
using ForecastDashboard.App.Components.Kit.Tables;
using ForecastDashboard.Engine;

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
    private const int ShareDecimals = 2;

    public Tornado(DataSetView view)
    {
        var year = view.Year();
        var value = view.SignOf(view.Series) * view.Forecast.ValueIn(view.Series, year);
        var stored = Sensitivity.Of(view.Plan().Result, view.Series, year);
        var swings = stored.Select(swing => AsRead(swing, view)).ToList();
        var effects = swings.SelectMany(swing => new[] { swing.AtLow - value, swing.AtHigh - value }).ToList();
        var reach = effects.Select(Math.Abs).Append(double.Epsilon).Max();
        var scale = view.Numbers.For(effects);
        string Effect(double outcome) => (outcome > value && !scale.Hidden ? "+" : "") + scale.Visible(outcome - value);
        TornadoBar BarOf(Swing swing) =>
            new(
                swing.Driver,
                RangeOf(swing, view, scale),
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
                .. stored.Select(swing => new TableRow([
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

    /// <summary>For the CSV, and so with the file's signs.</summary>
    public TableView Table { get; }

    /// <summary>Where a bar from the middle to this end starts, and how long it is.</summary>
    public static string StyleOf(double end) =>
        FormattableString.Invariant($"--from: {Math.Min(end, 0):0.###}; --size: {Math.Abs(end):0.###}");

    /// <summary>The low end of a cost is where it spends least, whichever sign it is stored with.</summary>
    private static Swing AsRead(Swing swing, DataSetView view)
    {
        var sign = view.SignOf(view.Series);
        var driverSign = swing.Account is { } account ? view.SignOf(account) : view.Signs().OfRate(swing.Driver);
        var range = new Interval(swing.DriverLow, swing.DriverHigh).Times(driverSign);
        return swing with
        {
            DriverLow = range.Low,
            DriverHigh = range.High,
            AtLow = sign * (driverSign > 0 ? swing.AtLow : swing.AtHigh),
            AtHigh = sign * (driverSign > 0 ? swing.AtHigh : swing.AtLow),
        };
    }

    /// <summary>
    /// Money is in the table's scale. Heads or a rate would be lost in thousands, so they say that they are not.
    /// </summary>
    private static string RangeOf(Swing swing, DataSetView view, Numbers scale)
    {
        string Ends(Func<double, string> write) => $"{write(swing.DriverLow)} to {write(swing.DriverHigh)}";
        if (swing.Account is null && view.Shown.Memos.All.Any(memo => memo.IsShare && memo.Name == swing.Driver))
            return Ends(end => scale.Percent(end, ShareDecimals));
        if (swing.Account is { } account && !view.Hierarchy.IsMeasure(account))
            return Ends(scale.Visible);

        var plain = PlanWords.AsTyped(scale).For([swing.DriverLow, swing.DriverHigh]);
        return plain.Suffix == scale.Suffix ? Ends(plain.Cell) : $"{Ends(plain.Cell)} (not scaled)";
    }
}
