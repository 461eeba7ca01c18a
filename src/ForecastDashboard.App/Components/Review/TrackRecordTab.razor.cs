using ForecastDashboard.Analysis.Review;
using ForecastDashboard.App.Components.Frame;

namespace ForecastDashboard.App.Components.Review;

public sealed partial class TrackRecordTab
{
    private Content? _content;

    protected override Task BuildAsync() => PrepareAsync<Content>(MakeAsync, content => _content = content);

    private static string? LeanOf(double? meanError) =>
        meanError switch
        {
            null or 0 => null,
            > 0 => "Forecasts ran high",
            _ => "Forecasts ran low",
        };

    private async Task<Content> MakeAsync(DataSetView view)
    {
        var key = (Shelf, view.Run.Id, view.RollUp);
        var vintages = await key.Shelf.ReadAsync(key.Shelf.Tested(view.Hierarchy), view);
        var record =
            _content is { } kept && kept.Key.Equals(key)
                ? kept.Record
                : new TrackRecord(vintages, view.Hierarchy, view.RollUp);
        return new(
            key,
            record,
            record.Outcomes.Count == 0 ? null : new TrackViews(view, record),
            [.. vintages.Select(vintage => WhyNotComparable(vintage, view)).OfType<string>()]
        );
    }

    private sealed record Content(object Key, TrackRecord Record, TrackViews? Views, List<string> PassedOver);
}
