using ForecastDashboard.App.Components.Frame;
using ForecastDashboard.App.Components.Kit;
using ForecastDashboard.App.Components.Kit.Charts;
using ForecastDashboard.Engine;

namespace ForecastDashboard.App.Components.Models;

/// <summary>The charts of the selected series' own model, over the data's own periods.</summary>
internal sealed class ModelCharts(DataSetView view)
{
    private const int ModelsDrawn = 4;

    private readonly Hierarchy _hierarchy = view.Hierarchy;
    private readonly int _past = view.Hierarchy.Periods;
    private readonly int _all = view.Hierarchy.Periods + view.Fitted.Options.Horizon;

    public ModelReport Report { get; } = view.Fitted.ModelOf(view.Series);

    private string Name => view.Series.Name;

    private double[] Actuals => _hierarchy.ActualsOf(view.Series).ToArray();

    private (int At, double Value)? LastActual => double.IsFinite(Actuals[^1]) ? (_past - 1, Actuals[^1]) : null;

    public static string Words(OutlierKind kind) =>
        kind switch
        {
            OutlierKind.OneOff => "One-off",
            OutlierKind.Fading => "Fading",
            _ => "Level shift",
        };

    public Figure Fit() =>
        Over(
            $"{Name}: actuals, and the model's fit and forecast",
            0,
            _all,
            [
                new LineMark("Actual", Placed(Actuals, 0, _all), Ink.Text) { Width = 1.6 },
                new LineMark("Fitted, one step ahead", Placed(Report.Fitted, 0, _all), view.Colours[view.Series])
                {
                    Width = 1.4,
                    Stroke = Stroke.Dotted,
                },
                new LineMark("Base forecast", Placed(Report.Forecast, _past, _all), view.Colours[view.Series])
                {
                    Width = 2.5,
                    Anchor = LastActual,
                },
                .. OutlierDots(_all),
            ]
        );

    /// <summary>
    /// The best few forecasts and the one in use, after enough actuals to judge them by. A model keeps its colour
    /// unless that is taken.
    /// </summary>
    public Figure Rivals(IReadOnlyList<ModelScore> scores)
    {
        var from = Math.Max(0, _past - Math.Max(3 * (_all - _past), 2 * _hierarchy.Frequency.Season()));
        var taken = new HashSet<Ink>();
        var lines = scores
            .Where((score, rank) => rank < ModelsDrawn || score.InUse)
            .Select(score =>
            {
                var ink = Enumerable
                    .Range(Model.All.ToList().IndexOf(score.Model), Ink.PaletteSize)
                    .Select(Ink.Of)
                    .First(taken.Add);
                return new LineMark(score.Model.Title, Placed(score.Forecast, _past - from, _all - from), ink)
                {
                    Width = score.InUse ? 3 : 1.6,
                    Anchor = LastActual is { } last ? (last.At - from, last.Value) : null,
                };
            });
        return Over(
            $"{Name}: what the leading models forecast",
            from,
            _all,
            [new LineMark("Actual", Placed(Actuals, -from, _all - from), Ink.Text) { Width = 1.6 }, .. lines]
        );
    }

    public Figure Residuals() =>
        Over(
            $"{Name}: residuals, actual less fitted",
            0,
            _past,
            [new BarMark("Residual", Report.Residuals, view.Colours[view.Series])]
        ) with
        {
            FromZero = true,
        };

    public Figure Echoes(ResidualDiagnostics checks) =>
        new(
            "Do the residuals repeat themselves?",
            [.. checks.Autocorrelations.Select((_, lag) => view.Numbers.Plain(lag + 1))],
            [new BarMark("Autocorrelation", checks.Autocorrelations, view.Colours[view.Series])],
            view.Numbers
        )
        {
            Subtitle = "Correlation. Pure noise stays between the dashed lines",
            Kind = ValueKind.Score,
            CategoryName = $"{_hierarchy.Frequency.Title()}s apart",
            NameAxis = true,
            Ticks = [.. Enumerable.Range(0, checks.Autocorrelations.Count)],
            Levels = [(checks.NoiseBound, ""), (-checks.NoiseBound, "")],
        };

