using ForecastDashboard.Analysis.Planning.Measures;
using ForecastDashboard.App.Components.Frame;
using ForecastDashboard.App.Components.Kit;
using ForecastDashboard.App.Components.Kit.Charts;
using ForecastDashboard.Engine;
using ForecastDashboard.Workspace;
using ForecastDashboard.Workspace.UseCases;

namespace ForecastDashboard.App.Components.Plan.Rules;

/// <summary>The fan of the memo line or named rate that the URL names, or else of the first.</summary>
public sealed partial class MemoChart
{
    private const string WhyUndefined =
        "Some periods have none, because the formula may divide by 0 or take the root of a negative there.";

    private const int MinPastShown = 12;
    private const int PastForEachAhead = 3;

    private Content? _content;

    protected override Task BuildAsync() => PrepareAsync(Make, content => _content = content);

    private static Content Make(DataSetView view)
    {
        var memos = view.Shown.Memos;
        var memo = memos.All.FirstOrDefault(one => one.Name == view.State["measure"])
            ?? memos.All.ElementAtOrDefault(0)
            ?? throw new InputException("It has been removed.");
        var slice = memos.SlicesOf(memo).Contains(view.Slice()) ? view.Slice() : SeriesKey.Total;
        var outlook = memos.Outlook(memo, slice, view.RollUp);
        var ahead = outlook.Count(point => point.IsForecast);
        var shown = outlook.TakeLast(ahead + Math.Max(MinPastShown, PastForEachAhead * ahead));

        // Only a sum is known to be in the data's currency. Anything but a percentage may still give amounts away.
        var isAmount = memo.Entry is DerivedMeasure { Form: MeasureForm.Sum };
        var numbers = isAmount ? view.Numbers : view.Numbers with { Settings = new DisplaySettings() };
        var title = new PlanCell(slice, default, memo.Name).Name;
        var fan = Fan.Of(title, [.. shown.Select(PointOf)], Ink.Accent, numbers, view.Signs().OfRate(memo.Name)) with
        {
            Subtitle = PlanWords.Sentence(memo.Entry, view.Numbers),
            Kind = memo.IsShare ? ValueKind.Share : ValueKind.Amount,
            Table = null,
        };
        return new(fan, outlook.Any(point => point is { IsForecast: true, Range: null }));
    }

    private static FanPoint PointOf(MeasurePoint point)
    {
        if (!point.IsForecast)
            return new FanPoint(point.Period, point.Value);
        return new FanPoint(point.Period, double.NaN)
        {
            Forecast = point.Value,
            Range80 = point.Interval(0.80) ?? FanPoint.NoRange,
            Range95 = point.Interval(0.95) ?? FanPoint.NoRange,
        };
    }

    private sealed record Content(Figure Chart, bool HasUndefined);
}
