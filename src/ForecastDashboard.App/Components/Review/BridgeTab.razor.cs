using ForecastDashboard.Analysis.Planning.Scenarios;
using ForecastDashboard.Analysis.Review;
using ForecastDashboard.App.Components.Frame;
using ForecastDashboard.App.Components.Plan;

namespace ForecastDashboard.App.Components.Review;

public sealed partial class BridgeTab
{
    internal const string Name = "bridge";

    /// <summary>Stands for the forecast on show in the URL. No vintage's name ends with a space.</summary>
    private const string Unpublished = "current ";
    private const string Current = "Current forecast";

    private BridgeViews? _views;
    private Draft? _draft;

    private IEnumerable<(string, string)> Published => Shelf.All.Reverse().Select(one => (one.Name, one.Name));

    protected override Task BuildAsync() => PrepareAsync<BridgeViews>(MakeAsync, views => _views = views);

    /// <summary>
    /// By default the last two vintages, unless there is only one, or the actuals have moved on since the last.
    /// </summary>
    private (string From, string To) Ends(DataSetView view)
    {
        var all = Shelf.All;
        var usual =
            all.Count == 1 || all[^1].Summary.VersionId != view.Run.VersionId
                ? (From: all[^1].Name, To: Unpublished)
                : (From: all[^2].Name, To: all[^1].Name);
        return (
            Shelf.Named(view.State["from"])?.Name ?? usual.From,
            view.State["to"] == Unpublished ? Unpublished : Shelf.Named(view.State["to"])?.Name ?? usual.To
        );
    }

    private async Task<BridgeViews> MakeAsync(DataSetView view)
    {
        var (from, to) = Ends(view);
        return new BridgeViews(
            view,
            await Shelf.ReadAsync(Shelf.Named(from)!, view),
            Shelf.Named(to) is { } later ? await Shelf.ReadAsync(later, view) : DraftOf(view)
        );
    }

    private Vintage DraftOf(DataSetView view)
    {
        var plan = view.Plan();
        if (_draft is { } kept && ReferenceEquals(kept.Of, plan.Result))
            return kept.Vintage;
        var vintage = plan.Result.Draft(Current, plan.Scenario, view.Run.Options);
        _draft = new(plan.Result, vintage);
        return vintage;
    }

    private sealed record Draft(ScenarioForecast Of, Vintage Vintage);
}
