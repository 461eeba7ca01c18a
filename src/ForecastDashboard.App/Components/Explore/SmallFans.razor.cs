using ForecastDashboard.Analysis.Insights;
using ForecastDashboard.App.Components.Frame;
using ForecastDashboard.App.Components.Kit;
using ForecastDashboard.App.Components.Kit.Charts;
using ForecastDashboard.App.Components.Kit.Tables;
using ForecastDashboard.Engine;
using Microsoft.AspNetCore.Components;
using Microsoft.JSInterop;

namespace ForecastDashboard.App.Components.Explore;

public sealed partial class SmallFans : IDisposable
{
    private const int PageSize = 12;

    private IReadOnlyList<Part> _parts = [];
    private List<(Part Part, string Note, string Json)> _fans = [];
    private CancellationTokenSource? _zipping;
    private int _zipped;
    private bool _asTable;

    [Inject]
    private Downloads Downloads { get; set; } = null!;

    [Inject]
    private IJSRuntime Browser { get; set; } = null!;

    private string Title => $"{View.Series.Name}: forecast of each {View.PartNoun}";

    private IReadOnlyList<Part> Zipped => [.. _parts.Take(ChartZip.MostCharts)];

    private string ZipNote => _parts.Count > ChartZip.MostCharts ? $" (the {ChartZip.MostCharts} largest)" : "";

    public void Dispose() => _zipping?.Cancel();

    protected override void Build()
    {
        _parts = View.Split is null ? [] : LargestParts.Of(View.Hierarchy, View.Split, int.MaxValue).Shown;
        _fans = [];
        ShowMore();
    }

    private void ShowMore() =>
        _fans = [
            .. _fans,
            .. _parts
                .Skip(_fans.Count)
                .Take(PageSize)
                .Select(part =>
                {
                    var outlook = Outlook.Of(View.Forecast, part.Series, View.RollUp);
                    var headline = View.Read(outlook);
                    var fan = View.FanOf(outlook, Math.Max(12, 2 * outlook.Future.Count));
                    var growth = headline.Growth is { } share ? $", {View.Numbers.Growth(share)}" : "";
                    return (
                        part,
                        $"{headline.Period.Label()}: {View.Numbers.Amount(headline.Value)}{growth}",
                        fan.ToJson(View.Source)
                    );
                }),
        ];

    private TableView Table()
    {
        var grid = new PeriodGrid(View.Forecast, View.RollUp, 4);
        return Statement.Table(
            Title,
            View.PartHeading,
            grid,
            [.. _parts.Select(part => (View.LabelOf(part), part.Series))],
            View
        );
    }

    private async Task ZipAsync(string format)
    {
        if (_zipping is not null)
            return;
        using var zipping = new CancellationTokenSource();
        var view = View;
        var title = Title;
        _zipping = zipping;
        _zipped = 0;
        var figures = Zipped.Select(part =>
        {
            _zipped++;
            StateHasChanged();
            var outlook = Outlook.Of(view.Forecast, part.Series, view.RollUp);
            return (part.Label, view.FanOf(outlook, outlook.RecentHistory()).ToJson(view.Source));
        });
        try
        {
            await Downloads.SaveAsync(title, "zip", await ChartZip.MakeAsync(Browser, figures, format, zipping.Token));
        }
        catch (OperationCanceledException) when (zipping.IsCancellationRequested)
        {
            // Cancel, or leaving the tab, saves nothing.
        }
        finally
        {
            _zipping = null;
        }
    }
}