    /// <summary>The histogram of the residuals as they are read. Its table has them as stored.</summary>
    public Figure Spread(ResidualDiagnostics checks) =>
        Histogram(checks) with
        {
            Table = Histogram(Report.Diagnostics ?? checks).ToTable,
        };

    public Figure Component(Component part) =>
        Over(
            $"{Name}: {part.Name.ToLowerInvariant()}",
            0,
            _all,
            [new LineMark(part.Name, Placed(part), view.Colours[view.Series])]
        );

    public Figure Contributions() =>
        Over(
            $"{Name}: what each driver adds",
            0,
            _all,
            [.. Report.Contributions.Select((part, i) => new BarMark(part.Name, Placed(part), Ink.Of(i)))]
        ) with
        {
            Stacked = true,
            FromZero = true,
        };

    /// <summary>The actuals with their outliers, and the stretches that the run left out.</summary>
    public Figure Unusual()
    {
        double[] left =
        [
            .. Actuals.Select(
                (actual, t) =>
                    view.Fitted.Options.Fit.Excluded.Any(days => days.DaysIn(_hierarchy.First + t) > 0)
                        ? actual
                        : double.NaN
            ),
        ];
        return Over(
            $"{Name}: actuals, with unusual periods marked",
            0,
            _past,
            [
                new LineMark("Actual", Actuals, Ink.Text) { Width = 1.6 },
                .. left.Any(double.IsFinite)
                    ? [new DotMark("Excluded", left, Ink.Other) { Hollow = true }]
                    : (Mark[])[],
                .. OutlierDots(_past),
            ]
        );
    }

    private static double[] Placed(IReadOnlyList<double> values, int at, int length) =>
        [.. Enumerable.Range(-at, length).Select(i => i >= 0 && i < values.Count ? values[i] : double.NaN)];

    private Figure Histogram(ResidualDiagnostics checks)
    {
        double[] middles = [.. checks.Histogram.Select(bin => (bin.Low + bin.High) / 2)];
        var scale = view.Numbers.For(middles);
        var labels = middles.Select(scale.Cell).Distinct().ToList();
        var named = labels.Count == middles.Length;
        var axisName = scale.Units == "" ? "Residual" : $"Residual, {scale.Units}";
        double count = checks.Histogram.Sum(bin => bin.Count);
        return new(
            "How large are the residuals?",
            named ? labels : [.. middles.Select((_, bin) => view.Numbers.Plain(bin + 1))],
            [
                new BarMark(
                    "Share of periods",
                    [.. checks.Histogram.Select(bin => bin.Count / count)],
                    view.Colours[view.Series]
                ),
            ],
            view.Numbers
        )
        {
            Subtitle = "Share of periods. A bell shape about zero is healthy",
            Kind = ValueKind.Share,
            CategoryName = named ? axisName : "Residual, from lowest to highest",
            NameAxis = true,
            Ticks = [.. Enumerable.Range(0, middles.Length)],
        };
    }

    private double[] Placed(Component part) => Placed(part.Values, part.First - _hierarchy.First, _all);

    private IEnumerable<Mark> OutlierDots(int length) =>
        Report
            .Outliers.GroupBy(outlier => outlier.Discounted)
            .Select(group =>
            {
                var actuals = Actuals;
                var kinds = new string?[length];
                foreach (var outlier in group)
                    kinds[outlier.Period - _hierarchy.First] = Words(outlier.Kind).ToLowerInvariant();
                return new DotMark(
                    group.Key ? "Outlier, discounted" : "Outlier, kept",
                    [.. kinds.Select((kind, t) => kind is null ? double.NaN : actuals[t])],
                    Ink.Fall
                )
                {
                    Hollow = group.Key,
                    Notes = kinds,
                };
            });

    private Figure Over(string title, int from, int to, IReadOnlyList<Mark> marks)
    {
        Period[] periods = [.. Enumerable.Range(from, to - from).Select(t => _hierarchy.First + t)];
        return new Figure(title, [.. periods.Select(period => period.Label())], marks, view.Numbers)
        {
            Subtitle = _hierarchy.Frequency.Adjective(),
            Sign = view.SignOf(view.Series),
            ForecastFrom = to > _past ? _past - from : null,
            Ticks = Fan.Ticks(periods),
        };
    }
}
