using ForecastDashboard.Analysis.Planning.WhatIf;
using ForecastDashboard.App.Components.Frame;
using ForecastDashboard.App.Components.Kit.Tables;
using ForecastDashboard.Engine;
using Microsoft.AspNetCore.Components;

namespace ForecastDashboard.App.Components.Plan;

public sealed partial class NumberChainView
{
    private const int MaxEntriesNamed = 3;

    private (Series, Period, int)? _asked;
    private TableView? _table;

    [Parameter, EditorRequired]
    public Series Series { get; set; } = null!;

    /// <summary>Of any length, ending within the forecast.</summary>
    [Parameter, EditorRequired]
    public Period Period { get; set; }

    /// <summary>-1 to show a cost that is kept as a negative number the way that it is read.</summary>
    [Parameter]
    public int Sign { get; set; } = 1;

    protected override void OnParametersSet()
    {
        if (_asked != (Series, Period, Sign))
            Forget();
        _asked = (Series, Period, Sign);
    }

    protected override Task BuildAsync()
    {
        var (series, period, sign) = _asked!.Value;
        return PrepareAsync(view => TableOf(view, view.Hierarchy[series.Key], period, sign), table => _table = table);
    }

    private static TableView TableOf(DataSetView view, Series series, Period period, int sign)
    {
        var chain = NumberChain.Of(view.Plan().Result, series, period);
        var scale = PlanWords.AsTyped(view.Numbers).For([chain.Value, .. chain.Links.Select(link => link.Amount)]);
        var rows = chain.Links.Select(link => new TableRow([link.Title, link.Amount]) { Note = SourceOf(link, view) });
        var name = $"{series.Name}, {period.Label()}";
        return new TableView(
            $"Why {name} is what it is",
            [new("Step"), new("Amount", scale.Visible)],
            [.. rows, new TableRow([name, chain.Value]) { IsStrong = true }]
        )
        {
            Units = scale.Units,
        }.AsRead(sign);
    }

    /// <summary>The entries behind a step, each with its reason and author.</summary>
    private static string? SourceOf(ChainLink link, DataSetView view)
    {
        if (link.Entries.Count == 0)
            return null;
        var named = link.Entries.Take(MaxEntriesNamed).Select(entry => PlanWords.Signed(entry, view));
        var more = link.Entries.Count - MaxEntriesNamed;
        return string.Join("; ", named) + (more > 0 ? $"; and {more} more" : "");
    }
}
