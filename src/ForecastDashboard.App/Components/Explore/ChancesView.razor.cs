using System.Globalization;
using ForecastDashboard.App.Components.Frame;
using ForecastDashboard.App.Components.Kit.Charts;
using ForecastDashboard.App.Components.Kit.Tables;
using ForecastDashboard.Engine;

namespace ForecastDashboard.App.Components.Explore;

public sealed partial class ChancesView
{
    private static readonly double[] Usual = [5, 10, 25, 50, 75, 90, 95];

    private List<OutlookPoint> _points = [];
    private OutlookPoint _point = null!;
    private Figure _fan = null!;
    private TableView _quantiles = null!;
    private string _typed = "";
    private bool _unread;

    private int Sign => View.SignOf(View.Series);

    /// <summary>As it is typed and shown. The URL has it with the file's sign.</summary>
    private double? Target => Number("target") is { } stored ? PlanSigns.Turn(stored, Sign) : null;

    private string Forecast => View.Numbers.Amount(Sign * _point.Mean);

    private double Percent => Math.Clamp(Number("quantile") ?? 10, 0.1, 99.9);

    protected override void Build()
    {
        var outlook = View.Outlook;
        var numbers = View.Numbers;
        _points =
        [
            .. Outlook
                .Of(View.Forecast, View.Series, outlook.Headline.Point.Period.Frequency)
                .Future.Concat(outlook.Future)
                .DistinctBy(point => point.Period),
        ];
        _point = _points.Find(point => point.Period.ToString() == View.State["period"]) ?? _points[0];
        if (Target is not { } target)
            _typed = "";
        else if (!numbers.TryRead(_typed, out var typed) || typed != target)
            _typed = target.ToString("#,0.##########", numbers.Locale);
        _unread = false;

        var shown = Outlook.Of(View.Forecast, View.Series, _point.Period.Frequency);
        _fan = View.FanOf(shown, shown.RecentHistory()) with
        {
            Levels = Target is { } level ? [(Sign * level, $"Target for {_point.Period.Label()}")] : [],
        };

        double[] percents = [.. Usual.Union([Percent]).Order()];
        var scale = numbers.For(_points.Select(point => point.Mean));
        _quantiles = new TableView(
            $"{View.Series.Name}: the amount it stays under, with each chance",
            [new("Period"), .. percents.Select(percent => new TableColumn(PercentText(percent), scale.Cell))],
            [
                .. _points.Select(point => new TableRow([
                    point.Period,
                    .. percents.Select(percent =>
                        ReadViews.Showing(Quantile(point, percent), point.Quantile(percent / 100))
                    ),
                ])
                {
                    IsStrong = point.Period == _point.Period,
                }),
            ]
        )
        {
            Units = scale.Units,
        };
    }

    /// <summary>What the series, as it is read, stays under with this chance.</summary>
    private double Quantile(OutlookPoint point, double percent) =>
        Sign > 0 ? point.Quantile(percent / 100) : -point.Quantile(1 - (percent / 100));

    private double ChanceAbove(double target) =>
        Sign > 0 ? _point.ChanceAbove(target) : 1 - _point.ChanceAbove(-target);

    private double? Number(string name) =>
        double.TryParse(View.State[name], NumberStyles.Float, CultureInfo.InvariantCulture, out var number)
        && double.IsFinite(number)
            ? number
            : null;

    private string PercentText(double percent) => percent.ToString("0.###", View.Numbers.Locale) + "%";

    /// <summary>A forecast is never certain, and sample paths cannot tell small chances apart.</summary>
    private string Chance(double chance) =>
        chance switch
        {
            < 0.01 => "Under 1%",
            > 0.99 => "Over 99%",
            _ => View.Numbers.Percent(chance, 0),
        };

    private void SetTarget(string? text)
    {
        _typed = text ?? "";
        var read = View.Numbers.TryRead(_typed, out var amount);
        _unread = !read && !string.IsNullOrWhiteSpace(_typed);
        var stored = PlanSigns.Turn(amount, Sign);
        if (!_unread)
            Go(
                View.State.With("target", read ? stored.ToString("R", CultureInfo.InvariantCulture) : null),
                replace: true
            );
    }

    private void SetPercent(double? typed)
    {
        if (typed is not { } percent)
            return;
        Go(
            View.State.With("quantile", Math.Clamp(percent, 0.1, 99.9).ToString(CultureInfo.InvariantCulture)),
            replace: true
        );
    }

    private void SetPeriod(Period period) =>
        Go(View.State.With("period", period.ToString()).With("target", null), replace: true);
}
