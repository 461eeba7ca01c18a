using ForecastDashboard.Analysis.Planning.Measures;
using ForecastDashboard.App.Components.Frame;
using ForecastDashboard.App.Components.Kit;
using ForecastDashboard.App.Components.Kit.Charts;
using ForecastDashboard.Engine;
using ForecastDashboard.Workspace;
using MudBlazor;

namespace ForecastDashboard.App.Components.Plan.Tabs;

public sealed partial class MeasuresTab
{
    private const string WhyUndefined =
        "Some periods have none, because the formula may divide by 0 or take the root of a negative there.";

    private Content? _content;

    protected override Task BuildAsync() =>
        PrepareAsync(
            view => ChosenIn(view) is { } measure ? Make(view, measure) : new Content(null, false),
            content => _content = content
        );

    private static List<DerivedMeasure> MeasuresOf(DataSetView view) =>
        [
            .. view.Plan()
                .Book.Entries.OfType<DerivedMeasure>()
                .OrderBy(measure => measure.Name, StringComparer.OrdinalIgnoreCase),
        ];

    private static DerivedMeasure? ChosenIn(DataSetView view) =>
        MeasuresOf(view).Find(measure => measure.Name == view.State["measure"]) ?? MeasuresOf(view).FirstOrDefault();

    private static Content Make(DataSetView view, DerivedMeasure measure)
    {
        var outlook = new MeasureOutlook(view.Forecast, measure, view.RollUp);
        var none = new Interval(double.NaN, double.NaN);
        var ahead = outlook.Points.Count(point => point.IsForecast);
        FanPoint[] points =
        [
            .. outlook
                .Points.TakeLast(ahead + Math.Max(12, 3 * ahead))
                .Select(point =>
                    point.IsForecast
                        ? new FanPoint(point.Period, double.NaN)
                        {
                            Forecast = point.Value,
                            Range80 = point.Interval(0.80) ?? none,
                            Range95 = point.Interval(0.95) ?? none,
                        }
                        : new FanPoint(point.Period, point.Value)
                ),
        ];

        // Only a sum is still in the data's currency and unit. Anything but a percentage may still give amounts away.
        var numbers =
            measure.Form == MeasureForm.Sum ? view.Numbers : view.Numbers with { Settings = new DisplaySettings() };
        var fan = Fan.Of(measure.Name, points, Ink.Accent, numbers);
        return new(
            fan with
            {
                Subtitle = PlanWords.Formula(measure, view.Numbers),
                Kind = measure.IsShare ? ValueKind.Share : ValueKind.Amount,
                Table = null,
            },
            outlook.HasUndefined
        );
    }

    private sealed record Content(Figure? Chart, bool HasUndefined);
}
